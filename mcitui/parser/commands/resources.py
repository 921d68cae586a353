"""Requests and supplies."""

from datetime import timedelta
from functools import partial
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Request
from mcitui.parser import words
from mcitui.parser.commands import params
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.commands.units import KINDS, OTHER_KINDS
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.rules import stock

GROUP = Group("Units and supplies")

_NUMBER = Param("number", "The request's number", "1")
_ASKED = (
    key("eta", "Minutes until due", "15"),
    key("from", "Asked of", "Dispatch"),
    key("callback", "Call-back number", "555-0100"),
)
_read_count = partial(words.read_number, least=1)


@GROUP.command(
    "/request 5 als eta=15",
    "Ask for resources; check-ins fill the oldest matching request",
    Param("count", "How many", "5"),
    Param("what", "What is needed", "als", "name", choices=("ambulance", *KINDS)),
    *_ASKED,
    keywords="ambulance order need more mutual aid",
)
def request(context: ParseContext, values: Values) -> ParsedLine:
    count, eta = values.read("count", _read_count), values.maybe("eta", words.read_minutes)
    what, number = _what(values["what"]), context.incident.last_request + 1
    event = ev.Requested(
        request=context.draft_entry.id,
        count=count,
        what=what,
        number=number,
        eta=eta,
        source=values.get("from", ""),
        callback=values.get("callback", ""),
    )
    due = (
        ""
        if eta is None
        else f", due at {context.incident.clock(context.at + timedelta(minutes=eta))}"
    )
    return ParsedLine(f"request {number}: {count} {what}{due}", [event])


def _what(typed: str) -> str:
    """A kind of unit however it is spelled, so that check-ins can fill the request."""
    first, *rest = typed.lower().split()
    if set(rest) <= {"unit", "units", "ambulance", "ambulances"}:
        for kind in (*KINDS, "ambulance"):
            if first in (kind, f"{kind}s", f"{kind}es"):
                return kind
    return OTHER_KINDS.get(typed.lower(), typed)


def _request_of(context: ParseContext, values: Values) -> Request:
    requests = context.incident.requests
    if not requests:
        raise InputError("Nothing has been requested yet, as in /request 5 als.", field="number")
    typed = values["number"].upper().lstrip("#0")
    # A mark stays good even if the request that called for it has been undone.
    number, _, mark = typed.partition("-")
    meant = [
        request
        for request in requests
        if request.number.partition("-")[0] == number and request.id.upper().startswith(mark)
    ]
    if not meant:
        numbers = listed(request.number for request in requests)
        message = f"There is no request {values['number']}. Type one of these: {numbers}."
        raise InputError(message, word=values["number"], field="number")
    if len(meant) == 1:
        return meant[0]
    entries, station = context.incident.ledger.entries, context.draft_entry.station
    own = [request for request in meant if entries[request.order[2]].station == station]
    if len(own) == 1:  # this is the one that was called by that number here
        return own[0]
    choices = " or ".join(f"{request.number} ({request.count} {request.what})" for request in meant)
    raise InputError(f"Two stations each made a request {number}. Type {choices}.", field="number")


@GROUP.command(
    "/amend 1 eta=25", "Change a request", _NUMBER, key("count", "How many", "5"), *_ASKED
)
def amend(context: ParseContext, values: Values) -> ParsedLine:
    asked = _request_of(context, values)
    fields: dict[str, Any] = {
        field: values[name]
        for name, field in (("from", "source"), ("callback", "callback"))
        if name in values
    }
    if count := values.maybe("count", _read_count):
        fields["count"] = count
    if (eta := values.maybe("eta", words.read_minutes)) is not None:
        fields["due"] = context.at + timedelta(minutes=eta)
    if not fields:
        raise MissingArgument("Say what to change, as in /amend 1 eta=25.", "amend", values)
    said = ", ".join(f"{name} {value}" for name, value in values.items() if name != "number")
    event = ev.RequestAmended(request=asked.id, **fields)
    return ParsedLine(f"request {asked.number} ({asked.what}): {said}", [event])


@GROUP.command(
    "/filled 1",
    "What was requested has come, or some of it",
    _NUMBER,
    Param("count", "How many came (blank: all)", "2", optional=True),
)
def filled(context: ParseContext, values: Values) -> ParsedLine:
    asked = _request_of(context, values)
    count = values.maybe("count", _read_count) or asked.outstanding
    events = [ev.RequestFilled(request=asked.id, count=count)] if count else []
    came = f"{asked.filled + count} of {asked.count} {asked.what}"
    return ParsedLine(f"request {asked.number}: {came} arrived", events)


@GROUP.command("/cancel 1", "Cancel what is left of a request", _NUMBER)
def cancel(context: ParseContext, values: Values) -> ParsedLine:
    asked = _request_of(context, values)
    events = [] if asked.cancelled else [ev.RequestCancelled(request=asked.id)]
    return ParsedLine(f"request {asked.number} ({asked.count} {asked.what}) is cancelled", events)


def _items(incident: Incident) -> list[str]:
    return [shelf.item for shelf in incident.plan.stock]


def _stores(incident: Incident) -> list[str]:
    return list(dict.fromkeys(shelf.store for shelf in incident.plan.stock))


@GROUP.command(
    "/supply 10 backboards to=Treatment",
    "Supplies or trailer stock issued",
    Param("count", "How many", "10"),
    Param("item", "The item", "backboards", "name", choices=_items),
    key("to", "Issued to", "Treatment"),
    key("store", "From which store", "trailer", _stores),
    params.REPLACES,
    keywords="equipment cache",
)
def supply(context: ParseContext, values: Values) -> ParsedLine:
    count, item, to = values.read("count", _read_count), values["item"], values.get("to", "")
    plan, store = context.incident.plan, values.get("store", "")
    items = stock.items_matching(plan, item)
    if len(items) > 1:
        choices = " or ".join(map(quote, items))
        raise InputError(f"Which item? Type {choices}.", word=item, field="item")
    item = next(iter(items), item)
    stores = [shelf.store for shelf in plan.stock if shelf.item == item and shelf.quantity]
    store = next(iter(stock.stores_matching(plan, store)), store)
    event = ev.SupplyIssued(item=item, count=count, to=to, store=store)
    text = joined(f"{count} {item} issued", to and f"to {to}", store and f"from {store}", by=" ")
    counted = not (plan.stock and store) or store in stores
    warnings = [] if counted else [f"the plan lists no {item} in {store}, so no stock is lowered"]
    events = [event, *params.replaced(context, values, ev.SupplyIssued)]
    return ParsedLine(text, events, warnings=warnings)
