"""Well-known formats that are not read, so that each is refused by its name."""

from __future__ import annotations

import re

_TO_TABLE = "save the edges as CSV or GraphML"
_TO_FRAME = "load it with its own library, and use Graph.from_dataframe or Graph.from_dense"
_TO_NETWORKX = "load it with NetworkX, and use Graph.from_networkx"
_A_PLAN = "it is a project, which Schedule.read and 'potentia schedule' take"
_EXPORT_PLAN = "export the tasks as CSV or .xlsx, for Schedule.read"
_LINE = rb"(?:\A|[\r\n])[ \t]*+"
_XML = rb"\A\s*+(?><[?!][^>]*+>\s*+)*+<(?:\w+:)?"

# A name, what marks the start of such a file, the suffixes that only it has, and what to do.
_FOREIGN: tuple[tuple[str, bytes | None, str, str], ...] = (
    (
        "TSPLIB",
        rb"(?is)\A(?=.*?%bDIMENSION[ \t]*+:?[ \t]*+\d).*?%b(?:[A-Z_]+_SECTION|EDGE_WEIGHT_TYPE)\b"
        % (_LINE, _LINE),
        ".tsp .atsp .vrp .sop .hcp .tour",
        "load it with a library such as tsplib95, and use Graph.from_dense",
    ),
    (
        "PSPLIB",
        rb"(?i)%b(?:jobs \(incl\. supersource|PRECEDENCE RELATIONS:)" % _LINE,
        ".sm",
        _A_PLAN,
    ),
    ("Patterson", None, ".rcp", _A_PLAN),
    (
        "RCPSP/max",
        rb"\A\s*\d+(?:[ \t]+\d+)*[ \t]*[\r\n]\s*0\s+\d+\s+\d[\d\s]*\[-?\d+\]",
        "",
        _A_PLAN,
    ),
    ("Primavera XER", rb"\AERMHDR\t", ".xer", _EXPORT_PLAN),
    ("Microsoft Project", rb"\AMPX[,;]|%bProject[\s>]" % _XML, ".mpp .mpx", _EXPORT_PLAN),
    ("GEXF", _XML + rb"gexf[\s>]", ".gexf", _TO_NETWORKX),
    ("XGMML", _XML + rb"graph\s[^>]*XGMML", ".xgmml", _TO_TABLE),
    (
        "OpenStreetMap",
        _XML + rb"osm[\s>]|\A\0\0\0.\n\tOSMHeader",
        ".osm .pbf",
        "make a GraphML file of it with OSMnx",
    ),
    (
        "Graphviz DOT",
        rb'(?i)\A(?>\s*+(?://[^\r\n]*+|#[^\r\n]*+|/\*(?s:.*?)\*/))*+\s*+(?:strict\s++)?(?:di)?graph\s*+(?:"[^"]*+"|\w++)?\s*+\{',
        ".dot .gv",
        _TO_NETWORKX,
    ),
    (
        "JSON",
        rb'\A\s*+(?:\[\s*+)?\{\s*+"[^"\r\n]*+"\s*+:',
        ".json .jsonl .geojson",
        "load it with json, for Graph.from_rates, Graph.from_dataframe or NetworkX",
    ),
    ("graph6", rb"\A>>(?:di)?(?:graph|sparse)6<<", ".g6 .s6 .d6", _TO_NETWORKX),
    ("LEDA", rb"%bLEDA\.GRAPH\s" % _LINE, "", _TO_NETWORKX),
    ("LEMON's LGF", rb"%b@nodes\b[^\r\n,;]*+[\r\n]+[^\r\n]*\blabel\b" % _LINE, ".lgf", _TO_TABLE),
    ("UCINET DL", rb"(?i)\A\s*+dl[\s,]++n[rc]?\s*+=", "", _TO_TABLE),
    ("GUESS GDF", rb"(?i)\A\s*+nodedef>", ".gdf", _TO_TABLE),
    ("Netdraw VNA", rb"(?i)\A\s*+\*(?:node|tie) data", ".vna", _TO_TABLE),
    ("Tulip", rb'\A\s*+\(tlp\s++"', ".tlp", _TO_TABLE),
    ("SteinLib STP", rb"(?i)\A\s*+33D32945\s", "", _TO_TABLE),
    (
        "Harwell-Boeing",
        rb"(?i)\A[^\r\n]*+[\r\n]++[ \d]++[\r\n]++[RPI][SUZR]A {8}[ \d]++[\r\n]++\(",
        ".rua .rsa",
        "load it with scipy.io.hb_read, and use Graph.from_scipy",
    ),
    ("MPS", rb"%bNAME\b[^\r\n]*+[\r\n]++ROWS\s" % _LINE, ".mps", _TO_TABLE),
    (
        "NumPy",
        rb"\A\x93NUMPY",
        ".npy .npz",
        "load it with NumPy or SciPy, and use Graph.from_dense or Graph.from_scipy",
    ),
    ("MATLAB", rb"\AMATLAB \d\.\d MAT-file", "", _TO_FRAME),
    ("HDF5", rb"\A\x89HDF\r\n", "", _TO_FRAME),
    ("Arrow IPC or Feather", rb"\AARROW1\0", "", _TO_FRAME),
    ("SQLite or GeoPackage", rb"\ASQLite format 3\0", "", _TO_FRAME),
    ("shapefile", rb"\A\0\0\x27\x0a\0{20}", "", _TO_FRAME),
    (
        "OpenDocument",
        rb"(?s)\APK.{28}mimetypeapplication/vnd\.oasis",
        "",
        "save it as .xlsx or CSV",
    ),
    ("pickle", rb"\A\x80[\x02-\x05][\x95c]", "", "load it with pickle, if you trust it"),
)
# Marks stand near the top, and a few patterns take quadratic time on many short lines.
_HEAD_BYTES = 4096


def foreign_format(head: bytes) -> tuple[str, str] | None:
    """Return the name of the format that the start of a file shows, and the advice."""
    head = head[:_HEAD_BYTES]
    if head.startswith((b"# potentia/", b"c potentia/", b"tail,head,", b"tail\thead\t")):
        return None  # our own, whatever its names hold
    marked = (row for row in _FOREIGN if row[1] and re.search(row[1], head))
    return next(((name, advice) for name, _, _, advice in marked), None)


def suggested_format(suffix: str) -> tuple[str, str] | None:
    """The same by a suffix, for a file that could not be read. A table may be called anything."""
    named = (row for row in _FOREIGN if suffix in row[2].split())
    return next(((name, advice) for name, _, _, advice in named), None)
