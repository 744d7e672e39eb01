import _thread
import itertools
import sys
import threading
import time

import pytest

from potentia._base.steps import interruptibly


def test_the_call_runs_on_another_thread_and_its_error_comes_back():
    assert interruptibly(threading.get_ident) != threading.get_ident()
    with pytest.raises(ZeroDivisionError):
        interruptibly(lambda: 1 / 0)


def test_without_a_thread_the_caller_does_the_work(monkeypatch):
    def refuse(*_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(_thread, "start_new_thread", refuse)
    assert interruptibly(threading.get_ident) == threading.get_ident()


def is_interrupted_at(line_number, call):
    """Whether that many lines ran. If so, Ctrl-C there has come out."""
    lines = itertools.count(1)

    def trace(frame, event, argument):
        if event == "line" and next(lines) == line_number:
            raise KeyboardInterrupt
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        interruptibly(call)
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(previous)
    assert next(lines) <= line_number, "Ctrl-C was lost"
    return False


def test_ctrl_c_at_any_line_comes_out_and_the_call_is_not_repeated():
    threads = []

    def call():
        threads.append(threading.get_ident())
        time.sleep(0.001)

    line_number = 1
    while is_interrupted_at(line_number, call):
        line_number += 1
    assert line_number > 5
    assert threading.get_ident() not in threads
