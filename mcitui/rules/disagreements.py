"""What stations disagree on, in words, with each answer as an entry line."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from mcitui.common.text import duration, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev

_CLOCKS_DIFFER = timedelta(minutes=3)


class Answer(NamedTuple):
    label: str
    line: str  # a whole entry line


class Disagreement(NamedTuple):
    kind: str  # as `status --json` names it
    text: str
    tags: Sequence[str]
    answers: Sequence[Answer]  # the one that stands for now comes first


def disagreements(incident: Incident) -> list[Disagreement]:
    return list(_about_patients(incident))


def _about_patients(incident: Incident) -> Iterator[Disagreement]:
    for patient in incident.patients:
        for topic, claims in patient.disputes.items():
            noun = "destination" if topic == "to" else topic
            said = " but ".join(f"{c.value} at {incident.station_name(c.station)}" for c in claims)
            answers = [
                Answer(f"Keep {value}", f"/settle {patient.tag} {topic}={quote(value)}")
                for value in dict.fromkeys(claim.value for claim in claims)
            ]
            if topic in ("age", "sex", "name", "unit"):
                answers.append(
                    Answer("Two people", f"/split {patient.tag} {quote(claims[-1].station)}")
                )
            text = f"Stations disagree: the {noun} of {patient.tag} is {said}"
            yield Disagreement(f"{noun}_conflict", text, [patient.tag], answers)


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
