"""Seeded: see the profile in conftest.py."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcitui.plans import loader
from mcitui.rules.loads import next_load
from mcitui.rules.routing import suggest
from tests.rules.scenes import scene, send

ADDED = (
    '/hospital AA "Alder" trauma=1',
    '/hospital BB "Birch" trauma=2 +burn',
    '/hospital CC "Cedar" +children-only',
    '/hospital DD "Dogwood" +shelter',
    '/hospital EE "Elm"',
)
IOWA_AREA = "UIHC MCR STL MIC MMH VAIC GRMC KCHC"
POLK_METRO = "BMC MDM MWDM MWH ILH IMMC"
PATIENTS = st.tuples(
    st.sampled_from(["r", "y", "g", "gray"]),
    st.sampled_from(["3y", "14f", "15m", "70f", ""]),
    st.sampled_from(["", "+burn", "+unstable", "+ped", "family=ruiz"]),
).map(" ".join)
NEWS = st.sampled_from(
    [
        "/divert {}",
        "/closed {}",
        "/beds {} 0 0 0",
        "/beds {} 1 2 ?",
        "/self {} 4",
        "/hospital {} minutes=9",
    ]
)


def assert_eligible(incident, code, load, by_air):
    destination = incident.hospitals[code]
    hospital = destination.hospital
    assert destination.status == "open" and not hospital.shelter
    assert not (by_air and hospital.helipad is False)
    children = [(p.age is not None and p.age < 15) or "ped" in p.flags for p in load]
    assert all(children) or not hospital.children_only


@pytest.mark.parametrize("plan", loader.built_in())
@settings(max_examples=25)
@given(data=st.data())
def test_no_suggestion_is_ever_ineligible(plan, data):
    drill = scene(plan, *ADDED, "/unit H1 air")
    incident, codes = drill.incident, list(drill.incident.hospitals)
    # Most hospitals get bad news, so that the later tiers and the fallbacks are reached.
    for code in codes:
        if news := data.draw(NEWS | st.none()):
            drill.type(news.format(code) + "!")
    for trip in range(1, 7):
        tags = [f"{trip}0{seat}" for seat in range(data.draw(st.integers(1, 3)))]
        drill.type(*(f"{tag} {data.draw(PATIENTS)}" for tag in tags))
        load, by_air = [drill[tag] for tag in tags], data.draw(st.booleans())
        if (proposal := next_load(incident)).hospital:
            assert_eligible(incident, proposal.hospital, proposal.patients, proposal.unit == "H1")
        if suggestion := suggest(incident, load, by_air):
            assert_eligible(incident, suggestion.hospital, load, by_air)
            assert suggestion.reason
            drill.type(f"{','.join(tags)} > m{trip} {suggestion.hospital}")
        else:
            for code in codes:
                with pytest.raises(AssertionError):
                    assert_eligible(incident, code, load, by_air)


@pytest.mark.parametrize(
    ("plan", "reds", "others"),
    [
        ("iowa-county", "UIHC MCR STL", IOWA_AREA),
        ("polk-county", "MDM IMMC", POLK_METRO),
        ("san-benito", "HHH SLH WCH DOM SVMH NMC", "HHH SLH WCH DOM SVMH NMC"),
        ("brown-county", "ABC BELLIN STM STV", "ABC BELLIN STM STV"),
        ("nps", "AA BB", "AA BB EE"),
        ("generic", "AA BB", "AA BB EE"),
    ],
)
@settings(max_examples=15)
@given(data=st.data())
def test_evenly_never_spreads_by_more_than_one(plan, reds, others, data):
    drill = scene(plan, *(ADDED if plan in ("nps", "generic") else ()))
    diverted = data.draw(st.sets(st.sampled_from(others.split()))) - {reds.split()[0]}
    for code in sorted(diverted):
        drill.type(f"/divert {code}")
    eligible = {"r": reds, "y": others, "g": others}
    sent = {
        color: Counter(dict.fromkeys(set(codes.split()) - diverted, 0))
        for color, codes in eligible.items()
    }
    for color in data.draw(st.lists(st.sampled_from("ryg"), min_size=15, max_size=40)):
        (code,) = send(drill, f"{color} 40m")
        assert code in sent[color]
        sent[color][code] += 1
        assert max(sent[color].values()) - min(sent[color].values()) <= 1
