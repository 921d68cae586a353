import pytest

from mcitui.rules.loads import next_load, queue, unit_needed
from tests.rules.scenes import scene

UNITS = ("/unit M1 als", "/unit B1 bls", "/unit BUS1 bus")
PARK = '/hospital AA "Alder"'


def proposed(plan, *lines):
    proposal = next_load(scene(plan, *lines).incident)
    return [patient.tag for patient in proposal.patients], proposal.unit


def test_the_queue_is_by_color_then_by_the_longest_wait():
    drill = scene(
        "iowa-county", "101 g", "102 gray", "103 y", "104 r", "105 b", "106 40m", "107 r > m1"
    )
    drill.wait(5)
    drill.type("@1355 108 r")
    assert [each.tag for each in queue(drill.incident)] == [
        "106",
        "108",
        "104",
        "103",
        "102",
        "101",
    ]


def test_nothing_is_proposed_when_only_the_dead_remain():
    assert next_load(scene("iowa-county", *UNITS, "101 b").incident) is None


@pytest.mark.parametrize(
    ("plan", "lines", "tags", "unit"),
    [
        ("iowa-county", ["101 g", "102..103 r"], ["102"], "M1"),
        ("iowa-county", ["101..102 y", "103..104 g"], ["101", "103"], "B1"),
        ("iowa-county", ["101 y +unstable", "102 g"], ["101"], "M1"),
        ("iowa-county", ["101 y family=a", "102 g", "103 g family=A"], ["101", "103"], "B1"),
        ("iowa-county", ["101 y", "102 g > uihc"], ["101"], "B1"),
        ("iowa-county", ["101..104 g"], ["101", "102", "103", "104"], "BUS1"),
        ("iowa-county", ["101 40m", "102 y"], ["102"], "B1"),
        ("iowa-county", ["101 40m", "102 50m"], ["101"], "M1"),
        ("polk-county", ["101 y 5f", "102 g 40m", "103 g 6m"], ["101", "103"], "B1"),
        (
            "iowa-county",
            ["101 y", "102 g family=a", "103 g family=a", "104 g"],
            ["101", "104"],
            "B1",
        ),
        ("nps", [PARK, "101..103 r"], ["101", "102"], "M1"),
        ("nps", [PARK, "101 r", "102 g", "103 y"], ["101", "103"], "M1"),
        ("san-benito", ["/beds HHH 0 0 2", "101..105 g"], ["101", "102"], "BUS1"),
        ("san-benito", ["/beds HHH 0 1 0", "101 y", "102 g"], ["101"], "B1"),
    ],
)
def test_the_next_load_follows_the_plan(plan, lines, tags, unit):
    assert proposed(plan, *UNITS, *lines) == (tags, unit)


def test_the_unit_that_has_waited_longest_goes_first_and_only_if_staged():
    units = ("/unit M1 als eta=5", "/unit M2 als", "/unit M9 als", "/unit M3 als", "/rehab M2")
    assert proposed("iowa-county", *units, "101 r") == (["101"], "M9")


def test_a_red_waits_for_a_paramedic_only_where_the_plan_says():
    assert next_load(scene("iowa-county", "/unit B1 bls", "101 r").incident).line == ""
    assert proposed("brown-county", "/unit B1 bls", "101 r") == (["101"], "B1")


def test_an_assigned_hospital_is_proposed_until_it_diverts():
    drill = scene("iowa-county", *UNITS, "101 r > stl")
    assert next_load(drill.incident).line == "101 > M1 STL"
    drill.type("/divert STL")
    proposal = next_load(drill.incident)
    assert (proposal.hospital, "on divert" in proposal.reason) == ("UIHC", True)


@pytest.mark.parametrize("plan", ["iowa-county", "polk-county", "san-benito", "nps", "generic"])
def test_accepting_each_proposal_clears_the_scene_with_no_warning(plan):
    units = [f"/unit M{n} als" for n in range(1, 20)]
    patients = ("101..104 r", "105 r 5f", "106..110 y", "111 y +unstable", "112..140 g", "141 gray")
    drill = scene(plan, PARK, "/unit BUS1 bus", "/unit H1 air", *units, *patients)
    if plan == "nps":
        drill.type("/notified base")
    while proposal := next_load(drill.incident):
        assert drill.type(proposal.line).warnings == []
    assert {patient.status for patient in drill.incident.patients} == {"en_route"}


@pytest.mark.parametrize(
    ("plan", "lines", "warning"),
    [
        ("iowa-county", ["101..102 r > m1"], "2 reds in M1"),
        ("polk-county", ["101 r > m1", "102 r > m1"], "2 reds in M1"),
        ("iowa-county", ["101 r > m1", "102 g > m1"], "red alone"),
        ("iowa-county", ["101 r > b1"], "paramedic"),
        ("iowa-county", ["101 r > pd uihc"], "police car"),
        ("polk-county", ["101 y +unstable > b1"], "paramedic"),
        ("iowa-county", ["101..102 y > m1"], "yellow alone"),
        ("iowa-county", ["101 y +unstable > m1", "102 g > m1"], "yellow alone"),
        ("iowa-county", ["101 y > m1", "102..103 g > m1"], "yellow alone"),
        ("polk-county", ["101 g > bus1 bmc", "102 g > bus1 ilh"], "two destinations"),
        ("iowa-county", ["/beds UIHC 1 0 0", "101 r > m2 uihc", "102 r > m1 uihc"], "full for red"),
        ("iowa-county", ["/divert UIHC", "101 r > m1 uihc"], "on divert since 1400"),
        ("iowa-county", ["/closed UIHC", "101 r > m1 uihc"], "closed"),
        ("iowa-county", ["101 r > m1 mmh"], "not a trauma center"),
        ("iowa-county", ["101 b > m1 mmh"], "the dead"),
        ("polk-county", ["101 y 40m > m1 blank"], "only children"),
        ("polk-county", ["101 r 4m > m1 immc"], "children's hospital"),
        ("polk-county", ["/unit H1 air", "101 y > h1 va"], "no helipad"),
        ("iowa-county", ["101 g 5f > b1 vaic"], "only adults"),
        ("iowa-county", ["101 r", "102 g > m1"], "1 red still waiting"),
        ("polk-county", ["101 y 6f", "102 g 30f", "101,102 > m1"], "split the load and send 101"),
        ("polk-county", ["101 y 6f", "102 r 30f", "101,102 > m1"], "split the load and send 101"),
        ("polk-county", ["101 r 30m chlorine +decon", "101 > m1"], "decontaminate before"),
        ("nps", [PARK, "101 r > m1"], "base hospital"),
        ("brown-county", ["101 y > m1"], "no WI Trac band"),
        ("nps", [PARK, "101..103 g > m1"], "2 to an ambulance"),
    ],
)
def test_a_load_that_breaks_the_plan_is_recorded_with_a_warning(plan, lines, warning):
    drill = scene(plan, *UNITS)
    reading = drill.type(*lines)
    assert warning in " ".join(reading.warnings)
    assert drill.incident.patients[-1].status == "en_route"


@pytest.mark.parametrize(
    ("plan", "lines"),
    [
        ("iowa-county", ["101 y > b1", "102 g > b1"]),
        ("iowa-county", ["101 r", "102 g > b1"]),
        ("iowa-county", ["101..130 g > bus1"]),
        ("iowa-county", ["/beds UIHC 1 0 0", "101 r > uihc", "101 > m1"]),
        ("brown-county", ["101 r band=W1", "102 r band=W2", "101,102 > b1"]),
        ("nps", [PARK, "/notified base", "101..102 r > m1"]),
        ("nps", [PARK, "/notified base", "101..109 g > bus1"]),
    ],
)
def test_a_load_within_the_plan_has_no_warning(plan, lines):
    assert scene(plan, *UNITS).type(*lines).warnings == []


def test_the_dead_need_no_bed():
    drill = scene("iowa-county", "/divert MMH")
    assert drill.type("101 b > m1 mmh").warnings == ["the dead stay on scene"]


def test_a_red_that_no_staged_unit_fits_says_what_it_needs_and_holds_nobody_up():
    drill = scene("iowa-county", "/unit B1 bls", "101 r")
    assert next_load(drill.incident).needs == "needs ALS, only BLS staged"
    drill.type("102 y")
    assert unit_needed(drill.incident, drill["101"]) == "needs ALS, only BLS staged"
    assert next_load(drill.incident).line.startswith("102 > B1")


def test_a_companion_who_needs_another_kind_of_hospital_is_left_for_the_next_load():
    adults = ('/hospital AA "Alder" trauma=1', "/unit M1 als", "101 y 40m")
    assert proposed("san-benito", *adults, "102 y +decon", "103 y") == (["101", "103"], "M1")


def test_a_stable_yellow_takes_bls_ahead_of_greens_while_an_unstable_one_waits_for_als():
    lines = ("/unit B1 bls", "101 y +unstable", "102 g", "103 y")
    assert proposed("iowa-county", *lines) == (["103", "102"], "B1")


def test_an_aircraft_is_kept_from_a_stable_yellow_until_everyone_is_triaged():
    assert proposed("iowa-county", "/unit H1 air", "101 y", "/estimate 9") == (["101"], None)
    assert proposed("iowa-county", "/unit H1 air", "101 y") == (["101"], "H1")


def test_a_bus_that_no_hospital_can_take_whole_goes_where_most_of_it_fits():
    beds = (PARK, '/hospital BB "Birch"', "/beds AA 0 0 1", "/beds BB 0 0 6")
    tags, _ = proposed("generic", *beds, "/unit BUS1 bus", "101..112 g")
    assert len(tags) == 6
