import pytest

from mcitui.common.errors import InputError
from mcitui.rules.triage import MissingFinding, read_findings, triage


def verdict(method, findings):
    return triage(method, read_findings(word.split("=") for word in findings.split()))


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
    found = verdict("start", findings)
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
    found = verdict("jumpstart", findings)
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
        found = verdict("sort", " ".join(f"{k}={v}" for k, v in findings.items()))
        assert found.rule.startswith(f"score {8 + code} ")
        assert found.category == {4: "green", 3: "yellow"}.get(code, "red")


def test_a_score_never_marks_anyone_dead():
    assert verdict("sort", "gcs=3 rr=0 sbp=0").category == "red"


@pytest.mark.parametrize(
    ("method", "findings"),
    [
        ("start", "walk=no rr=0 airway=no"),
        ("start", "walk=no rr=20 pulse=yes obeys=yes"),
        ("jumpstart", "walk=no rr=0 airway=no pulse=yes breaths=no"),
        ("jumpstart", "walk=never rr=20 pulse=yes avpu=a injury=no"),
        ("sort", "gcs=15 rr=16 sbp=120"),
    ],
)
def test_a_missing_finding_is_asked_for_and_never_guessed(method, findings):
    words = findings.split()
    for word in words:
        with pytest.raises(MissingFinding) as asked:
            verdict(method, " ".join(other for other in words if other != word))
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
        verdict("start", f"walk=yes {findings}")
    assert refused.value.word == findings.split()[-1]


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="start, jumpstart, sort"):
        verdict("salt", "walk=yes")


def test_the_next_question_shows_how_to_answer_it():
    with pytest.raises(MissingFinding, match=r"walk=yes\|no\|never"):
        verdict("start", "")
    with pytest.raises(MissingFinding, match="gcs=3-15"):
        verdict("sort", "")


@pytest.mark.parametrize("method", ["start", "jumpstart"])
def test_nobody_walks_without_breathing(method):
    with pytest.raises(InputError, match="cannot both be true"):
        verdict(method, "rr=00 walk=y")
