"""What an installed copy holds, and what importing it costs. Also run against each wheel."""

import importlib.metadata
import importlib.util
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import potentia as pt
from potentia import capi

PACKAGE = Path(pt.__file__).parent
CMAKE_LISTS = Path(__file__).parents[1] / "CMakeLists.txt"


def python(code):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout


def test_the_version_is_the_same_everywhere():
    assert pt.__version__ == importlib.metadata.version("potentia")
    assert f"project(potentia VERSION {pt.__version__} " in CMAKE_LISTS.read_text()
    assert f"\nversion: {pt.__version__}\n" in CMAKE_LISTS.with_name("CITATION.cff").read_text()


@pytest.mark.parametrize("name", ["py.typed", "_core/solver.pyi", "capi.pxd", "libpotentia.pxd"])
def test_declarations_are_installed(name):
    assert (PACKAGE / name).is_file() or Path(pt.get_include()).with_name(name).is_file()


def test_cython_modules_get_every_function_of_the_header():
    header = Path(pt.get_include(), "potentia.h").read_text()
    declared = set(re.findall(r"^\w[\w *]*\b(pt_\w+)\(", header, re.MULTILINE))
    assert set(capi.__pyx_capi__) == declared | {"graph_of"}


def test_every_entry_point_names_an_installed_module():
    entry_points = importlib.metadata.distribution("potentia").entry_points
    assert {entry.group for entry in entry_points} >= {"console_scripts", "networkx.backend_info"}
    for entry in entry_points:
        assert importlib.util.find_spec(entry.module) is not None


def test_numpy_is_the_only_library_imported_at_start_up():
    loaded = python(
        "import sys, numpy; before = set(sys.modules); import potentia;"
        "print(*set(sys.modules) - before)"
    )
    packages = {name.partition(".")[0] for name in loaded.split()} - sys.stdlib_module_names
    assert {name for name in packages if "cython" not in name} - {"numpy"} == {"potentia"}


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python has a GIL")
def test_a_free_threaded_python_keeps_its_gil_off():
    code = "import sys, potentia.capi, potentia._core.parse; print(sys._is_gil_enabled())"
    assert python(code) == "False\n"
