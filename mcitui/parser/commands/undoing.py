"""Taking an entry back, and putting it back. Each is one more entry; nothing is deleted."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import listed, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.decisions import statements_of, without_overruled
from mcitui.incident.identity import keys_in
from mcitui.incident.ledger import is_undo_or_redo
from mcitui.incident.record import Entry, Fact
from mcitui.parser.commands import params
from mcitui.parser.commands.spec import Group, Param, Values
from mcitui.parser.result import AmbiguousInput, ParseContext, ParsedLine, Reading

GROUP = Group("Corrections")

_ENTRY = Param("entry", "Some words of the entry", "LZ open", "name")
_READINGS = 9


@GROUP.command(
    "/undo",
    "Take back this station's last entry, and again for earlier ones",
    Param("entry", "The entry", "", optional=True, hidden=True),
    keywords="mistake oops delete remove",
)
def undo(context: ParseContext, values: Values) -> ParsedLine:
    ledger, station = context.incident.ledger, context.draft_entry.station
    entry = values.maybe("entry", partial(params.own_entry, context)) or ledger.to_undo(station)
    if entry is None or is_undo_or_redo(entry) or ledger.is_undone(entry.id):
        raise InputError("There is nothing to undo.")
    built = [later for later in _built_on(context.incident, entry) if later.station != station]
    _ask_first(context, entry, built, f"/undo {entry.id}!")
    return _about(context, entry, "undo of", [ev.Undone(entry=entry.id), *_reversed(entry)])


@GROUP.command("/redo", "Put back what was just undone")
def redo(context: ParseContext, values: Values) -> ParsedLine:
    entry = context.incident.ledger.to_redo(context.draft_entry.station)
    if entry is None:
        raise InputError("There is nothing to redo.")
    return _about(context, entry, "redo of", [ev.Redone(entry=entry.id), *_again(entry)])


@GROUP.command(
    "/strike LZ open",
    "Strike any entry; it stays in the record as struck",
    _ENTRY,
    keywords="mistake wrong delete remove cross out",
)
def strike(context: ParseContext, values: Values) -> ParsedLine:
    entry = _entry_meant(context, values["entry"], "/strike", undone=False)
    _ask_first(context, entry, _built_on(context.incident, entry), f"/strike {entry.id}!")
    events = [ev.Undone(entry=entry.id, picked=True), *_reversed(entry)]
    return _about(context, entry, "struck", [*events, *_upheld(context.incident, entry)])


@GROUP.command("/restore LZ open", "Put back a struck entry", _ENTRY, keywords="unstrike undelete")
def restore(context: ParseContext, values: Values) -> ParsedLine:
    entry = _entry_meant(context, values["entry"], "/restore", undone=True)
    events = [ev.Redone(entry=entry.id, picked=True), *_again(entry)]
    return _about(context, entry, "restored", [*events, *_upheld(context.incident, entry)])


def _entry_meant(context: ParseContext, typed: str, command: str, *, undone: bool) -> Entry:
    """By its id, which the log pane gives, or by words that only its line has."""
    incident, ledger = context.incident, context.incident.ledger
    if entry := ledger.entries.get(typed):
        if is_undo_or_redo(entry):
            raise InputError("That is an undo or a redo. Use /strike or /restore on its entry.")
        # Saying it again is how a disagreement over an undo is answered.
        if ledger.is_undone(entry.id) != undone and not context.forced:
            raise InputError(f"That entry {'is not struck' if undone else 'is already struck'}.")
        return entry
    wording = re.compile(rf"(?<!\w){re.escape(typed)}(?!\w)", re.IGNORECASE)
    found = [
        entry
        for entry in ledger.entries.values()
        if wording.search(entry.line)
        and ledger.is_undone(entry.id) == undone
        and not any(isinstance(event, ev.Undone | ev.Redone) for event in entry.events[:1])
    ]
    if not found:
        which = "struck entry" if undone else "entry"
        raise InputError(f'No {which} has the words "{typed}". Pick it in the log.', word=typed)
    if len(found) > 1:
        found.sort(key=lambda entry: -entry.tick)
        readings = [Reading(_quoted(incident, e), f"{command} {e.id}") for e in found[:_READINGS]]
        raise AmbiguousInput(f'{len(found)} entries have "{typed}". Which one?', readings)
    return found[0]


def _built_on(incident: Incident, entry: Entry) -> list[Entry]:
    """The later entries that would mean something else without this one."""
    ledger = incident.ledger
    facts: list[Fact[Any]] = []
    for event in entry.events:
        if isinstance(event, ev.PatientEvent):
            for key in keys_in(event):
                patient = incident.patient_of(key)
                facts += incident.history(patient) if patient else ()
        elif isinstance(event, ev.Requested):
            facts += ledger.facts(ev.RequestEvent, event.request)
        elif isinstance(event, ev.HospitalDescribed) and not any(
            planned.code == event.hospital for planned in incident.plan.hospitals
        ):
            for patient in incident.census[event.hospital].patients.values():
                history = incident.history(patient)
                facts += (f for f in history if getattr(f.event, "hospital", "") == event.hospital)
    later = {f.entry.id: f.entry for f in facts if f.entry.id != entry.id and f.entry.saw(entry)}
    return sorted(later.values(), key=lambda other: other.tick)


def _ask_first(context: ParseContext, entry: Entry, built: Sequence[Entry], line: str) -> None:
    if not built or context.forced:
        return
    incident, station = context.incident, context.draft_entry.station
    lines = (
        f'"{later.line}"'
        + ("" if later.station == station else f" at {incident.station_name(later.station)}")
        for later in built
    )
    question = f'Later entries build on "{entry.line}" and would stay: {listed(lines, 3)}.'
    if any(isinstance(event, ev.Linked) for event in entry.events):
        question += " The two tags would be two patients."
    raise AmbiguousInput(question, [Reading("Take it back anyway", line)])


def _reversed(entry: Entry) -> list[ev.AnyEvent]:
    """What cancels the entry's own undoing and redoing of others."""
    return [
        (ev.Redone if isinstance(event, ev.Undone) else ev.Undone)(entry=event.entry)
        for event in entry.events
        if isinstance(event, ev.Undone | ev.Redone)
    ]


def _again(entry: Entry) -> list[ev.AnyEvent]:
    return [type(e)(entry=e.entry) for e in entry.events if isinstance(e, ev.Undone | ev.Redone)]


def _upheld(incident: Incident, entry: Entry) -> Iterator[ev.Decided]:
    """Settling a disputed undo lets the death or release that crossed it stand.

    That is recorded as a decision, so that it conflicts with care given elsewhere meanwhile.
    """
    for key, chart in incident.roster.disputed.items():
        for disputed in chart.undos:
            if disputed.entry.id != entry.id:
                continue
            decisions = incident.ledger.decisions(ev.PatientEvent, chart.patient.keys)
            endings = without_overruled(disputed.endings, decisions)
            if names := tuple(statement.name for statement in statements_of(endings, ())):
                text = f'Disagreement settled: "{disputed.built.line}" stands'
                yield ev.Decided(subject="patient", key=key, upheld=names, overruled=(), text=text)


def _known_only_by(context: ParseContext, entry: Entry) -> list[str]:
    """The patients of whom nothing else is recorded."""
    incident = context.incident
    keys = dict.fromkeys(e.patient for e in entry.events if isinstance(e, ev.PatientEvent))
    return [
        context.patient_label(patient)
        for patient in filter(None, map(incident.patient_of, keys))
        if all(fact.entry.id == entry.id for fact in incident.history(patient))
    ]


def _quoted(incident: Incident, entry: Entry) -> str:
    return f'the {incident.clock(entry.typed)} entry "{entry.line}"'


def _about(context: ParseContext, entry: Entry, verb: str, events: list[Any]) -> ParsedLine:
    keys = (event.patient for event in entry.events if isinstance(event, ev.PatientEvent))
    tags = list(dict.fromkeys(map(context.incident.tags.tag_of, keys)))
    parsed = ParsedLine(f"{verb} {_quoted(context.incident, entry)}", events, tags)
    if isinstance(events[0], ev.Undone) and (gone := _known_only_by(context, entry)):
        parsed.text += f"; this removes {listed(gone, 3)}"
    if events[0].picked:  # for the log, where an id would say nothing
        parsed.line = (
            f"/{'strike' if isinstance(events[0], ev.Undone) else 'restore'} {quote(entry.line)}"
        )
    return parsed
