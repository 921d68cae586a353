"""What a clipboard's list says that could be taken for something else."""

import pytest

from tests.intake.lists import as_xlsx, loud

RIDE = ["Tag", "Amb", "Hosp", "Time Out"]


@pytest.mark.parametrize(
    "word",
    ["waiting", "Waiting for M3", "TBD", "none", "n/a", "pending", "still on scene", "-", "?"],
)
def test_a_placeholder_is_no_unit_and_no_destination(scene, word):
    assert not scene.take([RIDE, [1, word, "TBD"], [2, "", word], [3, word, "UIHC"]]).bad
    assert [(p.status, p.destination) for p in scene.incident.patients] == [
        ("on_scene", None),
        ("on_scene", None),
        ("on_scene", "UIHC"),
    ]
    assert not scene.incident.units


@pytest.mark.parametrize("heading", ["Amb", "Hosp"])
@pytest.mark.parametrize(
    ("word", "outcome"),
    [
        ("refused", ("released", "ama", "untriaged")),
        ("Treated & released", ("released", "treated", "untriaged")),
        ("morgue", ("morgue", None, "black")),
        ("DOA", ("on_scene", None, "black")),
    ],
)
def test_an_outcome_means_the_same_in_either_column(scene, heading, word, outcome):
    patient = scene.patient_with(heading, word)
    assert (patient.status, patient.release, patient.category) == outcome
    assert (patient.legs, patient.destination) == ([], None)


def test_waiting_gives_way_to_an_outcome_and_never_to_a_guess_that_they_left(scene):
    rows = [[*RIDE, "Arrived"], [1, "on scene", "refused"], [2, "waiting", "", "", "no"]]
    planned = scene.take([*rows, [3, "waiting", "", "1402"]], skip_bad=True)
    assert (scene["1"].release, scene["2"].status) == ("ama", "on_scene")
    assert [bad.row for bad in planned.bad] == [4]


def test_a_unit_that_is_only_a_word_needs_a_hospital_or_a_time(scene):
    rows = [RIDE, [1, "holding"], [2, "LifeFlight", "UIHC"], [3, "Bus", "", "1402"], [4, "POV"]]
    [bad] = scene.take(rows, skip_bad=True).bad
    assert (bad.row, bad.column, "may not be a unit" in bad.cause) == (2, "Amb", True)
    assert {p.tag: p.status for p in scene.incident.patients} == dict.fromkeys("234", "en_route")


@pytest.mark.parametrize("heading", ["Acuity", "ESI", "Triage (ESI)", "Triage level"])
def test_a_hospitals_own_scale_is_no_triage_color_unless_mapped(scene, heading):
    scene.type("1 r > m1 uihc")
    rows = [["Tag", heading], [1, 2]]
    result = scene.compare(rows, hospital="uihc")
    assert (len(result.lists.both), "own scale" in result.layout.notes[0].text) == (1, True)
    assert scene.compare(rows, hospital="uihc", mapping={heading: "category"}).lists.differs


def test_a_hidden_row_is_taken_in_with_a_warning_for_its_own_sheet(scene):
    rows = [["Tag", "Color"], [1, "red"], [2, "green"]]
    book = as_xlsx(rows, rows, change=lambda sheet: sheet.set_row(2, options={"hidden": True}))
    warning = loud(scene.take(book, tab="Sheet2"))
    assert "hides 1 row, read like the rest: 3." in warning
    assert scene["2"].category == "green"
    assert not loud(scene.take(book, tab="Sheet1"))


def test_an_unknown_hospital_gets_a_guess_only_if_one_is_near(scene):
    scene.type("/hospital MGMC Mary Greeley Medical Center")
    rows = [RIDE, [1, "M1", "Greely"], [2, "M2", "Zanesville"]]
    near, far = (note.text for note in scene.take(rows).warnings if "known hospital" in note.text)
    assert near.endswith("Did you mean Mary Greeley Medical Center (MGMC)?")
    assert far.endswith("kept as written.")
    assert scene["1"].destination == "Greely"
    assert near in scene.compare(rows).as_json()["warnings"]
