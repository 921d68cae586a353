"""`mcitui new`, `status` and `triage`."""

import pytest

from tests.cli.shell import mcitui, started, status


def holds(actual, promised):
    """Later versions may add keys, and may change none."""
    return {key: actual[key] for key in promised} == promised


def test_new_defaults_to_a_real_incident_on_the_generic_plan_and_never_overwrites(tmp_path):
    path = tmp_path / "crash.json"
    assert mcitui("new", path, "--name", "I-80 / US-6: bus").returncode == 0
    before = path.read_bytes()
    again = mcitui("new", path, "--drill")
    assert (again.returncode, path.read_bytes()) == (1, before)
    assert "already exists" in again.stderr
    state = status(path)
    assert holds(state["incident"], {"name": "I-80 / US-6: bus", "plan": "generic", "drill": False})
    assert (state["patients"], state["counts"]["patients"]) == ([], 0)


@pytest.mark.parametrize("option", [("--plan", "atlantis"), ("--start", "teatime")])
def test_new_refuses_by_name_and_leaves_no_file(tmp_path, option):
    done = mcitui("new", tmp_path / "crash.json", *option)
    assert (done.returncode, option[1] in done.stderr) == (1, True)
    assert not (tmp_path / "crash.json").exists()


def test_status_json_is_the_public_contract(bus):
    mcitui("enter", bus, "4869 r 34f chest wound", "4869 > m12 uihc @2026-03-07T14:02-06:00")
    state = status(bus)
    assert " ".join(state) == "incident counts alarm patients hospitals units problems"
    assert state["units"] == [{"name": "M12", "kind": None, "status": "transporting"}]
    incident = {"name": "I-80 bus", "plan": "iowa-county", "drill": False, "closed": False}
    assert holds(state["incident"], incident)
    none = dict.fromkeys(["yellow", "green", "gray", "black", "untriaged", "uninjured"], 0)
    assert state["counts"] == {"red": 1, "patients": 1, **none}
    assert state["alarm"] == {"mci": False, "level": 1, "name": "1st alarm", "ambulances": 1}
    patient = {
        "tag": "4869",
        "other_tags": [],
        "category": "red",
        "age": 34,
        "sex": "F",
        "complaint": "chest wound",
        "name": None,
        "status": "en_route",
        "unit": "M12",
        "destination": "UIHC",
        "departed": "2026-03-07T14:02:00-06:00",
    }
    assert holds(state["patients"][0], patient)
    sent = {"red": 1, "yellow": 0, "green": 0}
    assert holds(state["hospitals"][0], {"code": "UIHC", "status": "open", "sent": sent})
    assert state["hospitals"][0]["name"].startswith("University of Iowa")
    unconfirmed = {"kind": "arrival_unconfirmed", "tags": ["4869"]}
    assert any(holds(each, unconfirmed) and each["text"] for each in state["problems"])


def test_unknown_values_are_null_and_the_alarm_follows_the_larger_count(bus):
    mcitui("enter", bus, "4869", "4870 y 6mo", "4871", "/release 4871 uninjured", "/estimate 12")
    state = status(bus)
    unknown, baby, _ = state["patients"]
    keys = ["category", "age", "sex", "complaint", "name", "unit", "destination", "departed"]
    assert holds(unknown, dict.fromkeys(keys) | {"status": "on_scene"})
    assert baby["age"] == 0.5
    assert holds(state["counts"], {"patients": 2, "untriaged": 1, "uninjured": 1})
    assert holds(state["alarm"], {"mci": True, "level": 4, "ambulances": 10})
    assert "4870" in mcitui("status", bus).stdout


@pytest.mark.parametrize("content", [None, b"", b"\0" * 4096, b'{"_default": {}}'])
@pytest.mark.parametrize("command", ["status", "enter"])
def test_a_bad_file_gets_one_message_and_is_left_alone(tmp_path, command, content):
    path = tmp_path / "bad.json"
    if content is not None:
        path.write_bytes(content)
    done = mcitui(command, path, stdin=b"4869 r\n")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "bad.json" in done.stderr
    assert (path.read_bytes() if path.exists() else None) == content


def test_status_into_a_closed_pipe_ends_quietly(bus):
    with started("status", bus, "--json") as reader:
        reader.stdout.close()
        assert reader.stderr.read() == b""


@pytest.mark.parametrize(
    ("typed", "color"),
    [
        ("start walk=no rr=36", "red"),
        ("jumpstart walk=no rr=0 airway=no pulse=no", "black"),
        ("sort gcs=12 rr=20 sbp=120", "yellow"),
    ],
)
def test_triage_prints_the_color_first_and_then_the_reason(typed, color):
    done = mcitui("triage", *typed.split())
    first, *reason = done.stdout.split()
    assert (done.returncode, first, len(reason) > 1) == (0, color, True)


def test_triage_asks_for_a_missing_finding_and_guesses_no_color():
    done = mcitui("triage", "start", "walk=no", "rr=20", "refill=1")
    assert (done.returncode, done.stdout, "obeys=" in done.stderr) == (1, "", True)


@pytest.mark.parametrize("typed", [["enter"], ["status", "bus.json", "--xml"]])
def test_wrong_usage_exits_2(typed):
    assert mcitui(*typed).returncode == 2
