"""What a line's time means for it: back-dated, ahead of the clock, or after the close."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from mcitui.common.text import date_and_time, hhmm, joined
from mcitui.incident import events as ev
from mcitui.model import Patient
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.parser.times import AHEAD, BEFORE_START


def add_time_warnings(context: ParseContext, reading: ParsedLine) -> None:
    incident = context.incident
    if timed := context.timed:
        if f"left at {hhmm(timed)}" not in reading.text:
            today = timed.date() == context.now.date()
            reading.text += f" (at {hhmm(timed) if today else date_and_time(timed)})"
        if timed > context.now + AHEAD:
            reading.warnings.append("that time has not come yet by this laptop's clock")
        elif timed < incident.header.started - BEFORE_START:
            reading.warnings.append("that is long before the incident began")
        reading.warnings[:0] = _overruled(context, reading.events)
    expected = ev.Undone | ev.Reopened | ev.QuestionAnswered | ev.LessonNoted
    if incident.scene.closed and not isinstance(reading.events[0], expected):
        reading.warnings.append("the incident is closed, so this is marked as late")


def _overruled(context: ParseContext, events: Sequence[ev.AnyEvent]) -> Iterator[str]:
    """Where a later fact keeps a patient from standing as the line says."""
    theirs: dict[str, list[ev.AnyEvent]] = defaultdict(list)
    for event in events:
        if isinstance(event, ev.PatientEvent) and not isinstance(event, ev.Linked):
            known = context.incident.patient_of(event.patient)
            theirs[known.id if known else ""].append(event)
    theirs.pop("", None)
    as_of_now = replace(context, timed=None)
    for key, told in theirs.items():
        stands = _standing(context, context.preview_patient(key, told))
        if stands != _standing(context, as_of_now.preview_patient(key, told)):
            yield f"a later entry stands: {stands}"


def _standing(context: ParseContext, patient: Patient) -> str:
    unit = f"in {patient.unit}" if patient.unit else ""
    hospital = context.incident.hospital_label(patient.destination)
    parts = (context.patient_label(patient), patient.profile, patient.status.words, unit, hospital)
    return joined(*parts)
