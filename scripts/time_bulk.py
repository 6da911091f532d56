"""The measuring part of bench-python. Usage: time_bulk.py LOCOGEN SCRATCH_FOLDER"""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import locogen

DATA = os.urandom(20 << 20)
RUNS = 3


def seconds(work: Callable[[], object]) -> float:
    """The least CPU time of some runs, with that of threads, child processes and the kernel."""
    times = []
    for _ in range(RUNS):
        before = sum(os.times()[:4])
        work()
        times.append(sum(os.times()[:4]) - before)
    return min(times)


def compare(
    name: str, flags: str, encode: Callable[[bytes], object], decode: Callable[..., bytes]
) -> None:
    program, scratch = sys.argv[1], Path(sys.argv[2])
    (scratch / "data").write_bytes(DATA)
    coded = encode(DATA)
    assert decode(coded) == DATA
    cells = [name]
    calls: dict[str, Callable[[], object]] = {
        "encode": partial(encode, DATA),
        "decode": partial(decode, coded),
    }
    for task, source, target in [("encode", "data", "coded"), ("decode", "coded", "back")]:
        words = [program, task, *flags.split(), str(scratch / source), "-o", str(scratch / target)]
        command, python = seconds(partial(subprocess.run, words, check=True)), seconds(calls[task])
        cells += [f"{len(DATA) / 1e6 / python:.0f}", f"{python / command:.2f}"]
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    print(
        "| data | encode, MB/s | time over the command's | decode, MB/s | time over the command's |"
    )
    print("|---|---|---|---|---|")
    disk = locogen.Code("ot", 23, precision=7)
    codes = {
        "`ot`, m = 23, P = 7": disk,
        "`ot`, m = 256, P = 8": locogen.Code("ot", 256, precision=8),
        "RLL (2,7), m = 64, auto": locogen.Code(rll=(2, 7), length=64, precision="auto"),
    }
    for name, code in codes.items():
        flags = f"{code} --format text --raw"
        compare(f"columns: {name}", flags, code.encode_bytes, code.decode_bytes)
    sectors = locogen.Sectors(disk, 4096, 64)
    flags = f"{disk} --sector-bytes 4096 --parity 64 --format text --raw"
    compare("the first in sectors of 4096 + 64", flags, sectors.encode_bytes, sectors.decode_bytes)
    compare("the first as a coded file", str(disk), disk.encode_stream, locogen.decode_stream)


if __name__ == "__main__":
    main()
