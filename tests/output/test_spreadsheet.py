import csv
import io
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from python_calamine import CalamineWorkbook

from mcitui.output.spreadsheet import csv_file
from mcitui.worksheets.sheet import Cell, Column
from tests.output.samples import DRILL, REAL, log, notes, saved, sheet, summary, table, tracking

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1"]


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def rows_of(path):
    if path.suffix == ".csv":
        return csv_rows(path.read_bytes())
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def xml_of(workbook):
    with zipfile.ZipFile(workbook) as parts:
        return parts.read("xl/worksheets/sheet1.xml").decode()


@pytest.fixture(params=["csv", "xlsx"])
def format(request):
    return request.param


def test_a_lone_table_is_written_bare_with_its_exact_values(tmp_path, format):
    columns = [
        Column(only or "all", only=only) for only in (None, "screen", "paper", "spreadsheet")
    ]
    form = sheet(table(columns, ["007", "x", "Nguyễn", Cell("1402", exact="2026-03-07T14:02")]))
    assert rows_of(saved(tmp_path, format, form)) == [
        ["all", "paper", "spreadsheet"],
        ["007", "Nguyễn", "2026-03-07T14:02"],
    ]


def test_a_drill_says_so_on_every_row_of_a_lone_table(tmp_path, format):
    rows = rows_of(saved(tmp_path, format, notes("a", "b"), letterhead=DRILL))
    assert [row[-1] for row in rows] == ["Drill", "DRILL", "DRILL"]


def test_other_forms_give_their_blocks_in_turn(tmp_path, format):
    rows = rows_of(saved(tmp_path, format, summary(), letterhead=DRILL))
    wanted = ["DRILL", "I-80 bus", "Location", "Mercy", "All were moved.", "1450", "Hospital F"]
    assert [row[0] for row in rows if row and row[0] in wanted] == wanted


def test_an_activity_has_its_whole_time(tmp_path, format):
    rows = [row[:2] for row in rows_of(saved(tmp_path, format, log("Set up staging")))]
    assert ["2026-03-07T14:02:00-06:00", "Set up staging"] in rows


def test_csv_tells_excel_that_it_is_utf8():
    assert csv_file(notes(), REAL) == b"\xef\xbb\xbfTag,Note\r\n"


@given(st.sampled_from(FORMULAS) | st.text("'=+-@\t\r\n\",aé", max_size=5))
def test_csv_text_is_never_a_formula_and_can_be_had_back(text):
    [_, (_, cell)] = csv_rows(csv_file(notes(text), REAL))
    assert not cell.startswith(tuple("=+-@\t\r"))
    assert re.sub(r"^'(?='*[=+\-@\t\r])", "", cell) == text


def test_xlsx_text_stays_text(tmp_path):
    texts = [*FORMULAS, "{=1}", "<r>&</r>", "<r>", "mailto:x", "1e5"]
    path = saved(tmp_path, "xlsx", notes(*texts))
    assert [note for _, note in rows_of(path)[1:]] == texts
    assert "<f" not in xml_of(path)


def test_xlsx_has_numbers_only_in_number_columns(tmp_path):
    cells = ["34", "-2", "1.5", "6mo", "007", "nan"]
    form = sheet(
        table([Column("Age", number=True), Column("Tag")], *zip(cells, cells, strict=True))
    )
    ages, tags = zip(*rows_of(saved(tmp_path, "xlsx", form))[1:], strict=True)
    assert list(ages) == [34, -2, 1.5, "6mo", "007", "nan"]
    assert list(tags) == cells


def test_xlsx_freezes_the_headings_and_heads_each_page(tmp_path):
    letterhead = replace(DRILL, incident="A&P " + "&" * 500)
    xml = xml_of(saved(tmp_path, "xlsx", tracking(2), letterhead=letterhead))
    assert 'state="frozen"' in xml
    assert re.search(r"<oddHeader>&amp;LA&amp;&amp;P .*DRILL.*Printed 03/07/2026 1602", xml)


def test_each_form_has_a_tab_that_excel_accepts(tmp_path):
    forms = [replace(notes(), name=name) for name in ("a/b", "A:B", "x" * 40, "x" * 41)]
    names = CalamineWorkbook.from_path(saved(tmp_path, "xlsx", *forms)).sheet_names
    assert names == ["a-b", "A-B 2", "x" * 26, "x" * 26 + " 2"]


def test_text_that_excel_would_cut_is_saved_whole_as_text(tmp_path):
    warnings = []
    path = saved(tmp_path, "xlsx", notes("Q" * 40_000), warn=warnings.append)
    assert (path.suffix, path.read_text(encoding="utf-8").count("Q")) == (".txt", 40_000)
    assert "32,767" in warnings[0]
