"""Long calls leave the GIL to other threads, and answer Ctrl-C. Nothing here is timed."""

import os
import signal
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from locogen import Code, Sectors, readback


def is_working():
    for name in Path("/proc/self/task").glob("*/comm"):
        with suppress(OSError):
            if name.read_text() == "locogen\n":
                return True
    return False


def wait_until(condition):
    while not condition():
        time.sleep(0.005)


def interrupt(call):
    """Python code in one thread sends Ctrl-C, and in another takes it, while the work goes on."""

    def send():
        wait_until(is_working)
        os.kill(os.getpid(), signal.SIGINT)

    def take(*_):
        raise KeyboardInterrupt(is_working())

    wait_until(lambda: not is_working())
    usual = signal.signal(signal.SIGINT, take)
    threading.Thread(target=send, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            call()
    finally:
        signal.signal(signal.SIGINT, usual)
    assert caught.value.args == (True,)


@pytest.mark.parametrize("task", ["encode", "decode", "write", "read", "disk"])
def test_bulk_work_is_interrupted_and_stops(task):
    code = Code("ot", 200)
    sectors, data = Sectors(code, 512, 32), b"\xa5" * 50_000_000

    def repeated(columns):
        return np.tile(columns[0], (50_000_000 // columns.shape[1], 1))

    calls = {
        "encode": (code.encode_bytes, data),
        "decode": (code.decode_bytes, repeated(code.encode_bytes(data[:512]))),
        "write": (sectors.encode_bytes, data),
        "read": (sectors.read, repeated(sectors.encode_bytes(data[:512]))),
        "disk": (lambda columns: readback(columns, 1), np.zeros(len(data), np.uint8)),
    }
    call, argument = calls[task]
    interrupt(lambda: call(argument))
    wait_until(lambda: not is_working())
    assert code.decode_bytes(code.encode_bytes(b"again")) == b"again"


def test_work_that_cannot_stop_is_left_behind():
    os.mkfifo("patterns")
    interrupt(lambda: Code(alphabet=2, forbid_file="patterns", length=8))
    Path("patterns").write_text("010\n")
    wait_until(lambda: not is_working())


def test_an_interrupted_core_is_never_written():
    code = Code(symbols="ACGT", forbid="AAAA,CCCC,GGGG,TTTT", balance=15, precision=12, length=64)
    interrupt(lambda: code.generate("core", cycles_per_frame=64))
    wait_until(lambda: not is_working())
    assert os.listdir() == []
