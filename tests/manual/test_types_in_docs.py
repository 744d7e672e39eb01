"""The manual's examples pass ``mypy --strict`` as a user's code, and labels keep their type."""

import doctest
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PYCON_BLOCK = re.compile(r"^( *)```pycon\n(.*?)^\1```", re.DOTALL | re.MULTILINE)
LABELS = """
from decimal import Decimal
from typing import assert_type
import potentia as pt
graph = pt.Graph.from_edges([("a", "b", 1)])
assert_type(graph, pt.Graph[str])
assert_type(graph.with_weights([Decimal(1)]).reverse().nodes[0], str)
assert_type(pt.shortest_paths(graph, "a").path("b"), list[str])
assert_type(pt.PathFinder(graph).path("a", "b"), list[str])
assert_type(pt.DynamicGraph(graph).negative_cycle(), pt.Cycle[str] | None)
assert_type(next(pt.k_shortest_paths(graph, "a", "b")).nodes, list[str])
pt.shortest_paths(graph, sources=pt.shortest_paths(graph, "a"))
def cycle_of(error: pt.NegativeCycleError) -> pt.Cycle:
    return error.cycle
"""


def test_users_code_passes_strict_mypy(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "labels.py").write_text(LABELS)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        blocks = "".join(block[2] for block in PYCON_BLOCK.finditer(page.read_text("utf-8")))
        examples = doctest.DocTestParser().get_examples(blocks)
        code = "".join(example.source for example in examples if example.exc_msg is None)
        name = f"{page.parent.name}_{page.stem}".replace("-", "_")
        (tmp_path / f"page_{name}.py").write_text(code, "utf-8")
    # Other libraries' stubs are not ours to demand.
    command = [sys.executable, "-m", "mypy", "--strict", "--ignore-missing-imports", "."]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
