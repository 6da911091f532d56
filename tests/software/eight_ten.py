"""Prints bytes and their frames from PyPI's encdec8b10b: every byte at each running disparity."""

from encdec8b10b import EncDec8B10B  # type: ignore[import-untyped]

TURNS_THE_DISPARITY = 0x03

disparity = 0


def send(byte: int) -> None:
    global disparity
    disparity, frame = EncDec8B10B.enc_8b10b(byte, disparity)
    print(f"{byte:02x} {frame:04x}")


for wanted in (0, 1):
    for byte in range(256):
        if disparity != wanted:
            send(TURNS_THE_DISPARITY)
        assert disparity == wanted
        send(byte)
