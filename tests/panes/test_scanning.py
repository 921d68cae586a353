"""A burst from a scanner is one piece of input."""

import pytest

from tests.parser.test_drivers_license import card
from tests.scenario import tags

FRAMES = ["{}\r", "{}\n", "{}\r\n", "{}\t", "\x02{}\x03", "\x02{}\x03\r", "\t{}\t", "]C0{}\r", "{}"]
OTHER_BARCODES = [
    "http://county.example/mci?tag=7301\r",
    '{"tag":"7301","triage":"green"}\r',
    "7301^GREEN^52^M\r",
    "7301\tGREEN\tLee Park\t52\r",
    "TAG:7301\nNAME:Lee Park\nAGE:52\n",
    "7301\rLee Park\r52\rGREEN\r",
    "WIFI:S:Engine;T:WPA;P:secret;;",
    "G 7301002\r",
    "0100312345\x1d10AB77\r",
]


def lines(it):
    return [entry.line for entry in it.app.controller.session.file.entries]


@pytest.mark.parametrize("frame", FRAMES, ids=repr)
async def test_a_tag_is_recorded_whatever_frames_it_and_a_half_typed_line_survives(laptop, frame):
    async with laptop() as it:
        await it.scan(frame.format("7301"))
        await it.scan(frame.format("KC7302"))
        await it.type("y 52m")
        for number, half in enumerate(["73", "7309 g wrist ", "7309 > "]):
            await it.press(*half)
            await it.scan(frame.format(8000 + number))
            assert it.entry == half
            await it.press("ctrl+u")
        assert tags(it) == ["7301", "KC7302", "8000", "8001", "8002"]
        assert it.incident.find("KC7302").category == "yellow"


async def test_tags_parted_by_tabs_in_one_burst_stay_apart(laptop):
    async with laptop() as it:
        await it.scan("7301\t7302\t7303")
        assert tags(it) == ["7301", "7302", "7303"]


async def test_details_half_typed_for_one_scan_do_not_go_to_the_next(laptop):
    async with laptop() as it:
        await it.scan("7301\r")
        await it.press(*"r 52m")
        await it.scan("7302\r")
        await it.press("enter")
        assert [patient.category for patient in it.incident.patients] == ["red", "untriaged"]


async def test_another_barcode_is_refused_once_and_changes_nothing(laptop):
    async with laptop() as it:
        await it.scan("7300\r")
        for barcode in OTHER_BARCODES:
            await it.scan(barcode)
            assert "barcode is not a" in it.text, barcode
            assert lines(it) == ["7300"], barcode
            assert not it.app.controller.input_line.deferred, barcode
            await it.press("ctrl+u")


async def test_a_half_typed_line_survives_any_other_barcode(laptop):
    async with laptop() as it:
        await it.press(*"7400 r ches")
        for barcode in [*OTHER_BARCODES, card()]:
            await it.scan(barcode)
            assert (it.entry, lines(it)) == ("7400 r ches", []), barcode


async def test_the_tag_in_a_web_address_is_offered_and_takes_details(laptop):
    async with laptop() as it:
        await it.scan("https://county.example/p/7301\r")
        assert "it holds 7301" in it.text
        await it.type("r 52m")
        assert lines(it) == ["7301 r 52m"]


async def test_a_barcode_is_never_details_of_the_patient_before(laptop):
    async with laptop("7301 g") as it:
        await it.scan("7301\r")
        await it.scan("RED\r")
        assert it.incident.find("7301").category == "green"


@pytest.mark.parametrize("line_end", ["\n", "\r", ""], ids=["LF", "Enter", "none"])
async def test_a_license_fills_the_scanned_patient_in_one_entry(laptop, line_end):
    async with laptop() as it:
        await it.scan("7301\r")
        await it.scan(card(line_end))
        await it.type("y")
        patient = it.incident.find("7301")
        assert (patient.name, patient.profile, patient.category) == ("Lee Park", "52 M", "yellow")
        assert lines(it)[1:-1] == ['7301 name="Lee Park" age=52 sex=M']
        assert "MAPLE" not in it.app.controller.session.file.path.read_text()


async def test_a_license_fills_the_patient_whose_row_is_picked(laptop):
    async with laptop("7301 y") as it:
        await it.press("down")
        await it.scan(card())
        assert it.incident.find("7301").name == "Lee Park"


@pytest.mark.parametrize("scanned", [True, False])
async def test_with_nobody_selected_a_license_asks_whose_it_is(laptop, scanned):
    async with laptop("7301 y", "7302 g") as it:
        await it.scan(card())
        assert "Which patient is Lee Park?" in it.text
        await (it.scan("7301\r") if scanned else it.type("7301"))
        assert [patient.name for patient in it.incident.patients] == ["Lee Park", ""]


@pytest.mark.parametrize("recorded", ["7301 y 6m", "7301 y 50f", '7301 y name="Ana Ruiz"'])
async def test_a_license_that_contradicts_the_record_is_asked_about(laptop, recorded):
    async with laptop(recorded) as it:
        await it.scan("7301\r")
        await it.scan(card())
        assert "7301 is recorded as" in it.text
        assert it.incident.find("7301").name != "Lee Park"
        await it.press("enter")
        assert it.incident.find("7301").name == "Lee Park"


async def test_a_scan_goes_into_a_form_only_where_the_form_wants_a_tag(laptop):
    async with laptop("7301 y") as it:
        await it.type("/log")
        await it.press(*"Road clo")
        await it.scan("7302\r")
        await it.type("sed", "/retag 7301")
        await it.scan("7303\r")
        assert tags(it) == ["7303", "7302"]
        assert "Road closed" in lines(it)[-2]


async def test_a_scan_right_after_a_typed_key_is_still_apart_from_it(laptop):
    async with laptop() as it:
        await it.press(*"7400 r 3", gap=0.05)
        await it.press("K", gap=0.05)
        await it.press(*"C7301", "enter", gap=0.001)
        await it.until("Saved")
        assert (tags(it), it.entry) == (["KC7301"], "7400 r 3")


async def test_a_typed_tag_does_not_join_one_that_a_barcode_offered(laptop):
    async with laptop() as it:
        await it.scan('{"tag": "7301"}\r')
        await it.type("730 r")
        assert tags(it) == ["730"]


async def test_a_whole_load_can_be_scanned_into_the_send_form(laptop):
    async with laptop("7301 g", "7302 g") as it:
        await it.type("/send")
        await it.scan("7301\r")
        await it.scan("7302\r")
        await it.press("tab")
        await it.type("bus1")
        assert [patient.unit for patient in it.incident.patients] == ["BUS1", "BUS1"]
