"""The words by which columns, directions and totals are recognised."""

from __future__ import annotations

import enum
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

# The words in one group pair with each other: "source" and "to" name the two ends.
_END_NAMES = (
    ("tail from source src origin orig", "head to target tgt trg dst dest destination sink"),
    ("start", "end"),
    ("init", "term"),
    ("parent", "child"),
    ("predecessor", "successor"),
    ("u", "v"),
    ("i", "j"),
    ("row", "col column"),
    ("1", "2"),  # node1, id_2
    ("a", "b"),  # node_a; a bare "a" is too likely to be a node
)
_FILLER = re.compile(r"^(?:node|vertex|edge|arc|id)+|(?:node|vertex|id|name|label)+$")
_NO_PLACE = {
    *("valid", "effective", "date", "time", "year", "period", "age", "data"),
    *("lat", "latitude", "lon", "lng", "longitude", "x", "y"),
}
_EARLIER = re.compile(
    r"pred(?:ecess|s?$)|preced|prereq|prev|parent|depend(?:s|enc)|deps?$|requires|needs|after"
    r"|wait|blockedby|follows|upstream"
)
_LATER = re.compile(r"succ(?:essor|s?$)|child|next|dependents?$|downstream")

_WEIGHT_NAMES = "weight weights w wt cost length len distance dist value rating score duration"
_REVERSE = "reverse rev r backward back return opposite"

_ROW_NUMBER = re.compile(r"|id|index|row|no|key|unnamed0|indexlevel\d+|nulldaskindex")
_EDGE_ID = re.compile(r"(?:edge|link|arc|row|line|object|osm|f|g)(?:id|no|number|index)|nr|idx")
# The last word of a name whose numbers measure nothing.
_NO_MEASURE = re.compile(
    r"ids?|no|index|key|code|zip|year|month|date|timestamp|lat|latitude|lon|lng|longitude|[xy][12]"
)
_WORD = re.compile(r"[A-Z]?[a-z]+\d*|[A-Z]+\d*(?![a-z])|\d+")

_TOTAL = re.compile(
    r"\W*(?:grand\W?|sub\W?)?(?:totals?|sum|summe|gesamt|totale|totaal|totalt|suma|somme"
    r"|average|avg|overall)\b.{0,20}",
    re.IGNORECASE,
)
_NOT_A_NAME = re.compile(r"|all|grand|na|none|\d+[a-z]{4,}")  # the last is as in "3 routes"
_UNITS = (
    "id name node label code text string str int integer float double real number numeric none "
    "m km mi ft metres meters miles s ms sec seconds min minutes h hr hours d days "
    "j kj wh kwh kg t eur usd gbp chf jpy euro euros dollars cents unit units"
)

# For each reason, the names and last words of columns that only describe an edge.
ABOUT_EDGES = {
    "a place": "lat latitude lon lng long longitude x y z zip postcode geometry geom wkt coords "
    "coordinates city country region district address location",
    "a kind": "type kind mode relation relationship interaction layer network selected suid "
    "timeset season book episode airline carrier line route codeshare equipment objectid",
    "about a street": "osmid highway road street lanes maxspeed speedlimit kph mph reversed bridge "
    "tunnel junction access service width estwidth surface lit area landuse bearing grade "
    "gradeabs elevation sidewalk cycleway",
}
CELL_ERRORS = frozenset(
    {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
)
MISSING_TEXTS = frozenset(
    {"", "-", "--", ".", "?", "\u2013", "\u2014", "na", "n/a", "#n/a", "<na>", "nan", "null"}
    | {"none", "\\n"}
)
UNDIRECTED = re.compile(
    r"\b(?:(?:un|non|not|bi)[- ]?direct(?:ed|ional)|symmetric(?:al)?|two[- ]way|both[- ]ways"
    r"|both directions|directed\W{1,4}(?:false|no))\b",
    re.IGNORECASE,
)


class Way(enum.IntEnum):
    FORWARD = 0
    BOTH = 1
    BACKWARD = 2


def _ways(forward: str, both: str, backward: str = "") -> dict[str, Way]:
    listed = zip(Way, (forward, both, backward), strict=True)
    return {word: way for way, words in listed for word in words.split()}


_YES, _NO = "1 true t yes y", "0 false f no n"
_SURELY_BOTH = ("undirected", "bothways", "bothdirections", "twoway", "bidirectional", "bidirected")
_PLAIN_WAYS = _ways(
    "directed oneway unidirectional forward -> \u2192",
    " ".join(_SURELY_BOTH) + " mutual both <-> \u2194",
    "backward reverse <- \u2190",
)
_ONE_WAY = _PLAIN_WAYS | _ways(f"{_YES} ft", f"{_NO} b", "-1 tf")
_TWO_WAY = _PLAIN_WAYS | _ways(_NO, _YES)
_WAYS_BY_COLUMN = {
    **dict.fromkeys(("directed", "oneway", "dirflag", "unidirectional"), _ONE_WAY),
    **dict.fromkeys((*_SURELY_BOTH, "symmetric", "reversible", "bidir"), _TWO_WAY),
    **dict.fromkeys(("direction", "dir", "directionality"), _PLAIN_WAYS),
}


@lru_cache(maxsize=1024)
def squeeze(name: str) -> str:
    """Drop what varies in how people write a name: case, punctuation and a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", name[:100].casefold())


def columns_named(header: Sequence[str], patterns: Iterable[str]) -> list[int]:
    """Return the columns whose squeezed names match, those of an earlier pattern first."""
    names = [squeeze(name) for name in header]
    found = (c for p in patterns for c, name in enumerate(names) if re.fullmatch(p, name))
    return list(dict.fromkeys(found))


def truth_of(value: object) -> bool | None:
    """Return what a cell such as "Yes", "false" or 1 says, or None."""
    text = str(value)[:20].strip().casefold().removesuffix(".0")
    return True if text in _YES.split() else False if text in _NO.split() else None


def _stem(name: str) -> str:
    squeezed = squeeze(name)
    return "" if squeezed in ("a", "b", "1", "2") else _FILLER.sub("", squeezed)


def words_of(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(re.sub(r"[(\[].*", "", name[:100]))]


def named_ends(names: Sequence[str]) -> list[tuple[list[int], list[int]]]:
    """Return the columns named like a tail and like a head, for each group of names."""
    stems = [_stem(name) for name in names]

    def among(words: str) -> list[int]:
        known = words.split()
        return [column for column, stem in enumerate(stems) if stem in known]

    return [(among(tails), among(heads)) for tails, heads in _END_NAMES]


def names_the_ends(names: Sequence[str]) -> bool:
    return any(tails and heads for tails, heads in named_ends(names))


def paired_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Return the one pair of columns such as "from_city" and "to_city", if there is one."""
    places = [set(words_of(name)) for name in names]
    tails, heads = (
        [c for c, place in enumerate(places) if place & {*ends.split()} and not place & _NO_PLACE]
        for ends in _END_NAMES[0]
    )
    return (tails[0], heads[0]) if len(tails) == len(heads) == 1 and tails != heads else None


def hint_backwards(first: str, second: str) -> bool:
    """Return whether what the second column names may come before what the first does."""
    return bool(_EARLIER.match(squeeze(second)) or _LATER.match(squeeze(first)))


def weight_rank(name: str) -> int:
    """Return 2 for "weight" itself, 1 for the other usual names, and otherwise 0."""
    stem = _stem(name)
    return (stem in _WEIGHT_NAMES.split()) + (stem == "weight")


def reverse_names(name: str) -> set[str]:
    """Return, squeezed, what a column might be called that holds `name` for the way back."""
    squeezed = squeeze(name)
    return {both for word in _REVERSE.split() for both in (word + squeezed, squeezed + word)}


def names_both_axes(corner: str) -> bool:
    """Return whether the corner of a table is one such as "from" or "origin/destination"."""
    return squeeze(corner) in ("from", "fromto") or re.search(r"\w ?[/\\] ?\w", corner) is not None


def is_row_number(name: str) -> bool:
    return _ROW_NUMBER.fullmatch(squeeze(name)) is not None


def is_edge_id(name: str) -> bool:
    return _EDGE_ID.fullmatch(squeeze(name)) is not None


def may_measure(name: str) -> bool:
    """Return False for the names of ids, dates and coordinates."""
    words = words_of(name) or [""]
    is_rate = "per" in words
    return is_rate or not (
        is_row_number(name) or is_edge_id(name) or _NO_MEASURE.fullmatch(words[-1])
    )


def direction_kind(name: str) -> str | None:
    """Return the plain form of a name that promises directions, such as "oneway"."""
    kind = re.sub(r"^(?:is|edge|link)", "", squeeze(name))
    return kind if kind in _WAYS_BY_COLUMN else None


def way_of(value: object, kind: str | None) -> Way | None:
    """Return what a value means in a column of that `direction_kind`, if it is a direction."""
    text = str(value)[:20].strip().casefold().removesuffix(".0")
    known = _WAYS_BY_COLUMN[kind] if kind else _PLAIN_WAYS
    return known.get(text, known.get(squeeze(text)))


def may_give_directions(name: str) -> bool:
    """Return whether directions in a column of this name, such as Gephi's "Type", are meant."""
    return _stem(name) in ("type", "linktype", "kind", "way", "ways", "orientation")


def are_directions(values: Sequence[object]) -> bool:
    """Return whether values can only be directions, whatever their column is called."""
    texts = {v for v in values if isinstance(v, str) and v.casefold() not in MISSING_TEXTS}
    return all(way_of(text, None) is not None for text in texts) and any(
        squeeze(text) in _SURELY_BOTH for text in texts
    )


def is_total(label: object) -> bool:
    return isinstance(label, str) and _TOTAL.fullmatch(label[:100]) is not None


def names_no_node(label: object) -> bool:
    """Return whether a label is what fills a total's row, such as "Total", "all" or a dash."""
    return is_total(label) or (
        isinstance(label, str) and bool(_NOT_A_NAME.fullmatch(squeeze(label)))
    )


def is_unit(cell: str) -> bool:
    """Return whether a cell is blank, in brackets, or a unit or type such as "km/h" or "text"."""
    words = re.findall(r"\w+", re.sub(r"^[(\[].*[)\]]$|^in ", "", cell[:100].casefold()))
    return all(word in _UNITS.split() for word in words)
