"""What one call leaves for the next changes nothing: the command starts afresh, and agrees."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from locogen import Code, decode_stream, readback
from support import DATA, PROJECT, command


def on_threads(check, cases):
    """Each case comes again at once, and after all others."""
    with ThreadPoolExecutor(3) as threads:
        list(threads.map(check, [case for case in cases for _ in range(4)] + list(cases)))


def test_short_calls_on_one_code():
    flags = "--code op,ot -m 23 --precision 7"
    code = Code.from_flags(flags)

    def check(case):
        mode, data = case
        expected = command(f"encode {flags} --mode {mode} --format text - -o -", data).decode()
        assert code.encode_text(data, mode=mode) == expected
        assert code.decode_text(expected, mode=mode) == data

    on_threads(check, [(mode, DATA[:size]) for size in (0, 64, 4096, 4097) for mode in (0, 1)])


def test_files_of_more_codes_than_are_kept():
    codes = ["--code ot -m 23", "--code ot -m 23 --precision 7", "--code ot -m 23 --bridge none"]
    codes += [f"--table {PROJECT}/examples/tables/{name}.table" for name in ("mfm", "rll-1-7")]

    def check(coded):
        assert decode_stream(coded) == DATA[:100]

    on_threads(check, [command(f"encode {flags} - -o -", DATA[:100]) for flags in codes])


def test_disks_that_differ_in_one_setting():
    usual = dict(density=1.6, detector="equalizer", llr=True)
    changes = [{}, {"llr": False}, {"detector": "threshold", "head_columns": "auto"}, {"seed": 2}]
    changes += [{"noise": 0.2}, {"code": Code("ot", 23)}, {"code": Code("ot", 23, precision=7)}]
    columns = np.frombuffer(DATA[:100], np.uint8) % 8
    text = "".join(map(str, columns)).encode()
    for number, change in enumerate(changes):
        named = {**usual, **change, "llr": f"{number}.npy"}
        code = named.pop("code", "")
        flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in named.items())
        command(f"readback - -o {number}.txt {flags} {code}", text)

    def check(number):
        options = {**usual, **changes[number]}
        read = readback(columns, **options)
        assert list(read.columns) == list(np.fromfile(f"{number}.txt", np.uint8)[:100] - ord("0"))
        if options["llr"]:
            assert np.array_equal(read.llr, np.load(f"{number}.npy"))

    on_threads(check, range(len(changes)))
