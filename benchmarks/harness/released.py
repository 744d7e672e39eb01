"""The released version of potentia, which lives in a folder of its own."""

import functools
import subprocess
import sys
from importlib.machinery import PathFinder

from benchmarks.harness import ROOT
from benchmarks.harness.race import NotApplicableError

_NOT_IN_THIS_CHECKOUT = 3


@functools.cache
def _build():
    command = [ROOT / ".ci" / "build-released", sys.executable]
    return subprocess.run(command, capture_output=True, text=True)


def folder():
    """Return the folder that holds the released package, building it the first time."""
    done = _build()
    if done.returncode:
        error = NotApplicableError if done.returncode == _NOT_IN_THIS_CHECKOUT else RuntimeError
        raise error(done.stderr.strip()[-2000:])
    return done.stdout.strip()


def import_from(site):
    """Make this process import potentia from `site`. An editable install overrides `sys.path`."""

    class Finder:
        @staticmethod
        def find_spec(name, path, target=None):
            if name.partition(".")[0] != "potentia":
                return None
            if spec := PathFinder.find_spec(name, path or [site]):
                return spec
            raise ModuleNotFoundError(f"the released version has no {name}", name=name)

    if "potentia" in sys.modules:
        raise RuntimeError("potentia has already been imported")
    sys.meta_path.insert(0, Finder)
