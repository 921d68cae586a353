"""Patient lines, up to the `>`."""

import pytest

from tests.parser.checks import doubted, person, refused, warned
from tests.scenario import Scenario, tags

CATEGORY_WORDS = {
    "red": "r red i immediate p1",
    "yellow": "y yellow d delayed p2",
    "green": "g green m minor p3",
    "black": "b black x dead deceased",
    "gray": "gray grey expectant",
}


@pytest.mark.parametrize(
    ("word", "category"), [(w, c) for c, words in CATEGORY_WORDS.items() for w in words.split()]
)
def test_each_category_word_in_any_letter_case(drill, word, category):
    drill.type(f"4869 {word} 34f", f"4870 {word.upper()} 34F", f"4871 34f {word}")
    assert [patient.category for patient in drill.incident.patients] == [category] * 3


@pytest.mark.parametrize(
    ("typed", "age", "sex"),
    [
        *((each, 34, "F") for each in ("34f", "f34", "34 f", "F 34", "34/f", "34yo f", "34 y/o f")),
        ("34yo", 34, None),
        ("34", 34, None),
        ("6mo", 0.5, None),
        ("6 months m", 0.5, "M"),
        ("2y", 2, None),
        ("f", None, "F"),
        ("male", None, "M"),
        ("18m", 18, "M"),
        ("2m", 2, "M"),
        ("2 f", 2, "F"),
    ],
)
def test_each_spelling_of_age_and_sex(drill, typed, age, sex):
    drill.type(f"4869 r {typed} chest wound", f"4870 r {typed}")
    assert person(drill["4869"]) == ("red", age, sex, "chest wound")
    assert person(drill["4870"]) == ("red", age, sex, "")


def test_the_preview_spells_out_that_18m_is_years(drill):
    assert "18 years, male" in drill.preview("4869 r 18m").text
    assert "18 months" in drill.preview("4869 r 18mo").text
    assert "1 month)" in drill.preview("4869 r 1mo").text


def test_a_bare_number_under_ten_before_other_words_is_text_with_a_hint(drill):
    assert warned(drill.type("4869 r 2 gsw"), "2y")
    assert person(drill["4869"]) == ("red", None, None, "2 gsw")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("4869", ("untriaged", None, None, "")),
        ("4869 chest wound", ("untriaged", None, None, "chest wound")),
        ("4869 34 y", ("yellow", 34, None, "")),
        ("4869 34 m", ("untriaged", 34, "M", "")),
        ("4869 r 34f 2 gsw", ("red", 34, "F", "2 gsw")),
        ("4869 r 34f 5 months pregnant", ("red", 34, "F", "5 months pregnant")),
        ("4869 r 80 do not resuscitate", ("red", 80, None, "do not resuscitate")),
        ("4869, red, 34f, chest, arm", ("red", 34, "F", "chest, arm")),
        ("4869, 34f, chest", ("untriaged", 34, "F", "chest")),
        ("4869 y 34f red rash", ("yellow", 34, "F", "red rash")),
    ],
)
def test_everything_after_the_tag_is_optional(drill, line, expected):
    drill.type(line)
    assert tags(drill) == ["4869"]
    assert person(drill["4869"]) == expected


def test_a_color_after_the_age_is_text_when_it_describes_something(drill):
    drill.type("4869 34f red rash")
    assert person(drill["4869"]) == ("untriaged", 34, "F", "red rash")


def test_an_impossible_age_is_refused_by_name(drill):
    assert "340f" in refused(drill, "4869 r 340f")


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("rr>30", "rr>30"),
        ("tq @1402", "tq @1402"),
        ('"rr > 30"', "rr > 30"),
        ('"> m12"', "> m12"),
        ('"+burn"', "+burn"),
        ('"@1402"', "@1402"),
        ("bp=90/60 +loc", "bp=90/60 +loc"),
        ('cut 3" long', 'cut 3" long'),
        ("GSW [left leg] [/] #panic()", "GSW [left leg] [/] #panic()"),
        ("Nguye\u0302\u0303n \x1b[31mleg\x07", "Nguyễn leg"),
    ],
)
def test_a_medics_text_stays_text(drill, typed, complaint):
    reading = drill.type(f"4869 r 34f {typed}")
    patient = drill["4869"]
    assert (patient.complaint, patient.status, patient.flags) == (complaint, "on_scene", set())
    assert reading.entry.at == drill.now


def test_retriage_keeps_the_history_and_the_same_color_is_a_reassessment(drill):
    drill.type("4869 r 34f chest wound", "4869 y")
    drill.wait(10)
    assert "reassessed" in drill.type("4869 y").text
    assert [each.category for each in drill["4869"].assessments] == ["red", "yellow", "yellow"]
    assert drill["4869"].assessed == drill.now
    assert person(drill["4869"]) == ("yellow", 34, "F", "chest wound")
    assert drill.incident.counts.total() == 1


def test_details_are_added_to_what_is_known(drill):
    drill.type("4869 r chest", '4869 name="Ana Ruiz" family=ruiz band=W123 +burn', "4869 arm +PED")
    patient = drill["4869"]
    assert (patient.name, patient.family, patient.band) == ("Ana Ruiz", "ruiz", "W123")
    assert (patient.complaint, patient.flags) == ("chest; arm", {"burn", "ped"})
    drill.type("4869 -burn +unstable +decon complaint=leg")
    assert (drill["4869"].complaint, drill["4869"].flags) == ("leg", {"ped", "unstable", "decon"})


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ('4869 name="Ana Ruiz', 'name="Ana'),
        ("4869 naem=Ana", "name="),
        ("4869 +brun", "+burn"),
        ("4869 name=Ana name=Eva", "name="),
        ("4869 34f age=40", "twice"),
        ("4869,4870 name=Ana", "name="),
    ],
)
def test_a_slip_in_a_key_or_flag_is_not_filed_as_complaint(drill, line, named):
    assert named in refused(drill, line)


def test_a_name_without_its_quotes_gets_a_warning(drill):
    assert warned(drill.type("4869 r name=Ana Ruiz"), "is read as text")


@pytest.mark.parametrize("typed", ["4870", "and 4870"])
def test_a_stray_second_tag_is_asked_about(drill, typed):
    drill.type("4870 y")
    assert doubted(drill, f"4869 r {typed}")


def test_an_id_for_the_untagged_is_never_issued_twice(drill):
    drill.type("? r 40m", "? y", "/undo", "? g", "/same U3 U1", "? g")
    assert tags(drill) == ["U1", "U4"]


def test_an_id_is_not_one_that_somebody_typed_as_a_tag(drill):
    drill.type("u1 r", "? y")
    assert tags(drill) == ["U1", "U2"]


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        ("4870..4872", ["4870", "4871", "4872"]),
        ("0998..1000", ["0998", "0999", "1000"]),
        ("e007..e008", ["E007", "E008"]),
        ("1..2,4870", ["1", "2", "4870"]),
    ],
)
def test_a_run_of_tags(drill, run, expected):
    drill.type(f"{run} g")
    assert tags(drill) == expected
    assert drill.incident.counts["green"] == len(expected)


@pytest.mark.parametrize("run", ["4879..4870", "a1..b3", "4870..", "4870...4879"])
def test_a_run_that_cannot_be_read_is_refused_with_an_example(drill, run):
    assert "4870..4879" in refused(drill, f"{run} g")


@pytest.mark.parametrize("line", ["quit", "r 34f", "chest wound", "> m12", "name=Ana", "", "!"])
def test_a_tag_has_a_digit(drill, line):
    refused(drill, line)
    assert drill.entries == []


def test_tags_keep_leading_zeros_and_ignore_case(drill):
    drill.type("0481 r", "ab12 y", "AB12 g")
    assert warned(drill.type("481 y"), "duplicate of 0481")
    assert tags(drill) == ["0481", "AB12", "481"]


@pytest.mark.parametrize("scan", ["]C04869", "*4869*", "]A0*4869*", "\x024869\x03", " 4869\t"])
def test_a_scanners_marks_are_stripped(drill, scan):
    drill.type(scan, "r")
    assert (tags(drill), drill["4869"].category) == (["4869"], "red")


def test_four_digits_that_end_one_long_tag_mean_it_and_the_preview_says_so(drill):
    reading = drill.type("E10004869 r", "4869 y")
    assert "E10004869" in reading.text
    assert "found by 4869" in reading.text
    assert (tags(drill), drill["E10004869"].category) == (["E10004869"], "yellow")


def test_three_digits_or_a_short_tag_make_no_abbreviation(drill):
    drill.type("E10004869 r")
    drill.type(*doubted(drill, "869 y"), "E105120 r", "5120 y")
    assert tags(drill) == ["E10004869", "869", "E105120", "5120"]


def test_digits_that_end_two_long_tags_are_refused_with_both(drill):
    drill.type("E10004869 r", "E20004869 y")
    assert "E10004869 or E20004869" in refused(drill, "4869 g")


def test_a_long_tag_that_ends_in_a_known_one_is_a_likely_duplicate(drill):
    assert warned(drill.type("4869 r", "E10004869 r"), "/same 4869 E10004869")
    assert tags(drill) == ["4869", "E10004869"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("r 34f", ("red", 34, "F", "")),
        ("34f chest", ("untriaged", 34, "F", "chest")),
        ("34 f", ("untriaged", 34, "F", "")),
        ("p1", ("red", None, None, "")),
        ("pain, left arm", ("untriaged", None, None, "pain, left arm")),
        ("rr>30", ("untriaged", None, None, "rr>30")),
    ],
)
def test_the_line_after_a_scan_may_leave_out_the_tag(drill, line, expected):
    drill.type("4869", line)
    assert (tags(drill), person(drill["4869"])) == (["4869"], expected)


def test_only_the_very_next_line_may_leave_out_the_tag(drill):
    for between in ("r", "/log quiet", "4870 y", "/undo"):
        drill.type("4869", between)
        refused(drill, "g")


def test_scanning_a_known_tag_selects_them_and_records_nothing(drill):
    drill.type("4869 r", "4870 y", "4869")
    assert len(drill.entries) == 2
    drill.type("> m12 uihc")
    assert (drill["4869"].unit, drill["4870"].unit) == ("M12", None)


def test_a_scan_after_a_scan_is_never_the_first_patients_detail():
    drill = Scenario()
    drill.type("4869", "12", "13 m 40f", "M100!")
    drill.type("M101", "4870")
    refused(drill, "https://tags.example/?id=4871")
    assert (drill["M100"].age, drill["4870"].complaint, drill["12"].age) == (None, "", None)
