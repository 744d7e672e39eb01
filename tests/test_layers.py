"""Imports point one way. docs/architecture.md has the picture."""

import ast
import graphlib
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE, CSRC = ROOT / "src/potentia", ROOT / "csrc"

# From the bottom up. What is in no layer is what users call, and stands on top.
PYTHON_LAYERS = [
    "_base",
    "_core",
    "_show",
    "_edges",
    "_graph",
    "_answers",
    "_questions",
    "_files",
    "_schedule",
    "_pictures",
]
C_LAYERS = ["include", "base", "graph", "heaps", "parse", "solver", "methods", "auto", "queries"]
# An error is raised at any height, and its user wants to know the type of its `cycle`.
ONLY_A_TYPE = {"potentia._base.errors": "potentia._answers.cycle"}

MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for pattern in ("*.pxi", "*.pyx", "*.py")
    for path in PACKAGE.rglob(pattern)
}
CYTHON_IMPORT = re.compile(r"^\s*from ([\w.]+) c?import \(?\s*(\w+)", re.MULTILINE)


def named_in(source, package):
    """Every dotted name that is imported, inside functions and type-checking blocks too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else []
            base = ".".join([*above, *filter(None, [node.module])])
            yield from (f"{base}.{alias.name}" for alias in node.names)


def imports_of(module):
    path = MODULES[module]
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        names = named_in(source, list(path.parent.relative_to(PACKAGE.parent).parts))
    else:
        names = (".".join(match) for match in CYTHON_IMPORT.findall(source))
    found = {name if name in MODULES else name.rpartition(".")[0] for name in names}
    found.discard(ONLY_A_TYPE.get(module))
    return (found & MODULES.keys()) - {module, "potentia" * (path.suffix == ".pxi")}  # libpotentia


def python_height(module):
    folder = module.partition(".")[2].partition(".")[0]
    return PYTHON_LAYERS.index(folder) if folder in PYTHON_LAYERS else len(PYTHON_LAYERS)


def includes_of(path):
    names = re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.MULTILINE)
    return {CSRC / name if "/" in name else CSRC / "include" / name for name in names}


def c_height(path):
    return C_LAYERS.index(path.relative_to(CSRC).parts[0])


def test_an_import_inside_a_function_is_seen():
    source = "def f():\n    from ..b import c\n    import potentia.d"
    assert set(named_in(source, ["potentia", "a"])) == {"potentia.b.c", "potentia.d"}


def test_python_imports_point_down():
    upward = [
        (module, used)
        for module in MODULES
        for used in imports_of(module)
        if python_height(used) > python_height(module)
    ]
    assert upward == []


def test_python_imports_hold_no_circle():
    # The package's front page names everything, and is no part of any circle by that.
    uses = {module: imports_of(module) for module in MODULES if module != "potentia"}
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) >= len(uses)


def test_only_its_own_folder_looks_inside_a_graph():
    prying = re.compile(r"(?i)(?<!potentia\.)\b\w*graph\._[a-z]")
    guilty = [
        module
        for module, path in MODULES.items()
        if "_graph" not in path.parts and prying.search(path.read_text(encoding="utf-8"))
    ]
    assert guilty == []


def test_c_includes_point_down_and_hold_no_circle():
    uses = {path: includes_of(path) for path in CSRC.rglob("*.*")}
    upward = [
        (path, used) for path in uses for used in uses[path] if c_height(used) > c_height(path)
    ]
    assert upward == []
    units = {}
    for path, used in uses.items():
        unit = path.with_suffix("") if path.suffix != ".inc" else path
        units.setdefault(unit, set()).update(
            {other.with_suffix("") if other.suffix != ".inc" else other for other in used} - {unit}
        )
    graphlib.TopologicalSorter(units).prepare()
