import pytest

from mcitui.errors import Refusal
from mcitui.intake import importer
from mcitui.rules.audit import problems
from mcitui.worksheets.sheet import Table, text_of
from tests.drill import tags
from tests.intake.lists import EXPECTED, HEADINGS, ROWS, at, tally

LIST = [HEADINGS, *ROWS]
UNTAGGED = [["Tag", "Color", "Age"], ["", "red", "30M"], ["", "red", "30M"], ["7", "green", ""]]
MOVES = ["Tag", "Unit", "Hospital", "Time left", "Arrived", "Status"]


def warnings(planned):
    return " ".join(map(str, planned.warnings))


def test_an_import_is_one_entry_that_undo_takes_back_and_can_be_made_again(desk):
    desk.take(LIST)
    assert len(desk.entries) == 1
    desk.type("/undo")
    assert tags(desk) == []
    desk.take(LIST)
    assert tally(desk.incident) == EXPECTED


@pytest.mark.parametrize("name", ["list.csv", "a copy.csv"])
def test_the_same_file_again_adds_nothing_even_of_rows_with_no_tag(desk, name):
    desk.take(UNTAGGED)
    again = desk.take(UNTAGGED, name)
    assert (again.events, again.summary) == ((), f"{name}: no new patients, 3 already held")
    assert tags(desk) == ["U1", "U2", "7"]


def test_rows_with_no_tag_come_again_after_an_undo_under_new_ids(desk):
    desk.take(UNTAGGED)
    desk.type("/undo")
    desk.take(UNTAGGED)
    assert tags(desk) == ["U3", "U4", "7"]


def test_a_list_that_has_grown_adds_only_its_new_rows(desk):
    desk.take(UNTAGGED)
    desk.take([*UNTAGGED, ["", "red", "30M"]])
    assert tags(desk) == ["U1", "U2", "7", "U3"]


def test_a_like_row_with_no_tag_in_another_list_is_another_person(desk):
    desk.take(UNTAGGED[:2], "north.csv")
    desk.take(UNTAGGED[:2] + UNTAGGED[3:], "south.csv")
    assert tags(desk) == ["U1", "U2", "7"]


def test_ids_follow_those_issued_here_and_those_in_the_list(desk):
    desk.type("? r")
    desk.take([["Tag", "Color"], ["", "red"], ["U5", "red"]])
    assert tags(desk) == ["U1", "U6", "U5"]


def test_a_bad_row_stops_everything_unless_it_is_skipped_and_may_come_once_mended(desk):
    rows = [*UNTAGGED, ["8", "purple", "x"]]
    assert desk.take(rows).summary == "list.csv: 1 bad row, so nothing is imported"
    assert not desk.entries
    assert desk.take(rows, skip_bad=True).summary == (
        "list.csv: 3 new patients (2 red, 1 green), 1 bad row left out"
    )
    desk.take([*UNTAGGED, ["8", "yellow", ""]])
    assert tags(desk) == ["U1", "U2", "7", "8"]


def test_one_tag_on_two_people_is_bad_but_one_person_twice_is_not(desk):
    rows = [["Tag", "Age", "Unit"], [1, "34F", ""], [1, "34", "M12"], [2, "9M", ""], [2, "70F", ""]]
    planned = desk.take(rows, skip_bad=True)
    assert [(bad.row, bad.column) for bad in planned.bad] == [(5, "Tag")]
    assert "also in row 4" in planned.bad[0].cause
    assert (desk["1"].profile, desk["1"].unit, desk["2"].profile) == ("34 F", "M12", "9 M")


@pytest.mark.parametrize("typed", ["4869 r 70f", "4869 r 34m", '4869 r name="Bo Li"'])
def test_a_tag_that_we_have_on_someone_else_is_bad(desk, typed):
    desk.type(typed)
    [bad] = desk.take(LIST).bad
    assert (bad.row, "already on" in bad.cause) == (2, True)


def test_another_lists_u1_is_not_taken_for_ours(desk):
    desk.type("? r 40m")
    assert "issued" in desk.take([["Tag", "Unit"], ["U1", "M12"]]).bad[0].cause
    desk.take([["Tag", "Unit", "Age"], ["U1", "M12", "40"]])
    assert desk["U1"].unit == "M12"


def test_a_row_fills_gaps_in_what_was_typed(desk):
    desk.type("4869", "0042 y 61m > a17 ?")
    assert desk.take(LIST).summary == "list.csv: 1 new patient (1 green), 2 filled in"
    assert tally(desk.incident) == EXPECTED | {"0042": (*EXPECTED["0042"][:-1], at(15, 0))}


def test_what_was_typed_stays_and_each_difference_is_told(desk):
    desk.type('4869 y 34f burns name="Ana Muñoz" > m12 mcr')
    before = tally(desk.incident)
    told = warnings(desk.take(LIST[:2]))
    assert tally(desk.incident) == before
    for text in ("as RED. Ours stays: YELLOW", "stays: burns", "as UIHC. Ours stays: Mercy CR"):
        assert text in told


def test_importing_again_does_not_take_back_later_corrections(desk):
    desk.take(LIST)
    desk.type('4869 age=43 complaint="" !', "/return 4869", "/retag 0042 5120", "4871 y")
    again = desk.take(LIST)
    assert (again.events, again.bad) == ((), [])


def test_a_colour_from_a_list_does_not_bring_back_someone_released(desk):
    desk.type("1", "/release 1 ama")
    assert "Ours stays: UNTRIAGED" in warnings(desk.take([["Tag", "Color"], [1, "green"]]))
    assert desk["1"].status == "released"


def test_the_last_digits_of_one_long_tag_mean_that_tag_and_of_two_are_bad(desk):
    desk.type("E10004869 r", "E10000042 y", "E20000042 y")
    planned = desk.take(LIST, skip_bad=True)
    assert "4869 is taken to be E10004869" in warnings(planned)
    assert desk["E10004869"].name == "Ana Muñoz"
    assert "could be E10000042 or E20000042" in planned.bad[0].cause


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["M12", "UIHC", "", "", ""], ("en_route", "UIHC", None)),
        (["", "", "1402", "", ""], ("en_route", None, at(14, 2))),
        (["", "UIHC", "", "", "Transported"], ("en_route", "UIHC", None)),
        (["", "UIHC", "", "", ""], ("on_scene", "UIHC", None)),
        (["M12", "UIHC", "1402", "1420", ""], ("arrived", "UIHC", at(14, 2))),
        (["M12", "UIHC", "1420", "1402", ""], ("arrived", "UIHC", at(14, 20))),
        (["M12", "UIHC", "", "1420", ""], ("arrived", "UIHC", None)),
        (["", "UIHC", "", "yes", ""], ("arrived", "UIHC", None)),
        (["", "AMA", "", "", ""], ("released", None, None)),
        (["", "Morgue", "", "", ""], ("morgue", None, None)),
    ],
)
def test_a_patient_is_where_the_row_says_and_no_time_is_invented(desk, cells, expected):
    desk.take([MOVES, ["1", *cells]])
    assert (desk["1"].status, desk["1"].destination, desk["1"].left_scene) == expected
    assert len(desk["1"].legs) <= 1


@pytest.mark.parametrize("status", ["on scene", "refused"])
def test_a_row_that_puts_someone_in_two_places_is_bad(desk, status):
    [bad] = desk.take([MOVES, ["1", "M12", "UIHC", "1402", "", status]]).bad
    assert bad.column == "Status"


def test_those_who_left_together_are_one_load(desk):
    desk.take([MOVES, *([n, "M12", "UIHC", t] for n, t in enumerate(("1402", "1403", "1440"), 1))])
    assert [len(trip.riders) for trip in desk.incident.units["M12"].trips] == [2, 1]


def test_an_unknown_hospital_is_kept_as_written_and_is_a_problem(desk):
    planned = desk.take([MOVES, ["1", "M12", "St. Elsewhere"]])
    assert desk["1"].destination == "St. Elsewhere"
    assert '"St. Elsewhere" is not a known hospital' in warnings(planned)
    assert "unknown_hospital" in [each.kind for each in problems(desk.incident, desk.now)]


def test_an_untimed_ride_warns_that_it_takes_a_unit_out_of_staging(desk):
    desk.type("/unit M12 als")
    assert "M12 will leave staging" in warnings(desk.take([MOVES, ["1", "M12"]]))


def test_an_incident_holds_no_more_than_its_limit(desk, monkeypatch):
    monkeypatch.setattr(importer, "MAX_PATIENTS", 4)
    desk.type("1 r", "2 r")
    with pytest.raises(Refusal, match="would hold 5, past the limit of 4"):
        desk.take(LIST)


def test_the_sheet_shows_the_counts_the_mapping_and_the_bad_rows(desk):
    planned = desk.take([["Tag #", "Bed", "Color"], [1, 2, "red"], [2, 3, "pink"]], skip_bad=True)
    result, columns, bad = planned.sheet.blocks
    assert result.fields[0].value == planned.summary
    assert [each.value for each in columns.fields] == ["Row 1", "Tag #=tag, Color=category", "Bed"]
    assert isinstance(bad, Table)
    assert [text_of(cell) for cell in bad.rows[0].cells[:2]] == ["3", "Color"]
