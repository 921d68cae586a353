import pytest

from mcitui.common.errors import InputError
from mcitui.plans.triage_methods import BUILT_IN_METHODS
from mcitui.rules.triage import MissingFinding, method_named, read_findings, triage
from tests.cli.shell import mcitui
from tests.rules.scenes import scene

PASSES = "breathing=yes obeys=yes pulse=yes distress=no bleeding=no"


def result(name, findings):
    method = method_named(BUILT_IN_METHODS, name)
    return triage(method, read_findings(method, (word.split("=") for word in findings.split())))


@pytest.mark.parametrize(
    ("findings", "color", "rule"),
    [
        ("walk=yes", "green", "walks"),
        ("walk=yes rr=40", "green", "walks"),
        ("walk=no rr=0 airway=yes", "red", "airway"),
        ("walk=no rr=0 airway=no", "black", "not breathing"),
        ("walk=no rr=0 airway=no pulse=yes", "black", "not breathing"),
        ("walk=no rr=31", "red", "over 30"),
        ("walk=no rr=30 pulse=yes obeys=yes", "yellow", "pass"),
        ("walk=no rr=1 pulse=yes obeys=yes", "yellow", "pass"),
        ("walk=no rr=20 pulse=no", "red", "pulse"),
        ("walk=no rr=20 refill=2 obeys=yes", "yellow", "pass"),
        ("walk=no rr=20 refill=2.1", "red", "refill"),
        ("walk=no rr=20 refill=3 pulse=yes", "red", "refill"),
        ("walk=no rr=20 refill=1 pulse=no", "red", "pulse"),
        ("walk=no rr=20 pulse=yes obeys=no", "red", "obey"),
        ("WALK=Never RR=20 pulse=y obeys=Y injury=n", "yellow", "pass"),
    ],
)
def test_start(findings, color, rule):
    found = result("start", findings)
    assert found.category == color
    assert rule in found.rule


@pytest.mark.parametrize(
    ("findings", "color", "rule"),
    [
        ("walk=yes", "green", "walks"),
        ("walk=no rr=0 airway=yes", "red", "airway"),
        ("walk=no rr=0 airway=no pulse=no", "black", "no pulse"),
        ("walk=no rr=0 airway=no pulse=yes breaths=yes", "red", "five"),
        ("walk=no rr=0 airway=no pulse=yes breaths=no", "black", "five"),
        ("walk=no rr=14", "red", "under 15"),
        ("walk=no rr=15 pulse=yes avpu=a", "yellow", "pass"),
        ("walk=no rr=45 pulse=yes avpu=v", "yellow", "pass"),
        ("walk=no rr=46", "red", "over 45"),
        ("walk=no rr=20 irregular=yes", "red", "irregular"),
        ("walk=no irregular=yes", "red", "irregular"),
        ("walk=no rr=20 pulse=no", "red", "no pulse"),
        ("walk=no rr=20 pulse=yes avpu=p", "yellow", "pass"),
        ("walk=no rr=20 pulse=yes avpu=px", "red", "pain"),
        ("walk=no rr=20 pulse=yes avpu=u", "red", "unresponsive"),
        ("walk=no rr=20 pulse=yes avpu=a injury=no", "yellow", "pass"),
        ("walk=never rr=20 pulse=yes avpu=a injury=no", "green", "never walks"),
        ("walk=never rr=20 pulse=yes avpu=a injury=yes", "yellow", "pass"),
        ("walk=never rr=50 injury=no", "red", "over 45"),
    ],
)
def test_jumpstart(findings, color, rule):
    found = result("jumpstart", findings)
    assert found.category == color
    assert rule in found.rule


BANDS = {
    "gcs": {4: (13, 15), 3: (9, 12), 2: (6, 8), 1: (4, 5), 0: (3,)},
    "rr": {4: (10, 29), 3: (30, 150), 2: (6, 9), 1: (1, 5), 0: (0,)},
    "sbp": {4: (90, 350), 3: (76, 89), 2: (50, 75), 1: (1, 49), 0: (0,)},
}


@pytest.mark.parametrize("code", range(5))
@pytest.mark.parametrize("key", BANDS)
def test_the_secondary_score_at_both_ends_of_each_band(key, code):
    for value in BANDS[key][code]:
        findings = {"gcs": 15, "rr": 16, "sbp": 120, key: value}
        found = result("sort", " ".join(f"{k}={v}" for k, v in findings.items()))
        assert found.rule.startswith(f"score {8 + code} ")
        assert found.category == {4: "green", 3: "yellow"}.get(code, "red")


def test_a_score_never_marks_anyone_dead():
    assert result("sort", "gcs=3 rr=0 sbp=0").category == "red"


@pytest.mark.parametrize(
    ("method", "findings"),
    [
        ("start", "walk=no rr=0 airway=no"),
        ("start", "walk=no rr=20 pulse=yes obeys=yes"),
        ("jumpstart", "walk=no rr=0 airway=no pulse=yes breaths=no"),
        ("jumpstart", "walk=never rr=20 pulse=yes avpu=a injury=no"),
        ("salt", f"{PASSES} minor=no"),
        ("salt", "breathing=yes obeys=no survivable=no"),
        ("sort", "gcs=15 rr=16 sbp=120"),
    ],
)
def test_a_missing_finding_is_asked_for_and_never_guessed(method, findings):
    words = findings.split()
    for word in words:
        with pytest.raises(MissingFinding) as asked:
            result(method, " ".join(other for other in words if other != word))
        assert asked.value.field == word.partition("=")[0]


@pytest.mark.parametrize(
    "findings",
    [
        "gcs=17",
        "gcs=16",
        "gcs=2",
        "rr=-1",
        "rr=1.5",
        "rr=²",
        "rr=",
        "sbp=999",
        "refill=nan",
        "avpu=x",
        "walk=maybe",
        "hr=80",
        "rr=10 rr=20",
    ],
)
def test_an_impossible_finding_is_refused_even_where_it_would_not_count(findings):
    with pytest.raises(InputError) as refused:
        result("start", f"walk=yes {findings}")
    assert refused.value.word == findings.split()[-1]


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="start, jumpstart, salt, sort"):
        result("sieve", "walk=yes")


def test_the_next_question_shows_how_to_answer_it():
    with pytest.raises(MissingFinding, match=r"walk=yes\|no\|never"):
        result("start", "")
    with pytest.raises(MissingFinding, match="gcs=3-15"):
        result("sort", "")


@pytest.mark.parametrize("method", ["start", "jumpstart"])
def test_nobody_walks_without_breathing(method):
    with pytest.raises(InputError, match="cannot both be true"):
        result(method, "rr=00 walk=y")


@pytest.mark.parametrize(
    ("findings", "color"),
    [("breathing=no", "black"), (f"{PASSES} minor=yes", "green"), (f"{PASSES} minor=no", "yellow")],
)
def test_salt(findings, color):
    assert result("salt", findings).category == color


@pytest.mark.parametrize("fails", ["obeys=no", "pulse=no", "distress=yes", "bleeding=yes"])
@pytest.mark.parametrize(("survivable", "color"), [("yes", "red"), ("no", "gray")])
def test_under_salt_any_failed_check_outweighs_walking_and_minor_injuries(fails, survivable, color):
    others = (word for word in PASSES.split() if word[:4] != fails[:4])
    findings = f"walk=yes minor=yes {' '.join(others)} {fails} survivable={survivable}"
    assert result("salt", findings).category == color


@pytest.mark.parametrize("sign_of_life", ["walk=yes", "obeys=yes", "rr=12"])
def test_salt_marks_nobody_dead_against_another_finding(sign_of_life):
    with pytest.raises(InputError, match="cannot both be true"):
        result("salt", f"breathing=no {sign_of_life}")


@pytest.mark.parametrize(
    ("patient", "method", "warning"),
    [
        (
            "40m",
            "jumpstart walk=no rr=40 pulse=yes avpu=a",
            "for children, not an adult of 40; use START",
        ),
        ("4f", "start walk=no rr=36", "not for a child under 9; use JumpSTART"),
        ("y +ped", "start walk=no rr=36", "not for a child"),
        ("y 6mo", "sort gcs=15 rr=40 sbp=80", "not for a child under 15"),
        ("r 40m", "sort gcs=15 rr=24 sbp=95", "ignores injuries"),
    ],
)
def test_a_result_that_should_not_be_trusted_is_recorded_with_a_warning(patient, method, warning):
    drill = scene("polk-county", f"101 {patient}")
    assert warning in " ".join(drill.type(f"/triage 101 {method}").warnings)
    assert drill["101"].assessments[-1].method == method.split()[0]


@pytest.mark.parametrize(
    "method", ["start walk=yes", "jumpstart walk=yes", f"salt {PASSES} minor=y"]
)
def test_a_twelve_year_old_may_be_triaged_by_any_primary_method(method):
    assert scene("generic", "101 12f").type(f"/triage 101 {method}").warnings == []


def test_the_command_line_prints_the_category_and_warns_apart_from_it():
    done = mcitui("triage", "jumpstart", "walk=yes", "age=40")
    assert (done.returncode, done.stdout.splitlines()) == (0, ["green - walks"])
    assert "not an adult of 40" in done.stderr
