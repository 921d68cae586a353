"""What a line's time means for it: back-dated, ahead of the clock, repeated, or after the close."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from mcitui.common.text import date_and_time, hhmm, joined
from mcitui.incident import events as ev
from mcitui.incident.conflicts import differences
from mcitui.incident.ledger import SUBJECTS, subjects_of
from mcitui.incident.patient_conflicts import patient_view
from mcitui.incident.record import Entry, facts_of
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.parser.times import AHEAD, BEFORE_START
from mcitui.rules.repeats import original_of
from mcitui.rules.standing import name_of, standing

_AFTER_CLOSING = (ev.Undone, ev.Redone, ev.Reopened, ev.QuestionAnswered, ev.LessonNoted)


def add_time_warnings(context: ParseContext, parsed: ParsedLine) -> None:
    incident, now = context.incident, context.now
    if timed := context.timed:
        timed = incident.zone.local(timed)
        if f"left at {hhmm(timed)}" not in parsed.text:
            parsed.text += (
                f" (at {hhmm(timed) if timed.date() == now.date() else date_and_time(timed)})"
            )
        if timed > now + AHEAD:
            parsed.warnings.append("that time has not come yet by this laptop's clock")
        elif timed < incident.started - BEFORE_START:
            parsed.warnings.append("that is long before the incident began")
        elif incident.zone.tzinfo is not incident.zone.laptop:
            parsed.warnings.append(f"it is now {hhmm(now)} in the incident's time zone; see /zone")
        parsed.warnings[:0] = (
            f"a later entry stands: {what}" for what in _overriding(context, parsed.events)
        )
    if now < incident.started - BEFORE_START:
        parsed.warnings.append(f"this laptop's clock reads {date_and_time(now)}; set it right")
    if parsed.entry and original_of(incident, parsed.entry):
        parsed.warnings.insert(0, "the same was entered seconds ago; /undo if this is a repeat")
    if incident.scene.closed and not isinstance(parsed.events[0], _AFTER_CLOSING):
        parsed.warnings.append("the incident is closed, so this is marked as late")


def _overriding(context: ParseContext, events: Sequence[ev.AnyEvent]) -> Iterator[str]:
    """What stands, wherever that is not what the same line would make stand without its time."""
    as_of_now = replace(context, timed=None)
    yield from _of_patients(context, as_of_now, events)
    then, now = context.entry_of(events), as_of_now.entry_of(events)
    incident = context.incident
    for subject in dict.fromkeys(subjects_of(event)[0] for event in events):
        kind, key = subject
        if (
            kind in SUBJECTS.values()
            and kind is not ev.PatientEvent
            and _is_known(context, kind, key)
        ):
            state, view = incident.preview(subject, then)
            changed = differences(view, incident.preview(subject, now)[1])
            if topics := [topic for topic in view if topic in changed]:
                yield f"{name_of(state)} is {standing(incident, state, topics)}"
    yield from _of_scene(context, then)


def _is_known(context: ParseContext, kind: type[ev.Event], key: str) -> bool:
    incident = context.incident
    return bool(incident.ledger.facts(kind, key)) or (
        kind is ev.UnitEvent and key in incident.units
    )


def _of_patients(
    context: ParseContext, as_of_now: ParseContext, events: Sequence[ev.AnyEvent]
) -> Iterator[str]:
    theirs: dict[str, list[ev.AnyEvent]] = defaultdict(list)
    for event in events:
        if isinstance(event, ev.PatientEvent) and not isinstance(event, ev.Linked):
            known = context.incident.patient_of(event.patient)
            theirs[known.id if known else ""].append(event)
    theirs.pop("", None)
    for key, told in theirs.items():
        patient = context.preview_patient(key, told)
        view = patient_view(patient)
        if changed := differences(view, patient_view(as_of_now.preview_patient(key, told))):
            topics = ["status", "unit", "to", *(topic for topic in view if topic in changed)]
            yield f"{patient.tag} is {standing(context.incident, patient, topics)}"


def _of_scene(context: ParseContext, entry: Entry) -> Iterator[str]:
    incident = context.incident
    replaced = {event.entry for event in entry.events if isinstance(event, ev.Undone)}
    later = {}
    for fact in facts_of(entry):
        rivals = [f for f in incident.scene.rivals(fact.event) if f.entry.id not in replaced]
        if rivals and rivals[-1].order > fact.order and rivals[-1].event != fact.event:
            last = rivals[-1]
            later[last.entry.id] = joined(
                f'"{last.entry.line}"', incident.clock(last.at), by=" at "
            )
    yield from later.values()
