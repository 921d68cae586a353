"""Past a limit comes a refusal that names it, before the work is done."""

import tracemalloc

import pytest

from mcitui.model import MAX_ENTRIES
from mcitui.parser import line as lines
from tests.parser.checks import refused


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        pytest.param("1..1001 g", "1,000", id="a run"),
        pytest.param("1..999999999999999999 g", "1,000", id="a vast run"),
        pytest.param(",".join(f"{n}000..{n}999" for n in range(1, 140)), "1,000", id="many runs"),
        pytest.param("/arrived " + "1..1000," * 240, "1,000", id="many runs in a command"),
        pytest.param("4869 " + "x" * 1_996, "2,000", id="a line"),
        pytest.param("m " * 900, "160", id="many words"),
        pytest.param("/log " + "x" * 10_000_000, "2,000", id="a vast line"),
    ],
)
def test_a_limit_is_named_and_costs_little_memory(drill, line, limit):
    tracemalloc.start()
    try:
        message = refused(drill, line)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert limit in message
    assert peak < 1_000_000


def test_a_line_and_a_run_may_reach_their_limits(drill):
    drill.type("4869 " + "z" * 1_995, "1..1000 g")
    assert (len(drill["4869"].complaint), drill.incident.counts["green"]) == (1_995, 1_000)


def test_a_description_too_long_to_read_is_kept_whole_between_its_tag_and_its_ride(drill):
    story = " ".join(["fell from the ladder and hit a beam"] * 50)
    drill.type(f"4869 y 34f {story} > m12 uihc")
    assert (drill["4869"].complaint, drill["4869"].unit) == (story, "M12")


def test_a_list_of_tags_may_fill_the_line(drill):
    drill.type(",".join(map(str, range(100, 500))) + " green")
    assert drill.incident.counts["green"] == 400


def test_a_full_incident_takes_no_new_patient_but_still_moves_the_old(drill):
    drill.type(*(f"{n}000..{n}999" for n in range(10, 30)))
    for line in ("4869 r", "? r", "4869 > m12", "/triage 4869 start walk=yes", "/patient 4869"):
        assert "20,000 patients" in refused(drill, line)
    drill.type("10000 r > m12")
    assert drill["10000"].status == "en_route"


def test_a_full_record_refuses_the_line_that_would_overfill_it(drill, monkeypatch):
    assert MAX_ENTRIES == 200_000
    monkeypatch.setattr(lines, "MAX_ENTRIES", 2)
    drill.type("4869 r", "4870 r")
    assert "at most 2 entries" in refused(drill, "4871 r")
    assert drill.type("/tally").action


def test_a_run_gives_a_few_warnings_and_a_count(drill):
    warnings = drill.type("1..1000 > b1 uihc").warnings
    assert len(warnings) == 7
    assert "more warnings" in warnings[-1]
