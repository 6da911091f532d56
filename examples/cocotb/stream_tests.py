"""cocotb tests of a core's modules. A test's name starts with the module that it is for."""

import logging
import os
import random
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

from reference import Core, Packet, group, join

CORE = Core(Path(os.environ["LOCO_CORE"]))
PACKETS = 24
CLOCK_NS = 10
FLAG_BITS = 3
DAMAGED_SO_FAR = 1 << 4

warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")


def pauses() -> Iterator[bool]:
    while True:
        yield from [random.random() < 0.3] * random.randint(1, 12)


def attach(dut: Any, kind: Any, prefix: str) -> Any:
    logging.getLogger(f"cocotb.{dut._name}.{prefix}").setLevel(logging.WARNING)
    bus = AxiStreamBus.from_prefix(dut, prefix)
    # Without tkeep, a whole beat counts as one word.
    port = kind(bus, dut.clk, byte_lanes=None if hasattr(bus, "tkeep") else 1)
    port.set_pause_generator(pauses())
    return port


async def exchange(
    dut: Any, packets: list[Packet], id_fields: int = 1
) -> tuple[list[Packet], list[list[int]]]:
    """Resets the module and sends packets, with pauses on both sides.

    Returns the packets that come out, and each word's `tuser`. `tid` has `id_fields` modes.
    """
    Clock(dut.clk, CLOCK_NS, "ns").start()
    reset, is_active_low = getattr(dut, CORE.reset), CORE.reset.endswith("_n")
    reset.value = not is_active_low
    await ClockCycles(dut.clk, 2)
    source, sink = attach(dut, AxiStreamSource, "s_axis"), attach(dut, AxiStreamSink, "m_axis")
    await ClockCycles(dut.clk, 1)
    reset.value = is_active_low

    id_unit = join([1] * id_fields, CORE.modes[-1].bit_length())
    for packet in packets:
        source.send_nowait(AxiStreamFrame(packet.words, tid=packet.mode * id_unit))
    received, flags = [], []
    for _ in packets:
        frame = await with_timeout(sink.recv(compact=False), 50_000 * CLOCK_NS, "ns")
        words = [word for at, word in enumerate(frame.tdata) if not frame.tkeep or frame.tkeep[at]]
        (tid,) = set(frame.tid or [0])
        assert tid % id_unit == 0
        received.append(Packet(tid // id_unit, words))
        flags.append(frame.tuser)
    await ClockCycles(dut.clk, 50)
    assert sink.empty() and sink.idle(), "more came out than went in"
    return received, flags


def random_words(bits: list[int]) -> list[Packet]:
    def packet(mode: int) -> Packet:
        count = CORE.lanes * random.randint(1, 6)
        return Packet(mode, [random.getrandbits(bits[mode]) for _ in range(count)])

    return [packet(random.choice(CORE.modes)) for _ in range(PACKETS)]


def transfers(packets: list[Packet], bits: list[int]) -> list[Packet]:
    return [CORE.transfers(packet, bits) for packet in packets]


def sectors() -> tuple[list[Packet], list[Packet]]:
    """Packets for the writer, and the beats that it should make of them."""
    if CORE.bus_bytes is None:
        messages = random_words(CORE.message_bits)
        packets = transfers(messages, CORE.message_bits)
    else:
        lengths = [*range(1, PACKETS), 512]
        packets = [Packet(random.choice(CORE.modes), list(random.randbytes(n))) for n in lengths]
        messages = [CORE.pad(packet) for packet in packets]
    return packets, [CORE.beats(frames) for frames in CORE.encode(messages)]


@cocotb.test()
async def encoder_matches_the_model(dut: Any) -> None:
    messages = random_words(CORE.message_bits)
    frames, _ = await exchange(dut, transfers(messages, CORE.message_bits), CORE.lanes)
    assert frames == transfers(CORE.encode(messages), CORE.frame_bits)


@cocotb.test()
async def decoder_returns_the_messages(dut: Any) -> None:
    sent = random_words(CORE.message_bits)
    messages, flags = await exchange(dut, transfers(CORE.encode(sent), CORE.frame_bits), CORE.lanes)
    assert messages == transfers(sent, CORE.message_bits)
    assert not any(map(any, flags))


@cocotb.test()
async def decoder_flags_noise_as_the_model_does(dut: Any) -> None:
    noise = random_words(CORE.frame_bits)
    messages, flags = await exchange(dut, transfers(noise, CORE.frame_bits), CORE.lanes)
    expected, expected_flags = CORE.decode(noise)
    assert messages == transfers(expected, CORE.message_bits)
    tuser = [one for packet in flags for one in packet]
    assert tuser == group(expected_flags, FLAG_BITS, CORE.lanes)


@cocotb.test()
async def writer_pads_and_encodes(dut: Any) -> None:
    packets, beats = sectors()
    written, _ = await exchange(dut, packets)
    assert written == beats


@cocotb.test()
async def reader_returns_the_packets(dut: Any) -> None:
    packets, beats = sectors()
    read, flags = await exchange(dut, beats)
    assert read == packets
    assert not any(map(any, flags))


if CORE.bus_bytes is not None:

    @cocotb.test()
    async def reader_flags_a_packet_without_padding(dut: Any) -> None:
        sound = Packet(0, list(b"sound"))
        frames = CORE.encode([Packet(0, [0] * CORE.lanes), CORE.pad(sound)])
        read, flags = await exchange(dut, [CORE.beats(packet) for packet in frames])
        assert flags[0][-1] & DAMAGED_SO_FAR
        assert read[1] == sound and not any(flags[1])
