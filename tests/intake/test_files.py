"""Files as people save them give the same result as a clean one."""

import codecs
import random
import zipfile
from datetime import date, datetime
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcitui import intake
from mcitui.common.errors import McituiError
from mcitui.intake.files import tables
from mcitui.intake.patients.headings import PATIENT_HEADINGS
from tests.intake.conftest import ListScenario
from tests.intake.lists import (
    EXPECTED,
    HEADINGS,
    ROWS,
    TYPED_ROWS,
    XLS,
    as_csv,
    as_ods,
    as_xlsx,
    at,
    tally,
    zipped,
)

LIST = [HEADINGS, *ROWS]
TYPED = [HEADINGS, *TYPED_ROWS]
CLEAN = as_csv(LIST)

FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 LE, as Excel's Unicode text": as_csv(LIST, "\t").encode("utf-16"),
    "UTF-16 BE": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "semicolons": as_csv(LIST, ";"),
    "tabs": as_csv(LIST, "\t"),
    "Excel's sep line": "sep=;\r\n" + as_csv(LIST, ";"),
    "LF": as_csv(LIST, end="\n"),
    "CR": as_csv(LIST, end="\r"),
    "no last line end": CLEAN.rstrip(),
    "a title": as_csv([["Bus crash, I-80, March 7"], ["Date:", "3/7/26", "Unit:", "T1"], *LIST]),
    "a title with commas over semicolons": "Bus crash, I-80, March 7\n" + as_csv(LIST, ";"),
    "empty rows": as_csv([[], HEADINGS, [""] * 9, ROWS[0], [], [" "] * 9, *ROWS[1:], []]),
    "empty columns": as_csv([["", *row[:2], "", *row[2:], ""] for row in LIST]),
    "short rows": as_csv([*LIST[:3], ROWS[2][:6]]),
    "a totals row": as_csv([*LIST, ["Total", "3", "102"]]),
    "a total in words": as_csv([*LIST, ["", "", "", "", "Total patients: 3"]]),
    "a bare count": as_csv([*LIST, ["3"]]),
    "headings on every page": as_csv([*LIST[:2], HEADINGS, *ROWS[1:]]),
    "numbered blank lines": as_csv([[n or "#", *row] for n, row in enumerate([*LIST, [], []])]),
    "letter case": as_csv(
        [[h.upper() for h in HEADINGS]]
        + [[c if n in (4, 5) else c.swapcase() for n, c in enumerate(row)] for row in ROWS]
    ),
    "stray spaces": as_csv([[f" {cell}\xa0" for cell in row] for row in LIST]),
    "a space before a quote": CLEAN.replace(',"', ', "'),
    "XLSX": as_xlsx(TYPED),
    "XLSX, on the second sheet": as_xlsx([["Read me first"]], [[], ["Bus crash"], *TYPED]),
    "XLSX, after an unused form": as_xlsx([[*HEADINGS, "Notes"]], TYPED),
    "XLS, on the second sheet": XLS.read_bytes(),
    "ODS": as_ods(TYPED),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_file_gives_the_same_patients_whatever_its_name(scene, form):
    planned = scene.take(FORMS[form], name="list.dat")
    assert (planned.bad, tally(scene.incident)) == ([], EXPECTED)


def test_a_workbooks_own_dates_and_times_are_read(scene):
    row = [1, date(1991, 3, 8), datetime(2026, 3, 7, 14, 2)]
    scene.take(as_xlsx([["Tag", "DOB", "Time left"], row]))
    assert (scene["1"].age, scene["1"].left_scene) == (34, at(14, 2))


def test_a_cell_merged_down_a_load_speaks_for_each_row(scene):
    rows = [["Tag", "Unit"], [1], [2], [3]]
    scene.take(as_xlsx(rows, change=lambda sheet: sheet.merge_range("B2:B3", "M12")))
    assert [patient.unit for patient in scene.incident.patients] == ["M12", "M12", None]


def test_a_formulas_error_is_not_taken_for_an_empty_cell(scene):
    book = as_xlsx(TYPED, change=lambda sheet: sheet.write_formula("B2", "=Z1", None, "#REF!"))
    assert '"#REF!" is not a category' in scene.take(book).bad[0].cause


def test_a_second_list_in_a_workbook_is_named_and_can_be_chosen(scene):
    book = as_xlsx(TYPED, [["Tag", "Color"], [9, "red"]])
    assert '--sheet "Sheet2"' in str(scene.take(book).warnings[0])
    scene.take(book, tab="sheet2")
    assert scene["9"].category == "red"
    with pytest.raises(McituiError, match="It has: Sheet1, Sheet2"):
        scene.take(book, tab="third")


def test_what_is_passed_over_is_named(scene):
    planned = scene.take([["Bus crash"], ["Tag", "Bed"], ["1", ""], ["", "Hall 2"], ["Total", "1"]])
    assert [(note.row, note.text.split('"')[1]) for note in planned.warnings] == [
        (1, "Bus crash"),
        (4, "Hall 2"),
        (5, "Total, 1"),
    ]


def far_cell(reference):
    return as_xlsx(TYPED, change=lambda sheet: sheet.write(reference, "x"))


REFUSED = {
    "nothing": (b"", "It is empty"),
    "blank lines": (b"\r\n , ,\r\n", "It is empty"),
    "a PDF": (b"%PDF-1.7\n1 0 obj", "not a table"),
    "a web page": (b"<html><table>", "not a table"),
    "a program": (b"MZ\x90\x00\x03" + bytes(range(256)), "not text|damaged"),
    "prose": (b"Dear Chief,\nAll went well.\n", "no heading row"),
    "no headings": (as_csv(ROWS), "It begins: 4869, Red"),
    "an archive of something else": (zipped({"a.txt": "a"}), "not a workbook"),
    "half a workbook": (as_xlsx(TYPED)[:2000], "cut short"),
    "an open quote": ('Tag,Notes\n1,"fell\n2,ok\n', "Row 2 has a quotation mark"),
    "one endless line": ("Tag," * 50_000, "a line of over"),
    "too many columns": ("Tag" + ",a" * 1_000, "limit of 1,000 columns"),
    "too many cells": (("," * 5_000 + "\n") * 1_000, "limit of 4,000,000 cells"),
    "one patient too many": ("Tag\n" + "1\n" * 20_001, "limit of 20,000 patients"),
    "far too many": ("Tag\n" + "1\n" * 60_000, "limit of 20,000 patients"),
    "a row repeated past the limit": (as_ods([["Tag"]], repeat=30_000), "limit of 20,000"),
    "a cell far below": (far_cell("E500000"), "reaches row 500,000"),
    "a cell in the last corner": (far_cell("XFD1048576"), "stray cell"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_no_table_or_is_past_a_limit_is_refused(scene, case):
    content, message = REFUSED[case]
    with pytest.raises(McituiError, match=message):
        scene.take(content)
    assert not scene.entries


def test_a_zip_bomb_is_refused_without_being_unpacked(scene, monkeypatch):
    monkeypatch.delattr(tables, "subprocess")
    bomb = zipped({"xl/worksheets/sheet1.xml": bytes(tables.MAX_BYTES + 1)})
    with pytest.raises(McituiError, match="Unpacked, it is over the limit of 50 MB"):
        scene.take(bomb)


def test_a_zip_bomb_that_understates_its_size_is_refused(scene):
    bomb = zipped({"xl/workbook.xml": bytes(tables.MAX_BYTES + 1)})
    true_size = (tables.MAX_BYTES + 1).to_bytes(4, "little")
    with pytest.raises(McituiError, match="damaged"):
        scene.take(bomb.replace(true_size, (100).to_bytes(4, "little")))


def test_a_huge_file_a_folder_and_a_missing_file_are_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(tables.MAX_BYTES + 1)
    causes = {"huge.csv": "50 MB", "": "a folder", "gone.csv": "No such file|not found|cannot find"}
    for name, message in causes.items():
        with pytest.raises(McituiError, match=message):
            intake.read_table(tmp_path / name)


def test_progress_is_told_only_of_long_work(tmp_path):
    steps = []
    for name, count in (("short.csv", 3), ("long.csv", 6_000)):
        (tmp_path / name).write_text("Tag,Color\n" + "4869,yellow\n" * count)
        intake.read_table(tmp_path / name, steps.append)
    assert steps == ["Reading long.csv", "Checking 6,001 rows of long.csv"]


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 6)):
        data[rng.randrange(8, len(data))] = rng.choice(b'\x00\xff\x7f09AZ<>",\n')
    return bytes(data[: rng.choice([None, None, None, rng.randrange(len(data))])])


def damaged_within(book, rng):
    """Past the archive's checksums, so that it is the sheet's parser that meets it."""
    with zipfile.ZipFile(BytesIO(book)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice([n for n in members if "sheet1" in n or "content.xml" in n or "shared" in n])
    return zipped(members | {name: damaged(members[name], rng)})


def read_or_refused(folder, content):
    """Any other exception fails the test."""
    scene = ListScenario(folder)
    try:
        planned = scene.take(content, skip_bad=True)
    except McituiError as error:
        assert str(error).isprintable()
    else:
        assert len(scene.incident.patients) == (0 if planned.refused else len(planned.new))


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_file_is_read_or_refused_and_prints_nothing(tmp_path, capfd, seed):
    rng = random.Random(seed)
    for content in (
        damaged(FORMS["XLSX"], rng),
        damaged(XLS.read_bytes(), rng),
        damaged_within(FORMS["XLSX"], rng),
        damaged_within(FORMS["ODS"], rng),
        *(damaged(CLEAN.encode(), rng) for _ in range(20)),
    ):
        read_or_refused(tmp_path, content)
    assert capfd.readouterr() == ("", "")


CELLS = st.one_of(
    st.text(max_size=8),
    st.text("0123456789:/.-,+ apmfTEZ", max_size=26),
    st.sampled_from([*ROWS[0], "arrived", "ama", "morgue", "U1", "0001-01-01T00:00+23:59"]),
    st.just(""),
)
FIELDS = st.lists(st.sampled_from(PATIENT_HEADINGS.fields), min_size=3, max_size=3)


@settings(max_examples=300)
@given(FIELDS, st.lists(st.lists(CELLS, min_size=3, max_size=3), max_size=4))
def test_any_cells_under_any_headings_are_read_or_refused(tmp_path, fields, rows):
    read_or_refused(tmp_path, as_csv([fields, *rows]).encode(errors="replace"))
