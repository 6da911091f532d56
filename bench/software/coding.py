"""Bytes to each format and back."""

import gzip
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

import clocks
import numpy as np

import locogen

SIZES = {"64 B": 64, "1 MB": 10**6, "10 MB": 10**7}
HEADING = [
    "job",
    "code",
    *(f"{way}, {size}" for way in ("command", "Rust", "Python") for size in SIZES),
    "peak MB",
]
FORMAT_FLAGS = {
    "file": [],
    "text": ["--format", "text"],
    "raw": ["--format", "text", "--raw"],
    "fasta": ["--format", "fasta"],
    "words": ["--words"],
}


def records(fasta: bytes) -> list[bytes]:
    return [b">" + record for record in fasta.split(b">")[1:]]


def shuffled(fasta: bytes) -> bytes:
    mixed = records(fasta)
    random.Random(1).shuffle(mixed)
    return b"".join(mixed)


def sequenced(fasta: bytes) -> bytes:
    """Three copies of each record, of which one has a wrong base."""
    spoilt = [it[:-9] + (b"C" if it[-9:-8] == b"A" else b"A") + it[-8:] for it in records(fasta)]
    return shuffled(2 * fasta + b"".join(spoilt))


def scratched(wrong_columns: int, text: bytes) -> bytes:
    """Spoils columns in the data of each sector."""
    lines = np.frombuffer(text, np.uint8).reshape(-1, text.index(b"\n") + 1).copy()
    places = np.arange(200, lines.shape[1] * 3 // 4)
    choose = np.random.default_rng(1).choice
    for line in lines:
        line[choose(places, wrong_columns, replace=False)] ^= 1
    return lines.tobytes()


@dataclass
class Job:
    name: str
    flags: str
    format: Literal["file", "text", "raw", "fasta", "columns", "words"] = "file"
    change: Callable[[bytes], bytes] = bytes
    """What happens between encoding and decoding."""
    sector: tuple[int, ...] = ()
    mode: int = 0

    def calls(self, code: locogen.Code) -> tuple[Callable[[Any], Any], Callable[[Any], Any]]:
        """Python's encoder and decoder."""
        mode, raw = self.mode, self.format == "raw"
        if self.sector:
            sectors = locogen.Sectors(code, *self.sector)
            return sectors.encode_bytes, sectors.decode_bytes
        if self.format == "file":
            return code.encode_stream, locogen.decode_stream
        if self.format == "columns":
            return partial(code.encode_bytes, mode=mode), partial(code.decode_bytes, mode=mode)
        if self.format == "words":
            encode, decode = code.encoder().encode, code.decoder().decode
            return lambda it: list(map(encode, it)), lambda it: list(map(decode, it))
        options: dict[str, Any] = dict(format="text" if raw else self.format, mode=mode, raw=raw)
        return partial(code.encode_text, **options), partial(code.decode_text, **options)

    def commands(self, folder: Path) -> list[list[object]]:
        flags = [*self.flags.split(), "--mode", self.mode, *FORMAT_FLAGS[self.format]]
        for flag, size in zip(("--sector-bytes", "--parity"), self.sector, strict=False):
            flags += [flag, size]
        data, coded, back = (folder / name for name in ("data", "coded", "back"))
        named = [] if self.format == "file" else flags
        return [["encode", *flags, data, "-o", coded], ["decode", *named, coded, "-o", back]]

    def measure(self, size: int, folder: Path) -> list[list[float]]:
        """The seconds to encode and to decode: for the command, Rust and Python."""
        code = locogen.Code.from_flags(self.flags)
        data, coded = folder / "data", folder / "coded"
        chance, bits = random.Random(size), code.message_bits
        if self.format == "words":
            words = (chance.getrandbits(bits) for _ in range(-(-8 * size // bits)))
            data.write_text("".join(f"{word:0{-(-bits // 8) * 2}x}\n" for word in words))
        else:
            data.write_bytes(chance.randbytes(size))
        calls, command = self.calls(code), []
        if self.format == "columns":
            coded.write_bytes(calls[0](data.read_bytes()).tobytes())
        else:
            encode, decode = self.commands(folder)
            command.append(clocks.of_command(encode))
            coded.write_bytes(self.change(coded.read_bytes()))
            command.append(clocks.of_command(decode))
            assert (folder / "back").read_bytes().startswith(data.read_bytes())

        settings = [self.format, self.mode, *self.sector, "--", *self.flags.split()]
        rust = [clocks.of_rust(*it, *settings) for it in (("encode", data), ("decode", coded))]

        inputs: list[Any] = [data.read_bytes(), coded.read_bytes()]
        if self.format == "words":
            inputs = [[int(word, 16) for word in text.split()] for text in inputs]
        elif self.sector:
            inputs[1] = np.frombuffer(inputs[1].replace(b"\n", b""), np.uint8) - ord("0")
        elif self.format == "columns":
            inputs[1] = np.frombuffer(inputs[1], np.uint8)
        python = [
            clocks.of_python(partial(call, it)) for call, it in zip(calls, inputs, strict=True)
        ]
        return [command, rust, python]

    def row(self, folder: Path) -> list[str]:
        def cell(size: int, times: list[float]) -> str:
            values = [1e3 * it if size < 1000 else size / 1e6 / it for it in times]
            return ", ".join(map(clocks.figure, values))

        by_size = {size: self.measure(size, folder) for size in SIZES.values()}
        cells = [cell(size, times[way]) for way in range(3) for size, times in by_size.items()]
        commands = [] if self.format == "columns" else self.commands(folder)[::-1]
        peaks = sorted(map(clocks.peak_megabytes, commands))
        shown = "DNA" if self.flags == DNA else f"`{self.flags.replace(TABLES, '')}`"
        return [self.name, shown, *cells, "".join(map(clocks.figure, peaks[-1:]))]


TABLES = "examples/tables/"
DNA = "--symbols ACGT --forbid AAAA,CCCC,GGGG,TTTT,GAATTC --balance 15 -m 150"
DISK = "--code ot -m 23 --precision 7"
JOBS = [
    Job("coded file", "--code op -m 40 --precision 9"),
    Job("coded file", "--code st -m 200"),
    Job("coded file", "--code ot-all -m 600"),
    Job("coded file", f"--table {TABLES}8b10b.table"),
    Job("coded file", f"--table {TABLES}rll-1-7.table"),
    Job("text", "--code os -m 31 --bridge none", "text"),
    Job("text, raw", "--code os -m 31 --bridge none", "raw"),
    Job("text, gzip", "--rll 1,3 -m 90", "text", partial(gzip.compress, compresslevel=1)),
    Job("text", f"--table {TABLES}4b5b.table", "text"),
    Job("columns, mode 1", "--code op,st -m 50 --precision 9", "columns", mode=1),
    Job("FASTA", DNA, "fasta"),
    Job("FASTA, shuffled", DNA, "fasta", shuffled),
    Job("FASTA, 3 copies", DNA, "fasta", sequenced),
    Job("sectors of 512 + 32, 3 wrong", DISK, "raw", partial(scratched, 3), (512, 32)),
    Job("sectors of 4096 + 64, 3 wrong", DISK, "raw", partial(scratched, 3), (4096, 64)),
    Job("sectors of 4096 + 512, 3 wrong", DISK, "raw", partial(scratched, 3), (4096, 512)),
    Job(
        "sectors of 2048 + 200, 60 wrong",
        "--code op -m 30",
        "raw",
        partial(scratched, 60),
        (2048, 200),
    ),
    Job("words", "--code op -m 40 --precision 9", "words"),
]


def rows(folder: Path) -> Iterator[list[str]]:
    return (job.row(folder) for job in JOBS)
