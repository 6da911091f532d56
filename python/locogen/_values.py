"""Turns arguments into what the extension takes, and its answers into arrays.

NumPy is imported where it is used, so that the command starts without it.
"""

from __future__ import annotations

import json
import logging
import math
import numbers
import operator
import os
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from ._errors import RequestError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Data: TypeAlias = "bytes | bytearray | memoryview | NDArray[np.uint8]"
Columns: TypeAlias = "NDArray[np.uint8]"
Path: TypeAlias = "str | os.PathLike[str]"


def integer(name: str, value: SupportsIndex, least: int = 0, most: int = sys.maxsize) -> int:
    """It only has to fit in a machine word: the library knows the real range."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")
    number = operator.index(value)
    if number < least:
        raise RequestError(f"{name} is below {least}; give a larger number")
    if number > most:
        raise RequestError(f"{name} is above {most}; give a smaller number")
    return number


def optional(name: str, value: SupportsIndex | None) -> int | None:
    return None if value is None else integer(name, value)


def real(name: str, value: float | None) -> float | None:
    if value is not None and not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be one number, not {type(value).__name__}")
    return value


def word(name: str, value: SupportsIndex) -> bytes:
    number = operator.index(value)
    if number < 0:
        raise RequestError(f"the {name} is negative; give its bits as an unsigned number")
    return number.to_bytes((number.bit_length() + 7) // 8, "little")


def data_bytes(data: Data) -> bytes:
    if isinstance(data, bytes):
        return data
    view = memoryview(data)  # type: ignore[arg-type, unused-ignore]
    if view.itemsize != 1:
        raise TypeError(
            f"the data's items have {view.itemsize} bytes each; give bytes, as from .tobytes()"
        )
    return view.tobytes()


def path(name: Path) -> str:
    text = os.fsdecode(name)
    if not text:
        raise RequestError("the path is empty; give a name, or . for this folder")
    return text


def column_bytes(columns: ArrayLike, count: int) -> tuple[bytes, tuple[int, ...]]:
    """The columns of an array, row after row, and its shape. There are `count` different ones."""
    import numpy as np

    array = np.asarray(columns)
    if array.dtype.kind not in "biu" and array.size > 0:
        raise TypeError(f"columns must be integers, not {array.dtype}; give each one's number")
    if array.ndim not in (1, 2):
        raise RequestError(f"the columns have {array.ndim} dimensions; give one or two")
    if array.size > 0 and (array.max() >= count or (array.dtype.kind == "i" and array.min() < 0)):
        place = np.unravel_index(np.argmax((array < 0) | (array >= count)), array.shape)
        raise RequestError(
            f"the column at {[int(at) for at in place]} is {array[place]}; give numbers from 0 to "
            f"{count - 1}"
        )
    return array.astype(np.uint8, copy=False).tobytes(), array.shape


def array_of(items: bytearray, kind: str, shape: tuple[int, ...]) -> NDArray[Any]:
    import numpy as np

    return np.frombuffer(items, kind).reshape(shape)


def sizes(**given: SupportsIndex | None) -> dict[str, int | None]:
    return {name: optional(name, value) for name, value in given.items()}


def texts(**given: str | None) -> dict[str, str | None]:
    return {name: None if value is None else text(name, value) for name, value in given.items()}


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return value


def constraint(
    name: str | None,
    alphabet: int | None,
    symbols: str | None,
    rll: tuple[int, Any] | None,
    both_strands: bool,
    balance: int | None,
    levels: Iterable[int] | None,
) -> dict[str, object]:
    if levels is not None:
        levels = [integer("a level", level, -(2**31), 2**31 - 1) for level in levels]
    return {
        **texts(code=name, symbols=symbols),
        **sizes(alphabet=alphabet, balance=balance),
        "rll": run_lengths(rll),
        "both_strands": bool(both_strands),
        "levels": levels,
    }


def patterns(
    forbid: str | Iterable[str], files: Path | Iterable[Path], column: str | int | None
) -> dict[str, object]:
    if not isinstance(column, str | None):
        column = str(integer("forbid_column", column))
    listed = [forbid] if isinstance(forbid, str) else forbid
    paths = [files] if isinstance(files, str | bytes | os.PathLike) else files
    return {
        "forbid": [text("a pattern", pattern) for pattern in listed],
        "forbid_file": [path(file) for file in paths],
        "forbid_column": column,
    }


def run_lengths(rll: tuple[int, Any] | None) -> tuple[int, int | None] | None:
    if rll is None:
        return None
    if not isinstance(rll, tuple | list) or len(rll) != 2:
        raise RequestError("rll must be a pair, such as (2, 7), or (1, None) for no most")
    least, most = rll
    return integer("rll", least), optional("rll", None if most == math.inf else most)


def log(notes: Iterable[str]) -> None:
    """What the command would remark on. Below the level of a warning, nothing is printed."""
    for note in notes:
        logging.getLogger("locogen").info("%s", note)


def manifest(folder: Path) -> dict[str, Any]:
    with open(os.path.join(path(folder), "manifest.json"), encoding="utf-8") as file:
        return dict(json.load(file))
