"""Where systems differ: commands as processes, files in use, signals, memory and instructions."""

import os
import platform
import signal
import subprocess
import sys
import threading
from types import SimpleNamespace

import numpy as np
import pytest

import potentia as pt
from potentia._base import memory
from potentia._core.instructions import instruction_set

COMMAND = [sys.executable, "-m", "potentia"]


def command(*arguments, cwd, stdin=b""):
    done = subprocess.run([*COMMAND, *arguments], cwd=cwd, input=stdin, capture_output=True)
    assert b"Traceback" not in done.stderr
    return done.returncode, done.stdout


def test_commands_read_and_replace_files(tmp_path):
    (tmp_path / "wege ü.csv").write_bytes("from,to,cost\r\na,東,2.5\r\n東,c,-1\r\n".encode())
    (tmp_path / "d.npy").write_text("old")
    assert command("convert", "wege ü.csv", "g.gr.gz", cwd=tmp_path) == (0, b"")
    status, output = command("solve", "g.gr.gz", "--source", "a", "--target", "c", cwd=tmp_path)
    assert (status, output.decode().splitlines()[-1]) == (0, "c,1.5,東")
    assert command("all-pairs", "g.gr.gz", "-o", "d.npy", cwd=tmp_path)[0] == 0
    assert np.load(tmp_path / "d.npy")[0].tolist() == [0, 2.5, 1.5]
    assert sorted(os.listdir(tmp_path)) == ["d.npy", "g.gr.gz", "wege ü.csv"]


def test_a_binary_pipe_is_not_translated(tmp_path):
    pt.write(pt.Graph.from_edges([(1, 2, 1), (2, 1, -2)]), tmp_path / "g.gr.xz")
    assert command("cycle", "-", cwd=tmp_path, stdin=(tmp_path / "g.gr.xz").read_bytes())[0] == 3


def test_a_closed_pipe_ends_quietly():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "generate", "rand_p", "20000"], **pipes) as process:
        assert process.stdout.readline() == b"p sp 20000 80000\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_real_sigint_ends_a_solve():
    edges = [(0, v, 0) for v in range(1, 60)]
    edges += [(u, v, -(2**u)) for u in range(1, 60) for v in range(u - 1, 0, -1)]
    graph = pt.Graph.from_edges(edges)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            timer.start()
            pt.shortest_paths(graph, 0, method="pape", timeout=60)
    finally:
        timer.join()


def test_free_memory_is_known():
    assert 0 < memory.available_bytes() < 2**50


def test_macos_counts_free_and_inactive_pages():
    def host_page_size(host, size):
        size[0] = 16384
        return 0

    def host_statistics(host, flavor, pages, count):
        assert (host, flavor, count[0]) == (7, 2, len(pages))
        pages[:4] = [3, 500, 4, 900]  # free, active, inactive, wired
        return 0

    mach = SimpleNamespace(
        mach_host_self=lambda: 7, host_page_size=host_page_size, host_statistics=host_statistics
    )
    assert memory._mach_room(mach) == 7 * 16384
    mach.host_statistics = lambda *arguments: 5
    assert memory._mach_room(mach) is None


def test_the_instructions_are_those_asked_for():
    asked = os.environ.get("POTENTIA_INSTRUCTIONS")
    if platform.machine().lower() in ("aarch64", "arm64"):
        assert instruction_set() == (asked or "neon")
    else:
        assert instruction_set() in ([asked] if asked else ["portable", "avx2", "avx512"])
