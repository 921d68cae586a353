"""Taking an entry back, and putting it back. Each is one more entry; nothing is deleted."""

from functools import partial

from mcitui.common.errors import InputError
from mcitui.common.text import hhmm
from mcitui.incident import events as ev
from mcitui.incident.ledger import is_undo_or_redo
from mcitui.incident.record import Entry
from mcitui.parser.commands import params
from mcitui.parser.commands.spec import Group, Param, Values
from mcitui.parser.result import ParseContext, ParsedLine

GROUP = Group("Corrections")


@GROUP.command(
    "/undo",
    "Take back this station's last entry, and again for earlier ones",
    Param("entry", "The entry", "", optional=True, hidden=True),
    keywords="mistake oops delete remove",
)
def undo(context: ParseContext, values: Values) -> ParsedLine:
    ledger = context.incident.ledger
    entry = values.maybe("entry", partial(params.own_entry, context))
    entry = entry or ledger.to_undo(context.draft_entry.station)
    if entry is None or is_undo_or_redo(entry) or ledger.is_undone(entry.id):
        raise InputError("There is nothing to undo.")
    back = [ev.Redone(entry=each) for each in _replaced_by(entry)]
    return _about(context, entry, "undo of", [ev.Undone(entry=entry.id), *back])


@GROUP.command("/redo", "Put back what was just undone")
def redo(context: ParseContext, values: Values) -> ParsedLine:
    entry = context.incident.ledger.to_redo(context.draft_entry.station)
    if entry is None:
        raise InputError("There is nothing to redo.")
    again = [ev.Undone(entry=each) for each in _replaced_by(entry)]
    return _about(context, entry, "redo of", [ev.Redone(entry=entry.id), *again])


def _replaced_by(entry: Entry) -> list[str]:
    return [event.entry for event in entry.events if isinstance(event, ev.Undone)]


def _about(context: ParseContext, entry: Entry, verb: str, events: list[ev.AnyEvent]) -> ParsedLine:
    keys = (event.patient for event in entry.events if isinstance(event, ev.PatientEvent))
    tags = list(dict.fromkeys(map(context.incident.tags.tag_of, keys)))
    return ParsedLine(f'{verb} the {hhmm(entry.typed)} entry "{entry.line}"', events, tags)
