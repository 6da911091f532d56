"""A code's arguments as flags, which the command line's own parser then judges."""

import math
import os
import sys
from collections.abc import Iterable, Iterator

from . import _values
from ._errors import RequestError


def number(flag: str, value: int | None) -> Iterator[str]:
    if value is not None:
        yield f"--{flag}={_values.integer(flag, value, least=-sys.maxsize)}"


def text(flag: str, value: str | None) -> Iterator[str]:
    if value is not None:
        yield f"--{flag}={_checked(flag, value)}"


def patterns(forbid: str | Iterable[str]) -> Iterator[str]:
    listed = [forbid] if isinstance(forbid, str) else [_checked("a pattern", it) for it in forbid]
    if listed:
        # A line each, so that a comment ends with its pattern.
        yield "--forbid=" + "\n".join(listed)


def files(paths: "_values.Path | Iterable[_values.Path]") -> Iterator[str]:
    for path in [paths] if isinstance(paths, str | bytes | os.PathLike) else paths:
        yield f"--forbid-file={_values.path(path)}"


def column(value: str | int | None) -> Iterator[str]:
    flag = "forbid-column"
    return text(flag, value) if isinstance(value, str) else number(flag, value)


def run_lengths(rll: tuple[int, float | None] | None) -> Iterator[str]:
    if rll is None:
        return
    if not isinstance(rll, tuple | list) or len(rll) != 2:
        raise RequestError("rll must be a pair, such as (2, 7), or (1, None) for no most")
    least, most = rll
    yield f"--rll={least},{math.inf if most is None else most}"


def levels(values: Iterable[int] | None) -> Iterator[str]:
    if values is not None:
        numbers = (_values.integer("a level", level, least=-sys.maxsize) for level in values)
        yield "--levels=" + ",".join(map(str, numbers))


def _checked(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return value
