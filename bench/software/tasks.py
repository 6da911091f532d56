"""The jobs whose size is no number of bytes."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import clocks
import numpy as np

from locogen import Code, readback

HEADING = ["job", "sizes", "command, ms", "Rust, ms", "Python, ms", "peak MB"]
BALANCED = "--symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT --balance 15"
EXPECTED = "--code op -m 30"


@dataclass
class Ways:
    command: list[object]
    rust: list[object] | None = None
    python: Callable[[], object] | None = None


def info(length: int, folder: Path) -> Ways:
    flags = f"--code ot-all --precision auto -m {length}"
    rust = ["info", __file__, "--", *flags.split()]
    return Ways(["info", "--json", *flags.split()], [*rust], lambda: Code.from_flags(flags).info())


def generate(length: int, folder: Path) -> Ways:
    flags, core = f"--code st --precision 8 -m {length}", folder / "core"
    return Ways(
        ["generate", *flags.split(), "-o", core],
        ["generate", __file__, core, "--", *flags.split()],
        lambda: Code.from_flags(flags).generate(core),
    )


def derive(bits: int, folder: Path) -> Ways:
    rate = f"{bits}:{2 * bits}"
    return Ways(
        ["derive", "--rll", "2,10", "--rate", rate, "-o", folder / f"{bits}.table"],
        ["derive", __file__, rate, 2, 10],
        partial(Code.derive, rll=(2, 10), rate=rate),
    )


def explore(flags: str, length: int, folder: Path) -> Ways:
    return Ways(["explore", *flags.split(), "--max-length", length])


def read(count: int, folder: Path) -> Ways:
    code, track = Code.from_flags(EXPECTED), folder / "track"
    columns = code.encode_bytes(random.Random(1).randbytes(count)).ravel()[:count]
    track.write_bytes((columns + np.uint8(ord("0"))).tobytes())
    flags = ["--density", "1.4", "--detector", "trellis", *EXPECTED.split()]
    return Ways(
        ["readback", track, "-o", folder / "read", *flags],
        ["readback", track, 1.4, "trellis", "--", *EXPECTED.split()],
        partial(readback, columns, 1.4, detector="trellis", code=code),
    )


TASKS: list[tuple[str, Callable[[int, Path], Ways], list[int]]] = [
    ("`info --code ot-all --precision auto`, by m", info, [8, 100, 1000]),
    ("`generate --code st --precision 8`, by m", generate, [4, 24, 240]),
    ("`derive --rll 2,10` at half rate, by bits", derive, [1, 2, 4]),
    (
        "`explore --code os --precision auto`, up to m",
        partial(explore, "--code os --precision auto"),
        [8, 100, 1000],
    ),
    (f"`explore {BALANCED}`, up to m", partial(explore, BALANCED), [8, 30, 300]),
    (
        f"`readback --density 1.4 --detector trellis {EXPECTED}`, by columns",
        read,
        [100, 10**5, 10**6],
    ),
]


def rows(folder: Path) -> Iterator[list[str]]:
    for name, task, sizes in TASKS:
        times: list[list[float]] = [[], [], []]
        for size in sizes:
            ways = task(size, folder)
            times[0].append(clocks.of_command(ways.command))
            if ways.rust and ways.python:
                times[1].append(clocks.of_rust(*ways.rust))
                times[2].append(clocks.of_python(ways.python))
        cells = ["; ".join(clocks.figure(1e3 * it) for it in way) for way in times]
        peak = clocks.figure(clocks.peak_megabytes(ways.command))
        yield [name, "; ".join(f"{size:,}" for size in sizes), *cells, peak]
