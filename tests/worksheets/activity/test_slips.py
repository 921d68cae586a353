"""A correction is not an event of the incident."""

import pytest

from mcitui.worksheets.activity.activities import activities
from tests.scenario import Scenario
from tests.worksheets.papers import export, words


@pytest.fixture
def drill():
    drill = Scenario("generic")
    drill.type("/hospital GEN General", "/hospital EAST Eastfield", "/divert EAST", "4100 r")
    return drill


def log(drill):
    return [activity.text for activity in activities(drill.incident)][2:]


@pytest.mark.parametrize(
    ("typed", "meant", "minutes", "shown"),
    [
        ("1100", "1101", 1, False),
        ("1100", "100", 20, False),
        ("1100", "1101", 20, True),
        ("1100", "7352", 0, True),
    ],
)
def test_a_mistyped_tag_is_not_printed_but_a_replaced_one_is(
    drill, typed, meant, minutes, shown, tmp_path
):
    drill.type(f"{typed} y")
    drill.wait(minutes)
    drill.type(f"/retag {typed} {meant}")
    assert (typed in words(*export(drill, tmp_path, format="txt"))) is shown
    assert drill[typed] is drill[meant]


def test_a_destination_fixed_within_the_minute_is_the_only_one_printed(drill, tmp_path):
    drill.type("4100 > m1 east")
    drill.wait(1)
    drill.type("4100 > gen")
    assert log(drill) == ["First transport: RED 4100 left for General in M1."]
    assert "is on divert" not in words(*export(drill, tmp_path, format="txt"))


def test_a_quick_redirection_is_real_if_the_hospital_has_just_closed(drill):
    drill.type("/open EAST", "4100 > m1 gen", "/divert GEN", "4100 > east")
    assert log(drill)[-1] == "4100 redirected to Eastfield."


def test_an_edited_departure_is_told_as_edited_at_its_own_time(drill):
    drill.wait(20)
    drill.type("/log Road closed", "4100 > m1 east")
    drill.wait(20)
    drill.type("/edit 4100 unit=M2 to=GEN left=1410")
    assert log(drill) == ["First transport: RED 4100 left for General in M2.", "Road closed."]


def test_a_destination_learned_later_fills_in_the_departure(drill):
    drill.type("4100 > pd ?")
    drill.wait(20)
    drill.type("4100 > gen")
    assert log(drill) == ["First transport: RED 4100 left for General in a police car."]


@pytest.mark.parametrize("names", [True, False])
def test_a_color_edited_at_once_was_never_another(drill, names, tmp_path):
    drill.type("/edit 4100 category=y")
    said = words(*export(drill, tmp_path, format="txt", names=names))
    assert "First patient triaged: YELLOW 4100" in said
    assert not any(text in said for text in ("re-triaged from", "first triaged"))


def test_a_retyped_name_place_or_figure_is_printed_once(drill, tmp_path):
    drill.type("/assign ic Whitlok", "/assign ic Whitlock", "/estimate 250", "/estimate 25")
    drill.type("/set location Route 6 brigde", "/set location Route 6 bridge", "/assign ic Berg")
    said = words(*export(drill, tmp_path, format="txt"))
    assert not any(slip in said for slip in ("Whitlok", "250", "brigde"))
    assert "Whitlock, then Berg" in said
