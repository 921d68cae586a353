"""What two stations say without having heard each other is shown, never settled in silence."""

import pytest

from mcitui.common.errors import InputError
from mcitui.model import Category
from mcitui.rules.audit import problems
from mcitui.worksheets.activity.activities import activities
from mcitui.worksheets.closeout import summary
from tests.scenario import sorted_tags
from tests.sharing.stations import state, swap, take_from
from tests.worksheets.papers import fields

KINDS = {"age_conflict", "sex_conflict", "category_conflict", "destination_conflict"}


def disagreements(session):
    found = problems(session.incident, session.now())
    return [problem for problem in found if problem.kind in {*KINDS, "clocks_differ"}]


@pytest.mark.parametrize("choice", [0, 1])
@pytest.mark.parametrize(
    ("ours", "theirs", "topic", "values"),
    [
        ("4869 r 34f", "4869 r 61f", "age", [61, 34]),
        ("4869 r 34f", "4869 r 34m", "sex", ["M", "F"]),
        ("4869 r", "4869 g", "category", ["red", "green"]),
        ("4869 r > m12 uihc", "4869 r > m14 marengo", "destination", ["MMH", "UIHC"]),
    ],
)
def test_a_disagreement_is_a_problem_that_either_fix_settles_everywhere(
    triage, transport, ours, theirs, topic, values, choice
):
    triage.enter(ours)
    transport.enter(theirs)
    swap(triage, transport)
    [problem] = disagreements(triage)
    assert disagreements(transport) == [problem]
    assert (problem.kind, problem.tags) == (f"{topic}_conflict", ["4869"])
    assert all(f"at {station}" in problem.text for station in ("Triage", "Transport"))
    assert getattr(triage.incident.find("4869"), topic) == values[0]  # the first fix keeps it

    triage.enter(problem.fixes[choice].line)
    swap(triage, transport)
    for session in (triage, transport):
        assert disagreements(session) == []
        assert getattr(session.incident.find("4869"), topic) == values[choice]


def fix(session, label):
    found = problems(session.incident, session.now())
    return next(each.line for problem in found for each in problem.fixes if each.label == label)


def test_the_unit_and_the_hospital_are_settled_by_one_answer(triage, transport):
    triage.enter("4869 r > m21 uihc")
    transport.enter("4869 r > m22 stl")
    swap(triage, transport)
    triage.enter(fix(triage, "Keep in M21, to UIHC"))
    patient = triage.incident.find("4869")
    assert (patient.unit, patient.destination, patient.disputes) == ("M21", "UIHC", {})


def test_two_people_with_one_tag_are_parted_and_neither_is_lost(triage, transport):
    triage.enter("4869 y 40m leg name=Ed")
    transport.enter("4869 r 12f chest name=Flo > m12 uihc")
    swap(triage, transport)
    triage.enter(fix(triage, "Two people"))
    swap(triage, transport)
    for session in (triage, transport):
        people = {
            p.name: (p.category, p.profile, p.complaint, p.unit, p.disputes)
            for p in session.incident.patients
        }
        assert people == {
            "Ed": ("yellow", "40 M", "leg", None, {}),
            "Flo": ("red", "12 F", "chest", "M12", {}),
        }
    told = " ".join(each.text for each in activities(triage.incident))
    assert (told.count("left for UIHC"), told.count("found on two people")) == (1, 1)
    triage.enter("/undo")
    assert sorted_tags(triage) == ["4869"]


def test_an_id_that_two_stations_issued_is_never_taken_for_one_of_them(triage, transport):
    triage.enter("4869 r")
    take_from(transport, triage)
    for session in (triage, transport):
        session.enter("? r")
    swap(triage, transport)
    with pytest.raises(InputError, match="could be"):
        transport.enter("U1 > m12")


@pytest.mark.parametrize("colors", ["rg", "gr", "rb"])
def test_the_more_urgent_color_stands_until_someone_decides(triage, transport, colors):
    for session, color in zip((triage, transport), colors, strict=True):
        session.enter(f"4869 {color}")
    swap(triage, transport)
    assert triage.incident.find("4869").category is Category.RED


def test_a_new_color_from_one_who_knew_the_old_is_a_retriage(triage, transport):
    triage.enter("4869 r")
    take_from(transport, triage)
    transport.enter("4869 g")
    take_from(triage, transport)
    assert (triage.incident.find("4869").category, disagreements(triage)) == (Category.GREEN, [])


def test_two_stations_that_agree_raise_nothing(triage, transport):
    for session in (triage, transport):
        session.enter("4869 r 34f > m12 uihc")
    swap(triage, transport)
    assert (disagreements(triage), len(triage.incident.find("4869").legs)) == ([], 1)


def test_clocks_that_clearly_differ_are_a_problem_until_noted(stations, triage):
    fast = stations.add("Staging", fast_by=20)
    triage.enter("4860 g")
    fast.enter("4869 r")
    take_from(triage, fast)
    [problem] = disagreements(triage)
    assert (problem.kind, "Staging is ahead" in problem.text) == ("clocks_differ", True)

    triage.enter("4869 y")
    take_from(fast, triage)
    assert [each.kind for each in disagreements(fast)] == ["clocks_differ"]
    assert fast.incident.find("4869").category is Category.YELLOW  # the later word, by any clock

    triage.enter(problem.fixes[0].line)
    take_from(fast, triage)
    assert disagreements(triage) == disagreements(fast) == []


def test_two_stations_untagged_patients_stay_two_people(stations, triage, transport):
    for session in (triage, transport):
        session.enter("? r 40m")
    swap(triage, transport)
    for session in (triage, transport):
        session.enter("? r 40m")
    swap(triage, transport)
    assert len(set(sorted_tags(triage))) == 4
    assert state(triage.incident, stations.now) == state(transport.incident, stations.now)
    for tag in sorted_tags(triage):
        triage.enter(f"{tag} > pd uihc")
    assert [len(patient.legs) for patient in triage.incident.patients] == [1, 1, 1, 1]


def test_undo_takes_back_only_this_stations_entries(triage, transport):
    triage.enter("4869 r")
    transport.enter("4870 y")
    swap(triage, transport)
    triage.enter("/undo")
    for line in ("/undo", f"/undo {transport.file.entries[0].id}"):
        with pytest.raises(InputError):
            triage.enter(line)
    swap(triage, transport)
    assert sorted_tags(triage) == sorted_tags(transport) == ["4870"]


def test_two_colors_are_logged_as_a_disagreement_and_only_a_later_change_is_a_retriage(
    triage, transport
):
    triage.enter("4869 r")
    transport.enter("4869 b")
    swap(triage, transport)
    triage.enter("/settle 4869 category=black")
    triage.enter("4869 r")
    assert [each.text for each in activities(triage.incident)][1:] == [
        "Stations disagree on 4869: RED at Triage, BLACK at Transport.",
        "Disagreement on 4869 settled: BLACK.",
        "4869 re-triaged from BLACK to RED.",
    ]
    figures = fields(summary.sheet(triage.incident, triage.now()))
    assert [value for label, value in figures.items() if "Re-triaged" in label] == ["1", "0", "0"]
