import pytest

from mcitui.common.errors import InputError
from mcitui.worksheets.sheet import Table
from tests.intake.lists import at

HEADINGS = ["Tag", "Color", "Age", "Name", "Arrived"]


@pytest.fixture(autouse=True)
def sent(scene):
    scene.type(
        "@1402 4869 r 34f > m12 uihc",
        '@1405 E10007315 y 61m name="René Côté" > a17 uihc',
        "@1409 0042 g 7m > a18 uihc",
        "@1410 5120 r 50f > a19 mcr",
        "6200 g 20m",
    )


def found(result, group):
    return [pair["tag"] for pair in result.as_json()[group]]


def rows_under(result, title):
    tables = (block for block in result.sheet().blocks if isinstance(block, Table))
    return next(table.rows for table in tables if table.title.startswith(title))


def test_everyone_is_on_both_only_ours_only_theirs_or_different(scene):
    rows = [
        HEADINGS[:4],
        ["4869", "red", "34F"],
        ["0042", "yellow", "8F"],
        ["", "green", "25M", "Bo"],
    ]
    result = scene.compare(rows, hospital="uihc")
    assert found(result, "both") == ["4869"]
    assert found(result, "only_ours") == ["E10007315"]
    assert found(result, "only_theirs") == [None]
    assert result.as_json()["differs"][0]["differences"] == {
        "category": {"ours": "green", "theirs": "yellow"},
        "age": {"ours": "7", "theirs": "8"},
        "sex": {"ours": "M", "theirs": "F"},
    }
    assert result.summary == (
        "list.csv: 1 on both, 1 different, 0 proposed, 1 only on ours, 1 only on theirs; "
        "1 arrival to confirm"
    )


def test_applying_confirms_exact_matches_alone_at_their_time_and_once(scene):
    rows = [HEADINGS, ["4869", "", "", "", "1420"], ["7315"], ["0042", "red"], ["5120"], ["6200"]]
    scene.record(scene.compare(rows, hospital="uihc").events)
    assert [p.tag for p in scene.incident.patients if p.status == "arrived"] == ["4869"]
    assert scene["4869"].leg.arrived == at(14, 20)
    assert not scene.compare(rows, hospital="uihc").events


def test_a_patient_whom_we_have_elsewhere_differs_and_takes_more_than_one_key(scene):
    result = scene.compare([["Tag"], ["5120"], ["6200"]], hospital="uihc")
    assert [pair["differences"] for pair in result.as_json()["differs"]] == [
        {"hospital": {"ours": "MCR", "theirs": "UIHC"}},
        {"status": {"ours": "on scene", "theirs": "at UIHC"}},
    ]
    assert [row.do for row in rows_under(result, "On both, but")] == ["", ""]


@pytest.mark.parametrize(
    ("cells", "tag", "why"),
    [
        (["7315"], "E10007315", "last digits"),
        (["869"], "4869", "last digits"),
        (["42"], "0042", "zeros"),
        (["4896"], "4869", "slip"),
        (["4369"], "4869", "slip"),
        (["489"], "4869", "slip"),
        (["48699"], "4869", "slip"),
        (["", "", "", "CÔTÉ, RENÉ"], "E10007315", "name"),
    ],
)
def test_a_near_match_is_proposed_and_applied_only_by_its_own_line(scene, cells, tag, why):
    result = scene.compare([HEADINGS, cells], hospital="uihc")
    [proposal] = result.as_json()["proposed"]
    assert (proposal["tag"], why in proposal["why"], result.events) == (tag, True, [])
    scene.type(rows_under(result, "Proposed")[0].do)
    assert scene[tag].status == "arrived"


def test_a_slip_is_not_proposed_for_someone_plainly_else_or_already_matched(scene):
    rows = [HEADINGS, ["4868", "red", "80M"], ["0042"], ["0043"]]
    result = scene.compare(rows, hospital="uihc")
    assert (found(result, "proposed"), found(result, "only_theirs")) == ([], ["4868", "0043"])


def test_where_a_row_could_be_either_of_two_both_are_still_missing(scene):
    scene.type("4867 r 34f > m13 uihc")
    result = scene.compare([["Tag"], ["4868"]], hospital="uihc")
    assert sorted(found(result, "proposed")) == ["4867", "4869"]
    assert {"4867", "4869"} <= set(found(result, "only_ours"))


def test_the_hospital_tells_us_where_someone_went(scene):
    scene.type("8001 r > m20 ?", "9555 r > m21 ?")
    result = scene.compare([["Tag"], ["8001"], ["555"]], hospital="stl")
    scene.record(result.events)
    scene.type(rows_under(result, "Proposed")[0].do)
    for tag in ("8001", "9555"):
        assert (scene[tag].status, scene[tag].destination) == ("arrived", "STL")


def test_the_triage_leaders_list_is_compared_with_everyone_and_moves_no_one_on_scene(scene):
    result = scene.compare([["Tag", "Color"], ["6200", "green"]])
    assert (found(result, "both"), len(found(result, "only_ours"))) == (["6200"], 4)
    assert not result.events


def test_a_row_that_is_only_expected_confirms_nothing(scene):
    rows = [["Tag", "Status", "Unit"], ["4869", "expected", ""], ["0042", "in surgery", "??!"]]
    assert [event.patient for event in scene.compare(rows, hospital="uihc").events] == ["0042"]


def test_an_arrival_timed_before_our_departure_still_counts(scene):
    scene.record(scene.compare([["Tag", "Arrived"], ["4869", "1359"]]).events)
    assert (scene["4869"].status, len(scene["4869"].legs)) == ("arrived", 1)


def test_the_first_hospitals_list_does_not_confirm_a_transfer(scene):
    scene.type("/arrived 4869", "4869 > m30 stl")
    result = scene.compare([["Tag"], ["4869"]], hospital="uihc")
    assert (found(result, "both"), result.events) == (["4869"], [])


def test_a_list_for_several_hospitals_can_be_narrowed_to_one(scene):
    rows = [["Tag", "Hospital"], ["4869", "UIHC"], ["5120", "MCR"], ["777", "MCR"], ["888", "UIHC"]]
    result = scene.compare(rows, hospital="uihc")
    assert (found(result, "only_theirs"), len(result.events)) == (["888"], 1)
    assert len(scene.compare(rows).events) == 2


def test_self_presenters_can_be_recorded_from_the_sheet(scene):
    result = scene.compare([["Tag", "Age"], ["", "30"], ["", "30"]], hospital="uihc")
    scene.type(result.sheet().blocks[0].fields[-1].do)
    assert scene.incident.hospitals["UIHC"].self_presented == 2


def test_a_bad_row_forbids_applying_unless_it_is_skipped(scene):
    rows = [["Tag", "Arrived"], ["4869", "x"], ["1.23E+11"]]
    assert not scene.compare(rows).events
    assert len(scene.compare(rows, skip_bad=True).events) == 1


def test_a_hospital_that_could_be_several_is_refused(scene):
    with pytest.raises(InputError, match="could be"):
        scene.compare([["Tag"]], hospital="mercy")


@pytest.mark.parametrize(("heading", "cell"), [("Arrived", "no"), ("Status", "expected")])
def test_those_marked_as_not_arrived_stand_apart_and_no_key_confirms_them(scene, heading, cell):
    rows = [["Tag", heading], ["4869", cell], ["7315", cell], ["0042", "arrived"]]
    result = scene.compare(rows, hospital="uihc")
    [awaited], [proposal] = rows_under(result, "Not confirmed"), rows_under(result, "Proposed")
    assert (awaited.patient, awaited.tone, awaited.do, proposal.do) == ("4869", "attention", "", "")
    assert "NOT CONFIRMED" in proposal.cells[-1]
    assert [row.patient for row in rows_under(result, "On both")] == ["0042"]
    assert "2 on both (1 not confirmed)" in result.summary


def test_a_hospitals_waiting_room_is_not_the_scene(scene):
    assert scene.compare([["Tag", "Unit"], ["4869", "Waiting"]], hospital="uihc").events


def test_an_accepted_proposal_reads_as_done_and_its_rival_is_still_missing(scene):
    scene.type("4867 r 34f > m13 uihc")
    rows = [["Tag"], ["4868"]]
    chosen, rival = rows_under(scene.compare(rows, hospital="uihc"), "Proposed")
    scene.type(chosen.do)
    result = scene.compare(rows, hospital="uihc")
    assert [(row.key, row.do) for row in rows_under(result, "Accepted")] == [(chosen.key, "")]
    assert "0 proposed, 1 accepted" in result.summary
    assert {chosen.patient, rival.patient} & set(found(result, "only_ours")) == {rival.patient}


def test_a_stranger_who_is_only_expected_has_not_come_on_their_own(scene):
    result = scene.compare([["Tag", "Arrived"], ["777", "yes"], ["888", "no"]], hospital="uihc")
    assert result.sheet().blocks[0].fields[-1].do == "/self UIHC 1"
    assert [row.cells[-1] for row in rows_under(result, "Only on theirs")] == [
        "",
        'not confirmed: it says "Arrived: no"',
    ]
