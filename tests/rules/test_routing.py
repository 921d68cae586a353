"""What holds in every plan, then each plan's own rules."""

from collections import Counter

import pytest

from mcitui.rules.routing import suggest
from tests.rules.scenes import advice, scene, send

IOWA_TRAUMA = {"UIHC", "MCR", "STL"}
IOWA_OTHERS = {"MIC", "MMH", "VAIC", "GRMC", "KCHC"}
IOWA_AREA = sorted(IOWA_TRAUMA | IOWA_OTHERS)
POLK_METRO = {"BMC", "MDM", "MWDM", "MWH", "ILH", "IMMC"}
FIRST_SIX = ["HHH", "SLH", "WCH", "DOM", "SVMH", "NMC"]
BROWN = ["ABC", "BELLIN", "STM", "STV"]
TWO = ('/hospital AA "Alder"', '/hospital BB "Birch"')


def each(codes, count):
    return Counter(dict.fromkeys(codes, count))


def full(codes):
    return [f"/beds {code} 0 0 0" for code in codes]


@pytest.mark.parametrize("status", ["divert", "closed"])
def test_a_hospital_that_is_not_open_is_passed_over_until_it_opens(status):
    drill = scene("generic", *TWO, f"/{status} AA")
    assert send(drill, "y", 2) == ["BB", "BB"]
    drill.type("/open AA")
    assert send(drill, "y") == ["AA"]


def test_with_nowhere_to_go_there_is_no_suggestion():
    assert advice(scene("nps"), "r") is None
    assert advice(scene("generic", *TWO, "/closed AA", "/divert BB"), "r") is None


@pytest.mark.parametrize(
    ("patient", "code"), [("y 14f", "AA"), ("y 15f", "BB"), ("y +ped", "AA"), ("y", "BB")]
)
def test_a_childrens_hospital_takes_only_those_under_15(patient, code):
    drill = scene("generic", *TWO, "/hospital AA +children-only")
    assert advice(drill, patient).hospital == code


def test_an_aircraft_avoids_no_helipad_but_not_an_unknown_one():
    drill = scene("polk-county", *full(POLK_METRO))
    assert advice(drill, "y 30f").hospital == "VA"
    assert advice(drill, "y 30f", by_air=True).hospital == "BCH"
    assert advice(scene("iowa-county"), "r", by_air=True).hospital == "UIHC"


def test_beds_count_down_from_the_poll_and_a_new_poll_replaces_it():
    drill = scene("generic", *TWO, "101 y > m1 aa", "/beds AA 0 2 0", "/beds BB 0 0 0")
    assert send(drill, "y") == ["AA"]
    assert "1 yellow bed left" in advice(drill, "y").reason
    assert send(drill, "y") == ["AA"]
    assert advice(drill, "y").warning
    drill.type("/beds AA 0 1 0")
    assert not advice(drill, "y").warning


@pytest.mark.parametrize(("beds", "code"), [("0", "BB"), ("?", "AA"), ("any", "AA")])
def test_zero_beds_is_not_unknown_or_unlimited(beds, code):
    assert advice(scene("generic", *TWO, f"/beds AA 1 {beds} 1"), "y").hospital == code


def test_an_assigned_patient_holds_a_bed_and_a_diverted_one_gives_it_back():
    drill = scene("generic", *TWO, "/beds AA 0 1 0", "/self BB 9", "101 y > aa")
    assert advice(drill, "y").hospital == "BB"
    drill.type("101 > m1", "101 > bb")
    assert advice(drill, "y").hospital == "AA"


def test_when_all_are_full_the_least_overloaded_is_named_with_a_warning():
    found = advice(scene("generic", *TWO, *full(["AA", "BB"]), "101 y > m1 aa"), "y")
    assert (found.hospital, "least overloaded" in found.reason) == ("BB", True)
    assert "yellow bed" in found.warning


def test_people_who_came_on_their_own_count_as_yellow_and_green_load():
    drill = scene("generic", *TWO, "101 r > m1 bb", "/self AA 3")
    assert send(drill, "y", 3) == send(drill, "g", 3) == ["BB"] * 3
    assert send(drill, "r") == ["AA"]


def test_ties_go_to_the_smallest_total_then_the_nearest_then_the_plans_order():
    drill = scene("generic", *TWO)
    assert advice(drill, "y").hospital == "AA"
    drill.type("/hospital AA minutes=20", "/hospital BB minutes=10")
    assert advice(drill, "y").hospital == "BB"
    drill.type("101 g > m1 bb")
    assert advice(drill, "y").hospital == "AA"


def test_a_child_goes_where_there_are_fewest_children():
    drill = scene("generic", *TWO, "101 g 5f > m1 aa", "102..103 y > m2 bb")
    assert (advice(drill, "y 6m").hospital, advice(drill, "y 60m").hospital) == ("BB", "AA")


def test_a_family_stays_together_where_acuity_allows():
    drill = scene("iowa-county", "101 y family=Ruiz > m1 grmc")
    assert advice(drill, "y family=ruiz").hospital == "GRMC"
    assert advice(drill, "r family=ruiz").hospital in IOWA_TRAUMA
    assert advice(drill, "y family=ruiz +unstable").hospital != "GRMC"


def test_a_burn_goes_to_a_burn_center_while_it_has_beds():
    drill = scene("iowa-county", "/beds UIHC 2 0 0")
    assert send(drill, "r +burn", 3) == ["UIHC", "UIHC", "MCR"]


def test_a_load_goes_where_its_most_urgent_patient_must():
    drill = scene("polk-county", "101 g 30f", "102 r 40m", "103 r 4m")
    assert suggest(drill.incident, [drill["101"], drill["102"]]).hospital == "MDM"
    assert suggest(drill.incident, [drill["101"], drill["103"]]).hospital == "MDM"


@pytest.mark.parametrize("patient", ["gray", "40m"])
def test_the_gray_and_the_untriaged_are_routed_as_red(patient):
    assert Counter(send(scene("iowa-county"), patient, 3)) == each(IOWA_TRAUMA, 1)


def test_the_dead_are_never_suggested():
    assert advice(scene("iowa-county"), "b") is None


def test_a_collection_point_is_for_the_uninjured_alone():
    drill = scene(
        "generic", '/hospital GYM "School gym" +shelter', "101 g", "/release 101 uninjured"
    )
    assert suggest(drill.incident, [drill["101"]]).hospital == "GYM"
    assert advice(drill, "g") is None


def test_iowa_county_splits_nine_reds_then_sends_yellows_where_no_red_went():
    drill = scene("iowa-county")
    assert Counter(send(drill, "r 40m", 9)) == each(IOWA_TRAUMA, 3)
    assert Counter(send(drill, "y 40m", 5)) == each(IOWA_OTHERS, 1)
    assert Counter(send(drill, "y 40m", 3)) == each(IOWA_TRAUMA, 1)
    assert Counter(send(drill, "g 40m", 16)) == each(IOWA_TRAUMA | IOWA_OTHERS, 2)


def test_iowa_county_spares_a_hospital_with_a_red_even_if_it_has_fewer_in_all():
    greens = [
        f"{200 + n}..{201 + n} g > m{n} {code}"
        for n, code in zip(range(2, 20, 2), IOWA_OTHERS | {"MCR", "STL"}, strict=False)
    ]
    assert advice(scene("iowa-county", "101 r > m1 uihc", *greens), "y").hospital == "MIC"


def test_iowa_county_keeps_reds_at_full_trauma_centers_but_sends_yellows_on():
    drill = scene("iowa-county", *full(IOWA_TRAUMA))
    assert Counter(send(drill, "r", 6)) == each(IOWA_TRAUMA, 2)
    assert "trauma center" in advice(drill, "r").warning
    drill.type(*full(IOWA_OTHERS))
    found = advice(drill, "y")
    assert (found.hospital, "next tier" in found.reason) == ("WCH", True)


def test_a_red_leaves_the_trauma_centers_only_when_none_is_open_and_is_warned():
    found = advice(scene("iowa-county", *(f"/divert {code}" for code in IOWA_TRAUMA)), "r")
    assert found.hospital in IOWA_OTHERS
    assert "trauma center" in found.warning


def test_iowa_county_sends_an_unstable_yellow_to_the_nearest_once_that_is_known():
    drill = scene("iowa-county")
    assert "distance unknown" in advice(drill, "y +unstable").reason
    drill.type(*(f"/hospital {code} minutes={10 + n}" for n, code in enumerate(IOWA_AREA)))
    assert "nearest, 10 min" in advice(drill, "y +unstable").reason
    assert send(drill, "y +unstable", 2) + send(drill, "y", 2) == ["GRMC", "KCHC", "VAIC", "UIHC"]


def test_the_only_hospital_with_a_time_is_not_called_the_nearest():
    drill = scene("iowa-county", "/hospital GRMC minutes=55")
    assert "nearest" not in advice(drill, "y +unstable").reason
    assert "GRMC" not in send(drill, "y +unstable", 3)


@pytest.mark.parametrize(
    ("patient", "codes"),
    [
        ("r 40m", {"MDM", "IMMC"}),
        ("y 40m", POLK_METRO),
        ("g 40m", POLK_METRO),
        ("r 6f", {"BLANK", "MCH"}),
        ("y 6f", {"BLANK", "MCH"}),
        ("g 6f", POLK_METRO),
    ],
)
def test_polk_county_spreads_each_kind_of_patient(patient, codes):
    assert Counter(send(scene("polk-county"), patient, 2 * len(codes))) == each(codes, 2)


@pytest.mark.parametrize("patient", ["r 40m", "y 40m", "g 6f", "g 40m"])
def test_polk_county_spreads_a_medical_incident_over_the_six(patient):
    drill = scene("polk-county", "/set type medical")
    assert Counter(send(drill, patient, 6)) == each(POLK_METRO, 1)
    assert send(drill, "r 6f") + send(drill, "y 6f") == ["BLANK", "MCH"]


def test_polk_county_sends_a_red_child_to_another_trauma_center_before_overloading():
    drill = scene("polk-county", *full(["BLANK", "MCH", "MDM"]), "/beds IMMC 1 0 0")
    assert drill.type("101 r 6f > m1").warnings == []
    assert drill["101"].destination == "IMMC"
    assert send(drill, "r 6f")[0] in {"BLANK", "MCH", "MDM", "IMMC"}


def test_san_benito_uses_the_first_six_until_a_poll_is_in():
    drill = scene("san-benito")
    assert send(drill, "y", 7) == [*FIRST_SIX, "HHH"]
    assert "no poll is in" in advice(drill, "y").reason
    assert "no poll is in" in advice(drill, "r 5f").reason


def test_san_benito_then_uses_only_hospitals_with_beds_left():
    drill = scene("san-benito", "/beds KSJ 1 0 0", "/beds MEE 2 0 0", "/beds HHH ? 5 5")
    assert send(drill, "r 40m", 3) == ["MEE", "KSJ", "MEE"]
    assert "not polled: call first" in advice(drill, "r 40m").reason
    assert sorted(send(drill, "r 40m", 6)) == sorted(FIRST_SIX)


def test_san_benito_goes_near_in_the_first_wave_and_far_after_it():
    polls = [f"/beds {code} 5 5 5" for code in ("HHH", "DOM", "KSJ", "STAN")]
    drill = scene("san-benito", *polls)
    assert send(drill, "y") == ["HHH"]
    drill.type("/wave")
    assert send(drill, "y", 3) == ["STAN", "KSJ", "DOM"]
    drill.type("/hospital HHH minutes=50", "/hospital STAN minutes=40")
    assert send(drill, "y") == ["HHH"]


def test_san_benito_flies_reds_to_trauma_centers_and_prefers_pediatric_ones_for_children():
    drill = scene("san-benito")
    assert advice(drill, "r 40m", by_air=True).hospital == "VMC"
    assert send(drill, "r 5f", 4) == ["VMC", "STAN"] * 2
    drill.type("/beds HHH 9 9 9", *full(["VMC", "STAN", "CRMC"]), "/beds RMC 1 0 0")
    assert advice(drill, "r 5f", by_air=True).hospital == "RMC"
    drill.type(*full(["RMC"]))
    assert advice(drill, "r 5f", by_air=True).hospital in {"VMC", "STAN", "RMC", "CRMC"}


@pytest.mark.parametrize("patient", ["r", "y", "g"])
def test_brown_county_uses_its_four_before_a_secondary_hospital(patient):
    drill = scene("brown-county", TWO[0])
    assert send(drill, patient, 8) == BROWN * 2
    drill.type(*full(BROWN))
    assert send(drill, patient) == ["AA"]


def test_the_park_service_spreads_evenly_unless_the_base_hospital_directs():
    drill = scene("nps", *TWO, "/hospital BB trauma=1")
    assert send(drill, "r", 2) + send(drill, "y", 4) == ["BB", "BB", *["AA", "BB"] * 2]
    assert "base hospital" in advice(drill, "r").reason
    drill.type("101 r > bb", "101 > m1")
    assert drill["101"].destination == "BB"


def test_generic_sends_reds_to_trauma_centers_if_any_are_known():
    drill = scene("generic", *TWO)
    assert send(drill, "r", 2) == ["AA", "BB"]
    drill.type("/hospital BB trauma=2")
    assert send(drill, "r", 2) == ["BB", "BB"]
    drill.type("/divert BB")
    assert "trauma center" in advice(drill, "r").warning


def test_generic_prefers_any_trauma_level_to_none_for_a_red():
    assert send(scene("generic", *TWO, "/hospital BB trauma=4"), "r", 2) == ["BB", "BB"]


def test_a_reason_names_only_what_decided():
    drill = scene("iowa-county", "/divert MCR", "/divert STL", "/beds UIHC 1 1 0")
    assert advice(drill, "r 40m").reason == "trauma center, 1 red bed left"
    assert (
        advice(drill, "y 7m").reason == "area hospital, fewest children, no reds, 1 yellow bed left"
    )


def test_a_red_is_not_driven_far_past_a_free_bed():
    far = ("/hospital HHH minutes=8", "/hospital CRMC minutes=130", "/beds CRMC 2 2 2")
    drill = scene("san-benito", *far, "/beds HHH 3 5 5")
    assert send(drill, "r 40m", 2) + send(drill, "y", 2) == ["HHH"] * 4
    drill.type("/wave")
    assert "CRMC Fresno is too far" in advice(drill, "r 40m").reason
    assert send(drill, "y") + send(drill, "r 40m", 2) == ["CRMC", "HHH", "CRMC"]


def test_the_nearest_hospital_is_named_when_every_trauma_center_is_far():
    times = [f"/hospital {code} minutes=45" for code in IOWA_TRAUMA]
    drill = scene("iowa-county", *times, "/hospital MMH minutes=15")
    assert "Marengo" not in advice(drill, "r").reason
    drill.type("/hospital MMH minutes=5")
    found = advice(drill, "r")
    assert (found.hospital, "or Marengo, 40 min closer" in found.reason) == ("UIHC", True)


def test_children_go_to_pediatric_hospitals_first_and_never_to_the_va():
    sent = send(scene("iowa-county"), "g 7m", 21)
    assert set(sent[:3]) == IOWA_TRAUMA
    assert Counter(sent) == each(set(IOWA_AREA) - {"VAIC"}, 3)


def test_once_a_poll_is_in_a_hospital_that_has_not_answered_is_marked():
    drill = scene("iowa-county", "/beds UIHC 4 6 10", "101 r > m1 uihc")
    assert "not polled: call first" in advice(drill, "y 28f").reason


def test_a_tie_goes_to_a_hospital_that_has_stated_beds():
    assert advice(scene("generic", *TWO, "/beds BB 1 1 1"), "y").hospital == "BB"


def test_known_beds_in_the_next_tier_come_before_unknown_ones_once_the_answers_are_full():
    drill = scene("brown-county", TWO[0], "/beds AA 1 1 1")
    assert advice(drill, "y").hospital == "ABC"
    drill.type(*full(["ABC"]))
    assert send(drill, "y", 2) == ["AA", "BELLIN"]


@pytest.mark.parametrize("plan", ["nps", "generic", "san-benito"])
def test_a_red_is_flown_to_a_trauma_center(plan):
    drill = scene(plan, "/hospital AA Clinic minutes=5", "/hospital BB Center trauma=1 minutes=40")
    assert advice(drill, "r", by_air=True).hospital in ("BB", "VMC")


def test_a_burn_anywhere_in_the_load_prefers_a_burn_center():
    drill = scene("nps", *TWO, "/hospital BB +burn", "101 y", "102 y +burn")
    assert suggest(drill.incident, [drill["101"], drill["102"]]).hospital == "BB"


def test_an_uninjured_parent_does_not_keep_a_child_from_the_childrens_hospital():
    drill = scene("polk-county", "101 y 6f", "102 g 30f", "/release 102 uninjured")
    assert suggest(drill.incident, [drill["101"], drill["102"]]).hospital == "BLANK"
