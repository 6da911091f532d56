"""Our Reed-Solomon decoder beside that of Phil Karn's libfec, on the same words."""

import ctypes
import sys
from collections.abc import Iterator
from pathlib import Path

import clocks
import numpy as np

HEADING = ["parity symbols", "wrong symbols", "locogen, MB/s", "libfec, MB/s"]
# The code of a 4 KiB sector of `ot` at m = 23.
BITS, POLYNOMIAL, DATA_SYMBOLS, SECTOR_BYTES = 12, 0x1053, 3307, 4096
WORDS = 50


def row(parity: int, wrong: int, folder: Path) -> list[str]:
    try:
        fec = ctypes.CDLL("libfec.so.0")
    except OSError:
        sys.exit("error: libfec is missing; install the package 'libfec0'")
    fec.init_rs_int.restype = ctypes.c_void_p
    length, chance = DATA_SYMBOLS + parity, np.random.default_rng(1)
    code = ctypes.c_void_p(fec.init_rs_int(BITS, POLYNOMIAL, 0, 1, parity, 2**BITS - 1 - length))
    words = chance.integers(2**BITS, size=(WORDS, length), dtype=np.uint32)
    for word in words:
        fec.encode_rs_int(code, word.ctypes, word[DATA_SYMBOLS:].ctypes)
        errors = chance.integers(1, 2**BITS, size=wrong, dtype=np.uint32)
        word[chance.choice(length, wrong, replace=False)] ^= errors

    def correct() -> None:
        for word in words.copy():
            assert fec.decode_rs_int(code, word.ctypes, None, 0) == wrong

    (folder / "words").write_bytes(words.astype("<u2").tobytes())
    ours = clocks.of_rust("correct", folder / "words", BITS, parity, length)
    speeds = [WORDS * SECTOR_BYTES / 1e6 / it for it in (ours, clocks.of_python(correct))]
    fec.free_rs_int(code)
    return [str(parity), str(wrong), *map(clocks.figure, speeds)]


def rows(folder: Path) -> Iterator[list[str]]:
    return (row(parity, wrong, folder) for parity in (64, 512) for wrong in (3, parity // 2))
