import pytest

from mcitui import store
from tests.scenario import tags


async def test_the_preview_says_what_enter_will_do_and_records_nothing(laptop):
    async with laptop("4869 r 34f") as it:
        await it.press(*"4869 > m12")
        assert "Enter: RED 4869 (34 F) in M12 to UIHC: trauma center" in it.text
        assert it.incident.find("4869").unit is None
        await it.press("enter")
        assert it.rows[-2].startswith("   Saved 1400: RED 4869")
        assert len(store.read(it.app.controller.session.file.path).entries) == 2


async def test_a_refused_line_stays_to_be_fixed(laptop):
    async with laptop("4869 r") as it:
        await it.type("4869 > m12 uich")
        assert it.entry == "4869 > m12 uich"
        assert 'Not recorded. "uich"' in it.text
        await it.press("backspace", "backspace", "h", "c", "enter")
        assert it.incident.find("4869").destination == "UIHC"


async def test_a_doubt_is_answered_with_a_final_mark(laptop):
    async with laptop() as it:
        await it.scan("4869 black eye\r!\r")
        assert it.incident.counts["black"] == 1


@pytest.mark.parametrize("end", ["\r", "\n", "\r\n"])
async def test_a_burst_keeps_every_line_apart_and_in_order(laptop, end):
    async with laptop() as it:
        await it.scan("".join(f"{tag} r{end}" for tag in range(5000, 5040)))
        assert tags(it) == [str(tag) for tag in range(5000, 5040)]


@pytest.mark.parametrize("bad", ["/estimate many", "/unit", "/unod", "/ambulance"])
async def test_a_bad_line_in_a_burst_is_kept_and_the_rest_are_recorded(laptop, bad):
    async with laptop() as it:
        await it.scan(f"4869 r\r{bad}\r4871 y\r4872 g\r")
        assert tags(it) == ["4869", "4871", "4872"]
        assert not it.incident.units
        await it.until("> /undo" if bad == "/unod" else f"> {bad}")


async def test_a_tag_scanned_after_a_refused_line_is_not_joined_to_it(laptop):
    async with laptop() as it:
        await it.type("/estimate many")
        await it.scan("5120\r")
        assert tags(it) == ["5120"]
        await it.until("> /estimate many")


@pytest.mark.parametrize("line", ["5120 r 34f", "5120", "? r", "@1355 5120", "/patient 5120"])
async def test_a_new_line_typed_without_noticing_a_refusal_is_not_joined_to_it(laptop, line):
    async with laptop() as it:
        await it.type("/estimate many", line)
        assert (len(tags(it)), len(it.incident.ledger.entries)) == (1, 1)
        await it.until("> /estimate many")


async def test_a_scan_that_cuts_in_on_a_half_typed_line_is_a_patient_of_its_own(laptop):
    async with laptop() as it:
        await it.press(*"700 r 30m che")
        await it.scan("701\r")
        assert tags(it) == ["701"]
        await it.until("> 700 r 30m che")
        await it.type("st")
        assert it.incident.find("700").complaint == "chest"


async def test_a_hiccup_within_a_scan_does_not_split_the_tag(laptop):
    async with laptop() as it:
        await it.scan("1023\x004\r")
        assert tags(it) == ["10234"]


async def test_a_scan_finishes_a_line_that_is_waiting_for_a_tag(laptop):
    async with laptop("4869 r") as it:
        await it.press(*"/retag 4869 ")
        await it.scan("5120\r")
        assert tags(it) == ["5120"]


async def test_a_paste_records_whole_lines_and_keeps_the_rest(laptop):
    async with laptop() as it:
        await it.paste("4869 r\r\nnonsense\n4870 y \x1b[31mleg\n4871 g")
        assert tags(it) == ["4869", "4870"]
        assert it.incident.find("4870").complaint == "leg"
        assert it.entry == "4871 g"
        assert "1 more line NOT RECORDED" in it.text
        await it.press("enter")
        await it.until("> nonsense")


async def test_ctrl_z_undoes_one_entry_at_once_even_if_it_is_held(laptop):
    async with laptop("4869 r", "4870 y") as it:
        await it.press("ctrl+z", "ctrl+z", "ctrl+z", gap=0.03)
        assert tags(it) == ["4869"]
        assert "undo of" in it.text


@pytest.mark.parametrize("keys", [[*"4870 y"], [*"4870 orange", "enter"], [*"nonsense", "enter"]])
async def test_ctrl_z_drops_a_line_that_is_not_recorded_and_spares_the_entry_before(laptop, keys):
    async with laptop("4869 r") as it:
        await it.press(*keys, "ctrl+z")
        assert (tags(it), it.entry) == (["4869"], "")
        assert "Cleared, not recorded" in it.text


async def test_ctrl_z_undoes_the_last_entry_though_an_older_question_waits(laptop):
    async with laptop() as it:
        await it.type("4869 orange", "4870 y")
        await it.press("ctrl+z")
        assert tags(it) == []
        assert "Not recorded yet: 4869 orange" in it.text


async def test_enter_by_hand_after_bunched_keys_is_not_held_as_a_scan(laptop):
    async with laptop() as it:
        await it.press(*"4869 R > A1", gap=0.001)
        await it.press("enter", gap=0.1)
        assert it.app.router.scanner.due is None
        assert tags(it) == ["4869"]


@pytest.mark.parametrize("line", ["5120,5121 g", "5 g", "red 5120"])
async def test_any_new_line_stays_apart_from_a_refused_one_and_from_one_that_came_back(
    laptop, line
):
    async with laptop() as it:
        await it.type("/estimate many", line)
        tallied = tags(it)
        assert tallied == [word for word in line.replace(",", " ").split() if word.isdigit()]
        await it.until("> /estimate many")
        await it.type("77")
        assert tags(it) == [*tallied, "77"]
        await it.until("> /estimate many")


async def test_an_arrow_key_keeps_a_refused_line_to_be_finished(laptop):
    async with laptop("4869 r") as it:
        await it.type("/history 486")
        await it.press("right", "9", "enter")
        assert (tags(it), it.app.controller.selection.about) == (["4869"], "4869")


@pytest.mark.parametrize("typed", ["1", "y", "ok"])
async def test_even_one_key_replaces_a_refused_line_and_the_line_is_not_lost(laptop, typed):
    async with laptop("4869 r") as it:
        await it.type("/divert nowhere")
        await it.press(*typed)
        assert it.entry == typed
        await it.press("escape")
        await it.until("> /divert nowhere")


@pytest.mark.parametrize(
    ("again", "waiting"), [("4869 > m12 uihc", []), ("4870 > m12 uihc", ["4869 > m12 uich"])]
)
async def test_a_refused_line_typed_again_correctly_does_not_come_back(laptop, again, waiting):
    async with laptop("4869 r", "4870 r") as it:
        await it.type("4869 > m12 uich", again)
        assert list(filter(None, [it.entry, *it.app.controller.input_line.deferred])) == waiting


async def test_a_number_meant_for_a_question_that_never_came_is_not_a_patient(laptop):
    async with laptop("4869 r") as it:
        await it.type("/divert nowhere", "1")
        await it.until("> /divert nowhere")
        assert len(it.incident.ledger.entries) == 1
        assert "No question is waiting for 1" in it.text
        assert '"nowhere" is not a hospital' in it.text


async def test_an_answer_shows_though_a_refused_line_comes_back(laptop):
    async with laptop("4869 r") as it:
        await it.type("/divert nowhere", "how many total")
        await it.until("> /divert nowhere")
        assert "1 in all, 0 transported: 1 RED" in it.text


async def test_a_close_that_must_wait_says_why_and_does_not_come_back(laptop):
    async with laptop("4869 r") as it:
        await it.type("close incident")
        assert "Not done. Not everyone is accounted for: RED 4869 is still on scene" in it.text
        assert (it.entry, list(it.app.controller.input_line.deferred)) == ("", [])


async def test_an_answer_that_later_lines_have_overtaken_waits_for_enter(laptop):
    async with laptop("4869 g", "/unit Bus 7 bus") as it:
        await it.type("bus 7 zorched", "4869 > bus7 mmh", "2")
        assert it.incident.units["BUS7"].status == "transporting"
        assert "not confirmed at the hospital" in it.text
        await it.press("enter")
        assert it.incident.units["BUS7"].status == "staged"


async def test_a_refused_line_does_not_stand_in_the_way_of_ctrl_n_or_tab(laptop):
    async with laptop("4869 r", "/unit m12 als") as it:
        await it.type("/estimate many")
        await it.press("ctrl+n")
        assert it.incident.find("4869").unit == "M12"
        await it.until("> /estimate many")
        await it.press("tab")
        assert it.app.view.picked.patient == "4869"
        await it.press("escape")
        await it.until("> /estimate many")


async def test_quitting_with_a_refused_line_says_why_it_did_not(laptop):
    async with laptop("4869 r", "4870", "4871 b") as it:
        await it.type("/open zz")
        await it.press("ctrl+q")
        assert 'STILL OPEN. Ctrl+Q again quits anyway. Not recorded: "/open zz"' in it.text
        await it.press("escape")
        assert "Ctrl+Q again" not in it.text


async def test_a_held_enter_records_once(laptop):
    async with laptop() as it:
        await it.press(*"? r")
        await it.press(*["enter"] * 9, gap=0.03)
        assert tags(it) == ["U1"]


async def test_tab_completes_commands_units_and_hospitals(laptop):
    async with laptop("4869 r", "/unit Medic 12 als") as it:
        await it.press(*"4869 > med", "tab", *"ui", "tab")
        assert it.entry == "4869 > Medic 12 UIHC "
        await it.press("escape", *"/dive", "tab", *"mar", "tab")
        assert it.entry.startswith("/divert ")


async def test_up_recalls_earlier_lines_and_what_escape_cleared(laptop):
    async with laptop("4869 r") as it:
        await it.type("/wave")
        await it.press(*"4870 y half", "escape")
        recalled = []
        for _ in range(3):
            await it.press("up")
            recalled.append(it.entry)
        assert recalled == ["4870 y half", "/wave", "4869 r"]


async def test_a_half_typed_line_outlasts_a_change_of_pane_and_a_resize(laptop):
    async with laptop() as it:
        await it.press(*"4869 r 3", "f3", "f9")
        await it.pilot.resize_terminal(160, 50)
        await it.press(*"4f", "enter")
        assert it.incident.find("4869").profile == "34 F"


async def test_the_keypad_types(laptop):
    async with laptop() as it:
        await it.press("1", "decimal", "decimal", "3", "enter", "divide", "subtract")
        assert (tags(it), it.entry) == (["1", "2", "3"], "/-")


@pytest.mark.parametrize("text", ["GSW [left leg]", "[/]", "[RED]", "#panic()", "Nguyễn", "李小龍"])
async def test_typed_text_is_only_ever_text(laptop, text):
    async with laptop() as it:
        await it.type(f'4869 r "{text}"', f"/log {text}", f"/set name {text}")
        assert text in it.row_with("4869 ")
        assert text in it.rows[0]
        await it.press("f8")
        assert any(row.startswith(f" 1400  {text}") for row in it.rows)


async def test_one_key_sends_the_load_that_is_shown_and_only_that(laptop):
    async with laptop("4869 r", "4870 r", "/unit m12 als", "/unit m14 als") as it:
        assert it.row_with("Ctrl+N sends").startswith("Next RED 4869 in M12 to UIHC")
        await it.press("ctrl+n", "ctrl+n")
        assert [each.unit for each in it.incident.patients] == ["M12", None]
        await it.press("4", "ctrl+n")
        assert it.incident.find("4870").unit is None


async def test_a_bus_is_offered_to_greens_while_a_red_waits_for_a_paramedic(laptop):
    async with laptop("4869 r", "4870 g", "/unit b1 bus") as it:
        assert it.row_with("Ctrl+N sends").startswith("Next GREEN 4870 in B1")
        await it.press("ctrl+n")
        await it.press("ctrl+n")
        assert it.entry == "4869 > "
        assert "Next, but needs ALS" in it.text


async def test_the_triage_helper_asks_one_question_at_a_time(laptop):
    async with laptop("4869 6y") as it:
        await it.type("/triage 4869")
        assert it.entry == "/triage 4869 jumpstart walk="
        assert "Can they walk?" in it.text
        await it.type("n")
        assert "How many breaths a minute?" in it.text
        await it.type("46")
        assert "Saved 1400: RED 4869" in it.text
        assert "over 45" in it.text


async def test_an_alert_never_takes_the_keyboard(laptop):
    async with laptop("4869 r", plan="nps") as it:
        await it.press(*"4870 y le")
        it.wait(16)
        await it.press("g")
        assert "1 reassessment due" in it.text
        assert it.entry == "4870 y leg"


async def test_quitting_with_a_line_unrecorded_asks_once_more(laptop):
    async with laptop() as it:
        await it.press(*"4869 r", "ctrl+q")
        assert "Ctrl+Q again" in it.text
        assert it.app.return_code is None
        await it.press("ctrl+q")
    assert it.app.return_code == 0


async def test_a_refused_line_that_comes_back_does_not_hide_that_the_next_was_saved(laptop):
    async with laptop() as it:
        await it.type("nonsense", "5120 r")
        await it.until("Earlier line")
        assert "Saved 1400: RED 5120" in it.text
