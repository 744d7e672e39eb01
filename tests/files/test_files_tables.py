"""CSV, TSV and white-space lists, as programs write them and as people save them."""

import csv
import io
import math
import random
import unicodedata
from decimal import Decimal

import numpy as np
import pytest
from file_helpers import edges_of, read
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia._files.streams import source

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "from,to,cost\nZürich,NA,-1.5\nNA,007,2\n007,Zürich,1234.25\n"
EDGES = [("Zürich", "NA", -1.5), ("NA", "007", 2.0), ("007", "Zürich", 1234.25)]
HEADER, BODY = CLEAN.split("\n", 1)


def rows(form, header=None):
    lines = [form.format(*edge, row) for row, edge in enumerate(EDGES)]
    return "\n".join([header, *lines] if header else lines) + "\n"


SAVED = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "utf-16-be mark": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 1).replace("2\n", "2\r"),
    "no final line end": CLEAN.rstrip(),
    "dos end mark": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "blanks": CLEAN.replace(",", " \t  "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas between blanks": BODY.replace(",", " ").replace(".", ","),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "unicode minus": CLEAN.replace("-", "\u2212"),
    "thousands": CLEAN.replace("1234.25", '"1,234.25"'),
    "thousands spaces": CLEAN.replace("1234.25", "1\u202f234.25"),
    "exponents": CLEAN.replace("1234.25", "1.23425E+03"),
    "quotes": rows('"{}","{}","{}"', '"from","to","cost"'),
    "padding": rows(" {} , {}\u00a0, {} ", "from, to, cost"),
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n  \n"),
    "comments": "# one\n% two\n" + CLEAN.replace("2\n", "2\n# a, b, 3\n// four\n"),
    "quoted comment": '"# one, ""two""",,\n' + CLEAN,
    "trailing comments": rows("{} {} {} # note"),
    "title": "Fares\n\n" + CLEAN,
    "title with delimiters": "Fares, 2024, final\nBy: Sales,,\n,,\n" + CLEAN,
    "no header": BODY,
    "header in a comment": rows("{2}\t{0}\t{1}", "# Weight\tFromNodeId\tToNodeId"),
    "repeated header": CLEAN.replace("2\n", f"2\n\ufeff{HEADER}\n"),
    "extra columns": rows('"x, y",{1},{3},{2},{0}', "note,target,year,weight,source"),
    "extra column, no header": rows("{},{},{},{}"),
    "pandas index": rows("{3},{0},{1},{2}", ",u,v,w"),
    "trailing delimiters": rows("{},{},{},", "from,to,cost,"),
    "letter case and units": rows("{2},{1},{0}", "COST (EUR),Target,SOURCE"),
    "one other number": rows("{},{},bus,{}", "src_id,dst_id,mode,minutes"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("chunk", [7, 1 << 18])
def test_a_file_as_people_save_it_gives_the_clean_graph(content, chunk, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", chunk)
    graph = read(content)
    assert edges_of(graph) == EDGES
    assert list(graph.nodes) == ["Zürich", "NA", "007"]


@pytest.mark.parametrize(
    ("content", "warning", "options", "expected"),
    [
        (CLEAN.encode("cp1252"), "Windows-1252.*'Zürich'", {"encoding": "cp1252"}, EDGES),
        ("Fares\n" + BODY, "took 'Fares' for a title", {"skip_rows": 1}, EDGES),
        ("Von,Nach,Preis\n" + BODY, "took 'Von Nach Preis' for a header", {"header": True}, EDGES),
        (
            "Road costs 2024\n1 2 3\n2 3 4\n",
            "took 'Road costs 2024' for an edge",
            {"header": False},
            [("Road", "costs", 2024), ("1", "2", 3), ("2", "3", 4)],
        ),
    ],
)
def test_a_guess_is_announced_and_an_option_confirms_it(content, warning, options, expected):
    with pytest.warns(UserWarning, match=warning):
        assert edges_of(read(content)) == expected
    assert edges_of(read(content, **options)) == expected


@pytest.mark.parametrize(
    ("content", "message", "options", "expected"),
    [
        ('a,b,"1,234"\n', "line 1.*'1,234' is ambiguous.*--decimal", {"decimal": "."}, 1234),
        ("a;b;1,234\n", "'1,234' is ambiguous.*decimal=", {"decimal": ","}, 1.234),
        ("a;b;1.234\n", "'1.234' is ambiguous", {"decimal": ","}, 1234),
        ("a\tb\t1,500\nb\tc\t2.5\n", "line 2.*ambiguous together", {"decimal": "."}, 1500),
        ("from,to,cost,length\na,b,1,2\n", "'cost', 'length'.*--weight", {"weight": "length"}, 2),
        ("from,to,x,y\na,b,1,2\n", "cannot tell the weight", {"weight": 3}, 2),
        ("from,to\na,b\n", "no column of weights.*--unweighted", {"unweighted": True}, 1),
        ("from,to,w\n#c,d,1\na,b,2\n", "line 2.*comment or an edge", {"comment": "#"}, 2),
        ("a,c,oops\na,b,2\n", "line 1.*or a header", {"header": True}, 2),
        ("2 7\na b 5\n", "line 1.*--skip-rows", {"skip_rows": 1}, 5),
        ("a:b:5\n", "--delimiter", {"delimiter": ":"}, 5),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(content, message, options, expected):
    with pytest.raises(pt.GraphFormatError, match=message):
        read(content)
    assert edges_of(read(content, **options))[0] == ("a", "b", expected)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва", "cp1251"), ("東京都", "shift_jis"), ("Αθήνα", "cp1253")]
)
def test_another_code_page_is_refused_until_named(name, encoding):
    content = f"from,to,cost\na,{name},1\n".encode(encoding)
    with pytest.raises(pt.GraphFormatError, match=r"line 2.*--encoding"):
        read(content)
    assert edges_of(read(content, encoding=encoding)) == [("a", name, 1)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("c,d", "found fewer"),
        ("c,d,1,234", "found more"),
        (",d,1", "a node is missing"),
        ("c,d,", "the weight is missing"),
        ("c,d,NaN", "'NaN' is not a number"),
        ("c,d,-inf", "only \\+inf"),
        ("c,d,5 kg", "'5 kg' is not a number"),
        ("c,d,(-5)", "is not a number"),
        ("c,d,1e999", "too large or too small"),
        ("c,d,1e-999", "too large or too small"),
        (f"c,d,{2**63}", "does not fit 64 bits"),
        ('c,"d,1', "quote is never closed"),
        ('c,"d"x,1', "follows a closing quote"),
        ("c,d\0,1", "NUL"),
    ],
)
@pytest.mark.parametrize("rows_before", [1, 30_000])
def test_a_bad_row_gets_file_line_and_cause(row, cause, rows_before, tmp_path):
    path = tmp_path / "bad.csv"
    path.write_bytes(("from,to,cost\r\n" + "abcd,efg,1\r\n" * rows_before + row + "\r\n").encode())
    with pytest.raises(pt.GraphFormatError, match=rf"bad.csv, line {rows_before + 2}: .*{cause}"):
        pt.read(path)


def test_columns_are_chosen_by_name_or_position():
    content = "a,from,to,cost,time\nx,p,q,1,2\n"
    assert edges_of(read(content, tail="TO", head="from", weight="time")) == [("q", "p", 2)]
    assert edges_of(read(content, tail="to", weight="cost")) == [("q", "p", 1)]
    assert edges_of(read(content, tail=0, head=2, weight=4)) == [("x", "q", 2)]
    assert edges_of(read("9,1,2,3\n", tail=1, head=2, weight=3)) == [(1, 2, 3)]
    with pytest.raises(pt.GraphFormatError, match=r"no column is called 'price'.*'cost', 'time'"):
        read(content, weight="price")


@pytest.mark.parametrize(
    ("content", "nodes"),
    [
        ("10,-3,1\n2,10,1\n", [-3, 2, 10]),
        ("7,007,1\n", ["7", "007"]),
        ("1,NA,1\nnull,NaN,1\n", ["1", "NA", "null", "NaN"]),
        (f"1,{2**63},1\n", ["1", str(2**63)]),
        ("2.0,1.0,1\n", [1, 2]),
        ("1.0,1.10,1\n1.1,1e3,1\n", ["1.0", "1.10", "1.1", "1e3"]),
        ("Route 1,Route 2,5\n", ["Route 1", "Route 2"]),
        ('" a","b ""x""\nc",1\n', [" a", 'b "x"\nc']),
        ('"# a","b","1"\n', ["# a", "b"]),
        ("source,target,5\n", ["source", "target"]),
        ("from,to,weight\n", []),
    ],
)
def test_nodes_keep_their_names(content, nodes):
    assert list(read(content).nodes) == nodes


def test_what_numpy_savetxt_writes_has_integer_nodes():
    file = io.BytesIO()
    np.savetxt(file, [[12, 3, -0.5], [3, 100_000, 2]], header="tail head weight")
    assert edges_of(read(file.getvalue())) == [(12, 3, -0.5), (3, 100_000, 2.0)]


def test_a_float_column_beside_an_integer_one_does_not_split_nodes():
    with pytest.warns(UserWarning, match="'2.0' and '2' were read as one node"):
        assert edges_of(read("1,2.0,5\n2,30.0,6\n")) == [(1, 2, 5), (2, 30, 6)]


def test_names_that_only_look_the_same_are_pointed_out():
    decomposed = unicodedata.normalize("NFD", "é")
    with pytest.warns(UserWarning, match="look the same"):
        assert read(f"é,a,1\na,{decomposed},1\n").num_nodes == 3


def test_weights_stay_exact_integers_until_one_is_not():
    assert edges_of(read(f"a,b,{-(2**63)}\nb,c,{2**53 + 1}\n"))[1][2] == 2**53 + 1
    late = read("a,b,1\n" * 70_000 + "a,b,0.5\na,b,inf\n").to_arrays()[2]
    assert late.tolist() == [1.0] * 70_000 + [0.5, math.inf]
    with pytest.raises(pt.GraphFormatError, match=r"line 1: the integer weight .* be rounded"):
        read(f"a,b,{2**53 + 1}\nb,c,0.5\n")


@settings(max_examples=60)
@given(
    st.lists(
        st.builds("{}.{}e{}".format, st.integers(), st.integers(0), st.integers(-99, 99))
        | st.floats(allow_nan=False, allow_infinity=False).map(repr),
        min_size=1,
    )
)
def test_floats_are_rounded_as_python_rounds_them(numbers):
    graph = read("".join(f"a,b,{number}\n" for number in numbers))
    assert graph.to_arrays()[2].tolist() == [float(number) for number in numbers]


def test_floats_of_17_to_19_digits_are_rounded_correctly_even_at_ties():
    rng = random.Random(0)
    digits = [(rng.randrange(2**53, 10**19), rng.randrange(23)) for _ in range(20_000)]
    for places in range(4):  # halfway between two floats, and the last digit to either side
        ties = [(2 * rng.randrange(2**52, 2**53) + 1) * 5**places for _ in range(500)]
        digits += [(tie + step, places) for tie in ties for step in (-1, 0, 1)]
    numbers = [f"{Decimal(value).scaleb(-places):.{max(1, places)}f}" for value, places in digits]
    graph = read("".join(f"1,2,-{number}\n" for number in numbers))
    assert graph.to_arrays()[2].tolist() == [-float(number) for number in numbers]


@pytest.mark.parametrize(
    ("step", "last"),
    [(1, 0), (3, 7), (1000, 7), (1, -1), (1, 10**8 - 1), (1, 10**8), (1, "07"), (1, "x")],
)
def test_numbered_nodes_may_be_dense_sparse_or_followed_by_a_name(step, last):
    label = type(last)
    edges = [(label(step * (40_000 - i)), label(step * (i // 2 + 5)), i) for i in range(40_000)]
    edges.append((last, edges[0][0], -1))
    graph = read("".join("{} {} {}\n".format(*edge) for edge in edges))
    in_order = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    assert list(graph.nodes) == (sorted(in_order) if label is int else in_order)
    assert edges_of(graph) == edges


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(
            *[st.text('ab1 ,;\t"\r\né#', max_size=4).map("x{}y".format)] * 2, st.integers(-9, 9)
        )
    ),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_is_read(edges, delimiter, quoting):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, quoting=quoting).writerows([("from", "to", "w"), *edges])
    assert edges_of(read(file.getvalue(), ignore_case=False)) == edges


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=300)
@given(st.lists(st.sampled_from([*'ab12,,;\t \n\n\r"#.-', "from", "to", "p sp ", "1.0", "é"])))
def test_any_text_gives_a_graph_or_a_format_error(pieces):
    try:
        outcome = read("".join(pieces)).num_edges <= len(pieces)
    except pt.GraphFormatError as error:
        outcome = str(error).startswith("<stream>, line ")
    assert outcome


def test_many_names_of_every_length_keep_their_edges():
    names = [f"{i}" if i % 3 == 0 else f"{i:0{i % 20}}x" for i in range(90_000, 160_000)]
    edges = list(zip(names, names[::-1], range(len(names)), strict=True))
    assert edges_of(read("".join("{},{},{}\n".format(*edge) for edge in edges))) == edges


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"format": "xls"}, ValueError, "unknown format"),
        ({"decimal": ";"}, ValueError, "decimal must be"),
        ({"delimiter": "::"}, ValueError, "one ASCII character"),
        ({"encoding": "klingon"}, ValueError, "unknown text encoding"),
        ({"skip_rows": -1}, ValueError, "number of lines"),
        ({"weight": 1.5}, TypeError, "name or position"),
        ({"weight": 7}, ValueError, "no column 7"),
        ({"weight": 2, "unweighted": True}, ValueError, "contradicts"),
        ({"tail": 0, "head": 0}, ValueError, "different columns"),
        ({"format": "dimacs", "tail": 2}, ValueError, "does not apply"),
    ],
)
def test_a_bad_option_is_explained(options, error, message):
    with pytest.raises(error, match=message):
        read(CLEAN, **options)
