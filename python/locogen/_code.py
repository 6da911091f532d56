"""A code, and what it does with bytes."""

from __future__ import annotations

import json
import shlex
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _values
from ._errors import RequestError
from ._values import Columns, Data, Path
from ._words import Decoder, Encoder

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Code:
    """A LOCO code, or a table. Each keyword is the command's flag of the same name.

    `name` is `--code`: a built-in code, or a list such as "op,ot" for one mode each. `length` is
    `-m`. Your own constraint has `alphabet`, `symbols` or `rll` in place of a name:

    >>> print(Code(alphabet=2, forbid=["010", "101"], length=40))
    --alphabet 2 --forbid 010,101 -m 40

    A code never changes. Threads may share it, and it can be pickled.
    """

    def __init__(
        self,
        name: str | None = None,
        length: int | None = None,
        *,
        alphabet: int | None = None,
        symbols: str | None = None,
        rll: tuple[int, int | None] | None = None,
        forbid: str | Iterable[str] = (),
        forbid_file: Path | Iterable[Path] = (),
        forbid_column: str | int | None = None,
        both_strands: bool = False,
        precision: int | Literal["auto"] | None = None,
        bridge: Literal["auto", "none"] | None = None,
        balance: int | None = None,
        levels: Iterable[int] | None = None,
        table: Path | None = None,
    ) -> None:
        if not isinstance(precision, str):
            precision = _values.optional("precision", precision)
        keywords = {
            **_values.constraint(name, alphabet, symbols, rll, both_strands, balance, levels),
            **_values.patterns(forbid, forbid_file, forbid_column),
            **_values.texts(bridge=bridge, table=None if table is None else _values.path(table)),
            **_values.sizes(length=length),
            "precision": precision,
        }
        self._native = _native.Code(keywords)
        _values.log(self._native.notes())

    @classmethod
    def from_flags(cls, flags: str) -> Code:
        """The code that flags such as "--code ot -m 23" choose. `str(code)` is the reverse."""
        if not isinstance(flags, str):
            raise TypeError(f"the flags must be one str, not {type(flags).__name__}")
        native = _native.Code.from_flags(shlex.split(flags))
        _values.log(native.notes())
        return cls._of(native)

    @classmethod
    def derive(
        cls,
        name: str | None = None,
        *,
        rate: str,
        alphabet: int | None = None,
        symbols: str | None = None,
        rll: tuple[int, int | None] | None = None,
        forbid: str | Iterable[str] = (),
        forbid_file: Path | Iterable[Path] = (),
        forbid_column: str | int | None = None,
        both_strands: bool = False,
        balance: int | None = None,
        levels: Iterable[int] | None = None,
        seed: int | None = None,
        look_ahead: int | None = None,
    ) -> Code:
        """The table that `locogen derive` finds for a rate such as "8:10".

        A later release may find another, so keep its `table_text`.
        """
        keywords = {
            **_values.constraint(name, alphabet, symbols, rll, both_strands, balance, levels),
            **_values.patterns(forbid, forbid_file, forbid_column),
            **_values.sizes(seed=seed, look_ahead=look_ahead),
        }
        native = _native.Code.derive(_values.text("rate", rate), keywords)
        _values.log(native.notes())
        return cls._of(native)

    @classmethod
    def from_table_text(cls, text: str) -> Code:
        """The code of a table file's text. `table_text` is the reverse."""
        return cls._of(_native.Code.from_table_text(_values.text("the table", text)))

    @classmethod
    def of_core(cls, folder: Path) -> Code:
        """The code of the core in a folder that `generate` wrote."""
        return cls._of(_native.Code.of_core(_values.path(folder)))

    @classmethod
    def _of(cls, native: _native.Code) -> Code:
        code = cls.__new__(cls)
        code._native = native
        return code

    @property
    def length(self) -> int:
        """m, the symbols of a codeword."""
        return self._native.length()

    @property
    def table_text(self) -> str | None:
        """The table file of a finite-state code, or None for a LOCO code."""
        return self._native.table_text()

    @property
    def look_ahead(self) -> int:
        """How many later frames a decoder must see for a message. It is 0 for a LOCO code."""
        return self._native.look_ahead()

    @property
    def precision(self) -> int | None:
        """The significant bits of a weight, or None if the counts are exact."""
        return self._native.precision()

    @property
    def symbols(self) -> str:
        """The name of each column in text, by its number."""
        return self._native.symbols()

    @property
    def message_bits(self) -> int:
        """With several modes, those of the longest message."""
        return self._native.message_bits()

    @property
    def frame_bits(self) -> int:
        """With several modes, those of the longest frame."""
        return self._native.frame_bits()

    @property
    def frame_symbols(self) -> int:
        """The columns of a frame, with its bridge. With several modes, those of the longest."""
        return self._native.frame_symbols()

    @property
    def modes(self) -> int:
        """1, unless a list of codes was given."""
        return self._native.modes()

    def mode(self, mode: int) -> Code:
        """The code of one mode alone."""
        number = _values.integer("mode", mode)
        if (number, self.modes) == (0, 1):
            return self
        if number not in self._modes:
            self._modes[number] = self._of(self._native.mode(number))
        return self._modes[number]

    @cached_property
    def _modes(self) -> dict[int, Code]:
        """Those that have been asked for. Each is derived anew, and builds tables of its own."""
        return {}

    def info(self) -> dict[str, Any]:
        """What `locogen info --json` prints: capacity, counts, rate, runs and the rest."""
        return dict(json.loads(self._native.info_json()))

    def encoder(self) -> Encoder:
        """An encoder of words, in mode 0 and in the state that reset leaves a core's in."""
        return Encoder(self._native.encoder())

    def decoder(self) -> Decoder:
        """A decoder of words, in mode 0."""
        return Decoder(self._native.decoder())

    def encode_bytes(self, data: Data, *, mode: int = 0) -> Columns:
        """The columns of one padded packet, with a row for each frame."""
        code = self.mode(mode)
        columns = code._native.encode_symbols("columns", True, _values.data_bytes(data))
        return _values.array_of(columns, "uint8", (-1, code.frame_symbols))

    def decode_bytes(self, columns: ArrayLike, *, mode: int = 0) -> bytes:
        """The reverse of `encode_bytes`. The rows may also lie end to end.

        A flagged frame or bad padding raises `DamagedError`. Damage that gives another valid frame
        goes unseen: `Sectors` have a CRC.
        """
        code = self.mode(mode)
        flat, shape = _values.column_bytes(columns, len(code.symbols))
        if shape[1:] not in ((), (code.frame_symbols,)):
            raise RequestError(
                f"the rows have {shape[1]} columns, but this code's frames have "
                f"{code.frame_symbols}; check the code and the mode, and give a row for each frame"
            )
        return code._native.decode_symbols("columns", True, flat)

    def encode_text(
        self,
        data: Data,
        format: Literal["text", "fasta"] = "text",
        *,
        mode: int = 0,
        raw: bool = False,
    ) -> str:
        """Frames by their symbols' names, as `locogen encode --format` writes them.

        They hold the data's length and checksums. With `raw` they are those of `encode_bytes`.
        """
        code, payload = self.mode(mode)._native, _values.data_bytes(data)
        return code.encode_symbols(_text_format(format), raw, payload).decode("ascii")

    def decode_text(
        self,
        text: str | bytes,
        format: Literal["text", "fasta"] = "text",
        *,
        mode: int = 0,
        raw: bool = False,
    ) -> bytes:
        """The reverse of `encode_text`. Bytes are a file's: UTF-8 or UTF-16, perhaps gzipped."""
        saved = text.encode(errors="replace") if isinstance(text, str) else _values.data_bytes(text)
        return self.mode(mode)._native.decode_symbols(_text_format(format), raw, saved)

    def encode_stream(self, data: Data, *, mode: int = 0) -> bytes:
        """A coded file, which names its code and has checksums. `decode_stream` is the reverse."""
        return self.mode(mode)._native.encode_stream(_values.data_bytes(data))

    def generate(
        self,
        folder: Path,
        *,
        name: str | None = None,
        reset: Literal["rst", "rst_n", "arst", "arst_n"] = "rst",
        cycles_per_frame: int | None = None,
        lanes: int = 1,
        pipeline: Literal["short", "medium", "deep"] = "deep",
        handshake: Literal["full", "none"] = "full",
        target: Literal["ice40", "ecp5", "xilinx", "asic"] | None = None,
        timescale: str | None = None,
        bus_bytes: int | None = None,
        columns_per_beat: int | None = None,
        sector_bytes: int | None = None,
        parity: int | None = None,
        symbol_bits: int | None = None,
        force: bool = False,
    ) -> dict[str, Any]:
        """Writes the folder of `locogen generate`, whole or not at all, and returns its manifest.

        Without `force`, it replaces no file that locogen did not write or that was edited.
        """
        texts = _values.texts(
            name=name,
            reset=reset,
            pipeline=pipeline,
            handshake=handshake,
            target=target,
            timescale=timescale,
        )
        sizes = _values.sizes(
            cycles_per_frame=cycles_per_frame,
            lanes=lanes,
            bus_bytes=bus_bytes,
            columns_per_beat=columns_per_beat,
            sector_bytes=sector_bytes,
            parity=parity,
            symbol_bits=symbol_bits,
        )
        _values.log(_native.generate(self._native, {**texts, **sizes}, _values.path(folder), force))
        return _values.manifest(folder)

    def __str__(self) -> str:
        return self._native.flags()

    def _definition(self) -> tuple[str, str]:
        """The method that makes it again, and from what. A table's file may change or go."""
        text = self.table_text
        return ("from_flags", str(self)) if text is None else ("from_table_text", text)

    def __repr__(self) -> str:
        return "Code.{}({!r})".format(*self._definition())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        return self._definition() == other._definition()

    def __hash__(self) -> int:
        return hash(self._definition())

    def __reduce__(self) -> tuple[Callable[[str], Code], tuple[str]]:
        method, text = self._definition()
        return getattr(type(self), method), (text,)


def decode_stream(coded: Data) -> bytes:
    """The data in a coded file, which names its own code. Any damage raises `DamagedError`."""
    return _native.decode_stream(_values.data_bytes(coded))


def native_of(code: Code) -> _native.Code:
    if not isinstance(code, Code):
        raise TypeError(f'the code must be a Code, as in Code("ot", 23), not {type(code).__name__}')
    return code._native


def _text_format(name: str) -> str:
    if name not in ("text", "fasta"):
        raise RequestError(f"{name!r} is not a format of text; choose text or fasta")
    return name
