"""Runs SciPy's and NetworkX's own tests against the drop-ins, in a process of their own.

That process loads this module as a pytest plugin, which counts the calls that reach potentia.
"""

import functools
import json
import os
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

CSGRAPH_FUNCTIONS = ("shortest_path", "bellman_ford", "johnson", "dijkstra")
SERVED_BY_CSGRAPH = (*CSGRAPH_FUNCTIONS, "floyd_warshall", "yen")

served, declined, outcomes = defaultdict(Counter), defaultdict(Counter), Counter()
running = ["collection"]


def run(modules, folder, **environment):
    """Returns the tests' outcomes, and the calls served and declined, by module and function."""
    report = folder / "report.json"
    (folder / "pytest.ini").write_text("[pytest]\n")
    search_path = [str(Path(__file__).parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment |= {
        "PYTHONPATH": os.pathsep.join(search_path),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "UPSTREAM_REPORT": str(report),
    }
    options = ["-q", "-c", "pytest.ini", "-p", "upstream", "-p", "no:cacheprovider"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, "--pyargs", *modules],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(report.read_text())


def counted(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        tally = served
        try:
            return function(*args, **kwargs)
        except NotImplementedError:
            tally = declined
            raise
        finally:
            tally[running[-1]][function.__name__] += 1

    return wrapper


def pytest_configure():
    if os.environ.get("NETWORKX_TEST_BACKEND"):
        from _potentia_networkx import backend_info
        from potentia import _networkx as ours

        target, names = ours, backend_info()["functions"]
    else:
        from scipy.sparse import csgraph as target

        from potentia import csgraph as ours

        names = SERVED_BY_CSGRAPH
    for name in names:
        setattr(target, name, counted(getattr(ours, name)))


def pytest_runtest_setup(item):
    running.append(item.path.stem)


def pytest_runtest_logreport(report):
    if report.when == "call" or not report.passed:
        outcomes[report.outcome] += 1


def pytest_sessionfinish():
    report = {"outcomes": outcomes, "served": served, "declined": declined}
    Path(os.environ["UPSTREAM_REPORT"]).write_text(json.dumps(report))
