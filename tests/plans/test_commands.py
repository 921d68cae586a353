import re

import pytest
from typer.testing import CliRunner

from mcitui.cli.plans import commands
from mcitui.common import settings
from mcitui.common.errors import McituiError
from mcitui.plans import loader
from tests.rules.scenes import advice, send
from tests.scenario import Scenario


def plan(*words):
    return CliRunner().invoke(commands, list(map(str, words)), catch_exceptions=False).output


def test_a_new_plan_passes_check_and_is_listed():
    assert str(settings.plans_folder() / "st-louis.toml") in plan("new", "St. Louis")
    assert plan("check", "st-louis").startswith("OK")
    assert re.search("st-louis +St Louis", plan("list"))


def test_the_starters_examples_pass_check_when_switched_on(tmp_path):
    path = tmp_path / "ours.toml"
    plan("new", path)
    path.write_text(re.sub(r"(?m)^# (\[\[|\w+ = )", r"\1", path.read_text()))
    ours = loader.read(path)
    assert (len(ours.routes), len(ours.default_beds), ours.timers.reassess) == (4, 1, 15)


def test_new_never_overwrites(tmp_path):
    path = tmp_path / "ours.toml"
    path.write_text("a year's work")
    with pytest.raises(McituiError, match="left alone"):
        plan("new", path)
    assert path.read_text() == "a year's work"


@pytest.mark.parametrize(("name", "said"), [("nps", "--from nps"), ("...", "needs a name")])
def test_new_refuses_a_name_that_could_not_be_used(name, said):
    with pytest.raises(McituiError, match=said):
        plan("new", name)


def test_new_says_when_it_cannot_write(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(McituiError, match="Cannot write"):
        plan("new", tmp_path / "file" / "ours.toml")


def test_a_copy_keeps_the_rules_under_its_own_name():
    plan("new", "ours", "--from", "iowa-county")
    ours, theirs = loader.load("ours"), loader.load("iowa-county")
    assert (ours.id, ours.name) == ("ours", "Ours")
    assert (ours.levels, ours.boxes, ours.hospitals) == (
        theirs.levels,
        theirs.boxes,
        theirs.hospitals,
    )


def test_check_with_no_name_finds_a_broken_plan_in_the_folder():
    assert plan("check").count("OK") == 6
    plan("new")
    (settings.plans_folder() / "my-plan.toml").write_text("id = 1")
    assert "cannot be used" in plan("list")
    with pytest.raises(McituiError, match=r"my-plan\.toml"):
        plan("check")


@pytest.mark.parametrize(
    ("key", "said"),
    [
        ("iowa-county", "3rd alarm: 6-10 patients; 6 ambulances"),
        ("iowa-county", "Box 3: Victor, I-80 miles 204-208"),
        ("polk-county", "in teams of 5, an estimate"),
        ("polk-county", "CAN report every 10 min"),
        ("san-benito", "An MCI on the commander's word"),
        ("brown-county", "A WI Trac band before leaving"),
        ("nps", "County EMS Communications (from 21 patients)"),
        ("nps", "ours, not the agency's"),
        ("generic", "red: evenly over trauma-centers"),
    ],
)
def test_show_says_what_a_plan_does(key, said):
    assert said in plan("show", key)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("trauma = 2 ", "trauma = 3 ", 'no hospital in the plan is among "trauma-centers"'),
        ('["yellow", "green"]', '["yellow"]', "none fits a green patient"),
        ('colors = ["red"]\n', 'colors = ["red"]\nby_air = true\n', "none fits every red"),
        ("ambulances = 8", "ambulances = 2", "ambulances is 2, below the 4"),
    ],
)
def test_check_warns_of_a_likely_slip_and_the_plan_can_still_be_used(tmp_path, old, new, said):
    path = tmp_path / "ours.toml"
    plan("new", path)
    assert "arning" not in plan("check", path)
    path.write_text(path.read_text().replace(old, new))
    output = plan("check", path)
    assert (output.startswith("OK"), "has 1 warning" in output, said in output) == (True,) * 3


def test_no_built_in_plan_has_a_warning():
    assert "arning" not in plan("check")


def test_the_starter_keeps_reds_at_a_trauma_level_and_says_that_it_is_no_center(tmp_path):
    path = tmp_path / "ours.toml"
    plan("new", path)
    path.write_text(path.read_text().replace("trauma = 2 ", "trauma = 3 "))
    drill = Scenario(loader.read(path))
    assert send(drill, "r", 3) == ["EGH"] * 3
    assert "next tier, as no trauma center is known" in advice(drill, "r").reason
