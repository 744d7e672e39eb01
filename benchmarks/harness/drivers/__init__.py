"""Compile and call the C++ drivers, which are the `.cpp` files in this folder."""

import ctypes
import functools
import hashlib
import os
import shlex
import subprocess
from pathlib import Path

import numpy as np

from benchmarks.harness import ROOT

COMPILER = shlex.split(os.environ.get("CXX", "c++"))
FLAGS = ["-std=c++17", "-O3", "-DNDEBUG", "-shared", "-fPIC"]
_SOURCES = Path(__file__).parent
_CACHE = ROOT / "build" / "benchmarks" / "drivers"


@functools.cache
def load(name):
    """Return the driver as a shared library, or raise `ImportError` with the compiler's reason."""
    source = _SOURCES / f"{name}.cpp"
    recipe = repr(COMPILER + FLAGS).encode() + source.read_bytes()
    digest = hashlib.sha256(recipe + (_SOURCES / "driver.hpp").read_bytes()).hexdigest()[:12]
    target = _CACHE / f"{name}-{digest}.so"
    if not target.exists():
        _compile(source, target)
    return ctypes.CDLL(str(target))


def _compile(source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(f".{os.getpid()}")
    command = [*COMPILER, *FLAGS, source, "-o", partial]
    try:
        subprocess.run(command, check=True, capture_output=True, text=True)
    except FileNotFoundError:
        raise ImportError(f"no C++ compiler called {COMPILER[0]}; set CXX") from None
    except subprocess.CalledProcessError as error:
        reason = error.stderr.partition("error: ")[2].partition("\n")[0] or error.stderr
        raise ImportError(f"{source.name} does not compile: {reason}") from None
    partial.replace(target)


def _argument(value):
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise ValueError("a driver takes only contiguous arrays")
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, str):
        return value.encode()
    return ctypes.c_double(value) if isinstance(value, float) else value


def function(name, symbol, returns=ctypes.c_int):
    """Return an `extern "C"` function of a driver.

    Arrays are passed as pointers, `str` as `char *`, `float` as `double` and `int` as `int`. Wrap
    anything else, such as a pointer that it returned, in its `ctypes` type.
    """
    compiled = load(name)[symbol]
    compiled.restype = returns
    return lambda *arguments: compiled(*map(_argument, arguments))


def version(name):
    return function(name, "version", ctypes.c_char_p)().decode().replace("_", ".")


class NativeGraph:
    """A problem, its edges sorted by tail, in a C++ library's own graph type.

    It is never freed: it lives as long as the child process that made it.
    """

    def __init__(self, name, problem):
        self._problem = problem
        self._solve, self._copy = function(name, "solve"), function(name, "copy_distances", None)
        build = function(name, "build", ctypes.c_void_p)
        arrays = problem.tails, problem.heads, problem.weights
        sizes = problem.num_nodes, len(problem.weights)
        self._handle = ctypes.c_void_p(build(*sizes, *arrays, problem.integral))

    def solve(self, method):
        """Return False if there is a negative cycle."""
        return bool(self._solve(self._handle, method, self._problem.source))

    def distances(self, solved):
        if not solved:
            return None
        distances = np.empty(self._problem.num_nodes)
        self._copy(self._handle, distances)
        return distances
