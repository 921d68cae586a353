import pytest

from mcitui.common import settings
from mcitui.parser.result import AmbiguousInput, Reading
from mcitui.plans import loader
from mcitui.session import IncidentSession


async def test_a_refusal_to_close_names_every_kind_of_thing_that_is_open(laptop):
    async with laptop("/estimate 9", "101 r > m1 uihc", "102 y", "103 g", "104 y > pov") as it:
        await it.type("/close")
        for open_item in (
            "2 still on scene (102, 103)",
            "104 left with no destination",
            "the size-up said 9, but 4 were found",
            "2 not confirmed at a hospital (101, 104)",
        ):
            assert open_item in it.text


@pytest.mark.parametrize(
    ("remark", "signed"),
    [
        ("mother signed by phone", True),
        ("Guardian has signed", True),
        ("dad hasn't signed", False),
        ("mom is on her way, signed himself", False),
        ("called mom and he signed", False),
    ],
)
async def test_a_minors_refusal_warns_unless_a_parent_has_signed(laptop, remark, signed):
    async with laptop(f'112 g 16m "{remark}"') as it:
        await it.type("/release 112 ama")
        assert ("signed for by a parent or guardian" in it.text) == signed
        assert ("check that a parent or guardian has signed" in it.text) != signed


async def test_a_line_that_only_became_a_note_says_so(laptop):
    async with laptop() as it:
        await it.type("wind is picking up")
        assert "only a note in the log" in it.text
        await it.type("/log wind has dropped")
        assert "only a note in the log" not in it.text


async def test_the_alerts_that_do_not_fit_are_on_the_pane_that_the_line_names(laptop):
    async with laptop("/estimate 30", "101 r +decon", "102 y > pov", "103") as it:
        assert "No destination for 102 · " in it.row_with("more on F4")
        await it.press("f4")
        assert "short for the size-up of 30" in it.text


async def test_a_unit_of_several_words_is_completed_as_it_was_named(laptop):
    async with laptop("4869 g", "/unit School Bus 12", "/unit Medic 12") as it:
        await it.press(*"4869 > school b", "tab", *"mare", "tab")
        assert it.entry == "4869 > School Bus 12 MMH "
        await it.press("escape")
        await it.type("/send 4869")
        assert "School Bus 12, Medic 12" in it.text
        await it.press(*"med", "right", "enter")
        assert it.incident.find("4869").unit == "MEDIC12"


async def test_a_plans_own_flag_has_a_box_in_both_patient_forms(laptop, tmp_path):
    settings.plans_folder().mkdir(parents=True)
    text = 'id = "elk"\nname = "Elk"\nflags = [{ key = "stemi", name = "Heart attack" }]\n'
    (settings.plans_folder() / "elk.toml").write_text(text)
    IncidentSession.create(tmp_path / "elk.json", loader.load("elk")).close()
    async with laptop(path=tmp_path / "elk.json") as it:
        await it.type("/patient")
        await it.press(*"4869")
        await it.click("Heart attack")
        await it.press("enter")
        assert set(it.incident.find("4869").flags) == {"stemi"}
        await it.type("/edit 4869")
        await it.press("up")
        assert it.row_with("Heart attack").startswith("> Heart attack [x]")
        await it.press(" ", "enter")
        assert not it.incident.find("4869").flags


async def test_every_answer_to_a_long_question_can_be_read_whole(laptop):
    readings = [Reading(f"{'many words ' * 9}end {n}", f"/log answer {n}") for n in range(1, 10)]
    async with laptop("101 r") as it:
        it.app.controller.refuse("a line", AmbiguousInput("Which?", readings))
        await it.press("f2")
        first_page = it.text
        assert "PgDn shows the other" in it.rows[-1]
        await it.press("pagedown")
        assert all(f"end {number}" in first_page + it.text for number in range(1, 10))
        await it.type("9")
        assert "Saved 1400: log: answer 9" in it.text
