"""Decides which columns of a table are the tail, the head and the weight."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from potentia._files.options import ReadOptions
from potentia._files.streams.messages import option, quote

# The words in one group pair with each other: "source" and "to" name the two ends.
_END_NAMES = (
    ("tail from source src origin orig", "head to target tgt trg dst dest destination sink"),
    ("start", "end"),
    ("parent", "child"),
    ("predecessor", "successor"),
    ("u", "v"),
    ("i", "j"),
    ("1", "2"),  # node1, id_2
    ("a", "b"),  # node_a; a bare "a" is too likely to be a node
)
_WEIGHT_NAMES = "weight weights w wt cost length len distance dist value rating score duration"
_FILLER = re.compile(r"^(?:node|vertex|edge|arc|id)+|(?:node|vertex|id|name|label)+$")
_ROW_NUMBER_NAMES = ("", "id", "index", "row", "no", "key", "unnamed0", "indexlevel0")


class Columns(NamedTuple):
    tail: int
    head: int
    weight: int | None


def _squeeze(name: str) -> str:
    """Drop what varies in how people write a name: case, punctuation and a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", name[:100].casefold())


def _stem(name: str) -> str:
    squeezed = _squeeze(name)
    return "" if squeezed in ("a", "b", "1", "2") else _FILLER.sub("", squeezed)


def _named_ends(names: Sequence[str]) -> list[tuple[list[int], list[int]]]:
    """Return the columns named like a tail and like a head, for each group of names."""
    stems = [_stem(name) for name in names]

    def among(words: str) -> list[int]:
        known = words.split()
        return [column for column, stem in enumerate(stems) if stem in known]

    return [(among(tails), among(heads)) for tails, heads in _END_NAMES]


def is_weight_name(name: str) -> bool:
    return _stem(name) in _WEIGHT_NAMES.split()


def names_the_ends(names: Sequence[str]) -> bool:
    return any(tails and heads for tails, heads in _named_ends(names))


def columns_called(wanted: str, names: Sequence[str]) -> list[int]:
    exact = [column for column, name in enumerate(names) if name == wanted]
    folded = wanted.strip().casefold()
    return exact or [column for column, name in enumerate(names) if name.casefold() == folded]


def _describe(names: Sequence[str]) -> str:
    return ", ".join(quote(name, 30) for name in names[:20]) + (", ..." if len(names) > 20 else "")


def _chosen_column(role: str, wanted: str | int, names: Sequence[str] | None, width: int) -> int:
    if isinstance(wanted, str):
        found = columns_called(wanted, names or ())
        if len(found) > 1:
            raise ValueError(f"two columns are called {quote(wanted)}; give {role} by position")
        if found:
            return found[0]
        if not (wanted.isascii() and wanted.isdigit()):
            known = f"the columns are {_describe(names)}" if names else "there is no header"
            raise ValueError(f"no column is called {quote(wanted)} for {option(role)}: {known}")
    if not 0 <= int(wanted) < width:
        raise ValueError(f"no column {wanted} for {option(role)}: they count from 0 to {width - 1}")
    return int(wanted)


def _recognise(chosen: dict[str, int], roles: Sequence[str], names: Sequence[str]) -> None:
    """Give the open roles to the columns with the usual names."""
    groups = _named_ends(names)
    paired = [group for group in groups if all(group)] or groups[:1]
    weights = [column for column, name in enumerate(names) if is_weight_name(name)]
    candidates = {
        "tail": paired[0][0],
        "head": paired[0][1],
        "weight": [column for column in weights if _stem(names[column]) == "weight"] or weights,
    }
    if {chosen.get("tail"), chosen.get("head")} & {*paired[0][0], *paired[0][1]}:
        # The caller took one of the pair, perhaps to reverse the edges: the other is what is left.
        candidates["tail"] = candidates["head"] = paired[0][0] + paired[0][1]
    for role in roles:
        free = [column for column in candidates[role] if column not in chosen.values()]
        if role in chosen or not free:
            continue
        if len(free) > 1:
            shown = _describe([names[column] for column in free])
            raise ValueError(f"the {role} is ambiguous among {shown}; choose with {option(role)}")
        chosen[role] = free[0]


def choose_columns(
    names: Sequence[str] | None, width: int, options: ReadOptions, is_numeric: Callable[[int], bool]
) -> Columns:
    """Return the columns, or raise ValueError with the cause. `names` is the header, if any."""
    roles = ("tail", "head") if options.unweighted else ("tail", "head", "weight")
    chosen = {
        role: _chosen_column(role, wanted, names, width) for role, wanted in options.columns.items()
    }
    if len(set(chosen.values())) < len(chosen):
        raise ValueError("tail, head and weight must be different columns")
    if names is not None:
        _recognise(chosen, roles, names)

    missing = [role for role in roles if role not in chosen]
    free = [column for column in range(width) if column not in chosen.values()]
    if names is not None:
        free = [column for column in free if _squeeze(names[column]) not in _ROW_NUMBER_NAMES]
        if missing == ["weight"] and len(free) > 1:
            free = [column for column in free if is_numeric(column)] or free
        if missing and len(free) > len(missing):
            raise ValueError(
                f"cannot tell the {' and the '.join(missing)} among {_describe(names)}; "
                f"choose with {', '.join(map(option, missing))}"
            )
    chosen.update(zip(missing, free, strict=False))
    if "tail" not in chosen or "head" not in chosen:
        raise ValueError("expected columns for the tail, the head and the weight of each edge")
    if "weight" in roles and "weight" not in chosen:
        raise ValueError(
            f"there is no column of weights; {option('unweighted', True)} gives each edge weight 1"
        )
    return Columns(chosen["tail"], chosen["head"], chosen.get("weight"))
