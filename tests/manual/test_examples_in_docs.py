"""Runs the examples in the manual and in every docstring."""

import ast
import doctest
import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PYCON_BLOCK = re.compile(r"^( *)```pycon\n(.*?)^\1```", re.DOTALL | re.MULTILINE)


def page_examples():
    """One doctest for each page, so that a block sees the names of the blocks above it."""
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]):
        text, examples = page.read_text(encoding="utf-8"), ""
        for block in PYCON_BLOCK.finditer(text):
            blank_lines = text.count("\n", 0, block.start(2)) - examples.count("\n")
            examples += "\n" * blank_lines + block[2]
        if examples:
            yield pytest.param(examples, page, 0, id=page.relative_to(ROOT).as_posix())


def docstring_examples():
    """Read from the source, since doctest skips the methods of a class that moved modules."""
    for path in sorted(ROOT.glob("src/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                text = ast.get_docstring(node, clean=False) or ""
                if ">>>" in text:
                    name = f"{path.relative_to(ROOT).as_posix()}:{getattr(node, 'name', '')}"
                    yield pytest.param(text, path, node.body[0].lineno - 1, id=name)


@pytest.mark.parametrize(("text", "path", "line"), [*page_examples(), *docstring_examples()])
def test_example(text, path, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    if path.suffix == ".py":
        parts = path.relative_to(ROOT / "src").with_suffix("").parts
        names = dict(vars(importlib.import_module(".".join(parts).removesuffix(".__init__"))))
    test = doctest.DocTestParser().get_doctest(text, names, path.name, str(path), line)
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    report = []
    outcome = runner.run(test, out=report.append)
    assert outcome.attempted > 0
    if outcome.failed:
        pytest.fail("".join(report), pytrace=False)


@pytest.mark.parametrize("name", ["cmake/consumer.c", "cython/consumer.pyx", "cython/setup.py"])
def test_the_embedding_page_shows_the_programs_that_ci_runs(name):
    program = (ROOT / "tests/embedding" / name).read_text(encoding="utf-8")
    assert program in (ROOT / "docs/embedding.md").read_text(encoding="utf-8")
