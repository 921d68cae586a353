import pytest

from mcitui.parser import COMMANDS
from mcitui.worksheets.handouts import blank_forms, briefing, key_card, transfer
from tests.output.sample_exports import finished_demo
from tests.output.samples import page_texts
from tests.scenario import Scenario
from tests.worksheets.papers import block, cells, eventful, export, fields, words


def test_a_transfer_form_is_filled_with_what_is_known_and_no_more():
    drill = eventful()
    [form] = transfer.sheets(drill.incident, drill.now, drill["0101"])
    filled = fields(form)
    assert (filled["Name"], filled["Triage"]) == ("Zelda Quist", "RED 1405")
    assert (filled["Unit"], filled["Destination"]) == ("M1", "Northgate General")
    assert filled["Allergies"] == filled["Arrived"] == filled["Signature"] == ""


def test_one_who_refused_gets_the_refusal_form(tmp_path):
    [pdf] = export(eventful(), tmp_path, "transfer")
    assert "Refusal of Care: 0106" in words(pdf)


def test_the_briefing_says_who_waits_and_what_is_open():
    drill = eventful()
    sheet = briefing.sheet(drill.incident, drill.now)
    assert fields(sheet)["YELLOW waiting"] == "0109 (since 1405)"
    assert fields(sheet)["Still to come"] == "1 ALS due 1410"
    assert ["Northgate General", "open", "1400", "2", "0", "1", "5"] in cells(block(sheet, "Hosp"))


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_each_handout_is_one_page(paper, tmp_path):
    drill = finished_demo()
    drill.type("/reopen", "100..199 r", "200..299 y", "300..399 g", "400", f"/log {'long ' * 300}")
    for sheet in ("briefing", "keys", "transfer", "refusal"):
        options = {"tag": "4861"} if sheet in ("transfer", "refusal") else {}
        [pdf] = export(drill, tmp_path, sheet, paper=paper, **options)
        assert len(page_texts(pdf)) == 1, sheet
    [pdf] = export(drill, tmp_path, "blanks", paper=paper)
    assert len(page_texts(pdf)) == len(blank_forms.forms(drill.incident, drill.now))
    assert "4861" not in words(pdf)


def test_the_key_card_has_every_command_and_its_lines_can_be_typed(tmp_path):
    drill = Scenario()
    said = words(*export(drill, tmp_path, "keys", format="csv"))
    assert all(f"/{name}" in said or f" {name}" in said for name in COMMANDS)
    drill.wait(5)
    drill.type(*key_card.PATIENT_LINES)
    assert drill["4869"].destination
