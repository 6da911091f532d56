"""What a core should send: its manifest, `locogen --words`, and the datasheet's packing rules."""

import json
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Packet:
    """What crosses a port up to a `tlast`. A word is a message, a frame, a beat or a byte."""

    mode: int
    words: list[int]


def join(words: Sequence[int], bits: int) -> int:
    """Lays words of `bits` side by side, the first lowest."""
    return sum(word << bits * place for place, word in enumerate(words))


def split(value: int, bits: int, count: int) -> list[int]:
    return [value >> bits * place & (1 << bits) - 1 for place in range(count)]


def group(words: Sequence[int], bits: int, count: int) -> list[int]:
    """Joins each `count` words into one."""
    return [join(words[first : first + count], bits) for first in range(0, len(words), count)]


def padded(bits: int) -> int:
    return bits + -bits % 8


class Core:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
        self.modules: dict[str, str] = self.manifest["modules"]
        options = self.manifest["options"]
        self.reset: str = options["reset"]
        self.lanes: int = options["lanes"]
        self.bus_bytes: int | None = options["bus_bytes"]
        self.columns_per_beat: int | None = options["columns_per_beat"]

        layouts = self.manifest["layouts"]
        self.modes = range(len(layouts))
        self.column_bits: int = layouts[0]["column_bits"]
        # For each mode.
        self.message_bits, self.frame_bits = (
            [sum(int(field["width"]) for field in layout[word].values()) for layout in layouts]
            for word in ("message", "frame")
        )

    def sources(self) -> list[Path]:
        listing = (self.folder / f"{self.manifest['name']}.f").read_text(encoding="utf-8")
        return [self.folder / line for line in listing.splitlines()]

    def encode(self, packets: list[Packet]) -> list[Packet]:
        """The frames for packets of messages, as one stream from reset."""
        return self._convert("encode", packets)[0]

    def decode(self, packets: list[Packet]) -> tuple[list[Packet], list[int]]:
        """The messages for packets of frames, and the flags of every frame."""
        messages, report = self._convert("decode", packets)
        flags = [0 for packet in packets for _ in packet.words]
        for frame, value in re.findall(r"^frame (\d+) .*tuser = (\d)", report, re.MULTILINE):
            flags[int(frame)] = int(value)
        return messages, flags

    def transfers(self, packet: Packet, bits: list[int]) -> Packet:
        """Messages or frames, as `tdata` holds them: a word in each lane."""
        return Packet(packet.mode, group(packet.words, padded(max(bits)), self.lanes))

    def pad(self, packet: Packet) -> Packet:
        """The messages for a packet of bytes: its bits, a single 1, and zeros."""
        bits = self.message_bits[packet.mode]
        transfers = 8 * len(packet.words) // (bits * self.lanes) + 1
        return Packet(packet.mode, split(join([*packet.words, 1], 8), bits, transfers * self.lanes))

    def beats(self, frames: Packet) -> Packet:
        """A packet of frames, as the writer sends it."""
        if self.columns_per_beat is None:
            return self.transfers(frames, self.frame_bits)
        count = self.frame_bits[frames.mode] // self.column_bits
        columns = [one for frame in frames.words for one in split(frame, self.column_bits, count)]
        return Packet(frames.mode, group(columns, self.column_bits, self.columns_per_beat))

    def _convert(self, command: str, packets: list[Packet]) -> tuple[list[Packet], str]:
        spec = self.manifest["spec"]
        if spec["code"] == "custom":
            code = ["--symbols", spec["symbols"]]
            code += [f"--forbid={pattern}" for pattern in spec["forbid"]]
        else:
            code = ["--code", spec["code"]]
        if "precision" in spec:
            code += ["--precision", str(spec["precision"])]
        form = "{0} {1:x}\n" if len(self.modes) > 1 else "{1:x}\n"
        lines = [form.format(packet.mode, word) for packet in packets for word in packet.words]
        run = subprocess.run(
            ["locogen", command, *code, "-m", str(spec["length"]), "--words"],
            input="".join(lines),
            capture_output=True,
            text=True,
            check=False,  # A flagged frame gives status 1.
        )
        answers = run.stdout.splitlines()
        if len(answers) != len(lines):
            raise RuntimeError(run.stderr)
        words = (int(answer.split()[-1], 16) for answer in answers)
        return [Packet(one.mode, [next(words) for _ in one.words]) for one in packets], run.stderr
