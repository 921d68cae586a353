"""An entry typed twice within seconds, which is more often a slip than a second fact."""

from collections.abc import Sequence
from datetime import timedelta

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry
from mcitui.rules.disagreements import Answer, Disagreement

WITHIN = timedelta(seconds=20)

# A second one of these adds to a count or a log. Any other event only says the same again.
_CUMULATIVE = (ev.Logged, ev.Requested, ev.RequestFilled, ev.SupplyIssued, ev.LessonNoted)
_LOOK_BACK = 5  # entries


def repeated_entries(incident: Incident) -> list[Disagreement]:
    dismissed = {fact.event.problem for fact in incident.scene.every(ev.ProblemDismissed)}
    return [
        _problem(incident, entry)
        for typed in incident.ledger.by_station.values()
        for index, entry in enumerate(typed)
        if original_of(incident, entry, typed[max(0, index - _LOOK_BACK) : index])
        and not incident.ledger.is_undone(entry.id)
        and f"repeat:{entry.id}" not in dismissed
    ]


def original_of(incident: Incident, entry: Entry, before: Sequence[Entry]) -> Entry | None:
    """The one of a station's earlier entries that this one repeats."""
    for earlier in reversed(before[-_LOOK_BACK:]):
        if (
            entry.line == earlier.line
            and abs(entry.typed - earlier.typed) <= WITHIN
            and not incident.ledger.is_undone(earlier.id)
            and _adds_again(entry)
        ):
            return earlier
    return None


def _adds_again(entry: Entry) -> bool:
    if any(isinstance(event, (*_CUMULATIVE, ev.PeriodBegun)) for event in entry.events):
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
