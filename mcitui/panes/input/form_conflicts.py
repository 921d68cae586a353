"""What other laptops changed while a form was open, so that the form never overwrites it unseen."""

from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry
from mcitui.panes.input.form import InputForm
from mcitui.panes.input.forms import CorrectionForm
from mcitui.parser import MissingArgument
from mcitui.session import IncidentSession

# The field that says what an event is about, in the order to try them.
_SUBJECTS = ("hospital", "unit", "request", "detail", "position", "question", "category")
# Events that replace the last of their kind, and name no subject.
_SINGLE = (ev.Estimated, ev.MciStatusSet, ev.AlarmSet, ev.BoxChosen)


class ChangedElsewhere(InputError):
    """The user has been told, so the next Enter saves."""


def check_form(session: IncidentSession, form: InputForm) -> None:
    own, entries = session.builder.station_id, session.file.entries
    news = [entry for entry in entries[form.entries_seen :] if entry.station != own]
    if not (news and form.line):
        return
    events = session.preview(form.line).events
    form.entries_seen = len(entries)
    if isinstance(form, CorrectionForm):
        _check_fields(session, form)
        # Details are compared field by field. A ride or a category rests on more than its field.
        events = [event for event in events if not isinstance(event, ev.Described)]
    subjects = _subjects(session.incident, events)
    for entry in reversed(news):
        if subjects & _subjects(session.incident, entry.events):
            raise ChangedElsewhere(f"{_told(session.incident, entry)} Enter again saves yours.")


def _check_fields(session: IncidentSession, form: CorrectionForm) -> None:
    try:
        session.preview(form.opening_line)
    except MissingArgument as opening:
        if clashes := form.rebase(opening.values):
            name, text = clashes[0][0], " ".join(text for _, text in clashes)
            raise ChangedElsewhere(f"{text} Enter again saves this form.", field=name) from None


def _subjects(incident: Incident, events: Sequence[ev.AnyEvent]) -> set[tuple[str, object]]:
    found: set[tuple[str, object]] = set()
    for event in events:
        if isinstance(event, ev.Undone | ev.Redone):
            found.add(("entry", event.entry))
            target = incident.ledger.entries.get(event.entry)
            found |= _subjects(incident, target.events if target else ())
        elif isinstance(event, ev.PatientEvent):
            patient = incident.patient_of(event.patient)
            found.add(("patient", patient.id if patient else event.patient))
            if isinstance(event, ev.Departed) and event.unit:
                found.add(("unit", event.unit))
        elif isinstance(event, _SINGLE):
            found.add(("scene", type(event)))
        elif name := next((name for name in _SUBJECTS if hasattr(event, name)), None):
            found.add((name, getattr(event, name)))
    return found


def _told(incident: Incident, entry: Entry) -> str:
    who = incident.station_name(entry.station)
    return (
        f'While this form was open, {who} entered "{entry.line}" at {incident.clock(entry.typed)}.'
    )
