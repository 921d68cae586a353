import re
from datetime import timedelta

import pytest
import typst
from msgspec.structs import replace
from pypdf import PdfReader

from mcitui.output import fonts
from mcitui.worksheets.sheet import Chart, Column, Field, Fields, Prose, Series, Table
from tests.output.samples import (
    DRILL,
    REAL,
    START,
    log,
    notes,
    page_texts,
    saved,
    sheet,
    summary,
    table,
    tag,
    tracking,
)


def pages(folder, *forms, **options):
    return page_texts(saved(folder, "pdf", *forms, **options))


def on_the_paper(pdf, letter):
    """How many of the letter are in runs that start and end inside the margins."""
    count = 0
    for page in PdfReader(pdf).pages:

        def visit(text, cm, tm, font, size, box=page.mediabox):
            nonlocal count
            x, y = tm[4] * cm[0] + cm[4], tm[5] * cm[3] + cm[5]
            least_width = text.count(letter) * size * 0.4
            if 30 <= x <= box.width - 30 - least_width and 20 <= y <= box.height - 20:
                count += text.count(letter)

        page.extract_text(visitor_text=visit)
    return count


def test_every_page_has_the_incident_the_time_its_number_and_drill(tmp_path):
    texts = pages(tmp_path, tracking(50), summary(), log(*["x"] * 30), letterhead=DRILL)
    assert len(texts) >= 5
    for number, text in enumerate(texts, 1):
        for part in ("I-80 bus", "03/07/2026 1602", f"Page {number} of {len(texts)}", "DRILL"):
            assert part in text


def test_a_real_incident_never_says_drill(tmp_path):
    assert "DRILL" not in "".join(pages(tmp_path, tracking(1), log()))


def test_each_form_starts_a_page_of_its_shape_and_has_a_bookmark(tmp_path):
    pdf = PdfReader(saved(tmp_path, "pdf", tracking(1), notes(), log(), paper="a4"))
    marks = [(mark.title, pdf.get_destination_page_number(mark)) for mark in pdf.outline]
    assert marks == [("Tracking", 0), ("Notes", 1), ("Activity Log (ICS 214): Transport Leader", 2)]
    assert [round(page.mediabox.width) for page in pdf.pages] == [842, 595, 595]


def test_every_tag_is_there_whole_under_repeated_headings(tmp_path):
    texts = pages(tmp_path, tracking(120))
    assert re.findall(r"AV-\d+", "\n".join(texts)) == [tag(i) for i in range(120)]
    assert all("Destination" in text for text in texts)


def test_a_tag_in_running_text_is_not_broken_at_its_hyphen(tmp_path):
    tags = [tag(i) for i in range(60)]
    line = " ".join(f"{'i' * (i % 7)} {each}" for i, each in enumerate(tags))
    texts = pages(tmp_path, notes(line), sheet(Prose("", [line])), log(line))
    assert re.findall(r"AV-\d+", "\n".join(texts)) == tags * 3


PLACES = {
    "note": notes,
    "crowded row": lambda text: sheet(table([Column("c")] * 16, [text, *["1234567"] * 15])),
    "value": lambda text: sheet(Fields("", [Field("Note", text)])),
    "label": lambda text: sheet(Fields("", [Field(text, "")])),
    "paragraph": lambda text: sheet(Prose("", [text])),
    "activity": lambda text: log(*["x"] * 20, text),
    "resource": lambda text: log(resources=[(text, "", "")]),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("text", ["Q" * 2000, "QQQQ " * 500], ids=["word", "words"])
def test_long_text_is_all_on_the_paper(tmp_path, place, text):
    assert on_the_paper(saved(tmp_path, "pdf", PLACES[place](text)), "Q") == 2000


def test_a_very_long_incident_name_is_on_the_paper_in_full(tmp_path):
    letterhead = replace(REAL, incident="Q" * 2000)
    assert on_the_paper(saved(tmp_path, "pdf", notes(), letterhead=letterhead), "Q") == 2000
    assert on_the_paper(saved(tmp_path, "pdf", log(incident="Q" * 2000)), "Q") >= 2000


def test_typed_text_is_only_text(tmp_path):
    typed = '#panic() [/] *a* $x$ <b> @c \\ "q" // d -- Nguyễn'
    forms = (notes(typed + "\x1b[31m\ud800"), log(typed))
    first, second = pages(tmp_path, *forms, letterhead=replace(REAL, incident=typed))
    assert (first.count(typed), second.count(typed)) == (2, 1)


@pytest.fixture
def no_system_fonts(monkeypatch):
    embedded = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(fonts, "_installed", lambda: embedded)


def test_a_character_with_no_font_is_given_by_its_code_and_explained(tmp_path, no_system_fonts):
    [text] = pages(tmp_path, notes("Nguyễn 张"))
    assert "Nguyễn [U+5F20]" in text
    assert "has no font for" in text
    assert "U+" not in pages(tmp_path, notes("Nguyễn"))[0]


def test_coverage_tells_which_scripts_will_print(no_system_fonts):
    assert fonts.coverage() == {"accented Latin": True, "Arabic": True, "CJK": False}


def test_paper_has_only_its_own_columns(tmp_path):
    kinds = ("screen", "paper", "spreadsheet")
    [text] = pages(tmp_path, sheet(table([Column("c", only=each) for each in kinds], kinds)))
    assert [each for each in kinds if each in text] == ["paper"]


def test_a_table_can_ask_for_a_new_page_and_for_rows_to_write_in(tmp_path):
    own_page = table([Column("Tag")], new_page=True)
    assert len(pages(tmp_path, sheet(own_page, own_page))) == 2
    assert len(pages(tmp_path, sheet(table([Column("Tag")], blank_rows=40)))) == 2


def test_empty_blocks_print(tmp_path):
    zero = [Series("Red", [0])]
    charts = [Chart("", kind, ["1400"], zero) for kind in ("steps", "bars")]
    empties = [Chart("", "steps", [], []), Table("", [], []), Fields("", []), Prose("", [])]
    first, _ = pages(tmp_path, sheet(table([Column("Tag")]), *charts, *empties), sheet())
    assert (first.count("None recorded."), first.count("1400")) == (2, 2)


def test_the_ics_214_has_24_activities_then_36_a_page(tmp_path):
    texts = pages(tmp_path, log(*(f"Step {n}." for n in range(61))))
    assert [len(re.findall(r"Step \d+\.", text)) for text in texts] == [24, 36, 1]
    assert re.findall(r"\b(\d)\. [A-Z]", texts[0]) == list("12345678")
    for number, text in enumerate(texts[1:], 2):
        assert re.findall(r"\b(\d)\. [A-Z]", text) == list("1278")
        assert f"ICS 214, Page {number}" in text
        assert "K. Berg" in text


def test_resources_past_the_eighth_are_carried_on(tmp_path):
    texts = pages(tmp_path, log(resources=[(f"Medic {n}", "", "") for n in range(40)]))
    assert [text.count("Medic") for text in texts] == [8, 22, 10]


def test_rows_carry_the_date_only_when_the_period_spans_days(tmp_path):
    overnight = log("Began", end=START + timedelta(hours=12))
    one_day, two_days = pages(tmp_path, log("Began"), overnight)
    assert "\n1402 Began" in one_day
    assert "03/07/2026 1402 Began" in two_days


def test_a_blank_ics_214_has_no_dates_in_it(tmp_path):
    [text] = pages(tmp_path, log(start=None, end=None, prepared=None))
    assert "Date From:" in text
    assert text.count("2026") == text.count("Printed 03/07/2026") == 1
