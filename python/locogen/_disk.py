"""The simulated disk."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from . import _native, _values
from ._code import Code, native_of
from ._values import Columns

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

_TRACKS = 3


class Readback(NamedTuple):
    """What came back. Samples and ratios have a row for each column: upper, middle, lower."""

    columns: Columns
    """As the detector read them, in the shape that was written."""
    samples: NDArray[np.float32]
    """What the head read, where 1 is a fully magnetized medium's signal."""
    llr: NDArray[np.float32] | None
    """Each bit's log-likelihood ratio, if asked for. Positive means 1."""


def readback(
    columns: ArrayLike,
    density: float,
    *,
    code: Code | None = None,
    detector: Literal["threshold", "equalizer", "trellis"] = "threshold",
    noise: float | None = None,
    wear: float | None = None,
    grain: float | None = None,
    pw50_cross: float | None = None,
    pw50_down: float | None = None,
    head_columns: int | Literal["auto"] | None = None,
    seed: int | None = None,
    llr: bool = False,
) -> Readback:
    """Writes columns from 0 to 7 on the simulated disk as one track, and reads them back.

    The keywords are the flags of `locogen readback`, with its defaults. `code` tells the detector
    which data to expect.
    """
    track, shape = _values.column_bytes(columns, 1 << _TRACKS)
    reals = dict(
        density=density,
        noise=noise,
        wear=wear,
        grain=grain,
        pw50_cross=pw50_cross,
        pw50_down=pw50_down,
    )
    if head_columns == "auto":
        head_columns = 0
    elif head_columns is not None:
        head_columns = _values.integer("head_columns", head_columns, least=1)
    options = {
        **{name: _values.real(name, value) for name, value in reals.items()},
        "detector": detector,
        "head_columns": head_columns,
        "seed": None if seed is None else _values.integer("seed", seed, most=2**64 - 1),
        "llr": llr,
    }
    expected = None if code is None else native_of(code)
    read, samples, ratios = _native.read_back(track, expected, options)
    return Readback(
        _values.array_of(read, "uint8", shape),
        _values.array_of(samples, "float32", (-1, _TRACKS)),
        _values.array_of(ratios, "float32", (-1, _TRACKS)) if llr else None,
    )
