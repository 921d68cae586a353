"""Private rides, corrections by contrast, units on their way, and slips that are real words."""

import pytest

from tests.parser.checks import doubted, refused, ride
from tests.scenario import Scenario


@pytest.fixture
def scene():
    scene = Scenario()
    scene.type("/unit Medic 8 als", "/unit Benton County 51 bls", "/unit Tama 213 als")
    scene.type("? y 30m", "331 r 61f > tama213 stl", "332 y 19m", "333 g 44f")
    return scene


@pytest.mark.parametrize(
    ("typed", "unit", "hospital"),
    [
        ("332's uncle is running him to Grinnell", "POV", "GRMC"),
        ("a coworker drove 332 to the er", "POV", None),
        ("332 drove himself to marengo", "POV", "MMH"),
        ("332 taken to the U by his sister", "POV", "UIHC"),
        ("332 left in the family van, going to Grinnell", "POV", "GRMC"),
        ("an officer is taking 332 to Marengo", "PD", "MMH"),
        ("332 > bc 51 grmc", "BENTONCOUNTY51", "GRMC"),
        ("332/medic 8/grinnell", "MEDIC8", "GRMC"),
        ("medic 8 is headed back to the U with 332", "MEDIC8", "UIHC"),
    ],
)
def test_a_ride_is_recorded_with_whoever_gave_it(scene, typed, unit, hospital):
    scene.type(typed)
    assert ride(scene["332"]) == ("en_route", unit, hospital)


@pytest.mark.parametrize(
    "words",
    [
        "uncle will drive him to Grinnell",
        "has a sister who was driven to the er last week",
        "says the van was on its way to Grinnell",
        "vomit is yellow-green",
        "thinks the driver of the other car is dead",
        "lips pale/gray",
    ],
)
def test_a_story_about_a_car_or_a_color_changes_nothing(scene, words):
    scene.type(f"332 {words}")
    assert (scene["332"].category, scene["332"].status) == ("yellow", "on_scene")


@pytest.mark.parametrize(
    ("typed", "field", "value"),
    [
        ("333 I said female, it is a male", "sex", "M"),
        ("333 charted as 44, should be 54", "age", 54),
        ("333 *male", "sex", "M"),
        ("332 is a she", "sex", "F"),
        ("333 is supposed to be red, I put green", "category", "red"),
    ],
)
def test_beside_the_value_on_record_the_other_one_is_the_correction(scene, typed, field, value):
    assert getattr(scene[scene.type(typed).tags[0]], field) == value


@pytest.mark.parametrize(
    ("typed", "short"),
    [
        ("chg 333 to 339", "/retag 333 339"),
        ("U1 tag 106", "/retag U1 106"),
        ("the untagged guy is tag 106", "/retag U1 106"),
        ("331: diverted from St Lukes to Grinnell", "#331 > GRMC"),
        ("#340-342 green", "#340,#341,#342 g"),
        ("340 red make 48", "#340 r 48m"),
        ("340 rd 48 female", "#340 r 48f"),
        ("340/yellow/f/52/ankle", '#340 y 52f "ankle"'),
        ("tag=340 triage=immediate", "#340 r"),
        ("340 y 9f, 341 g 12, both girls", "#340 y 9f ;; #341 g 12f"),
        ("boy 15 no tag yellow", "? y 15m"),
        ("340 g 8f wrist nina olsen", '#340 g 8f "wrist nina olsen"'),
        ("340 g 8f wrist olivia berg", '#340 g 8f "wrist" name="Olivia Berg"'),
        ("Linn 4 is on the way here", '/unit "Linn 4" eta=?'),
        ("lifeguard eta 12", '/unit "lifeguard" eta=12'),
        ("Mercy Air 2 inbound", '/unit "Mercy Air 2" eta=?'),
        ("amb 6 is staged and you can release medic 8", '/unit "amb 6" ;; /release "MEDIC8"'),
        ("Marengo has no room for reds but will take 2 yellow", "/beds MMH 0 2 ?"),
        ("poll: MMH 0/1/4, GRMC 1/2/5", "/beds MMH 0 1 4 ;; /beds GRMC 1 2 5"),
        ("both Cedar Rapids hospitals are on bypass", "/divert MCR ;; /divert STL"),
        ("IC is Captain Ruiz", '/assign ic "Captain Ruiz"'),
        ("staging is Elm Street", '/log "staging is Elm Street"'),
        ("the no tag guy is Omar Diallo", '#U1 name="Omar Diallo"'),
        ("no tag is Omar Diallo", '#U1 name="Omar Diallo"'),
        ("no tag man, red", "? r male"),
        ("no tag man, head injury", '? male "head injury"'),
        ("I'm transport, Dana Kohl", '/me "Dana Kohl" position=transport'),
        ("hazards diesel, LZ at the park", '/set hazards "diesel" ;; /set lz "the park"'),
        ("4th alarm per command", '/alarm "4th alarm"'),
        ("332 is unstable", "#332 +unstable"),
        ("332 pelvis is unstable", '#332 "pelvis is unstable"'),
        ("333 refused, signed", '#333 "signed" ;; /release 333 ama'),
        ("bus 7 here seats 20", '/unit "bus 7" ;; /log "bus 7 here seats 20"'),
        ("10-50 on the ramp", '/log "10-50 on the ramp"'),
        ("1r 2g no tags", "? r ;; ?x2 g"),
        ("340y56f", "#340 y 56f"),
        ("g now 332", "#332 g"),
        ("two boys, both green, no tags", "?x2 g male"),
        ("so, Marengo's on divert", "/divert MMH"),
        ("area ambulance 7 als", '/unit "ambulance 7" als agency="Area"'),
        ("Linn 4 here, medic", '/unit "Linn 4" als'),
        ("340 black male 70s crushed, DOA", '#340 b 70m "crushed"'),
        ("333 name is edna stoltz", '#333 name="Edna Stoltz"'),
        ("U1 is Edna Stoltz", '#U1 name="Edna Stoltz"'),
        ("Marengo greens only, 10", "/beds MMH 0 0 10"),
        ("rename incident I-41 pileup", '/set name "I-41 pileup"'),
        ("/estimate 30 3 red 5 yellow", "/estimate 30 red=3 yellow=5"),
        ("final count 14", "/estimate 14"),
        ("14 is the final count", "/estimate 14"),
        ("medic 8 has the last 2 yellows to the U", "#U1,#332 > MEDIC8 UIHC"),
        ("340 y 34m out on medic 8 to the U", "#340 y 34m > MEDIC8 UIHC"),
        ("Highway 6 is closed at Marengo", '/log "Highway 6 is closed at Marengo"'),
        ("340 r 58m pinned, Walt Novak", '#340 r 58m "pinned" name="Walt Novak"'),
        ("340 r 58m pinned, Jeep Cherokee", '#340 r 58m "pinned, Jeep Cherokee"'),
        ("/estimate 20 kids", '/estimate 20 ;; /log "estimate 20 kids"'),
        ("DART bus is here", '/unit "DART bus"'),
        ("metro bus 7 in staging", '/unit "bus 7" agency="Metro"'),
        ("amb 4 als here, taking 332 to the U", '/unit "amb 4" als ;; #332 > "amb 4" UIHC'),
        ("U1 is Omar Diallo, tagged 106 now", '#U1 name="Omar Diallo" ;; /retag U1 106'),
        ("Marengo full no more reds", "/beds MMH 0 ? ?"),
        ("340 black adult male", '#340 b male "adult"'),
        ("340 y 30f hip pain Ngozi Okafor", '#340 y 30f "hip pain" name="Ngozi Okafor"'),
        ("tama 213 went to the U not St Lukes", "/edit 331 to=UIHC"),
        ("9 patients total", "/estimate 9"),
    ],
)
def test_a_line_comes_to_the_short_line_that_it_means(scene, typed, short):
    assert scene.preview(typed).line == short


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("medic 8 took 323 to the U", "#332 > MEDIC8 UIHC"),
        ("T340 red", "#340 r"),
        ("333 is M", "#333 sex=m"),
        (
            "332 does not meet criteria for upgrade to red",
            '#332 "does not meet criteria for upgrade to red"',
        ),
        ("somebody took 332 wherever", '#332 "somebody took wherever"'),
        ("medic 8 medic working with 332", '#332 "medic 8 medic working"'),
        ("332 left with Jasper 8 to the U", "#332 > MEDIC8 UIHC"),
        ("333 has black, charred skin", '#333 "has black, charred skin"'),
        ("333's truck got towed to Marengo", '#333 "333\'s truck got towed to Marengo"'),
        ("untagged man is bleeding", '#U1 "is bleeding"'),
        ("man is tag 107", "/retag U1 107"),
        ("340 critical 50m", "#340 r 50m"),
        ("333 red lanyardish thing", '#333 "red lanyardish thing"'),
        ("2 black horses on the road", '/log "2 black horses on the road"'),
        ("333 refusal explained, not signed", '#333 "refusal explained, not signed"'),
    ],
)
def test_a_word_that_could_be_either_is_asked_about(scene, typed, offered):
    lines = doubted(scene, typed)
    assert offered in lines or offered in doubted(scene, lines[-1])


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("released to ME", "morgue"),
        ("left with the funeral home", "morgue"),
        ("waiting for the coroner", "on_scene"),
        ("ME notified", "on_scene"),
    ],
)
def test_the_dead_are_accounted_for_once_they_are_handed_over(scene, words, status):
    scene.type("340 b", f"340 {words}")
    assert scene["340"].status == status


def test_a_unit_goes_by_its_agency_and_number_too(scene):
    scene.type("county rescue 62 in staging", "county 62 leaving with 332 for the U")
    assert ride(scene["332"]) == ("en_route", "RESCUE62", "UIHC")


def test_a_number_that_is_a_tag_and_a_loaded_unit_is_asked_about(scene):
    scene.type("213 g")
    assert doubted(scene, "213 at St Lukes") == ['/arrived "TAMA213" at=STL', "/arrived 213 at=STL"]


@pytest.mark.parametrize(
    ("typed", "nature", "location"),
    [
        ("deck collapse 28 Grand Ave, about 9 patients", "deck collapse", "28 Grand Ave"),
        ("incident is I-41 pileup at Exit 7", "I-41 pileup", "I-41 pileup at Exit 7"),
    ],
)
def test_a_size_up_parts_what_happened_from_where(typed, nature, location):
    scene = Scenario()
    scene.type(typed)
    detail = scene.incident.scene.detail
    assert (detail("nature"), detail("location")) == (nature, location)


def test_a_count_that_someone_wants_is_given_and_not_logged(scene):
    parsed = scene.type("command wants a total count")
    assert (parsed.entry, parsed.text.partition(":")[0]) == (None, "4 in all, 1 transported")


def test_a_group_goes_without_those_left_out(scene):
    scene.type("340..342 g", "all greens except 333 and 341 on medic 8 to marengo")
    assert [p.tag for p in scene.incident.patients if p.unit == "MEDIC8"] == ["340", "342"]
    assert "Type the tags" in refused(scene, "all greens except 332 on medic 8")


def test_a_description_finds_the_untagged_patient_who_gets_a_tag(scene):
    scene.type("? g blue hoodie", "blue hoodie is now tag 107")
    assert (scene["107"].category, len(scene.incident.patients)) == ("green", 5)


def test_a_name_that_fits_several_means_the_only_one_that_has_reported(scene):
    assert len(doubted(scene, "medic 8 has 332 to mercy")) == 3
    scene.type("/beds MCR 1 2 3")
    assert scene.preview("medic 8 has 332 to mercy").line == "#332 > MEDIC8 MCR"
    scene.type("/beds MIC 1 2 3")
    assert len(doubted(scene, "medic 8 has 332 to mercy")) == 3


@pytest.mark.parametrize("name", ["valley", "regional"])
def test_one_word_of_two_hospitals_names_is_asked_about(name):
    scene = Scenario("san-benito")
    scene.type("/unit Medic 8 als", "331 r")
    assert len(doubted(scene, f"331 medic 8 {name}")) >= 2


def test_the_next_load_names_a_red_whom_it_passes_over(scene):
    scene.type("/release medic8", "340 r")
    assert scene.preview("who is next").text.startswith("Still waiting: RED 340, needs ALS")


def test_a_relative_is_found_by_the_callers_last_name(scene):
    scene.type('340 g 9f name="Mai Tran"', "341 g 8f")
    assert scene.preview("where is Linh Tran's daughter").tags == ["340"]


def test_commands_take_what_a_medic_adds_to_them(scene):
    scene.type("/me Dana Kohl transport", "/estimate van vs truck on Hwy 25, about 14 pts")
    assert scene.builder.recorder() == ("Dana Kohl", "transport")
    assert scene.incident.scene.detail("location") == "Hwy 25"


def test_a_units_number_after_the_arrow_is_no_tag(scene):
    scene.type("tama 213 arrived", "tama 213 in staging", "332 > 213 marengo")
    assert ride(scene["332"]) == ("en_route", "TAMA213", "MMH")


def test_a_load_that_diverts_to_a_hospital_does_not_put_it_on_divert(scene):
    scene.type("331 is worse and they are diverting to the U")
    assert (scene["331"].destination, scene.incident.hospitals["UIHC"].status) == ("UIHC", "open")


def test_an_arrival_that_is_not_confirmed_is_not_recorded(scene):
    scene.type("331 arrival not confirmed")
    assert scene["331"].status == "en_route"


@pytest.mark.parametrize("beds", ["2 red 3 yllo 6 green", "several yellows and 6 greens"])
def test_a_bed_count_with_a_part_unread_is_refused(scene, beds):
    assert "Type it as" in refused(scene, f"marengo can take {beds}")


def test_a_command_takes_an_eta_or_a_detail_in_words(scene):
    scene.type("/unit Mercy Air 1 helicopter eta 10", "/name Deck collapse")
    unit = scene.incident.units["MERCYAIR1"]
    assert (unit.kind, unit.status, scene.incident.name) == ("air", "inbound", "Deck collapse")


def test_the_first_report_of_what_happened_fills_the_worksheet():
    scene = Scenario()
    scene.type("/unit school bus", "school bus vs dump truck on Hwy 21")
    detail = scene.incident.scene.detail
    assert (detail("nature"), detail("location")) == ("school bus vs dump truck", "Hwy 21")
