"""A short run of the simulation in benchmarks/histories.py."""

import pytest

from benchmarks import histories
from mcitui.incident import roster


def test_stations_converge_and_hide_nobody():
    counts = histories.run(60)
    assert counts["changes typed in knowledge"] > 0
    assert counts["disagreements answered at the end"] > 0


def test_the_simulation_notices_when_the_last_fact_simply_wins(monkeypatch):
    monkeypatch.setattr(
        roster, "resolve", lambda facts, _, folding, since: (folding.fold(facts), [])
    )
    with pytest.raises(histories.Broken, match="in silence"):
        histories.run(60)


@pytest.mark.parametrize(
    "seed", [20_492, 22_296], ids=["a side that only restored an entry", "two units but no ride"]
)
def test_every_answer_that_is_offered_is_taken(seed):
    assert histories.run(1, seed)["disagreements answered at the end"] > 0
