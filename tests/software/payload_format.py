"""Writes the payload with its checksums by docs/formats.md alone, from standard input to output.

Arguments: the bytes of a block, and the bits of a message, or 0 for sectors.
"""

import sys
import zlib

MASK = 2**64 - 1


def scrambled(data: bytes, state: int) -> bytes:
    stream = bytearray()
    while len(stream) < len(data):
        state = state + 0x9E3779B97F4A7C15 & MASK
        word = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 & MASK
        word = (word ^ word >> 27) * 0x94D049BB133111EB & MASK
        stream += (word ^ word >> 31).to_bytes(8, "little")
    return bytes(a ^ b for a, b in zip(data, stream, strict=False))


def main() -> None:
    # SplitMix64's first word from 1234567, as its reference implementation gives it.
    assert int.from_bytes(scrambled(bytes(8), 1234567), "little") == 6457827717110365317
    size, message_bits = map(int, sys.argv[1:])
    data = sys.stdin.buffer.read()
    data += zlib.crc32(data).to_bytes(4, "little")
    for number, start in enumerate(range(0, len(data), size - 8)):
        part = data[start : start + size - 8]
        end = start + len(part)
        fill = 0
        if end == len(data) and message_bits:
            frames = 8 * (8 + len(part)) // message_bits + 1
            fill = (frames * message_bits - 1) // 8 - 8 - len(part)
        word = (end % 2**27 + 2**27 * (end == len(data)) + 2**28).to_bytes(4, "little")
        body = scrambled(part + bytes(fill), number + 1)
        head = word + zlib.crc32(word + body[: len(part)]).to_bytes(4, "little")
        sys.stdout.buffer.write(scrambled(head, 0) + body)


if __name__ == "__main__":
    main()
