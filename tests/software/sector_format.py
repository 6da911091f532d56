"""Writes sectors by docs/formats.md alone, with reedsolo, zlib and a plain frame encoder.

Arguments: locogen, N, K, B, the data's file, and then the code's flags.
"""

import json
import subprocess
import sys
import zlib
from pathlib import Path

from reedsolo import RSCodec  # type: ignore[import-untyped]

POLYNOMIALS = {6: 0x43, 7: 0x83, 8: 0x11D, 9: 0x211, 10: 0x409, 11: 0x805, 12: 0x1053}
DATA_KEY, PARITY_KEY = 0x121FB544, 0x5BF0A8B1


def locogen(command: str, *words: str, feed: str = "") -> str:
    arguments = [sys.argv[1], command, *sys.argv[6:], *words]
    return subprocess.run(arguments, input=feed, capture_output=True, text=True, check=True).stdout


def cut(number: int, width: int, bits: int) -> list[int]:
    return [number >> low & (1 << width) - 1 for low in range(0, bits, width)]


def joined(values: list[int], width: int) -> int:
    return sum(value << place * width for place, value in enumerate(values))


def scrambled(messages: list[int], key: int, width: int) -> list[int]:
    bits = cut(key, 1, 31)
    while len(bits) < 4096 * len(messages):
        bits.append(bits[-28] ^ bits[-31])
    return [word ^ joined(bits[4096 * at :][:width], 1) for at, word in enumerate(messages)]


def frames(messages: list[int]) -> list[int]:
    words = locogen("encode", "--words", feed="".join(f"{word:x}\n" for word in messages))
    return [int(word, 16) for word in words.split()]


def main() -> None:
    size, parity, symbol_bits = map(int, sys.argv[2:5])
    data, info = Path(sys.argv[5]).read_bytes(), json.loads(locogen("info", "--json"))
    width, frame_bits = info["message_bits"], info["frame_bits"]
    column_bits = frame_bits // info["frame_symbols"]

    sample = frames(scrambled([0] * 17, DATA_KEY, width))[1:]
    key = zlib.crc32(bytes(cut(joined(sample, frame_bits), column_bits, 16 * frame_bits))) | 1
    mark = scrambled([0] * -(-(112 if parity > 64 else 56) // width), key, width)

    messages: list[int] = []
    for start in range(0, len(data), size):
        block = data[start : start + size].ljust(size, b"\0")
        block += zlib.crc32(block).to_bytes(4, "little")
        own = cut(int.from_bytes(block, "little"), width, 8 * len(block))
        messages += mark + scrambled(own, DATA_KEY, width)
        if parity:
            coded = joined(frames(messages)[-len(own) :], frame_bits)
            symbols = cut(coded, symbol_bits, len(own) * frame_bits)
            field = {"c_exp": symbol_bits, "prim": POLYNOMIALS[symbol_bits]}
            checks = RSCodec(parity, nsize=2**symbol_bits - 1, **field).encode(symbols)[-parity:]
            own = cut(joined(list(checks), symbol_bits), width, parity * symbol_bits)
            messages += scrambled(own, PARITY_KEY, width)
    stream = joined(frames(messages), frame_bits)
    print(*cut(stream, column_bits, len(messages) * frame_bits), sep="")


if __name__ == "__main__":
    main()
