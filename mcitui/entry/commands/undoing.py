"""Taking an entry back, and putting it back. Each is one more entry; nothing is deleted."""

from functools import partial

from mcitui import events as ev
from mcitui.entry.command import Group, Param, Values
from mcitui.entry.commands import params
from mcitui.entry.reading import Context, Reading
from mcitui.errors import Refusal
from mcitui.incident.ledger import is_undo_or_redo
from mcitui.record import Entry
from mcitui.text import hhmm

GROUP = Group("Corrections")


@GROUP.command(
    "/undo",
    "Take back this station's last entry, and again for earlier ones",
    Param("entry", "The entry", "", optional=True, hidden=True),
    keywords="mistake oops delete remove",
)
def undo(context: Context, values: Values) -> Reading:
    ledger = context.incident.ledger
    entry = values.maybe("entry", partial(params.own_entry, context))
    entry = entry or ledger.to_undo(context.blank.station)
    if entry is None or is_undo_or_redo(entry) or ledger.is_undone(entry.id):
        raise Refusal("There is nothing to undo.")
    back = [ev.Redone(entry=each) for each in _replaced_by(entry)]
    return _about(context, entry, "undo of", [ev.Undone(entry=entry.id), *back])


@GROUP.command("/redo", "Put back what was just undone")
def redo(context: Context, values: Values) -> Reading:
    entry = context.incident.ledger.to_redo(context.blank.station)
    if entry is None:
        raise Refusal("There is nothing to redo.")
    again = [ev.Undone(entry=each) for each in _replaced_by(entry)]
    return _about(context, entry, "redo of", [ev.Redone(entry=entry.id), *again])


def _replaced_by(entry: Entry) -> list[str]:
    return [event.entry for event in entry.events if isinstance(event, ev.Undone)]


def _about(context: Context, entry: Entry, verb: str, events: list[ev.AnyEvent]) -> Reading:
    keys = (event.patient for event in entry.events if isinstance(event, ev.PatientEvent))
    tags = list(dict.fromkeys(map(context.incident.tags.tag_of, keys)))
    return Reading(f'{verb} the {hhmm(entry.typed)} entry "{entry.line}"', events, tags)
