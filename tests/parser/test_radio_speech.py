"""Lines that hold more than one piece of news, or name a thing in passing."""

from contextlib import suppress

import pytest

from mcitui.common.errors import InputError
from tests.scenario import Scenario


@pytest.fixture
def scene():
    scene = Scenario()
    scene.type("/unit Medic 8 als", "/unit Amb 614 bls", "/unit Lifeguard 2 air", "/divert stl")
    scene.type("331 r 61f", "332 y 19m", "333 g 44f", "334 b 70m")
    return scene


@pytest.mark.parametrize(
    ("typed", "short"),
    [
        ("331 in medic 8, 332 in amb 614, all to MCR", "#331 > MEDIC8 MCR ;; #332 > AMB614 MCR"),
        ("614 transporting to Grinnell with 332", "#332 > AMB614 GRMC"),
        ("Lifeguard has the hip 331 going to UIHC", '#331 "the hip" > LIFEGUARD2 UIHC'),
        ("332 an 333 both red now", "#332 r ;; #333 r"),
        ("not sure that 332 left in medic 8", None),
        ("333 leaving on the school bus to Marengo", '#333 > "school bus" MMH'),
        ("St Lukes rescinded their divert", "/open STL"),
        ("coroner took custody of 334", "/morgue 334"),
        ("340 red stab abdomen F 20s", '#340 r 20f "stab abdomen"'),
        ("340 y first name Omar last name Diallo", '#340 y name="Omar Diallo"'),
        (
            "staged: Rescue 4, Victor B207 BLS",
            '/unit "Rescue 4" ;; /unit "B207" bls agency="Victor"',
        ),
        ("do not put 333 down as refused", None),
        ("340 dlyd 50m", None),
        ("332s father is at the gate", '#332 "332s father is at the gate"'),
        ("they never took a refusal from 333", None),
        ("MCR has 2 red, 4 dly, 9 grn", None),
        ("all yellow: 340 20m 341 22m 342 9f", "#340 y 20m ;; #341 y 22m ;; #342 y 9f"),
        ("332 and 333 r going to MCR in amb 614", None),
        (
            "four students under the bleachers, all green, no tags",
            '?x4 g "students under the bleachers"',
        ),
        ("340 and 341 green, 9F and 12M", None),
        ("340 old man, maybe 70 or 80 yellow hip", None),
        ("MCR 2 red 4 yellow, Tipton 1 red 3 yellow", None),
        ("medic 8 has the woman in the coat and 332, going to MCR", None),
    ],
)
def test_a_line_is_read_whole_or_else_changes_nothing(scene, typed, short):
    try:
        parsed = scene.preview(typed)
    except InputError:
        assert short is None
    else:
        is_note = {type(event).__name__ for event in parsed.events} == {"Described"}
        assert parsed.line == short or (short is None and is_note)


def test_a_unit_that_checks_in_after_its_riders_were_sent_still_carries_them(scene):
    scene.type("333 > ? mmh", "/unit Bus 7 bus", "333 > bus7")
    assert [(leg.unit, leg.hospital) for leg in scene["333"].legs] == [("BUS7", "MMH")]
    scene.type("bus 7 arrived")
    assert scene["333"].status == "arrived"


def test_a_patient_brought_in_before_their_tag_keeps_their_sex(scene):
    scene.type("crew carried out a woman from the kitchen, tag 340, yellow")
    assert scene["340"].sex == "F"


def test_a_unit_that_has_not_reached_a_hospital_is_not_diverted_to_it(scene):
    scene.type("331 > medic8 uihc")
    with suppress(InputError):
        scene.type("medic 8 hasnt gotten to Grinnell")
    assert (scene["331"].status, scene["331"].destination) == ("en_route", "UIHC")


@pytest.mark.parametrize(
    ("typed", "short"),
    [
        ("nora going with medic 8 to MCR", "#335 > MEDIC8 MCR"),
        ("amb 614 taking 332 and Nora Quinn to Grinnell", "#332,#335 > AMB614 GRMC"),
        ("quinn refused transport", "/release 335 ama"),
        ("340 y 38f came with Nora, left wrist", '#340 y 38f "came with Nora, left wrist"'),
        ("Nora Banks of the county arrived", '/log "Nora Banks of the county arrived"'),
    ],
)
def test_a_name_stands_for_a_tag_only_where_a_tag_would(scene, typed, short):
    scene.type('335 g 30f name="Nora Quinn"')
    assert scene.preview(typed).line == short


def test_a_unit_with_no_number_is_not_dropped_from_a_list(scene):
    scene.type("331 > lifeguard2 uihc", "332 > medic8 uihc", "lifeguard and 8 are at the U")
    assert [scene[tag].status for tag in ("331", "332")] == ["arrived", "arrived"]


@pytest.mark.parametrize("typed", ["3 car pileup on 80, 7 patients", "van rolled, 7 or so hurt"])
def test_a_first_count_of_patients_is_the_size_up(typed):
    scene = Scenario()
    assert "an estimate of 7" in scene.type(typed).text
    assert not scene.incident.patients


def test_closing_says_how_many_arrivals_are_not_confirmed():
    scene = Scenario("brown-county")
    scene.type("331 r > m8 stv")
    assert "1 arrival not confirmed" in scene.type("/close").warnings[0]


def test_a_misspelled_unit_that_arrives_delivers_its_load(scene):
    scene.type("331 > medic8 uihc", "meidc 8 arrived")
    assert scene["331"].status == "arrived"


def test_a_remark_that_ends_by_closing_is_checked_as_closing_is(scene):
    with pytest.raises(InputError, match="accounted for"):
        scene.type("we are done here, close the incident")
