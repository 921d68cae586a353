"""Whatever is typed, and in whatever order files are merged, all stations end up the same."""

import random
from contextlib import suppress

import pytest

from mcitui.errors import Refusal
from mcitui.incident import Incident
from mcitui.store import read
from tests.sharing.stations import state, take_from

LINES = (
    *["{tag} {colour} {age}{sex} !", "{tag} {colour}", "{tag} > {unit} {hospital}"] * 3,
    *("? {colour} {age}{sex}", "{tag} +burn family=ruiz", "@{time} {tag} {colour}"),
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
        colour=chance.choice(["r", "y", "g", "b", "gray"]),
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
    posts = [stations.add(name, fast_by=chance.choice([0, 0, 7, -7])) for name in names]
    made = {}
    for _ in range(120):
        post, other = chance.sample(posts, 2)
        if chance.random() < 0.15:
            take_from(post, other)
            continue
        with suppress(Refusal):
            post.enter(any_line(chance))
        made |= post.file.by_id
    assert len(made) > 50

    pairs = [(post, other) for post in posts for other in posts if post is not other]
    for pair in chance.sample(pairs, len(pairs)):
        take_from(*pair)
    assert not any(take_from(*pair) for pair in pairs)

    replayed = Incident(posts[0].file.header, chance.sample(list(made.values()), len(made)))
    for post in posts:
        assert {entry.id: entry for entry in read(post.file.path).entries} == made
        assert state(post.incident, stations.now) == state(replayed, stations.now)
