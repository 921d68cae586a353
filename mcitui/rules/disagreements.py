"""What stations disagree on, in words, with each answer as an entry line."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from msgspec.structs import replace

from mcitui.common.text import duration, joined, listed, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.conflicts import Conflict, Side
from mcitui.incident.ledger import SUBJECTS
from mcitui.incident.record import Entry, Fact
from mcitui.incident.roster import PatientChart
from mcitui.incident.units import Unit
from mcitui.model import DETAILS, Patient, Status
from mcitui.rules.standing import name_of, standing

_CLOCKS_DIFFER = timedelta(minutes=3)
_SETTLED_BY_VALUE = {"category", "age", "sex", "name", "unit", "to"}  # the keys of /settle
_MAY_BE_TWO_PEOPLE = {"age", "sex", "name", "unit"}


class Answer(NamedTuple):
    label: str
    line: str  # a whole entry line
    event: ev.AnyEvent | None = None  # what the line records, if it is a /keep


class Disagreement(NamedTuple):
    kind: str  # as `status --json` names it
    text: str
    tags: Sequence[str]
    answers: Sequence[Answer]  # the one that stands for now comes first


def disagreements(incident: Incident) -> list[Disagreement]:
    """Those about patients come first."""
    if not incident.ledger.is_shared:
        return []
    found: list[Disagreement] = []
    for chart in sorted(incident.roster.disputed.values(), key=lambda chart: chart.patient.order):
        found += _about_identity(incident, chart)
        found += _about_undoing(incident, chart)
        for conflict in chart.conflicts:
            found += _about_patient(incident, chart.patient, conflict)
    for unit in incident.units_in_order:
        found += _about_loads(incident, unit)
    states: dict[str, dict[str, Any]] = {
        "hospital": incident.hospitals,
        "unit": incident.units,
        "request": {request.id: request for request in incident.requests},
    }
    for subject, by_key in states.items():
        for key in sorted(by_key):
            for conflict in incident.conflicts.get((SUBJECTS[subject], key), ()):
                found.append(_by_side(incident, subject, key, by_key[key], conflict))
    return [*found, *_about_diverts(incident), *_about_closing(incident), *_about_scene(incident)]


def _station(incident: Incident, station: str) -> str:
    """As a line names it: by its id, if another has the same name."""
    name = incident.station_name(station).casefold()
    alike = [s for s in incident.ledger.by_station if incident.station_name(s).casefold() == name]
    return quote(incident.station_name(station) if len(alike) == 1 else station)


def _accounts(incident: Incident, about: str, claims: Sequence[tuple[str, str]]) -> str:
    said = (f"{value} at {incident.station_name(station)}" for value, station in claims)
    return f"Stations disagree: {about} is {' but '.join(said)}"


def _about_patient(
    incident: Incident, patient: Patient, conflict: Conflict[Patient]
) -> Iterator[Disagreement]:
    claims = {topic: patient.disputes[topic] for topic in conflict.topics}
    is_blank = any(claim.value in ("", "untriaged") for said in claims.values() for claim in said)
    has_no_ride = "unit" in claims and patient.leg is None  # for /settle to correct
    if is_blank or has_no_ride or claims.keys() - _SETTLED_BY_VALUE:
        yield _by_side(incident, "patient", patient.id, patient, conflict)
        return
    for topic, said in claims.items():
        noun = "destination" if topic == "to" else topic
        label = {"unit": incident.unit_label, "to": incident.hospital_label}.get(topic, str)
        answers = [
            Answer(f"Keep {label(value)}", f"/settle {patient.tag} {topic}={quote(value)}")
            for value in dict.fromkeys(claim.value for claim in said)
        ]
        if {"unit", "to"} <= claims.keys():  # one answer keeps a whole ride
            answers = list(_by_side(incident, "patient", patient.id, patient, conflict).answers)
        # A station that only put back another's entry has no record of its own to split off.
        recorders = {fact.entry.station for fact in incident.history(patient)}
        if topic in _MAY_BE_TWO_PEOPLE and said[-1].station in recorders:
            station = _station(incident, said[-1].station)
            answers.append(Answer("Two people", f"/split {patient.tag} {station}"))
        text = _accounts(
            incident,
            f"the {noun} of {patient.tag}",
            [(label(value), station) for value, station in said],
        )
        yield Disagreement(f"{noun}_conflict", text, [patient.tag], answers)


def _by_side(
    incident: Incident, subject: Any, key: str, state: Any, conflict: Conflict[Any]
) -> Disagreement:
    """The answers uphold all that one station said, and overrule the others."""
    name = name_of(state)
    topic = "status" if "status" in conflict.topics else conflict.topics[0]
    typed = state.tag if subject == "patient" else state.number if subject == "request" else key

    def answer(side: Side[Any], words: str) -> Answer:
        overruled = (fact for other in conflict.sides if other is not side for fact in other.facts)
        text = f"Disagreement settled: {name} is {words}"
        event = ev.Decided(
            subject=subject, key=key, upheld=side.facts, overruled=tuple(overruled), text=text
        )
        line = f"/keep {subject} {quote(typed)} {topic} {_station(incident, side.station)}"
        return Answer(f"Keep {words}", line, event)

    said = [(standing(incident, s.state, conflict.topics), s.station) for s in conflict.sides]
    answers = [answer(side, words) for side, (words, _) in zip(conflict.sides, said, strict=True)]
    if subject != "patient":
        return Disagreement(f"{subject}_conflict", _accounts(incident, name, said), (), answers)
    noun = "destination" if topic == "to" else topic
    complaints = [side.state.complaint for side in conflict.sides]
    if len(set(complaints)) > 1:  # what one station saw may be the reason
        latest = (complaint.rpartition("; ")[2][:30] for complaint in complaints)
        said = [
            (joined(words, why and f"({why})", by=" "), at)
            for (words, at), why in zip(said, latest, strict=True)
        ]
    return Disagreement(f"{noun}_conflict", _accounts(incident, name, said), [name], answers)


def _is_dismissed(incident: Incident, problem: str, *causes: Entry) -> bool:
    return any(
        fact.event.problem == problem and all(map(fact.entry.saw, causes))
        for fact in incident.scene.every(ev.ProblemDismissed)
    )


def _about_identity(incident: Incident, chart: PatientChart) -> Iterator[Disagreement]:
    for link in chart.links:
        first, second = chart.patient, incident.patient_of(link.event.other)
        if second is None or second is first:
            continue
        problem = "pair:" + ":".join(sorted((first.tag, second.tag)))
        if _is_dismissed(incident, problem, link.entry):
            continue
        one, other = (
            joined(incident.plan.distinct_label(p.category), p.tag, p.profile, by=" ")
            for p in (first, second)
        )
        station = incident.station_name(link.entry.station)
        text = f"Stations disagree: are {one} and {other} one person? {station} joined the tags"
        answers = [
            Answer("Two people", f"/dismiss {quote(problem)}"),
            Answer("One person", f"/same {first.tag} {second.tag}!"),
        ]
        yield Disagreement("identity_conflict", text, [first.tag, second.tag], answers)


def _about_undoing(incident: Incident, chart: PatientChart) -> Iterator[Disagreement]:
    for entry, undo, built, stands, endings in chart.undos:
        text = (
            f'Stations disagree: {incident.station_name(undo.station)} struck "{entry.line}" while '
            f'{incident.station_name(built.station)} entered "{built.line}"'
        )
        answers = [
            Answer("Keep the entry", f"/restore {entry.id}!"),
            Answer("Strike it", f"/strike {entry.id}!"),
        ]
        if endings:  # striking the first again says that the second has now been seen
            answers = [
                Answer(f"Keep {built.line}", f"/strike {entry.id}!"),
                Answer(f"Strike {built.line}", f"/strike {built.id}!"),
            ]
        tags = [chart.patient.tag]
        yield Disagreement("undo_conflict", text, tags, answers if stands else answers[::-1])


def _about_loads(incident: Incident, unit: Unit) -> Iterator[Disagreement]:
    """One unit cannot be on two trips at once, nor bound for two hospitals."""
    entries = incident.ledger.entries
    trips = [trip for trip in unit.trips if trip.aboard]
    groups = [[*trip.aboard.values()] for trip in trips if len(+trip.hospitals) > 1]
    groups += [
        [*first.aboard.values(), *second.aboard.values()]
        for first, second in pairwise(trips)
        if entries[first.first.order[2]].crossed(entries[second.first.order[2]])
    ]
    for group in groups:
        riders = sorted(group, key=lambda patient: patient.order)
        sent = {(p.routed[2], p.destination, p.legs[-1].trip) for p in riders if p.routed}
        causes = [
            entries[id]
            for one, other in combinations(sent, 2)
            if one[1:] != other[1:] and entries[one[0]].crossed(entries[other[0]])
            for id in (one[0], other[0])
        ]
        if not causes or _is_dismissed(incident, f"load:{unit.name}", *causes):
            continue
        tags = [patient.tag for patient in riders]
        hospitals = list(dict.fromkeys(p.destination or "?" for p in riders))
        rides = (
            f"{listed((p.tag for p in riders if (p.destination or '?') == code), 4)} "
            f"to {incident.hospital_label(code)}"
            for code in hospitals
        )
        answers = [Answer("Separate trips", f"/dismiss {quote(f'load:{unit.name}')}")]
        answers += [
            Answer(
                f"All to {incident.hospital_label(code)}",
                f"/together {','.join(tags)} {quote(code)}",
            )
            for code in [code for code in hospitals if code != "?"] or hospitals
        ]
        text = f"Stations disagree: {unit.label} has two loads, {' and '.join(rides)}"
        yield Disagreement("load_conflict", text, tags, answers)


def _about_diverts(incident: Incident) -> Iterator[Disagreement]:
    """A patient was sent to a hospital that another station knew was not taking any."""
    for code, destination in incident.hospitals.items():
        facts = (
            incident.ledger.facts(ev.HospitalEvent, code) if destination.status != "open" else ()
        )
        said = [f.entry for f in facts if getattr(f.event, "status", "") == destination.status][-1:]
        bound = incident.census[code].patients.values() if said else ()
        for patient in sorted(bound, key=lambda patient: patient.order):
            if patient.status is not Status.EN_ROUTE or patient.routed is None:
                continue
            sent, problem = incident.ledger.entries[patient.routed[2]], f"divert:{patient.tag}"
            if sent.crossed(said[0]) and not _is_dismissed(incident, problem, sent, *said):
                text = (
                    f"Stations disagree: {patient.tag} was sent to {name_of(destination)}, which "
                    f"{incident.station_name(said[0].station)} has "
                    f"{standing(incident, destination, ['status'])}. "
                    f"To redirect, type {patient.tag} > HOSPITAL"
                )
                answers = [Answer("Going anyway", f"/dismiss {problem}")]
                yield Disagreement("hospital_conflict", text, [patient.tag], answers)


def _about_closing(incident: Incident) -> Iterator[Disagreement]:
    if (closed := incident.scene.closed) is None:
        return
    for patient in incident.patients:
        if patient.waiting or patient.status is Status.EN_ROUTE:
            unseen = [f.entry for f in incident.history(patient) if f.entry.crossed(closed.entry)]
            if unseen and not _is_dismissed(incident, f"closed:{patient.tag}", *unseen):
                station, now = (
                    incident.station_name(closed.entry.station),
                    standing(incident, patient, ["status"]),
                )
                text = (
                    f"Stations disagree: {station} closed the incident, but {patient.tag} is {now}"
                )
                answers = [
                    Answer("Reopen", "/reopen"),
                    Answer("Stay closed", f"/dismiss closed:{patient.tag}"),
                ]
                yield Disagreement("scene_conflict", text, [patient.tag], answers)


def _about_scene(incident: Incident) -> Iterator[Disagreement]:
    scene, plan = incident.scene, incident.plan
    latest: list[tuple[str, str, str, Fact[Any]]] = [
        *(
            (key, DETAILS.get(key, key), "value", fact)
            for key, fact in scene.last_by(ev.DetailSet, lambda event: event.detail).items()
        ),
        *((key, plan.title_of(key), "name", fact) for key, fact in scene.holders.items()),
        *(("mci", "the MCI", "status", fact) for fact in scene.every(ev.MciStatusSet)[-1:]),
        *(("alarm", "the alarm", "level", fact) for fact in scene.every(ev.AlarmSet)[-1:]),
    ]
    for key, name, field, last in latest:
        # /me fills a vacant position in passing, which claims nothing against anyone.
        facts = [
            f for f in scene.rivals(last.event) if type(f.entry.events[0]) is not ev.RecorderNamed
        ]
        facts = list({fact.entry.station: fact for fact in facts}.values())
        rivals = [
            fact
            for fact in sorted(facts, reverse=True)
            if not any(other is not fact and other.entry.saw(fact.entry) for other in facts)
        ]
        said = [(getattr(f.event, field) or "blank", f.entry.station) for f in rivals]
        if last in rivals and len({value.casefold() for value, _ in said}) > 1:
            answers = [
                Answer(
                    f"Keep {value}",
                    f"/keep scene {quote(key)} {field} {_station(incident, station)}",
                    replace(fact.event, at=None),
                )
                for fact, (value, station) in zip(rivals, said, strict=True)
            ]
            yield Disagreement("scene_conflict", _accounts(incident, name, said), (), answers)


def clock_differences(incident: Incident, now: datetime) -> Iterator[Disagreement]:
    """A clock is ahead if an entry was seen elsewhere before the time that it says it was typed."""
    stations = incident.ledger.by_station
    if len(stations) < 2:
        return
    dismissed = {fact.event.problem for fact in incident.scene.every(ev.ProblemDismissed)}
    for station, entries in sorted(stations.items()):
        typed = {entry.tick: entry.typed for entry in entries}
        leads = [
            typed[tick] - entry.typed
            for others in stations.values()
            for entry in others
            if (tick := entry.seen.get(station, -1)) in typed
        ]
        lead = max([entries[-1].typed - now, *leads])
        if lead >= _CLOCKS_DIFFER and f"clock:{station}" not in dismissed:
            name = incident.station_name(station)
            text = f"The clock at {name} is ahead of another's by {duration(lead)} or more"
            answer = Answer("Noted", f"/dismiss clock:{station}")
            yield Disagreement("clocks_differ", text, (), [answer])
