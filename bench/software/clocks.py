"""CPU time, with the kernel's share, of a command, of a call in Rust and of one in Python."""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

PROGRAMS = Path(sys.argv[1]).resolve()
LEAST_RUNS, LEAST_SECONDS = 3, 0.2


def of_python(work: Callable[[], object], now: Callable[[], float] = time.process_time) -> float:
    times: list[float] = []
    total = 0.0
    while len(times) < LEAST_RUNS or total < LEAST_SECONDS:
        start = now()
        work()
        times.append(now() - start)
        total += times[-1]
    return statistics.median(times)


def of_command(words: Sequence[object]) -> float:
    def now() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    return of_python(lambda: output_of(PROGRAMS / "locogen", *words), now)


def of_rust(*words: object) -> float:
    times = output_of(PROGRAMS / "locogen-timer", LEAST_RUNS, LEAST_SECONDS, *words)
    return statistics.median(map(float, times.split()))


def peak_megabytes(words: Sequence[object]) -> float:
    """By GNU time, since a child of ours would start with our own peak."""
    said = output_of("time", "-f", "%M", "-o", "/dev/stdout", PROGRAMS / "locogen", *words)
    return int(said.split()[-1]) * 1024 / 1e6


def output_of(*words: object) -> bytes:
    done = subprocess.run([str(word) for word in words], capture_output=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{done.args} failed: {done.stderr.decode()}")
    return done.stdout


def figure(value: float) -> str:
    """With two significant digits, which is as many as repeat."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:g}"
