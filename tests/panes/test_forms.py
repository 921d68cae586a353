import pytest

from mcitui.parser import COMMANDS


async def test_a_form_shows_the_line_that_would_do_the_same(laptop):
    async with laptop() as it:
        await it.type("/patient")
        await it.press(*"4869", "tab", "r", "tab", *"34", "tab", "f", "tab", *"rr > 30")
        assert '> 4869 r 34f "rr > 30"' in it.text
        await it.press("enter")
        assert it.incident.find("4869").complaint == "rr > 30"


async def test_a_wrong_field_is_marked_in_place_and_the_rest_is_kept(laptop):
    async with laptop() as it:
        await it.type("/request")
        await it.press(*"five", "tab", *"als", "tab", *"15", "enter")
        at_fault = it.rows.index(next(row for row in it.rows if row.startswith("> How many")))
        assert '"five"' in it.rows[at_fault + 1]
        await it.press("ctrl+u", "5", "enter")
        request = it.incident.requests[0]
        assert (request.count, request.what, request.due.minute) == (5, "als", 15)


async def test_a_form_left_by_escape_comes_back_as_a_line(laptop):
    async with laptop() as it:
        await it.type("/unit")
        await it.press(*"m12", "tab", *"als", "escape", "up", "enter")
        assert it.incident.units["M12"].kind == "als"


async def test_a_patient_is_corrected_from_their_row(laptop):
    async with laptop('4869 r 34f chest name="Ana Ruiz" > m12 uihc', "4870 y") as it:
        await it.press("tab", "down", "enter", "tab", *"43", "tab", "tab", *" wound")
        await it.press("tab", "tab", *"stl", "enter")
        patient = it.incident.find("4869")
        assert (patient.age, patient.complaint, patient.destination) == (43, "chest wound", "STL")
        assert (patient.name, patient.unit, len(patient.assessments)) == ("Ana Ruiz", "M12", 1)


async def test_a_log_line_is_corrected_from_the_log(laptop):
    async with laptop("/log Lz at the shcool") as it:
        it.wait(5)
        await it.press("f8", "tab", "enter", *"LZ at the school", "enter")
        assert it.row_with("LZ at the school.") == ">1400 LZ at the school."
        assert "shcool" not in it.text


async def test_any_entry_is_taken_back_from_the_list_of_lines(laptop):
    async with laptop("4869 r", "4870 y") as it:
        await it.press("f8", "f8", "tab", "down", "enter")
        assert 'entry "4869 r"' in it.text
        await it.press("enter")
        assert [each.tag for each in it.incident.patients] == ["4870"]


async def test_delete_strikes_an_old_line_from_the_log_once_enter_confirms(laptop):
    async with laptop("/log Wrong thing", "/log Right thing") as it:
        await it.press("f8", "tab", "down", "delete")
        assert "Wrong thing" in it.row_with("Enter:")
        await it.press("enter")
        assert [row.split()[1] for row in it.rows if row.startswith(" 1400")] == ["Right"]


async def test_a_bed_poll_is_typed_down_one_column(laptop):
    async with laptop() as it:
        await it.type("/poll", "3 5 10", "", "divert", "2 4")
        assert "Type three numbers" in it.text
        await it.type(" 8", "12 total")
        hospitals = list(it.incident.hospitals.values())
        polls = [each.poll and list(each.poll.beds.values()) for each in hospitals[:4]]
        assert polls == [[3, 5, 10], None, None, [2, 4, 8]]
        assert (hospitals[2].status, hospitals[4].poll.total) == ("divert", 12)


async def test_the_poll_has_a_row_for_each_hospital_but_no_collection_point(laptop):
    lines = ("/hospital a Alpha", "/hospital gym School +shelter", "/beds a 1 0 any")
    async with laptop(*lines, plan="generic") as it:
        await it.type("/poll")
        assert "Alpha e.g. 1 0 any" in it.text
        assert "School" not in it.text


async def test_a_form_that_cannot_be_saved_for_no_fault_of_a_field_says_how_to_go_on(laptop):
    async with laptop("4869 r") as it:
        await it.type("/end", "Scene clear")
        assert "Not saved. Not everyone is accounted for: RED 4869 is still on scene" in it.text
        await it.type("/close! Handed over")
        assert it.incident.scene.closed.event.reason == "Handed over"


async def test_a_poll_keeps_every_row_that_the_cursor_leaves(laptop):
    async with laptop() as it:
        await it.type("/poll")
        await it.press("2", "tab", "4", "tab", "6", "down", *"1,1,1", "escape")
        assert [each.poll.beds["red"] for each in it.incident.hospitals.values() if each.poll] == [
            2,
            1,
        ]


@pytest.mark.parametrize(
    ("word", "command"), [("ambulance", "/unit"), ("print", "/print"), ("undo", "/undo")]
)
async def test_the_palette_finds_an_action_by_a_plain_word(laptop, word, command):
    async with laptop() as it:
        await it.press("ctrl+p", *word)
        assert any(row[1:].startswith(f"{command} ") for row in it.rows[3:-6])


async def test_a_misspelt_command_records_nothing_without_a_second_enter(laptop):
    async with laptop("4869 r") as it:
        await it.type("/unod")
        assert (it.entry, len(it.incident.patients)) == ("/undo", 1)


async def test_every_command_that_takes_anything_has_a_form_that_fits_80_by_24(laptop):
    async with laptop("4869 r") as it:
        for command in (each for each in COMMANDS.values() if each.shown):
            it.app.controller.open_form(f"/{command.name}")
            for _ in it.app.controller.form.fields:
                await it.press("tab")
                label = it.app.controller.form.fields[it.app.controller.form.place].param.label
                here = next(row for row in it.rows if row.startswith("> "))
                assert label.split()[-1].lower() in here.lower()
            await it.press("escape")
