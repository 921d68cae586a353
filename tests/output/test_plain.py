from rich.cells import cell_len

from mcitui.worksheets.sheet import Column
from tests.output.samples import DRILL, log, notes, saved, sheet, summary, table


def text(folder, *forms, **options):
    return saved(folder, "txt", *forms, **options).read_text(encoding="utf-8")


def test_columns_line_up_beside_wide_characters(tmp_path):
    form = sheet(table([Column("Name"), Column("Unit")], ["张偉", "M1"], ["Nguyễn", "M2"]))
    rows = text(tmp_path, form).splitlines()[-2:]
    assert [cell_len(row[: row.index("M")]) for row in rows] == [8, 8]


def test_long_text_wraps_and_none_is_lost(tmp_path):
    written = text(tmp_path, notes("Q" * 2000, "zebra " * 300, "张" * 500))
    assert max(map(cell_len, written.splitlines())) <= 100
    assert [written.count(each) for each in ("Q", "zebra", "张")] == [2000, 300, 500]


def test_markup_stays_and_escape_codes_go(tmp_path):
    assert "GSW [left leg] [/] red" in text(tmp_path, notes("GSW [left leg] [/] \x1b[31mred"))


def test_every_form_of_a_drill_is_marked_and_whole(tmp_path):
    written = text(tmp_path, summary(), log("Set up staging"), letterhead=DRILL)
    assert written.count("DRILL") == written.count("Printed 03/07/2026 1602") == 2
    for part in ("I-80 mile 220", "7 of 5", "All were moved.", "Hospital F", "Set up staging"):
        assert part in written
