"""Bad arguments raise ordinary exceptions. A panic is none: it derives from BaseException."""

import inspect
import math

import numpy as np
import pytest

from locogen import Code, DamagedError, Error, ProgrammableCore, RequestError, Sectors, readback
from support import refusal

CODE = Code("ot", 4)
COLUMNS = CODE.encode_bytes(b"data")

REFUSED = {
    "info --code oz -m 4": lambda: Code("oz", 4),
    "info --code ot -m 2000": lambda: Code("ot", 2000),
    "info --code ot": lambda: Code("ot"),
    "info -m 4": lambda: Code(length=4),
    "info --code ot --alphabet 2 -m 4": lambda: Code("ot", 4, alphabet=2),
    "info --code ot -m 4 --parity 4": lambda: CODE.generate("core", parity=4),
    "info --code ot -m 4 --balance 2": lambda: Code("ot", 4, balance=2),
    "info --alphabet 2 --forbid 00,012 -m 4": lambda: Code(alphabet=2, forbid="00,012", length=4),
    "info --alphabet 2 --forbid-file lost -m 4": lambda: Code(
        alphabet=2, forbid_file="lost", length=4
    ),
    "info --rll 1,7 --balance 6 -m 63": lambda: Code(rll=(1, 7), balance=6, length=63),
    f"info {CODE} --sector-bytes 1 --parity 0": lambda: Sectors(CODE, 1, 0),
    f"encode {CODE} --mode 1 - -o -": lambda: CODE.encode_bytes(b"", mode=1),
    f"generate {CODE} --name wire -o core": lambda: CODE.generate("core", name="wire"),
    "generate --programmable --slots 0 -o core": lambda: ProgrammableCore(slots=0),
    "readback - -o - --density 1 --noise -1": lambda: readback([0], 1, noise=-1),
    "readback - -o - --density 99": lambda: readback([0], 99),
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_refusal_has_the_commands_message(words):
    with pytest.raises(RequestError) as caught:
        REFUSED[words]()
    assert str(caught.value) == refusal(words) and isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: CODE.encoder().encode(-1), RequestError, "negative"),
        (lambda: CODE.encoder().encode(1 << 13), RequestError, "has 14 bits"),
        (lambda: CODE.decoder().decode(1 << 100_000), RequestError, "has 100001 bits"),
        (lambda: CODE.decode_bytes(COLUMNS.T), RequestError, "a row for each frame"),
        (lambda: CODE.decode_bytes(COLUMNS[None]), RequestError, "3 dimensions"),
        (lambda: CODE.decode_bytes(COLUMNS + 0.5), TypeError, "not float64"),
        (lambda: CODE.decode_bytes(COLUMNS.astype(int) + 256), RequestError, r"at \[0, 0\]"),
        (lambda: CODE.decode_bytes([0, -256]), RequestError, r"at \[1\] is -256"),
        (lambda: readback([0, 8], 1), RequestError, "from 0 to 7"),
        (lambda: readback([0], 1, detector="best"), RequestError, "trellis"),
        (lambda: CODE.encode_bytes("text"), TypeError, "bytes-like"),
        (lambda: CODE.encode_bytes(5), TypeError, "bytes-like"),
        (lambda: CODE.encode_bytes(np.arange(3)), TypeError, "8 bytes each"),
        (lambda: CODE.encode_text(b"", "loco"), RequestError, "text or fasta"),
        (lambda: Code("ot", -1), RequestError, "length is below 0"),
        (lambda: Code("ot", 4, precision="best"), RequestError, "a number of bits"),
        (lambda: Code("ot", 4, bridge="long"), RequestError, "auto or none"),
        (lambda: Code(rll=(7, 2), length=8), RequestError, "K must exceed D"),
        (lambda: Code(alphabet=2, forbid=[10], length=4), TypeError, "must be a str"),
        (lambda: Code.from_flags("--help"), RequestError, "unexpected argument"),
        (lambda: CODE.decode_text("\udc80"), DamagedError, "no frame"),
    ],
)
def test_a_mistake_is_named(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


ODD = [-1, 0, 2**31, 2**63 - 1, 2**64, 10**5000, -0.5, math.nan, math.inf, 1e300, None]
ODD += ["", "é\0", "\udc80", b"\xff", [-1], (2**63, 0), [[1], [1, 2]], object()]


def calls():
    """Each callable, with arguments that it takes."""
    direct = Code(alphabet=2, forbid="00", bridge="none", length=4, precision=3)
    limits = dict(alphabet=2, length=4, precision=3, states=2)
    core, sectors = ProgrammableCore(**limits), Sectors(CODE, 16, 2)
    yield Code, dict(alphabet=2, forbid="000", balance=2, length=4)
    yield Sectors, dict(code=CODE, sector_bytes=16, parity=2)
    yield ProgrammableCore, limits
    yield ProgrammableCore, dict(limits, sector_bytes=16, parity=2)
    yield CODE.generate, dict(folder="core", sector_bytes=16, parity=2)
    yield core.write_image, dict(code=direct, slot=0, file="image")
    yield readback, dict(columns=[0], density=1)
    yield from ((call, dict(data=b"")) for call in (CODE.encode_bytes, sectors.encode_bytes))
    for call in (CODE.decode_bytes, sectors.decode_bytes, sectors.read):
        yield call, dict(columns=COLUMNS)
    for call in (CODE.mode, CODE.encoder().set_mode, CODE.decoder().decode, Code.of_core):
        yield call, {}


def test_no_argument_causes_a_panic():
    refused = 0
    for call, usual in calls():
        for name in inspect.signature(call).parameters:
            # Any value of `force` is valid, and each would write a core.
            for value in ODD if name != "force" else []:
                try:
                    call(**{**usual, name: value})
                except (Error, TypeError, ValueError, OverflowError):
                    refused += 1
    assert refused > 1000
