import pytest

from mcitui.common.errors import InputError
from mcitui.intake import importer
from mcitui.rules.audit import problems
from mcitui.worksheets.sheet import Table, text_of
from tests.intake.lists import EXPECTED, HEADINGS, ROWS, at, tally
from tests.scenario import tags

LIST = [HEADINGS, *ROWS]
UNTAGGED = [["Tag", "Color", "Age"], ["", "red", "30M"], ["", "red", "30M"], ["7", "green", ""]]
MOVES = ["Tag", "Unit", "Hospital", "Time left", "Arrived", "Status"]


def warnings(planned):
    return " ".join(map(str, planned.warnings))


def test_an_import_is_one_entry_that_undo_takes_back_and_can_be_made_again(scene):
    scene.take(LIST)
    assert len(scene.entries) == 1
    scene.type("/undo")
    assert tags(scene) == []
    scene.take(LIST)
    assert tally(scene.incident) == EXPECTED


@pytest.mark.parametrize("name", ["list.csv", "a copy.csv"])
def test_the_same_file_again_adds_nothing_even_of_rows_with_no_tag(scene, name):
    scene.take(UNTAGGED)
    again = scene.take(UNTAGGED, name)
    assert (again.events, again.summary) == ((), f"{name}: no new patients, 3 already held")
    assert tags(scene) == ["U1", "U2", "7"]


def test_rows_with_no_tag_come_again_after_an_undo_under_new_ids(scene):
    scene.take(UNTAGGED)
    scene.type("/undo")
    scene.take(UNTAGGED)
    assert tags(scene) == ["U3", "U4", "7"]


def test_a_list_that_has_grown_adds_only_its_new_rows(scene):
    scene.take(UNTAGGED)
    scene.take([*UNTAGGED, ["", "red", "30M"]])
    assert tags(scene) == ["U1", "U2", "7", "U3"]


def test_a_like_row_with_no_tag_in_another_list_is_another_person(scene):
    scene.take(UNTAGGED[:2], "north.csv")
    scene.take(UNTAGGED[:2] + UNTAGGED[3:], "south.csv")
    assert tags(scene) == ["U1", "U2", "7"]


def test_ids_follow_those_issued_here_and_those_in_the_list(scene):
    scene.type("? r")
    scene.take([["Tag", "Color"], ["", "red"], ["U5", "red"]])
    assert tags(scene) == ["U1", "U6", "U5"]


def test_a_bad_row_stops_everything_unless_it_is_skipped_and_may_come_once_fixed(scene):
    rows = [*UNTAGGED, ["8", "purple", "x"]]
    assert scene.take(rows).summary == "list.csv: 1 bad row, so nothing is imported"
    assert not scene.entries
    assert scene.take(rows, skip_bad=True).summary == (
        "list.csv: 3 new patients (2 red, 1 green), 1 bad row left out"
    )
    scene.take([*UNTAGGED, ["8", "yellow", ""]])
    assert tags(scene) == ["U1", "U2", "7", "8"]


def test_one_tag_on_two_people_is_bad_but_one_person_twice_is_not(scene):
    rows = [["Tag", "Age", "Unit"], [1, "34F", ""], [1, "34", "M12"], [2, "9M", ""], [2, "70F", ""]]
    planned = scene.take(rows, skip_bad=True)
    assert [(bad.row, bad.column) for bad in planned.bad] == [(5, "Tag")]
    assert "also in row 4" in planned.bad[0].cause
    assert (scene["1"].profile, scene["1"].unit, scene["2"].profile) == (
        "34 F",
        "M12",
        "9 M",
    )


@pytest.mark.parametrize("typed", ["4869 r 70f", "4869 r 34m", '4869 r name="Bo Li"'])
def test_a_tag_that_we_have_on_someone_else_is_bad(scene, typed):
    scene.type(typed)
    [bad] = scene.take(LIST).bad
    assert (bad.row, "already on" in bad.cause) == (2, True)


def test_another_lists_u1_is_not_taken_for_ours(scene):
    scene.type("? r 40m")
    assert "issued" in scene.take([["Tag", "Unit"], ["U1", "M12"]]).bad[0].cause
    scene.take([["Tag", "Unit", "Age"], ["U1", "M12", "40"]])
    assert scene["U1"].unit == "M12"


def test_a_row_fills_gaps_in_what_was_typed(scene):
    scene.type("4869", "0042 y 61m > a17 ?")
    assert scene.take(LIST).summary == "list.csv: 1 new patient (1 green), 2 filled in"
    assert tally(scene.incident) == EXPECTED | {"0042": (*EXPECTED["0042"][:-1], at(15, 0))}


def test_what_was_typed_stays_and_each_difference_is_told(scene):
    scene.type('4869 y 34f burns name="Ana Muñoz" > m12 mcr')
    before = tally(scene.incident)
    told = warnings(scene.take(LIST[:2]))
    assert tally(scene.incident) == before
    for text in ("as RED. Ours stays: YELLOW", "stays: burns", "as UIHC. Ours stays: Mercy CR"):
        assert text in told


def test_importing_again_does_not_take_back_later_corrections(scene):
    scene.take(LIST)
    scene.type('4869 age=43 complaint="" !', "/return 4869", "/retag 0042 5120", "4871 y")
    again = scene.take(LIST)
    assert (again.events, again.bad) == ((), [])


def test_a_color_from_a_list_does_not_bring_back_someone_released(scene):
    scene.type("1", "/release 1 ama")
    assert "Ours stays: UNTRIAGED" in warnings(scene.take([["Tag", "Color"], [1, "green"]]))
    assert scene["1"].status == "released"


def test_the_last_digits_of_one_long_tag_mean_that_tag_and_of_two_are_bad(scene):
    scene.type("E10004869 r", "E10000042 y", "E20000042 y")
    planned = scene.take(LIST, skip_bad=True)
    assert "4869 is taken to be E10004869" in warnings(planned)
    assert scene["E10004869"].name == "Ana Muñoz"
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
def test_a_patient_is_where_the_row_says_and_no_time_is_invented(scene, cells, expected):
    scene.take([MOVES, ["1", *cells]])
    assert (
        scene["1"].status,
        scene["1"].destination,
        scene["1"].left_scene,
    ) == expected
    assert len(scene["1"].legs) <= 1


@pytest.mark.parametrize("status", ["on scene", "refused"])
def test_a_row_that_puts_someone_in_two_places_is_bad(scene, status):
    [bad] = scene.take([MOVES, ["1", "M12", "UIHC", "1402", "", status]]).bad
    assert bad.column == "Status"


def test_those_who_left_together_are_one_load(scene):
    scene.take([MOVES, *([n, "M12", "UIHC", t] for n, t in enumerate(("1402", "1403", "1440"), 1))])
    assert [len(trip.riders) for trip in scene.incident.units["M12"].trips] == [2, 1]


def test_an_unknown_hospital_is_kept_as_written_and_is_a_problem(scene):
    planned = scene.take([MOVES, ["1", "M12", "St. Elsewhere"]])
    assert scene["1"].destination == "St. Elsewhere"
    assert '"St. Elsewhere" is not a known hospital' in warnings(planned)
    assert "unknown_hospital" in [problem.kind for problem in problems(scene.incident, scene.now)]


def test_an_untimed_ride_warns_that_it_takes_a_unit_out_of_staging(scene):
    scene.type("/unit M12 als")
    assert "M12 will leave staging" in warnings(scene.take([MOVES, ["1", "M12"]]))


def test_an_incident_holds_no_more_than_its_limit(scene, monkeypatch):
    monkeypatch.setattr(importer, "MAX_PATIENTS", 4)
    scene.type("1 r", "2 r")
    with pytest.raises(InputError, match="would hold 5, past the limit of 4"):
        scene.take(LIST)


def test_the_sheet_shows_the_counts_the_mapping_and_the_bad_rows(scene):
    planned = scene.take([["Tag #", "Bed", "Color"], [1, 2, "red"], [2, 3, "pink"]], skip_bad=True)
    result, bad, columns, patients = planned.sheet().blocks
    assert result.fields[0].value == planned.summary
    assert [(row.cells[1], row.edit) for row in columns.rows[:2]] == [
        ("tag", '/column "Tag #" tag'),
        ("ignore", "/column Bed ignore"),
    ]
    assert [text_of(cell) for cell in patients.rows[0].cells[:2]] == ["1", "RED"]
    assert isinstance(bad, Table)
    assert [text_of(cell) for cell in bad.rows[0].cells[:2]] == ["3", "Color"]
