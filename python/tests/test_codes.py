import gzip
import json
import pickle

import numpy as np
import pytest

import locogen
from locogen import Code, DamagedError, Flags, RequestError
from support import DATA, PROJECT, columns_in, command, run

CODES = {
    "--code ot -m 23 --precision 7": dict(name="ot", length=23, precision=7),
    "--code st -m 9 --precision auto": dict(name="st", length=np.int64(9), precision="auto"),
    "--code none -m 5": dict(name="none", length=5),
    "--code ot -m 12 --bridge none": dict(name="ot", length=12, bridge="none"),
    "--code ot --forbid 000 -m 12": dict(name="ot", length=12, forbid="000"),
    "--alphabet 3 --forbid 0?0,22 -m 20": dict(alphabet=3, forbid=["0?0", "22"], length=20),
    "--rll 1,7 --balance 6 -m 32": dict(rll=(1, 7), balance=6, length=32),
    "--rll 2,inf -m 30": dict(rll=(2, None), length=30),
    "--alphabet 4 --balance 4 --levels=-3,-1,3,1 -m 10": dict(
        alphabet=4, balance=4, levels=np.array([-3, -1, 3, 1]), length=10
    ),
    "--symbols TGCA --forbid CCWGG,GGTCTC --both-strands -m 30": dict(
        symbols="TGCA", forbid="CCWGG,GGTCTC", both_strands=True, length=30
    ),
}


@pytest.mark.parametrize("flags", CODES)
def test_a_code_is_the_commands(flags):
    code = Code(**CODES[flags])
    info = json.loads(command(f"info {flags} --json"))
    assert code.info() == info
    for size in ("length", "message_bits", "frame_bits", "frame_symbols"):
        assert getattr(code, size) == info[size]
    assert code == Code.from_flags(flags) == pickle.loads(pickle.dumps(code)) != Code("ot", 2)

    text = command(f"encode {flags} --format text --raw - -o -", DATA)
    columns = code.encode_bytes(DATA)
    assert columns.dtype == np.uint8 and np.array_equal(columns, columns_in(text, code.symbols))
    assert code.encode_text(DATA, raw=True) == text.decode()
    assert code.decode_bytes(columns) == code.decode_text(text, raw=True) == DATA
    with pytest.raises(DamagedError, match="--raw"):
        code.decode_text(text)


def test_pattern_files_are_read_quietly(tmp_path, capfd):
    table = tmp_path / "enzymes.csv"
    table.write_text("name,site\nEcoRI,G^AATTC\nBamHI,GGATCC\n", encoding="utf-16")
    (tmp_path / "runs.fa").write_text(">run\nAA\nAA\n")
    code = Code(symbols="ACGT", forbid_file=[table, "runs.fa"], length=8)
    assert sorted(code.info()["patterns"]) == ["AAAA", "GAATTC", "GGATCC"]
    assert Code(symbols="ACGT", forbid_file="runs.fa", length=8).info()["patterns"] == ["AAAA"]
    assert capfd.readouterr() == ("", "")


def test_a_comment_ends_with_its_pattern():
    code = Code(alphabet=2, forbid=["010 # x", "101"], length=8)
    assert code.info()["patterns"] == ["010", "101"]


def test_a_file_with_two_readings_needs_its_column(tmp_path):
    (tmp_path / "sites").write_text("name,DNA sequence\nRBS,AGGAGG\n")
    flags = dict(symbols="ACGT", forbid_file=tmp_path / "sites", length=8)
    with pytest.raises(RequestError, match="--forbid-column name .* 'DNA sequence'"):
        Code(**flags)
    for column in (2, "dna sequence"):
        assert Code(**flags, forbid_column=column).info()["patterns"] == ["AGGAGG"]


def test_words_are_the_pinned_ones():
    streams = (PROJECT / "model/tests/model/known/frames.txt").read_text().strip().split("\n\n")
    checked = 0
    for heading, *lines in map(str.splitlines, streams):
        names, length = heading.rsplit(" ", 1)
        if names.split(",")[0] not in ("ot", "op", "os", "st", "checker"):
            continue
        code = Code(names, int(length))
        encoder, decoder = code.encoder(), code.decoder()
        for mode, message, frame in ([int(it, 16) for it in line.split()] for line in lines):
            encoder.set_mode(mode)
            decoder.set_mode(mode)
            assert encoder.encode(message) == frame
            assert decoder.decode(frame) == (message, 0)
            checked += 1
    assert checked > 50


def test_each_flag_has_its_name():
    decoder = Code("ot", 4).decoder()
    assert Flags.FORBIDDEN_PATTERN in decoder.decode(0o002000).flags
    assert Flags.INDEX_OUT_OF_RANGE in decoder.decode(0o777700).flags
    assert Flags.UNKNOWN_BRIDGE in decoder.decode(0o000020).flags


def test_modes_fasta_and_coded_files():
    code, flags = Code("op,ot", 23), "--code op,ot -m 23 --mode 1"
    assert (code.modes, code.mode(1)) == (2, Code("ot", 23))
    assert np.array_equal(code.encode_bytes(DATA, mode=1), code.mode(1).encode_bytes(DATA))
    assert code.decode_bytes(code.mode(1).encode_bytes(DATA), mode=1) == DATA

    fasta = command(f"encode {flags} --format fasta - -o -", DATA)
    assert code.encode_text(DATA, "fasta", mode=1) == fasta.decode()
    for saved in (fasta.decode(), gzip.compress(fasta), fasta.decode().encode("utf-16")):
        assert code.decode_text(saved, "fasta", mode=1) == DATA

    coded = command(f"encode {flags} - -o -", DATA)
    assert code.encode_stream(DATA, mode=1) == coded and locogen.decode_stream(coded) == DATA


def test_data_and_columns_may_lie_in_memory_in_any_way():
    code = Code("ot", 23)
    columns = code.encode_bytes(DATA)
    strided = np.frombuffer(DATA, np.uint8).repeat(2)[::2]
    for data in (bytearray(DATA), memoryview(DATA), strided):
        assert np.array_equal(code.encode_bytes(data), columns)
    spread = columns.repeat(2, axis=1)[:, ::2]
    for form in (np.asfortranarray(columns), spread, columns.astype(">i8"), columns.ravel()):
        assert code.decode_bytes(form) == DATA
    assert code.decode_bytes(columns.tolist()) == DATA
    assert code.decode_bytes(code.encode_bytes(b"")) == b""


def test_damage_is_raised_as_the_command_reports_it():
    code = Code("ot", 23)
    columns = code.encode_bytes(DATA)
    columns[1500, 5:7] = 0, 2
    with pytest.raises(DamagedError, match="frame 1500 .*forbidden pattern") as caught:
        code.decode_bytes(columns)
    text = "".join("".join(map(str, row)) + "\n" for row in columns).encode()
    done = run(f"decode {code} --format text --raw --salvage - -o -", text)
    error = pickle.loads(pickle.dumps(caught.value))
    *faults, summary = done.stderr.decode().splitlines()
    assert (error.faults, error.salvaged) == (faults, done.stdout) and error.args[0] in summary
    assert error.salvaged != DATA and error.salvaged[12_000:] == DATA[12_000:]


def test_missing_data_is_damage():
    code = Code("ot", 23)
    columns, coded = code.encode_bytes(bytes(100)), code.encode_stream(DATA)
    for part in (columns[:-1], columns[1:], columns.ravel()[:-1], columns[:0], []):
        with pytest.raises(DamagedError):
            code.decode_bytes(part)
    for damaged in (coded[:-1], coded[:9000] + bytes(8) + coded[9008:]):
        with pytest.raises(DamagedError):
            locogen.decode_stream(damaged)
