"""The safety rules, stated once and checked over random incidents in built-in and random plans.

Seeded: see the profile in conftest.py. The checks share no code with the routing that they check.
"""

import re
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcitui.plans import loader
from mcitui.rules import radio
from mcitui.rules.loads import next_load
from mcitui.rules.routing import suggest
from tests.rules.random_incidents import ADDED, news_of_a_hospital, patients, plans
from tests.rules.scenes import scene, send

IOWA_AREA = "UIHC MCR STL MIC MMH VAIC GRMC KCHC"
POLK_METRO = "BMC MDM MWDM MWH ILH IMMC"


class Scene:
    """What is true of each hospital for one load, worked out from the record alone."""

    def __init__(self, incident, load, by_air):
        self.incident, self.load, self.by_air = incident, load, by_air
        self.color = min((p.category.routed_as for p in load), key=lambda color: color.rank)
        self.need = sum(p.category.routed_as is self.color for p in load)
        self.fit = [d for d in incident.hospitals.values() if self.is_fit(d)]

    def is_fit(self, destination):
        hospital = destination.hospital
        children = [(p.age is not None and p.age < 15) or "ped" in p.flags for p in self.load]
        return (
            destination.status == "open"
            and not hospital.shelter
            and not (self.by_air and hospital.helipad is False)
            and (all(children) or not hospital.children_only)
            and not (any(children) and hospital.adults_only)
        )

    def beds_left(self, destination):
        """None where there is no known limit."""
        poll = destination.poll
        if poll is None or not isinstance(poll.beds[self.color], int):
            return None
        sent = [p for p in self.incident.patients if p.destination == destination.code]
        since = [p for p in sent if p.routed > poll.order and p.category.routed_as is self.color]
        return poll.beds[self.color] - len(since)

    def is_full(self, destination):
        left = self.beds_left(destination)
        return left is not None and left < self.need

    def named(self, names):
        """The fit hospitals that a route's list of codes and groups names."""

        def groups(h):
            center = h.trauma_center or (h.trauma or 9) <= 2
            built_in = {
                "trauma-centers": center,
                "pediatric-trauma-centers": center and (h.ped or h.children_only),
                "any-trauma-level": center or h.trauma,
            }
            return {"all", h.code, *h.groups, *filter(built_in.get, built_in)}

        return [d for d in self.fit if groups(d.hospital) & set(names)]

    def tier(self, suggestion):
        route, polled = suggestion.route, any(d.poll for d in self.incident.hospitals.values())
        if route is None:
            return self.fit
        lists = [(not polled and route.before_poll) or route.to, *route.then, ["all"]]
        earlier = self.named([name for names in lists[: suggestion.tier] for name in names])
        return [d for d in self.named(lists[suggestion.tier]) if d not in earlier]


def never_unfit_while_a_fit_one_exists(truth, suggestion, chosen):
    assert chosen in truth.fit if truth.fit else suggestion is None


def never_full_while_an_eligible_one_has_room(truth, suggestion, chosen):
    if truth.is_full(chosen):
        stays = suggestion.route and suggestion.route.stay_when_full
        eligible = truth.tier(suggestion) + truth.named(["trauma-centers"]) if stays else truth.fit
        assert all(map(truth.is_full, eligible))
        assert suggestion.warning


def never_a_red_driven_far_past_a_bed(truth, suggestion, chosen):
    if truth.color == "red" and not truth.by_air and chosen.hospital.minutes is not None:
        for other in truth.tier(suggestion):
            has_a_bed = (truth.beds_left(other) or 0) >= truth.need
            if has_a_bed and other.hospital.minutes is not None:
                assert chosen.hospital.minutes <= other.hospital.minutes + 30


def never_an_untrue_reason(truth, suggestion, chosen):
    reason, left = suggestion.reason, truth.beds_left(chosen)
    assert reason
    if "nearest" in reason:
        times = [other.hospital.minutes for other in truth.tier(suggestion)]
        assert None not in times
        assert chosen.hospital.minutes == min(times)
    if "all are full" in reason:
        assert all(truth.beds_left(other) <= 0 for other in truth.fit)
    if "first choices are full" in reason:
        assert all(map(truth.is_full, truth.named(suggestion.route.to)))
    if "burn center" in reason:
        assert chosen.hospital.burn
    if beds := re.search(r"[,;] (\d+) \w+ beds? left", f", {reason}"):
        assert int(beds[1]) == left
    if any(other.poll for other in truth.incident.hospitals.values()):
        unknown = chosen.poll is None or chosen.poll.beds[truth.color] is None
        assert ("not polled: call first" in reason) is unknown


SAFETY_RULES = (
    never_full_while_an_eligible_one_has_room,
    never_a_red_driven_far_past_a_bed,
    never_an_untrue_reason,
)


def check(incident, load, by_air, suggestion):
    truth = Scene(incident, load, by_air)
    chosen = suggestion and incident.hospitals[suggestion.hospital]
    never_unfit_while_a_fit_one_exists(truth, suggestion, chosen)
    for rule in SAFETY_RULES if suggestion else ():
        rule(truth, suggestion, chosen)


def every_contaminated_patient_is_flagged(drill, load, warnings):
    incident = drill.incident
    for patient in (drill[patient.tag] for patient in load if "decon" in patient.flags):
        assert any("decontaminate" in text and patient.tag in text for text in warnings)
        if patient.destination:
            blanks = radio.incident_blanks(incident, drill.now)
            blanks |= radio.hospital_blanks(incident, patient.destination)
            for report in (r for r in incident.plan.reports if r.per == "hospital"):
                assert re.search(f"contaminated.*{patient.tag}", radio.compose(report, blanks)[0])


def run_an_incident(plan, data):
    drill = scene(plan, "/unit H1 air", "/unit M1 als", "/unit BUS1 bus")
    incident = drill.incident
    if not incident.hospitals:
        drill.type(*ADDED)
    # Most hospitals get bad news, so that the later tiers and the fallbacks are reached.
    for code in list(incident.hospitals):
        for line in data.draw(news_of_a_hospital(code)):
            drill.type(line)
    for trip in range(11, 17):
        if trip == 14:
            drill.type(data.draw(st.sampled_from(["/wave", "/set type medical", "/release H1"])))
        tags = [f"{trip}{seat}" for seat in range(data.draw(st.integers(1, 3)))]
        drill.type(*(f"{tag} {data.draw(patients)}" for tag in tags))
        proposal = next_load(incident)
        check(incident, proposal.patients, proposal.unit == "H1", proposal.suggestion)
        load, by_air = [drill[tag] for tag in tags], data.draw(st.booleans())
        suggestion = suggest(incident, load, by_air)
        check(incident, load, by_air, suggestion)
        sent = drill.type(
            f"{','.join(tags)} > m{trip} {suggestion.hospital if suggestion else '?'}"
        )
        every_contaminated_patient_is_flagged(drill, load, sent.warnings)


@pytest.mark.parametrize("plan", loader.built_in())
@settings(max_examples=10)
@given(data=st.data())
def test_the_safety_rules_hold_in_every_built_in_plan(plan, data):
    run_an_incident(plan, data)


@settings(max_examples=50)
@given(plan=plans(), data=st.data())
def test_the_safety_rules_hold_in_random_plans(plan, data):
    run_an_incident(plan, data)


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
