"""Excel workbooks."""

import io
import sys
import zipfile

import pytest
from file_helpers import edges_of, read

import potentia as pt

openpyxl = pytest.importorskip("openpyxl")

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [("a, b", '"c"', 1.234), ('"c"', "007", -950), ("007", "two\nlines", 1e-7)]
ROWS = [("From", "To", "Cost"), *EDGES]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(content, part, old, new):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as before,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as after,
    ):
        assert old in before.read(part)
        for name in before.namelist():
            data = before.read(name)
            after.writestr(name, data.replace(old, new, 1) if name == part else data)
    return file.getvalue()


@pytest.mark.parametrize("title", [[], [("Routes",), ()], [(None, "Routes"), (), ()]])
@pytest.mark.parametrize("margin", [0, 2])
def test_a_table_anywhere_on_the_sheet(title, margin):
    rows = [*title, *((None,) * margin + row for row in ROWS)]
    assert edges_of(read(workbook(Routes=rows, Empty=[]))) == EDGES


def test_a_sheet_follows_the_rules_for_tables():
    total = [("u", "v", "w"), (1, 2.0, 4), (2, 3, -1), ("Total", None, 3)]
    assert edges_of(read(workbook(Sheet=total))) == [(1, 2, 4), (2, 3, -1)]
    matrix = [(None, "A", "B"), ("A", None, 4), ("B", -2.5)]
    assert edges_of(read(workbook(Sheet=matrix))) == [("A", "B", 4), ("B", "A", -2.5)]
    bare = workbook(Sheet=[(0, 4), (-2, 0)])
    assert edges_of(read(bare, format="matrix", no_edge=0)) == [(0, 1, 4), (1, 0, -2)]


def test_rows_can_be_skipped():
    content = workbook(Sheet=[("x", "y", 1), *EDGES])
    assert edges_of(read(content, skip_rows=1)) == EDGES


def test_other_sheets_are_pointed_out_until_one_is_chosen():
    content = workbook(Nodes=[("id", "x", "y"), (1, 2, 3)], Links=ROWS, Old=ROWS[:2])
    with pytest.warns(UserWarning, match="sheet 'Links' and not 'Nodes', 'Old'.*sheet="):
        assert edges_of(read(content)) == EDGES
    assert edges_of(read(content, sheet="old")) == edges_of(read(content, sheet=2)) == EDGES[:1]
    with pytest.raises(pt.GraphFormatError, match="the sheets are 'Nodes', 'Links', 'Old'"):
        read(content, sheet="New")


def test_rows_beyond_the_declared_dimension_are_read():
    assert edges_of(read(edited(workbook(Sheet=ROWS), SHEET, b"A1:C4", b"A1:C2"))) == EDGES


def test_formulas_count_by_their_saved_values():
    content = workbook(Sheet=[ROWS[0], ("a", "b", "=2*3")])
    with pytest.raises(pt.GraphFormatError, match="'C2' have not been calculated"):
        read(content)
    content = edited(content, SHEET, b"<f>2*3</f><v", b"<f>2*3</f><v>6</v><x")
    assert edges_of(read(content)) == [("a", "b", 6)]
    with pytest.warns(UserWarning, match="not been calculated"):
        read(edited(content, SHEET, b"<v>6</v>", b"<v>0</v>"))


def test_a_number_typed_as_text_may_be_ambiguous():
    content = workbook(Sheet=[ROWS[0], ("a", "b", "1,234"), ("b", "c", 0.5)])
    with pytest.raises(pt.GraphFormatError, match=r"'1,234' is ambiguous.*decimal="):
        read(content)
    assert edges_of(read(content, decimal=",")) == [("a", "b", 1.234), ("b", "c", 0.5)]
    mixed = workbook(Sheet=[*ROWS, ("a", "b", "-4,5"), ("a", "b", -0.015), ("a", "b", 2.5e-30)])
    assert read(mixed).to_arrays()[2].tolist() == [1.234, -950, 1e-7, -4.5, -0.015, 2.5e-30]


@pytest.mark.parametrize(
    ("part", "old", "new", "cause"),
    [
        (SHEET, b"<worksheet", b'<!DOCTYPE w [<!ENTITY e "1">]><worksheet', "entities are refused"),
        ("xl/styles.xml", b"<fonts", b"<a>" * 300 + b"<fonts", "nested deeper"),
        (SHEET, b"<sheetData>", b"<sheetData>" + b" " * (5 << 20), "compression bomb"),
        (SHEET, b'<row r="4"', b'<row r="2000000000"', "more than Excel's"),
        (
            SHEET,
            b"</sheetData>",
            b'<row><c r="XFD9"><v>1</v></c></row>' * 2000 + b"</sheetData>",
            "too far apart",
        ),
        (SHEET, b"<v>-950</v>", b"<v>x</v>", "damaged"),
        (SHEET, b"</sheetData>", b"", "malformed"),
    ],
    ids=["entity", "nesting", "bomb", "rows", "columns", "value", "xml"],
)
def test_hostile_and_damaged_workbooks_are_refused(part, old, new, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read(edited(workbook(Sheet=ROWS), part, old, new))


def test_an_error_names_the_sheet_and_the_row():
    with pytest.raises(pt.GraphFormatError, match=r"sheet 'Costs', line 4: .*'#N/A'"):
        read(workbook(Costs=[(), *ROWS[:2], ("a", "b", "#N/A")]))


@pytest.mark.parametrize("library", ["openpyxl", "defusedxml"])
def test_a_missing_extra_is_named(library, monkeypatch):
    content = workbook(Sheet=ROWS)
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=f"{library}, from potentia's extra 'excel'"):
        read(content)


def sheet_of(rows, *swaps):
    """Each swap replaces bytes in all the parts."""
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(*swaps) if swaps else old.read(name))
    return io.BytesIO(changed.getvalue())


@pytest.mark.parametrize(
    "rows",
    [
        [["from", "to", "weight", "note"], [1.1, 1.2, 1.5, "$4.50"]],
        [["weight", "from", "to"], ["1,5", 1.1, "1.2"]],
    ],
)
def test_numbers_typed_as_text_do_not_rename_nodes(rows):
    assert pt.read(sheet_of(rows)).edge(0) == ("1.1", "1.2", 1.5)


def test_escaped_control_characters_are_decoded():
    rows = [["from", "to", "weight"], ["north@\ngate", "yard", 1]]
    assert pt.read(sheet_of(rows, b"north@", b"north_x000D_")).nodes[0] == "north\r\ngate"


@pytest.mark.parametrize(
    ("last", "swaps", "words"),
    [
        (["b", "c", "oops"], (), "line 3: the weight 'oops'"),
        (["b", "#DIV/0!", 1], (), "line 3: .* the error '#DIV/0!'"),
        (
            ["b", "c", 1],
            (
                b"schemas.openxmlformats.org/officeDocument/2006",
                b"purl.oclc.org/ooxml/officeDocument",
            ),
            "Strict",
        ),
    ],
)
def test_an_error_names_the_sheets_row_or_its_dialect(last, swaps, words):
    with pytest.raises(pt.GraphFormatError, match=words):
        pt.read(sheet_of([["from", "to", "weight"], ["north\ngate", "b", 1], last], *swaps))
