"""A line that could mean two things, here `/close` with fewer found than the size-up said."""

from contextlib import asynccontextmanager

import pytest

from tests.scenario import tags


@pytest.fixture
def asked(laptop):
    @asynccontextmanager
    async def opened():
        async with laptop("/estimate 4", "4869 g > m1 uihc") as it:
            await it.type("/close Scene clear")
            assert "Not recorded yet: /close Scene clear" in it.text
            assert "What about the other 3? 1 close" in it.text
            yield it

    return opened


async def test_a_number_and_enter_answer(asked):
    async with asked() as it:
        await it.press("1")
        assert "Enter: the incident is closed" in it.text
        await it.press("enter")
        assert it.incident.scene.closed.event.reason == "Scene clear"
        assert "Not recorded" not in it.text


async def test_typing_on_is_no_answer_and_the_question_waits(asked):
    async with asked() as it:
        await it.type("1 r", "12")
        await it.scan("1002\r")
        assert (tags(it), it.incident.scene.closed) == (["4869", "1", "12", "1002"], None)
        assert "Not recorded yet: /close" in it.text
        await it.type("2")
        assert "Still searching for 3" in it.text


@pytest.mark.parametrize("slip", ["3", "yes"])
async def test_what_is_none_of_the_numbers_records_nothing(asked, slip):
    async with asked() as it:
        await it.type(slip)
        assert "Answer with a number: 1 or 2" in it.text
        assert len(it.incident.ledger.entries) == 2


@pytest.mark.parametrize("keys", [["up"], ["escape", "up"]])
async def test_the_line_is_never_lost(asked, keys):
    async with asked() as it:
        await it.press(*keys)
        assert it.entry == "/close Scene clear"
        assert "Not recorded yet" not in it.text


async def test_escape_leaves_a_search_before_it_drops_the_question(asked):
    async with asked() as it:
        await it.type("/find 4869")
        await it.press("escape")
        assert "Waiting: 0" in it.text
        assert "Not recorded yet" in it.text


async def test_typing_the_same_line_again_queues_no_copy(asked):
    async with asked() as it:
        await it.type("/close Scene clear", "/close Scene clear")
        assert "NOT RECORDED" not in it.text


async def test_saying_one_of_the_answers_another_way_ends_the_question(asked):
    async with asked() as it:
        await it.type("/close Scene clear +all-found")
        assert it.incident.scene.closed
        assert "Not recorded yet" not in it.text


async def test_a_second_question_waits_its_turn_and_quitting_asks(asked):
    async with asked() as it:
        await it.type("/close Other remark", "2")
        await it.until("Not recorded yet: /close Scene clear")
        await it.press("ctrl+q")
        assert "Ctrl+Q again" in it.text


async def test_a_word_typed_on_a_picked_checklist_question_answers_it(laptop):
    async with laptop("4869 r", plan="san-benito") as it:
        await it.type("/review")
        await it.press("tab")
        await it.type("yes", "n", "4870 y")
        answers = [entry.line.split()[-1] for entry in it.incident.ledger.entries.values()]
        assert (answers[1:3], tags(it)) == (["yes", "n"], ["4869", "4870"])
        assert len({entry.line.split()[1] for entry in it.incident.ledger.entries.values()}) == 4


async def test_a_question_about_a_patient_is_answered_and_not_saved(laptop):
    async with laptop('4869 r name="Diego Paz" > m12 uihc') as it:
        await it.type("where is Diego")
        assert "en route to UIHC" in it.text
        assert "Saved" not in it.text
