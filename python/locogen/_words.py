"""One message or frame at a time, as the int on a core's `tdata`."""

import enum
from typing import NamedTuple, SupportsIndex

from . import _native, _values


class Flags(enum.IntFlag):
    """The decoder's `m_axis_tuser`. Damage that gives another valid frame raises no flag."""

    FORBIDDEN_PATTERN = 1
    INDEX_OUT_OF_RANGE = 2
    UNKNOWN_BRIDGE = 4


class Decoded(NamedTuple):
    """What a frame decodes to. The message is not to be trusted if a flag is raised."""

    message: int
    flags: Flags


class Encoder:
    """Encodes one stream from reset. Each bridge fits the frame before it. See `Code.encoder`."""

    def __init__(self, native: _native.Encoder) -> None:
        self._native = native

    def set_mode(self, mode: int) -> None:
        """Chooses the mode of the frames that follow, as `s_axis_tid` does."""
        self._native.set_mode(_values.integer("mode", mode))

    def encode(self, message: SupportsIndex) -> int:
        """The next frame. A message with too many bits is refused, and changes nothing."""
        return int.from_bytes(self._native.encode(_values.word("message", message)), "little")

    def finish(self) -> list[int]:
        """The `look_ahead` frames that end a packet, so that its last message can be decoded."""
        return [int.from_bytes(frame, "little") for frame in self._native.finish()]


class Decoder:
    """Decodes each frame on its own, or with `push` a stream. See `Code.decoder`."""

    def __init__(self, native: _native.Decoder) -> None:
        self._native = native

    def set_mode(self, mode: int) -> None:
        """Chooses the mode of the frames that follow, as `s_axis_tid` does."""
        self._native.set_mode(_values.integer("mode", mode))

    def decode(self, frame: SupportsIndex) -> Decoded:
        """A damaged frame is no error: it has flags, as in a core."""
        message, flags = self._native.decode(_values.word("frame", frame))
        return Decoded(int.from_bytes(message, "little"), Flags(flags))

    def push(self, frame: SupportsIndex) -> Decoded | None:
        """Takes a stream's next frame, and gives the message of the one `look_ahead` before it."""
        found = self._native.push(_values.word("frame", frame))
        return found and Decoded(int.from_bytes(found[0], "little"), Flags(found[1]))

    def finish(self) -> list[Flags]:
        """Ends a packet, after the frames of `Encoder.finish`, and returns their flags."""
        return [Flags(flags) for flags in self._native.finish()]
