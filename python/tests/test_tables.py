"""Table codes."""

import pickle

import pytest

from locogen import Code, RequestError

LATE = """locogen-table 1
rll 1,inf
start idle
step 1:2
idle 0 00 idle
idle 1 00 owing
owing 0 10 idle
owing 1 10 owing
"""


def test_a_table_outlives_its_file(tmp_path):
    file = tmp_path / "late.table"
    file.write_text(LATE)
    code = Code(table=file)
    file.unlink()
    assert pickle.loads(pickle.dumps(code)) == code == Code.from_table_text(LATE)
    assert code.decode_bytes(code.encode_bytes(b"data")) == b"data"


def test_words_wait_for_their_look_ahead():
    code = Code.from_table_text(LATE)
    encoder, decoder = code.encoder(), code.decoder()
    frames = [encoder.encode(bit) for bit in (1, 0, 1)] + encoder.finish()
    assert frames == [0, 1, 0, 1]
    assert [it and it.message for it in map(decoder.push, frames)] == [None, 1, 0, 1]
    assert decoder.finish() == [0]
    with pytest.raises(RequestError, match="push"):
        decoder.decode(0)


def test_derive_gives_the_rate():
    code = Code.derive(rll=(1, None), rate="1:2", look_ahead=0)
    assert (code.message_bits, code.frame_symbols, code.look_ahead) == (1, 2, 0)
    assert "11" not in code.encode_text(bytes(range(256))).replace("\n", "")
