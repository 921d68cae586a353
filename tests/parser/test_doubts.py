"""A line that could be read two ways is asked about. Where the manual says so, `!` answers."""

import pytest

from tests.parser.checks import doubted, person, refused, ride
from tests.scenario import Scenario, tags


@pytest.mark.parametrize(("typed", "age", "sex"), [("43f", 43, "F"), ("34m", 34, "M")])
def test_a_known_tag_with_another_age_or_sex(drill, typed, age, sex):
    drill.type("4869 r 34f")
    assert doubted(drill, f"4869 y {typed}") == [
        f"4869 y age={age} sex={sex.lower()}",
        f"? y {typed}",
    ]
    assert drill["4869"].category == "red"
    drill.type(f"4869 y {typed}!")
    assert person(drill["4869"]) == ("yellow", age, sex, "")


def test_adding_an_age_or_sex_that_was_unknown_is_plain(drill):
    drill.type("4869 r 34", "4869 f", "4869 34f")
    assert drill["4869"].profile == "34 F"


def test_a_known_unit_with_no_arrow_is_not_taken_for_an_age(drill):
    drill.type("4869 r", "/unit m12 als")
    assert doubted(drill, "4869 m12") == ["4869 12m", "4869 > M12 ?"]
    drill.type("4869 m12!", "4870 m14")
    assert (drill["4869"].profile, drill["4870"].profile) == ("12 M", "14 M")


def test_a_plan_with_one_word_for_the_dead_and_the_expectant_says_which():
    drill = Scenario("brown-county")
    assert [drill.type(line).text for line in ("1 b", "2 gray")] == [
        "GRAY (dead) 1",
        "GRAY (expectant) 2",
    ]


def test_a_corrected_time_before_the_incident_began_is_queried(drill):
    parsed = drill.type("4869 r > m12", "/edit 4869 left=1330")
    assert parsed.warnings == ["that is before the incident began"]


def test_m_before_an_age_is_minor_or_male(drill):
    assert doubted(drill, "4869 m 34 gsw") == ['4869 g 34yo "gsw"', '4869 34m "gsw"']
    drill.type("4869 m 34 gsw !", "4870 34 male gsw")
    assert person(drill["4869"]) == ("green", 34, None, "gsw")
    assert person(drill["4870"]) == ("untriaged", 34, "M", "gsw")


def test_a_lone_m_is_plain_once_the_sex_is_known_or_the_plan_uses_letters(drill):
    doubted(drill, "4869 m")
    drill.type("4869 y 34f", "4869 m")
    lettered = Scenario("san-benito")
    lettered.type("4869 m")
    assert drill["4869"].category == lettered["4869"].category == "green"
    doubted(lettered, "4870 m 34 gsw")


@pytest.mark.parametrize("phrase", ["black eye", "dead leg", "x 2 gsw"])
def test_a_complaint_never_marks_anyone_dead(drill, phrase):
    assert f'4869 "{phrase}"' in doubted(drill, f"4869 {phrase}")
    drill.type(f'4869 "{phrase}"', f"4870 {phrase}!")
    assert person(drill["4869"]) == ("untriaged", None, None, phrase)
    assert drill["4870"].category == "black"


@pytest.mark.parametrize("color", ["r", "y"])
def test_minor_burns_on_a_red_or_yellow(drill, color):
    drill.type(f"4869 {color}")
    assert doubted(drill, "4869 minor burns") == ['4869 g "burns"', '4869 "minor burns"']
    drill.type("4869 minor burns!")
    assert drill["4869"].category == "green"


def test_a_category_that_no_complaint_could_begin_with_is_plain(drill):
    drill.type("4869 r", "4869 g", "4870 b 70m crush", "4871 minor burns", "4872 black 70m crush")
    colors = [patient.category for patient in drill.incident.patients]
    assert colors == ["green", "black", "green", "black"]


@pytest.mark.parametrize("run", ["4870..4879", "4860, 4870..4879", "4870 thru 4879"])
def test_a_run_over_a_tag_of_another_color(drill, run):
    drill.type("4875 r", "4876 g", "4877")
    assert "RED 4875" in refused(drill, f"{run} g")
    drill.type(doubted(drill, f"{run} g")[1])
    assert (drill["4875"].category, drill["4879"].category) == ("red", "green")
    drill.type(f"{run} g!")
    assert drill["4875"].category == "green"


@pytest.mark.parametrize("line", ["34f chest", "6mo y", "p1 chest", "m12 > uihc"])
def test_a_new_tag_shaped_like_an_age_a_category_or_a_unit(drill, line):
    drill.type("/unit M12 als")
    tag = line.split()[0].upper()
    assert doubted(drill, line)[0].startswith(f"#{tag} ")
    drill.type(f"{line}!")
    assert tags(drill) == [tag]


def test_a_short_number_is_in_doubt_only_where_the_tags_in_use_are_long(drill):
    drill.type("1 r", "34 f chest", "3 green", "4869 r")
    doubted(drill, "35 f chest")
    assert doubted(drill, "5 green") == ["#5 g", "?x5 g"]
    drill.type("35 y", "4870")
    assert doubted(drill, "2 gsw") == ['#2 "gsw"', '4870 "2 gsw"']
    assert tags(drill) == ["1", "34", "3", "4869", "35", "4870"]


@pytest.mark.parametrize("first", ["4869", "?"])
def test_an_unseen_second_tag_is_a_patient_or_text(drill, first):
    drill.type("4869 r")
    assert doubted(drill, f"{first} 4870 > m12")[0] == f'{first},4870 > "m12"'
    assert len(drill.type(f"{first} 4870 > m12!").tags) == 2
    assert drill["4870"].unit == "M12"


def test_a_number_that_is_both_an_age_and_a_known_tag(drill):
    drill.type("11 g", "34 g")
    assert doubted(drill, "11 34 y") == ["#11,#34 y", "#11 y 34yo"]
    drill.type("11 34 f", "11 34 > m12")
    assert (drill["11"].age, drill["11"].unit, drill["34"].unit) == (34, "M12", "M12")


@pytest.mark.parametrize("end", ["", "!"])
@pytest.mark.parametrize("line", ["4869>m12", "4869 >m12", "4869> m12", "4869 -> m12"])
def test_an_arrow_needs_no_spaces(drill, line, end):
    drill.type("4869 r", f"{line} uihc{end}")
    assert ride(drill["4869"]) == ("en_route", "M12", "UIHC")
    assert (tags(drill), drill["4869"].complaint) == (["4869"], "")


def test_two_arrows_are_a_unit_and_its_hospital_unless_the_line_is_forced(drill):
    drill.type("4869 r > m12 > uihc", "4870 r > m12 > uihc!")
    assert ride(drill["4869"]) == ("en_route", "M12", "UIHC")
    assert (ride(drill["4870"]), drill["4870"].complaint) == (("on_scene", None, "UIHC"), "> m12")


def test_a_comparison_is_text(drill):
    drill.type("4869 r rr > 30 > m12 uihc", "4870 r refill > 2s")
    assert (drill["4869"].complaint, drill["4869"].unit) == ("rr > 30", "M12")
    assert (drill["4870"].complaint, drill["4870"].status) == ("refill > 2s", "on_scene")


def test_an_exclamation_mark_does_not_force_what_cannot_be_read(drill):
    assert "uihx" in refused(drill, "4869 r > uihx!")


def test_a_shout_answers_no_question_that_the_manual_does_not_list(drill):
    drill.type("4869 y")
    doubted(drill, "4869 passed!")


def test_a_commands_doubt_has_a_reading_too(drill):
    drill.type("4869 r")
    assert doubted(drill, "/morgue 4869") == ["/morgue 4869!"]
