"""The command line as a process: pipes, signals, terminals and locales."""

import os
import signal
import subprocess
import sys
import time

import pytest

import potentia as pt

COMMAND = [sys.executable, "-m", "potentia"]
PIPES = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


def test_version():
    run = subprocess.run([*COMMAND, "--version"], capture_output=True, text=True, check=True)
    assert run.stdout == f"potentia {pt.__version__}\n"


def test_pipes_carry_utf8_in_any_locale():
    run = subprocess.run(
        [*COMMAND, "solve", "-", "--source", "a"],
        input="a;東京;\u22121,5\r\n".encode("utf-16"),
        env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=True,
    )
    assert run.stdout.decode().splitlines()[-1] == "東京,-1.5,a"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_one_message():
    with open("/dev/full", "wb") as full:
        run = subprocess.run(
            [*COMMAND, "generate", "terrain", "3"], stdout=full, stderr=subprocess.PIPE
        )
    assert run.stderr.splitlines() == [b"potentia: error: No space left on device"]
    assert run.returncode == 2


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_interrupted_all_pairs_keeps_the_old_file(name, tmp_path):
    pt.write(pt.generators.rand_p(4000, degree=16), tmp_path / "g.gr")
    (output := tmp_path / "d.npy").write_text("old")
    with subprocess.Popen(
        [*COMMAND, "all-pairs", "g.gr", "-o", "d.npy", "--workers", "1"],
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # background jobs ignore it
        **PIPES,
    ) as process:
        while process.poll() is None and not any(
            p.stat().st_size for p in tmp_path.glob(".*.part")
        ):
            time.sleep(0.005)
        process.send_signal(number := getattr(signal, name))
        assert b"Traceback" not in process.stderr.read()
    assert output.read_text() == "old"
    if name != "SIGKILL":
        assert process.returncode == 128 + number
        assert sorted(os.listdir(tmp_path)) == ["d.npy", "g.gr"]


@posix
def test_a_long_read_shows_progress_at_a_terminal_and_stops_on_ctrl_c():
    import pty
    import select
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        [*COMMAND, "cycle", "-"],
        stdin=subprocess.PIPE,
        stderr=terminal,
        bufsize=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        shown = b""
        for _ in range(600):
            process.stdin.write(b"1,2,3\n" * 20_000)
            if select.select([screen], [], [], 0.05)[0]:
                shown += os.read(screen, 1000)
            if b"reading" in shown:
                break
        process.send_signal(signal.SIGINT)
    os.close(terminal)
    os.close(screen)
    assert b"reading" in shown
    assert process.returncode == 130
