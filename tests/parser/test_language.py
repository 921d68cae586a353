"""A medic's own words, and the short line that each comes down to."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.fit import fit, marked
from mcitui.parser.short_line import as_short_line
from mcitui.plans.schema import Labels
from tests.parser.checks import doubted, person, refused, ride, warned
from tests.scenario import Scenario, built_in, tags

SCENE = [
    "/unit Medic 8 als",
    "/unit Medic 21 als",
    "/unit Amb 6 bls",
    "/unit school bus",
    '3301 r 61f name="Rosa Vega" > medic 21 stl',
    "3302 r 19m",
    "3303 y 44f",
    "3304 g 30m",
    "3305 g 16f",
]
UNDERSTOOD = {
    "tag 3310 is a 72 year old man, delayed, hip": '3310 y 72m "hip"',
    "3310 green 9 MOF ROLLED OFF SOFA, LEFT BEFORE TREATMENT": (
        '3310 g 9mo female "ROLLED OFF SOFA, LEFT BEFORE TREATMENT"'
    ),
    "3310 red 58YOMFELL FROM ROOF": '3310 r 58m "FELL FROM ROOF"',
    "3310 green TRIPPED OVER DOG. 7MF.": '3310 g 7mo female "TRIPPED OVER DOG."',
    "three three one zero red female twenty six": "3310 r 26f",
    "3310 yelow 40 WM": "3310 y 40m",
    "3310 thru 3314 walking wounded": "3310..3314 g",
    "3310 red 5 yo boy, 3311 grn 35f": "3310 r 5m ;; 3311 g 35f",
    "2 more yellows and a green, no tags": "?x2 y ;; ? g",
    "got a guy with no tag, yellow, about 30, abd pain": '? y 30m "abd pain"',
    "AMR 41 and AMR 42 staged": '/unit "AMR 41" ;; /unit "AMR 42"',
    "St Lukes confirms they have 3301": "/arrived 3301 at=STL",
    "2 minors and 1 deceased in the gym": '?x2 g "in the gym" ;; ? b "in the gym"',
    "3303 went from yellow to red": "3303 r",
    "3302 just died": "3302 b",
    "3303 is 46 not 44": "3303 age=46",
    "wrong tag, 3304 should be 3340": "/retag 3304 3340",
    "med 8 is taking 3302 to the U at 1358": "@1358 3302 > MEDIC8 UIHC",
    "3302 left on m8": "3302 > MEDIC8 ?",
    "send 3302 with medic eight": "3302 > MEDIC8",
    "all greens on the bus to grinell": "3304,3305 > SCHOOLBUS GRMC",
    "medic 21 rerouted to mercy cedar rapids": "3301 > MCR",
    "3301 went to mercy cr not st lukes": "/edit 3301 to=MCR",
    "medic 21 at st lukes": '/arrived "MEDIC21" at=STL',
    "3304 signed a refusal": "/release 3304 ama",
    "rescue 2 and amb 9 in staging": '/unit "rescue 2" ;; /unit "amb 9"',
    "amb 6 can go home": '/release "AMB6"',
    "/unit medic 30 in service": '/unit "medic 30"',
    "marengo can take no reds, 3 yellows": "/beds MMH 0 3 ?",
    "/beds mercy ic 1r 2y 8g": "/beds MIC 1 2 8",
    "saint lukes is off divert": "/open STL",
    "need 4 more ambulances": '/request 4 "ambulance"',
    "about 30 patients, 6 red": "/estimate 30 red=6",
    "tow truck is blocking the ramp": '/log "tow truck is blocking the ramp"',
}
DESCRIPTIONS = [
    "left wrist deformed",
    "refused oxygen",
    "struck by a bus mirror",
    "sister arrived and is with her",
    "wants to go to grinnell",
    "skin is red and blistered",
    "was driving a black pickup",
    "morphine 4 mg at 1355",
    "her cat died in the fire",
    "if she gets worse make her red",
    "not in any distress",
    "30 weeks pregnant",
    "delayed cap refill noted",
    "rr > 30",
]


def on_scene():
    drill = Scenario()
    drill.type(*SCENE)
    return drill


@pytest.fixture
def scene():
    return on_scene()


@pytest.fixture(scope="module")
def shared():
    return on_scene()


def standing(drill):
    patients = [(p.tag, *person(p), *ride(p)) for p in drill.incident.patients]
    units = [(unit.name, unit.kind, unit.status) for unit in drill.incident.units_in_order]
    return (
        patients,
        units,
        [(h.status, h.poll and h.poll.beds) for h in drill.incident.hospitals.values()],
    )


@pytest.mark.parametrize(("typed", "short"), UNDERSTOOD.items())
def test_a_line_and_the_short_line_that_it_offers_do_the_same(scene, typed, short):
    parsed, twin = scene.type(typed), on_scene()
    assert (parsed.line, parsed.entry.line) == (short, typed)
    twin.type(short)
    assert standing(twin) == standing(scene)


WHO = ["3302", "3303", "3301", "tag 3310", "3304 and 3305", "3310 thru 3313", "no tag", "2 greens"]
NEWS = [
    *("red", "is now yellow", "died", "34 yof", "6 mo old boy", "is 46 not 44", "at 1358"),
    *("left on medic 8", "to the U", "via amb 6 to grinnell", "on the bus", "> m8", "pov"),
    *("arrived", "diverted to mercy cr", "refused transport", "should be 3340", "+burn"),
    *("her dad drove her to marengo", "Emma Schultz", "medic 30 staged", "marengo on divert"),
    *DESCRIPTIONS,
]


@given(
    st.sampled_from(WHO),
    st.lists(st.sampled_from(NEWS), min_size=1, max_size=3),
    st.sampled_from([" ", ", "]),
)
def test_any_line_and_the_short_line_that_it_offers_do_the_same(who, news, separator):
    drill, twin = on_scene(), on_scene()
    try:
        parsed = drill.type(separator.join([who, *news]))
    except InputError as refusal:
        for reading in getattr(refusal, "readings", ()):
            assert on_scene().type(reading.line).text
        assert standing(drill) == standing(twin)
    else:
        twin.type(parsed.line)
        assert standing(twin) == standing(drill)


@pytest.mark.parametrize("tag", ["3310", "3303", "3301", "7", "?", "3303,3304", "e10004869"])
@pytest.mark.parametrize(
    "details",
    [
        *("", " r", " yellow", " g 34f", " b 5m head wound", " y cut arm"),
        *(" g 8y m", " r 61yo f femur", " y 9ym", " red 40yof chest wound"),
    ],
)
@pytest.mark.parametrize("ride", ["", " > medic8", " > m44 uihc eta=9", " > mmh", " > a7 ?"])
def test_a_short_line_read_at_once_is_what_the_general_parser_reads(shared, tag, details, ride):
    line, context = tag + details + ride, shared.builder.context(shared.now)
    if short := as_short_line(shared.incident, line):
        attempt = Attempt(context, line, ())
        assert (fit(attempt, marked(attempt)), attempt.doubts) == ([short], [])
    else:
        assert tag != "3310"


@pytest.mark.parametrize("words", DESCRIPTIONS)
def test_words_that_only_look_like_an_event_are_kept_as_text(scene, words):
    scene.type(f"3303 {words}")
    assert person(scene["3303"]) == ("yellow", 44, "F", words)
    assert ride(scene["3303"]) == ("on_scene", None, None)


@given(
    st.sampled_from(["3310 red 50m", "3303 now red", "3302 on medic 8 to uihc", "3310 g 8 yof"]),
    st.lists(st.sampled_from(DESCRIPTIONS), min_size=1, max_size=3),
    st.sampled_from([str.upper, str.lower]),
)
def test_a_description_never_changes_the_category_unit_or_destination(line, words, case):
    def outcome(typed):
        drill = on_scene()
        patient = drill[drill.type(typed).tags[0]]
        return patient.category, *ride(patient)

    assert outcome(case(", ".join([line, *words]))) == outcome(line)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("3303 R ankle splinted", '3303 "R ankle splinted"'),
        ("3303 to mercy", "3303 > MCR"),
        ("2 greens on amb 6", "?x2 g > AMB6 ?"),
        ("3310 orange", "3310 y"),
        ("yellow female 50 back", '? y 50f "back"'),
        ("3302 medic 8 to genesis", '3302 "to genesis" > MEDIC8 ?'),
        ("3302 hustled out on medic 8", '3302 "hustled" > MEDIC8 ?'),
        ("3302 > medik 8 uihc", "3302 > MEDIC8 UIHC"),
    ],
)
def test_a_doubt_records_nothing_and_offers_each_reading(scene, typed, offered):
    assert offered in doubted(scene, typed)
    assert len(scene.entries) == len(SCENE)


@pytest.mark.parametrize(
    "typed",
    ["medic 8 is waiting for 3302", "medic 8 did not leave with 3302", "no room on amb 6 for 3304"],
)
def test_a_ride_that_is_wished_or_denied_moves_nobody(scene, typed):
    assert scene[scene.type(typed).tags[0]].status == "on_scene"


@pytest.mark.parametrize("typed", ["where is Rosa", "has 3301 arrived?", "who is on medic 21"])
def test_a_question_is_answered_and_records_nothing(scene, typed):
    parsed = scene.type(typed)
    assert (parsed.is_answer, parsed.entry) == (True, None)
    assert "3301" in parsed.receipt
    assert "St. Luke's" in parsed.receipt


def test_the_patient_with_no_tag_may_be_one_who_has_an_id(scene):
    scene.type("? y 30m")
    assert scene.preview("amb 6 taking the no tag guy to marengo").line == "#U1 > AMB6 MMH"
    scene.type("? g 50m")
    assert len(doubted(scene, "amb 6 taking the no tag guy to marengo")) == 3


def test_deleting_a_patient_points_to_the_way_to_do_it(scene):
    assert "/strike" in refused(scene, "delete 3303")


def test_tags_numbered_from_one_are_found_anywhere_in_the_line(drill):
    drill.type("/unit 51 bls", "1 y", "2 y", "14 g", "upgrade 2 to red", "51 has 1 going to uihc")
    assert (drill["2"].category, ride(drill["1"])) == ("red", ("en_route", "51", "UIHC"))


def test_the_echo_says_what_changed(scene):
    assert scene.type("3303 upgraded to red").text.startswith("3303 YELLOW -> RED")


def test_beds_that_a_line_leaves_out_stay_as_they_were(scene):
    scene.type("/beds MMH 2 4 6", "3304 > amb 6 mmh", "marengo can take 1 red")
    assert list(scene.incident.hospitals["MMH"].poll.beds.values()) == [1, 4, 5]


def test_nobody_is_given_a_hospital_for_leaving_by_car(scene):
    scene.type("3304 > pov")
    assert ride(scene["3304"]) == ("en_route", "POV", None)


def test_a_minor_who_refuses_gets_a_warning(scene):
    assert warned(scene.type("3305 refused transport"), "minor")
    assert not warned(scene.type("3304 refused transport"), "minor")


def test_a_band_finds_its_patient_and_a_run_keeps_their_notes(drill):
    drill.type("101 r band=W123 notes=diabetic", "W123 y", "101..102 notes=bus")
    assert (tags(drill), drill["101"].category) == (["101", "102"], "yellow")
    assert "diabetic" in drill["101"].notes
    assert "bus" in drill["101"].notes


def test_units_keep_their_names_and_the_kinds_that_those_tell(drill):
    drill.type(
        "/unit school bus", "/unit AirCare 1", '/unit "Medic 1-12"', '/unit "Medic 11-2" bls'
    )
    assert [(unit.label, unit.kind) for unit in drill.incident.units_in_order] == [
        ("School Bus", "bus"),
        ("AirCare 1", "air"),
        ("Medic 1-12", "als"),
        ("Medic 11-2", "bls"),
    ]


def test_a_second_unit_of_one_name_from_another_agency_is_asked_about(drill):
    drill.type("/unit M1 als agency=Iowa")
    drill.type(doubted(drill, "/unit M1 bls agency=Johnson")[0])
    assert [unit.kind for unit in drill.incident.units_in_order] == ["als", "bls"]


def test_a_plans_own_label_is_a_category():
    drill = Scenario(replace(built_in("generic"), labels=Labels(red="CRITICAL")))
    drill.type("4869 critical 34f")
    assert drill["4869"].category == "red"


@pytest.mark.parametrize("typed", ["https://tags.example/4869", '{"tag":4869}', "4869|RED|34"])
def test_another_kind_of_barcode_is_no_tag(drill, typed):
    assert "barcode" in refused(drill, typed)
