"""An entry typed twice within seconds, which is more often a slip than a second fact."""

from datetime import timedelta

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry
from mcitui.rules.disagreements import Answer, Disagreement

_WITHIN = timedelta(seconds=20)
_LOOK_BACK = 20  # entries

# A second one of these adds to a count or a log. Any other event only says the same again.
_CUMULATIVE = (
    ev.Logged,
    ev.Requested,
    ev.RequestFilled,
    ev.SupplyIssued,
    ev.LessonNoted,
    ev.PeriodBegun,
    ev.WaveBegun,
)


def repeated_entries(incident: Incident) -> list[Disagreement]:
    dismissed = {fact.event.problem for fact in incident.scene.every(ev.ProblemDismissed)}
    found = []
    for _, typed in sorted(incident.ledger.by_station.items()):
        last: dict[str, Entry] = {}
        for entry in typed:
            if incident.ledger.is_undone(entry.id):
                continue
            earlier, last[entry.line] = last.get(entry.line), entry
            if earlier and _repeats(entry, earlier) and f"repeat:{entry.id}" not in dismissed:
                found.append(_problem(incident, entry))
    return found


def original_of(incident: Incident, new: Entry) -> Entry | None:
    """The entry of the same station that a new one repeats."""
    for earlier in reversed(incident.ledger.by_station.get(new.station, [])[-_LOOK_BACK:]):
        if _repeats(new, earlier) and not incident.ledger.is_undone(earlier.id):
            return earlier
    return None


def _repeats(entry: Entry, earlier: Entry) -> bool:
    return (
        entry.line == earlier.line
        and abs(entry.typed - earlier.typed) <= _WITHIN
        and _adds_again(entry)
    )


def _adds_again(entry: Entry) -> bool:
    if any(isinstance(event, _CUMULATIVE) for event in entry.events):
        return True
    # Bare colors come in streams; the same description twice is likely one person.
    return any(
        isinstance(event, ev.Described) and event.patient.endswith(entry.id)
        for event in entry.events
    )


def _problem(incident: Incident, entry: Entry) -> Disagreement:
    keys = (event.patient for event in entry.events if isinstance(event, ev.PatientEvent))
    tags = list(dict.fromkeys(map(incident.tags.tag_of, keys)))
    answers = [
        Answer("Keep both", f"/dismiss repeat:{entry.id}"),
        Answer("Strike the second", f"/strike {entry.id}"),
    ]
    text = f'"{entry.line}" was entered twice at {incident.clock(entry.typed)}'
    return Disagreement("likely_duplicate", text, tags, answers)
