import errno
from pathlib import Path

import pytest

from locogen import Code, FileError, ProgrammableCore, RequestError
from support import command, files_in

SHARED = dict(
    name="disk", target="asic", reset="arst_n", timescale="1ns/1ps", bus_bytes=2, columns_per_beat=1
)
SECTORS = dict(sector_bytes=32, parity=4, symbol_bits=8)


def flags_of(options):
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())


@pytest.mark.parametrize(
    "options",
    [
        {},
        dict(lanes=2, pipeline="short", handshake="none"),
        dict(**SHARED, **SECTORS, cycles_per_frame=6),
    ],
)
def test_a_core_is_the_commands(options):
    code = Code("ot", 4)
    manifest = code.generate(Path("python"), **options)
    command(f"generate {code} {flags_of(options)} -o command")
    assert files_in("python") == files_in("command")
    assert manifest["name"] == options.get("name", "loco_ot_m4")
    assert Code.of_core("command") == code


def test_the_core_of_a_table_is_the_commands():
    code = Code.from_table_text("locogen-table 1\nrll 0,1\nstart a\nstep 1:2\na 0 01 a\na 1 11 a\n")
    assert code.generate("python", name="line", lanes=2)["look_ahead"] == 0
    command("generate --table python/line.table --name line --lanes 2 -o command")
    assert files_in("python") == files_in("command")
    assert Code.of_core("command") == code


def test_a_programmable_core_and_its_images_are_the_commands():
    options = dict(alphabet=4, length=8, precision=5, states=8, slots=3, cycles_per_frame=4)
    core = ProgrammableCore(**options, **SHARED, **SECTORS, monitor=True)
    core.generate("python")
    flags = flags_of({**options, **SHARED, **SECTORS})
    command(f"generate --programmable --monitor {flags} -o command")
    assert files_in("python") == files_in("command")

    code = Code(alphabet=4, forbid="03,30", bridge="none", length=8, precision=5)
    for name in ("code.h", "code.hex"):
        command(f"program command {code} --slot 2 -o command/{name}")
        core.write_image(code, 2, name)
        assert Path(name).read_text() == Path("command", name).read_text()
    lines = Path("command/code.hex").read_text().splitlines()
    writes = [tuple(int(word, 16) for word in line.split()) for line in lines]
    assert core.program(code, 2) == ProgrammableCore.open("command").program(code, 2) == writes
    with pytest.raises(RequestError, match="is programmable"):
        Code.of_core("command")


def test_an_edited_file_is_replaced_only_by_force():
    code, edited = Code("st", 2), Path("core/rtl/loco_st_m2_encoder.v")
    code.generate("core")
    edited.write_text("mine")
    with pytest.raises(RequestError, match="--force"):
        code.generate("core")
    assert edited.read_text() == "mine"
    code.generate("core", force=True)
    assert "module loco_st_m2_encoder" in edited.read_text()
    with pytest.raises(RequestError, match="has fixed codes"):
        ProgrammableCore.open("core")


def test_a_file_that_cannot_be_written_is_an_os_error():
    code = Code(alphabet=2, forbid="00", bridge="none", length=8, precision=4)
    with pytest.raises(FileError, match="cannot write .*No such file") as caught:
        ProgrammableCore().write_image(code, 0, "missing/code.hex")
    assert isinstance(caught.value, OSError) and caught.value.errno == errno.ENOENT


def test_the_commands_notes_are_logged(caplog):
    caplog.set_level("INFO", "locogen")
    Code("st", 4, forbid="00")
    Code(alphabet=2, forbid="00", length=4).generate("core")
    first, second = caplog.messages
    assert "lower track uncoded" in first and "give --name" in second
