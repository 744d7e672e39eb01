"""Regular expressions that every supported Python reads alike."""

import re
from pathlib import Path

SOURCE = Path(__file__).parents[2] / "src"
_TOKEN = re.compile(r"\\.|\[\^?(?:\\.|[^\]\\])+\]|\(\??[:>]?|\)(?:[*+?]\+)?")


def plain_possessive_groups(line):
    """Where each group opens that is repeated possessively, and is not atomic."""
    opened = []
    for token in _TOKEN.finditer(line):
        if token[0][0] == "(":
            opened.append(token)
        elif token[0][0] == ")" and opened:
            group = opened.pop()
            if len(token[0]) > 1 and group[0] != "(?>":
                yield group.start()


def test_groups_that_repeat_possessively_are_atomic():
    """Before 3.11.5, as in Debian 12, any other group keeps what its failed last turn had read."""
    assert list(plain_possessive_groups(r"(?>a[(]\))*+(?:b(c))++")) == [12]
    lines = (
        (path.name, line)
        for path in SOURCE.rglob("*.py")
        for line in path.read_text(encoding="utf-8").splitlines()
    )
    assert [(name, line) for name, line in lines if list(plain_possessive_groups(line))] == []
