"""Any set of entries gives one state, however it arrived, and folding never raises."""

from contextlib import suppress
from random import Random

import pytest
from hypothesis import settings

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from tests.incident.snapshot import check_everyone_is_counted_once, snapshot
from tests.parser.typist import any_line
from tests.scenario import Scenario

SEEDS = range(settings().max_examples // 2)


def worked_incident(random):
    """One of three stations that type, keep bad time, and now and then hear from each other."""
    plan = random.choice(["iowa-county", "san-benito", "generic"])
    stations = [Scenario(plan, station) for station in ("a1", "a1b", "c3")]
    for _ in range(90):
        drill = random.choice(stations)
        drill.wait(random.choice([0, 0, 0.3, 0.3, 2, 6, -4]))
        with suppress(InputError):
            drill.type(any_line(drill.incident, random.choice))
        if random.random() < 0.1:
            drill.incident.add(random.choice(stations).entries)
    for other in stations[1:]:
        stations[0].incident.add(other.entries)
    return stations[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_live_state_equals_a_fresh_fold_in_any_order(seed):
    random = Random(seed)
    drill = worked_incident(random)
    live = snapshot(drill.incident)
    check_everyone_is_counted_once(drill.incident)
    shuffled = random.sample(drill.entries, len(drill.entries))
    assert snapshot(Incident(drill.header, shuffled)) == live

    one_by_one = Incident(drill.header)
    for held, entry in enumerate(shuffled, start=1):
        one_by_one.add([entry, random.choice(shuffled[:held])])
        if held % 15 == 0:  # a part of the record, with gaps, is a record too
            check_everyone_is_counted_once(one_by_one)
            assert snapshot(one_by_one) == snapshot(Incident(drill.header, shuffled[:held]))
    assert snapshot(one_by_one) == live


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_undo_puts_every_patient_unit_and_hospital_back_as_they_were(seed):
    random = Random(seed)
    drill = Scenario()

    def state():
        return [snapshot(drill.incident)[part] for part in ("patients", "units", "hospitals")]

    for _ in range(100):
        drill.wait(0.5)
        before, line = state(), any_line(drill.incident, random.choice)
        with suppress(InputError):
            if "/undo" in line or "/redo" in line or not drill.type(line).entry:
                continue
            after = state()
            drill.type("/undo")
            assert state() == before, line
            drill.type("/redo")
            assert state() == after, line
