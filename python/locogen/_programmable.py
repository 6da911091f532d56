"""Cores whose codes are loaded."""

from __future__ import annotations

from typing import Any, Literal

from . import _native, _values
from ._code import Code, native_of
from ._values import Path


class ProgrammableCore:
    """The core of `locogen generate --programmable`, whose flags and defaults the keywords are.

    `alphabet`, `length`, `precision` and `states` are the most that a loaded code may have.
    """

    def __init__(
        self,
        *,
        alphabet: int | None = None,
        length: int | None = None,
        precision: int | None = None,
        states: int | None = None,
        slots: int | None = None,
        name: str | None = None,
        reset: Literal["rst", "rst_n", "arst", "arst_n"] = "rst",
        cycles_per_frame: int | None = None,
        target: Literal["ice40", "ecp5", "xilinx", "asic"] | None = None,
        timescale: str | None = None,
        bus_bytes: int | None = None,
        columns_per_beat: int | None = None,
        sector_bytes: int | None = None,
        parity: int | None = None,
        symbol_bits: int | None = None,
        monitor: bool = False,
    ) -> None:
        texts = _values.texts(name=name, reset=reset, target=target, timescale=timescale)
        sizes = _values.sizes(
            alphabet=alphabet,
            length=length,
            precision=precision,
            states=states,
            slots=slots,
            cycles_per_frame=cycles_per_frame,
            bus_bytes=bus_bytes,
            columns_per_beat=columns_per_beat,
            sector_bytes=sector_bytes,
            parity=parity,
            symbol_bits=symbol_bits,
        )
        self._native = _native.ProgrammableCore({**texts, **sizes, "monitor": bool(monitor)})

    @classmethod
    def open(cls, folder: Path) -> ProgrammableCore:
        """The core with the limits and options of one that was written into `folder`."""
        core = cls.__new__(cls)
        core._native = _native.ProgrammableCore.open(_values.path(folder))
        return core

    def generate(self, folder: Path, *, force: bool = False) -> dict[str, Any]:
        """Writes its folder as `Code.generate` does, and returns the manifest."""
        _values.log(self._native.write(_values.path(folder), force))
        return _values.manifest(folder)

    def program(self, code: Code, slot: int = 0) -> list[tuple[int, int]]:
        """The image: the address and data of each register write that loads `code` into `slot`."""
        writes = self._native.program(native_of(code), _values.integer("slot", slot))
        _values.log(self._native.notes_with(native_of(code)))
        return writes

    def write_image(self, code: Code, slot: int, file: Path) -> None:
        """Writes the file of `locogen program`: in hex, or in C if its name ends in .h."""
        self._native.write_image(native_of(code), _values.integer("slot", slot), _values.path(file))
        _values.log(self._native.notes_with(native_of(code)))

    def __repr__(self) -> str:
        return f"<{self._native.describe()}>"
