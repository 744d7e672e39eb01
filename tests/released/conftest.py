"""The guard of the releases. `.ci/released` builds each version and runs these tests."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest


@dataclass
class Version:
    """A way to start Python so that `potentia` is one version or the other."""

    python: list
    environment: dict

    def run(self, *arguments, **options):
        command = [*self.python, *arguments]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=600, **options
        )

    def output(self, *arguments, **options):
        done = self.run(*arguments, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout


VERSIONS = Path(__file__).with_name("versions.txt").read_text().split()[::2]


@pytest.fixture(scope="session", params=VERSIONS)
def release(request):
    """The folder with the release's source in `src`, and its package in `site`."""
    if not (folder := os.environ.get("POTENTIA_RELEASED")):
        pytest.skip("needs the releases; run .ci/released")
    return Path(folder, request.param).resolve()


@pytest.fixture(scope="session")
def released(release):
    # -S keeps an editable install from taking over the import.
    path = os.pathsep.join([str(release / "site"), *filter(None, sys.path)])
    version = Version([sys.executable, "-S"], {**os.environ, "PYTHONPATH": path})
    origin = version.output("-c", "import potentia; print(potentia.__file__)")
    assert Path(origin.strip()).is_relative_to((release / "site").absolute())
    return version


@pytest.fixture(scope="session")
def current():
    return Version([sys.executable], dict(os.environ))
