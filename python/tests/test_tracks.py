"""Sectors, and the simulated disk."""

import json
import pickle

import numpy as np
import pytest

from locogen import Code, DamagedError, Sectors, readback
from support import DATA, columns_in, command

FLAGS = "--code op,ot -m 23 --precision 7 --sector-bytes 200 --parity 8 --symbol-bits 10"


@pytest.fixture(scope="module")
def sectors():
    return Sectors(Code("op,ot", 23, precision=7), 200, 8, symbol_bits=10)


def test_sectors_are_the_commands(sectors):
    text = command(f"encode {FLAGS} --mode 1 --format text --raw - -o -", DATA[:1900])
    columns = pickle.loads(pickle.dumps(sectors)).encode_bytes(DATA[:1900], mode=1)
    assert np.array_equal(columns, columns_in(text))
    assert sectors.info() == json.loads(command(f"info {FLAGS} --json"))
    assert sectors.decode_bytes(np.append([7, 0, 7], columns)) == DATA[:1900] + bytes(100)
    assert sectors.encode_bytes(b"", mode=1).shape == (0, columns.shape[1])


def test_a_sector_is_corrected_or_called_bad(sectors):
    columns = sectors.encode_bytes(DATA[:800], mode=1)
    columns[0, 200] ^= 1
    assert sectors.decode_bytes(columns) == DATA[:800]
    columns[2, 200:300] ^= 5
    found = sectors.read(columns.ravel()[:-300])
    assert [it[1:] for it in found] == [(1, True, 1), (1, True, 0), (1, False, 0), (1, False, 0)]
    assert found[0].data == DATA[:200]
    with pytest.raises(DamagedError, match="sector 2 .* is bad") as caught:
        sectors.decode_bytes(columns)
    assert caught.value.salvaged[600:] == DATA[600:800]


def test_a_lost_mark_is_damage(sectors):
    columns = sectors.encode_bytes(DATA[:600])
    columns[1, :100] = 0
    with pytest.raises(DamagedError, match="missing before sector 1"):
        sectors.decode_bytes(columns)
    with pytest.raises(DamagedError, match="no sector was found"):
        sectors.decode_bytes([0] * 50)


@pytest.mark.parametrize("is_usual", [True, False])
def test_the_disk_is_the_commands(is_usual):
    code = Code("ot", 23)
    given = dict(detector="equalizer", noise=0.2, wear=1.2, grain=8, pw50_cross=21, pw50_down=15)
    options = {} if is_usual else {**given, "head_columns": 7, "seed": 2**64 - 1}
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())
    if not is_usual:
        flags, options = f"{flags} {code} --llr llr.npy", {**options, "code": code, "llr": True}
    text = code.encode_text(DATA[:1000], raw=True).encode()
    expected = command(f"readback - -o - --density 1.6 --samples samples.npy {flags}", text)

    written = code.encode_bytes(DATA[:1000])
    read = readback(written, 1.6, **options)
    assert np.array_equal(read.columns, columns_in(expected)) and (read.columns != written).any()
    assert np.array_equal(read.samples, np.load("samples.npy"))
    assert read.llr is None if is_usual else np.array_equal(read.llr, np.load("llr.npy"))


def test_the_head_sees_as_many_columns_as_asked():
    def samples(**options):
        return readback([0, 7, 2, 5] * 9, 1.7, wear=2, **options).samples

    assert np.array_equal(samples(head_columns="auto"), samples(head_columns=7))
    assert not np.array_equal(samples(head_columns="auto"), samples())


def test_an_empty_track_reads_back_empty():
    read = readback([], 1)
    assert (read.columns.shape, read.samples.shape) == ((0,), (0, 3))
