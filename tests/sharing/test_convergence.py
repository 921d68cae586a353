"""Whatever is typed, and in whatever order files are merged, all stations end up the same."""

import random
from contextlib import suppress

import pytest

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from mcitui.store import read
from tests.sharing.stations import state, take_from

LINES = (
    *["{tag} {color} {age}{sex} !", "{tag} {color}", "{tag} > {unit} {hospital}"] * 3,
    *("? {color} {age}{sex}", "{tag} +burn family=ruiz", "@{time} {tag} {color}"),
    *("{tag} > {unit}", "{tag} > {hospital}", "{tag},{other} > {unit} {hospital} @{time}"),
    *("/arrived {tag}", "/arrived {unit}", "/release {tag} uninjured", "/morgue {tag}"),
    *("/return {tag}", "/retag {tag} 5{other}", "/same {tag} {other}"),
    *("/unit {unit} als", "/release {unit}", "/request 2 als eta=10", "/cancel 1"),
    *("/beds {hospital} 1 2 3", "/divert {hospital}", "/open {hospital}", "/self {hospital} 4"),
    *("/hospital H{age} Field", "/count r 2", "/log note {age}", "/wave"),
    *["/undo", "/undo", "/redo"],
)


def any_line(chance):
    tag, other = chance.sample(range(4860, 4868), 2)
    return chance.choice(LINES).format(
        tag=tag,
        other=other,
        color=chance.choice(["r", "y", "g", "b", "gray"]),
        age=chance.choice([7, 34, 61]),
        sex=chance.choice("fm"),
        unit=chance.choice(["m12", "m14", "a16"]),
        hospital=chance.choice(["uihc", "marengo"]),
        time=chance.choice(["1345", "1355", "1400"]),
    )


@pytest.mark.parametrize("seed", range(12))
def test_three_stations_end_in_one_state_that_holds_every_entry(stations, seed):
    chance = random.Random(seed)
    names = ("Triage", "Staging", "Transport")
    sessions = [stations.add(name, fast_by=chance.choice([0, 0, 7, -7])) for name in names]
    made = {}
    for _ in range(120):
        session, other = chance.sample(sessions, 2)
        if chance.random() < 0.15:
            take_from(session, other)
            continue
        with suppress(InputError):
            session.enter(any_line(chance))
        made |= session.file.by_id
    assert len(made) > 50

    pairs = [(session, other) for session in sessions for other in sessions if session is not other]
    for pair in chance.sample(pairs, len(pairs)):
        take_from(*pair)
    assert not any(take_from(*pair) for pair in pairs)

    replayed = Incident(sessions[0].file.header, chance.sample(list(made.values()), len(made)))
    for session in sessions:
        assert {entry.id: entry for entry in read(session.file.path).entries} == made
        assert state(session.incident, stations.now) == state(replayed, stations.now)
