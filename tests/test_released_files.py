"""Files and scripts saved with a release give the same result in every later one.

Each folder was written by that release's own code. Add folders for a new release; edit none.
"""

import json
import shutil
from pathlib import Path

import pytest

from mcitui import store
from mcitui.plans import loader
from tests.cli.shell import mcitui, status

SAVED = sorted((Path(__file__).parent / "fixtures").glob("release-*/*/"))
TIMES = {"started", "departed", "arrived"}

pytestmark = pytest.mark.parametrize("saved", SAVED, ids=lambda path: "/".join(path.parts[-2:]))


def expected_status(saved):
    return json.loads((saved / "status.json").read_text(encoding="utf-8"))


def assert_holds(found, expected, ignored=frozenset(), where="status"):
    """Later versions may add keys, and may change none."""
    if isinstance(expected, dict):
        for key in expected.keys() - ignored:
            assert_holds(found[key], expected[key], ignored, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for index, item in enumerate(expected):
            assert_holds(found[index], item, ignored, f"{where}[{index}]")
    else:
        assert found == expected, where


def test_the_incident_file_opens_whole_and_takes_new_entries(saved, tmp_path):
    path = shutil.copyfile(saved / "incident.json", tmp_path / "bridge.json")
    assert_holds(status(path), expected_status(saved))
    assert mcitui("enter", path, "7001 r 50m").returncode == 0
    assert status(path)["counts"]["patients"] == expected_status(saved)["counts"]["patients"] + 1


def test_the_script_records_the_same_incident_with_the_saved_plan(saved, tmp_path):
    path = tmp_path / "bridge.json"
    mcitui("new", path, "--plan", saved / "plan.toml", "--name", "River bridge", "--drill")
    done = mcitui("enter", path, stdin=(saved / "lines.txt").read_bytes())
    assert (done.returncode, done.stderr) == (0, "")
    assert_holds(status(path), expected_status(saved), ignored=TIMES)


def test_the_plan_file_says_what_it_said(saved):
    then, now = store.read(saved / "incident.json").header.plan, loader.read(saved / "plan.toml")
    # A plan that leaves these out takes them from the generic plan, which may improve.
    inherited = {"routes", "positions", "questions", "reports"}
    written = loader.text_of(saved / "plan.toml")
    for key in then.__struct_fields__:
        if key not in inherited or (key != "reports" and key in written):
            assert getattr(now, key) == getattr(then, key), key
