import signal
from pathlib import Path

import pytest


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_the_reading_benchmark_reads_back_every_file(capsys, monkeypatch):
    pytest.importorskip("pandas")
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    from benchmarks.reading import main

    handler = signal.getsignal(signal.SIGALRM)
    try:
        main(["--rows", "2000", "--repeats", "1"])
    finally:
        signal.signal(signal.SIGALRM, handler)
    titles = [line.split(" | ")[0] for line in capsys.readouterr().out.splitlines()[2:]]
    assert (len(titles), titles[0]) == (5, "| DIMACS")
