"""What another laptop changes while this one's user is reading or filling in a form."""

import pytest

from mcitui.incident import Incident
from mcitui.panes.one_key import READING_SECONDS
from mcitui.parser.entry_builder import EntryBuilder
from tests.scenario import ZONE


async def test_two_additions_to_a_complaint_both_stand(laptop):
    async with laptop("101 r 30f chest") as it:
        await it.type("/edit 101")
        await it.press("tab", "tab", "tab", *" wound")
        await it.hear("101 r abdomen rigid")
        await it.press("enter")
        assert "Another laptop just changed the complaint" in it.text
        assert it.incident.find("101").complaint == "chest; abdomen rigid"
        await it.press("enter")
        assert it.incident.find("101").complaint == "chest wound; abdomen rigid"


async def test_a_change_to_another_field_is_kept_without_a_word(laptop):
    async with laptop("101 y 30f chest") as it:
        await it.type("/edit 101")
        await it.press("tab", *"31")
        await it.hear("101 r abdomen rigid", "102 g")
        await it.press("enter")
        patient = it.incident.find("101")
        assert (patient.age, patient.category, patient.complaint[-5:]) == (31, "red", "rigid")


@pytest.mark.parametrize(
    ("opened", "theirs", "unrelated"),
    [
        ("/beds UIHC 3 5 10", "/beds UIHC 0 1 2", "/beds STL 1 1 1"),
        ("/crew M1 als phone=1", "/crew M1 phone=2", "/unit M2 bls"),
        ("/set staging North", "/set staging South", "/set hazards Ice"),
        ("/estimate 9", "/estimate 30", "/log Ice"),
        ("/send 101 M1 UIHC", "/release 101 ama", "102 g"),
    ],
)
async def test_any_form_says_that_its_subject_changed(laptop, opened, theirs, unrelated):
    async with laptop("101 y", "/unit M1 bls") as it:
        it.app.controller.open_form(opened)
        await it.hear(theirs, unrelated)
        await it.press("enter")
        assert f'Triage entered "{theirs}"' in it.text
        assert len(it.incident.ledger.entries) == 4
        await it.press("enter")
        assert "While this form was open" not in it.text


async def test_ctrl_n_waits_until_a_changed_load_could_have_been_read(laptop):
    async with laptop("201 r", "202 r", "/unit m1 als") as it:
        await it.hear("201 y")
        await it.press("ctrl+n")
        assert "Not sent: the next load just changed" in it.text
        assert not any(patient.legs for patient in it.incident.patients)
        it.read_for(READING_SECONDS)
        await it.press("ctrl+n")
        assert it.incident.find("202").unit == "M1"


async def test_news_that_leaves_the_load_alone_does_not_hold_it_up(laptop):
    async with laptop("201 r", "/unit m1 als") as it:
        await it.hear("202 g")
        await it.press("ctrl+n")
        assert it.incident.find("201").unit == "M1"


async def test_a_pick_follows_its_patient_into_another_part_of_the_tally(laptop):
    async with laptop("201 r", "202 r") as it:
        await it.press("tab")
        await it.hear("201 > m1 uihc")
        await it.press("enter")
        assert "Correct 201" in it.text


async def test_enter_does_not_act_on_a_row_that_took_the_place_of_the_picked_one(laptop):
    async with laptop("201 b", "202 b") as it:
        await it.press("f9", "tab")
        await it.hear("/morgue 201")
        await it.press("enter")
        assert it.incident.find("202").status == "on_scene"
        assert "Nothing done" in it.text


async def test_a_disagreement_is_answered_with_one_key_and_typing_is_kept(laptop):
    async with laptop("101 g 30f") as it:
        session = it.app.controller.session
        apart = Incident(session.file.header, session.file.entries)
        theirs = EntryBuilder(apart, "b2", "Triage", ZONE).parse("101 y", session.now())
        await it.type("101 r")
        session.merge_entries([theirs.entry])
        await it.press(*"102 y", "ctrl+r")
        assert "Ctrl+Y" in it.text
        assert it.incident.find("101").category == "red"
        it.read_for(READING_SECONDS)
        await it.press("ctrl+r")
        assert (it.incident.find("101").category, it.entry) == ("yellow", "102 y")
        assert "Ctrl+Y" not in it.text
