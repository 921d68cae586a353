"""Patient lines, from the `>` on."""

import pytest

from tests.parser.checks import doubted, refused, ride, warned
from tests.scenario import Scenario

TRAUMA_CENTERS = ("UIHC", "MCR", "STL")


def trips(drill, unit):
    return [sorted(trip.riders) for trip in drill.incident.units[unit].trips]


def test_a_patient_leaves_now_in_the_unit_for_the_hospital(drill):
    drill.type("4869 r")
    drill.wait(3)
    drill.type("4869 > m12 uihc eta=15")
    patient = drill["4869"]
    assert ride(patient) == ("en_route", "M12", "UIHC")
    assert (patient.leg.left, patient.leg.eta) == (drill.now, 15)


@pytest.mark.parametrize("both", ["4869,4870", "4869, 4870", "4869 , 4870", "4869 4870"])
def test_several_leave_in_one_unit(drill, both):
    drill.type("4869 y", "4870 g", f"{both} > m12 uihc")
    assert trips(drill, "M12") == [["4869", "4870"]]


def test_the_preview_names_the_suggested_hospital_and_says_why(drill):
    drill.type("4869 r")
    preview = drill.preview("4869 > m12")
    assert drill["4869"].status == "on_scene"
    drill.type("4869 > m12")
    assert drill["4869"].destination in TRAUMA_CENTERS
    assert drill.incident.hospital_label(drill["4869"].destination) in preview.text
    assert "trauma center" in preview.text


def test_one_line_tallies_and_sends_by_the_color_that_it_gives(drill):
    for number in range(9):
        drill.type(f"10{number} r 34f chest > m{number}")
    for number in range(5):
        drill.type(f"20{number} y 34f leg > a{number}")
    sent = [patient.destination for patient in drill.incident.patients]
    assert sorted(sent[:9]) == sorted(TRAUMA_CENTERS * 3)
    assert len(set(sent[9:]) - set(TRAUMA_CENTERS)) == 5


def test_a_hospital_alone_assigns_on_scene_and_wins_over_the_suggestion(drill):
    drill.type("4869 r", "4869 > marengo")
    assert ride(drill["4869"]) == ("on_scene", None, "MMH")
    drill.type("4869 > m12")
    assert ride(drill["4869"]) == ("en_route", "M12", "MMH")


@pytest.mark.parametrize("divert", ["> mcr", "> m12 mcr", "> ? mcr"])
def test_diverting_moves_the_whole_load(drill, divert):
    drill.type("4869,4870 y > m12 uihc", "4871 y > m14 uihc")
    assert list(drill.type(f"4869 {divert}").tags) == ["4869", "4870"]
    assert ride(drill["4869"]) == ride(drill["4870"]) == ("en_route", "M12", "MCR")
    assert len(drill["4869"].legs) == 1
    assert list(drill.incident.census["UIHC"].patients) == ["4871"]


def test_a_question_mark_is_an_unknown_destination_to_be_named_later(drill):
    drill.type("4869 r > uihc", "4869 > m12 ?")
    assert ride(drill["4869"]) == ("en_route", "M12", None)
    drill.type("4869 > mcr")
    assert ride(drill["4869"]) == ("en_route", "M12", "MCR")


def test_no_hospital_is_invented_for_someone_who_left_unseen(drill):
    drill.type("4869 r > ?")
    assert ride(drill["4869"]) == ("en_route", None, None)
    drill.type("4869 > m12 uihc")
    assert (ride(drill["4869"]), len(drill["4869"].legs)) == (("en_route", "M12", "UIHC"), 1)


def test_with_no_hospital_to_suggest_the_destination_is_unknown():
    drill = Scenario("generic")
    assert warned(drill.type("4869 r > m12"), "no hospital")
    assert ride(drill["4869"]) == ("en_route", "M12", None)


@pytest.mark.parametrize("carrier", ["pd", "pov", "walk"])
def test_carriers_are_not_tracked_units_and_make_no_load(drill, carrier):
    drill.type(f"4869 g > {carrier} uihc", f"4870 g > {carrier} uihc", "4869 > mcr")
    assert ride(drill["4870"]) == ("en_route", carrier.upper(), "UIHC")
    assert drill.incident.units == {}


def test_sending_a_tag_never_seen_records_an_untriaged_patient_with_a_warning(drill):
    assert warned(drill.type("4869 > m12 uihc"), "untriaged")
    assert (drill["4869"].category, drill["4869"].status) == ("untriaged", "en_route")


def test_two_spellings_make_one_unit(drill):
    drill.type("1 g > m12 uihc", "2 g > M-12", '3 g > "m 12"', "4 g > m 12", "/unit m_12 als")
    assert list(drill.incident.units) == ["M12"]
    assert trips(drill, "M12") == [["1", "2", "3", "4"]]


def test_a_new_unit_with_a_near_name_is_asked_about(drill):
    drill.type("/unit M12 als")
    assert doubted(drill, "4869 g > m012") == ["4869 g > M12", '4869 g > "m012"']
    assert doubted(drill, "4869 g > m21") == ["4869 g > M12", '4869 g > "m21"']
    assert warned(drill.type("4869 g > amb12"), "not M12")


def test_any_other_name_needs_a_hospital_after_it_or_a_check_in(drill):
    assert "/unit" in refused(drill, "4869 g > rescue")
    drill.type("4869 g > rescue uihc", "/unit 51 bls", "4870 g > 51")
    assert (drill["4869"].unit, drill["4870"].unit) == ("RESCUE", "51")


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ("> uihx", "UIHC"),
        ("> m12 uihx", "UIHC"),
        ("> uihc marengo", "unit comes first"),
        (">", "m12 uihc"),
        ("> uihc eta=15", "m12 eta=15"),
        ("> m12 eta=soon", "soon"),
    ],
)
def test_text_and_typos_send_no_one_and_record_nothing(drill, typed, named):
    assert named in refused(drill, f"4869 r {typed}")
    assert drill.entries == []


@pytest.mark.parametrize("typed", ["stl", "lukes", "luk", "St. Luke's", '"st lukes"'])
def test_a_hospital_goes_by_code_alias_or_the_start_of_a_word(drill, typed):
    drill.type(f"4869 r > m12 {typed}", f"4870 r > {typed}")
    assert drill["4869"].destination == drill["4870"].destination == "STL"


@pytest.mark.parametrize("line", ["4869 r > m12 methodist", "4869 r > methodist"])
def test_several_hospitals_matching_is_refused_with_the_candidates(line):
    message = refused(Scenario("polk-county"), line)
    assert "Methodist West or" in message


@pytest.mark.parametrize(("minutes", "loads"), [(5, [["1", "2"]]), (6, [["1"], ["2"]])])
def test_a_unit_that_left_within_five_minutes_takes_one_more(drill, minutes, loads):
    drill.type("1 g > m12 wch")
    drill.wait(minutes)
    drill.type("2 g > m12")
    assert trips(drill, "M12") == loads
    assert (drill["2"].destination == "WCH") == (len(loads) == 1)


@pytest.mark.parametrize("since", ["/arrived M12", "/unit M12"])
def test_a_unit_that_has_arrived_or_come_back_begins_a_new_trip(drill, since):
    drill.type("1 g > m12 wch", since, "2 g > m12")
    assert trips(drill, "M12") == [["1"], ["2"]]


def test_someone_named_with_a_rider_joins_that_load_however_late(drill):
    drill.type("1 g > m12 wch")
    drill.wait(20)
    drill.type("2 g", "1,2 > m12")
    assert (trips(drill, "M12"), drill["2"].destination) == ([["1", "2"]], "WCH")


def test_naming_a_rider_and_another_hospital_takes_the_whole_load_there(drill):
    reading = drill.type("1,2 g > m12 wch", "3 g", "1,3 > m12 mmh")
    assert {patient.destination for patient in drill.incident.patients} == {"MMH"}
    assert not warned(reading, "two destinations")


def test_someone_released_from_a_hospital_keeps_the_ride_that_took_them_there(drill):
    drill.type("4869 y > m12 mmh", "/arrived 4869", "/release 4869 treated", "4869 > uihc")
    assert [leg.hospital for leg in drill["4869"].legs] == ["MMH", "UIHC"]


def test_sending_an_arrived_patient_is_a_transfer(drill):
    drill.type("4869 r > m12 mmh", "/arrived 4869", "4869 > m12 uihc")
    legs = [(leg.hospital, leg.arrived is not None) for leg in drill["4869"].legs]
    assert legs == [("MMH", True), ("UIHC", False)]
    assert drill.incident.census["MMH"].sent.total() == 0


@pytest.mark.parametrize("before", [["4869 r > m12 uihc"], ["4869 r > uihc"], ["4869 r"]])
def test_late_word_of_the_ride_that_brought_them_is_no_transfer(drill, before):
    drill.type(*before, "/arrived 4869", "4869 > m12 uihc")
    assert (ride(drill["4869"]), len(drill["4869"].legs)) == (("arrived", "M12", "UIHC"), 1)


def test_a_held_enter_sends_once(drill):
    drill.type("4869 r", *["4869 > m12"] * 9)
    assert (len(drill.entries), len(drill["4869"].legs)) == (2, 1)


def test_reality_is_recorded_and_flagged_never_blocked(drill):
    reading = drill.type("/beds MMH 0 0 0", "/closed MMH", "4869 r > pd mmh")
    assert ride(drill["4869"]) == ("en_route", "PD", "MMH")
    assert all(warned(reading, each) for each in ("closed", "full", "paramedic"))


def test_a_released_patient_who_is_given_a_hospital_waits_in_the_queue_again(drill):
    assert warned(drill.type("4869 y", "/release 4869 ama", "4869 > uihc"), "released")
    assert drill["4869"].waiting


@pytest.mark.parametrize("order", [1, -1])
def test_the_uninjured_go_to_a_collection_point_and_stay_out_of_the_counts(drill, order):
    drill.type("/hospital GYM School gym +shelter", "4869 g")
    drill.type(*["/release 4869 uninjured", "4869 > b1 gym"][::order])
    assert ride(drill["4869"]) == ("en_route", "B1", "GYM")
    assert (drill.incident.counts.total(), drill.incident.uninjured) == (0, 1)


def test_an_uninjured_person_sent_to_a_hospital_gets_a_warning(drill):
    assert warned(drill.type("4869 g", "/release 4869 uninjured", "4869 > m12 uihc"), "/return")
