"""Units, requests and supplies."""

from datetime import timedelta
from functools import partial
from typing import Any, get_args

from mcitui import events as ev
from mcitui.entry import lookup, words
from mcitui.entry.command import Group, Param, Values, key
from mcitui.entry.commands import params
from mcitui.entry.reading import Context, Incomplete, Reading
from mcitui.errors import Refusal
from mcitui.model import CARRIERS, Request, UnitKind
from mcitui.rules.alarms import AMBULANCES
from mcitui.text import hhmm, joined, listed, squash

GROUP = Group("Units and supplies")

KINDS: tuple[UnitKind, ...] = get_args(UnitKind)
_OTHER_WORDS: dict[str, UnitKind] = {"helicopter": "air", "helicopters": "air", "police": "law"}
_CREW = (
    params.UNIT,
    Param("kind", "Kind", "als", optional=True, choices=KINDS),
    key("agency", "Agency", "County EMS"),
    key("phone", "Phone", "555-0100"),
)
_NUMBER = Param("number", "The request's number", "1")
_ASKED = (
    key("eta", "Minutes until due", "15"),
    key("from", "Asked of", "Dispatch"),
    key("callback", "Call-back number", "555-0100"),
)
_read_count = partial(words.read_number, least=1)


@GROUP.command(
    "/unit M12 als",
    "Check a unit in at staging; with an ETA it is still on its way",
    *_CREW,
    key("eta", "Minutes away, if not here yet", "10"),
    keywords="ambulance medic helicopter bus engine stage staging arrive inbound back",
)
def check_in(context: Context, values: Values) -> Reading:
    reading, name, kind = _described(context, values)
    known, eta = context.incident.units.get(name), values.maybe("eta", words.read_minutes)
    events = list(reading.events)
    if eta is not None:
        reading.text += f" is inbound, ETA {eta} min"
        events.append(ev.UnitMoved(unit=name, to="inbound", eta=eta))
    else:
        reading.text += " is staged"
        if not (known and known.status == "staged" and known.checked_in):
            events.append(ev.UnitMoved(unit=name, to="staged"))
        if known and known.load:
            aboard = listed((each.tag for each in known.load.aboard.values()), 4)
            reading.warnings.append(f"{aboard} not confirmed at the hospital: /arrived {name}")
        here_before = known and (known.trips or (known.checked_in and known.kind))
        if not here_before and (request := _oldest_for(context, kind)):
            reading.text += f", filling request {request.number}"
            events.append(ev.RequestFilled(request=request.id, unit=name))
    reading.events = events
    return reading


@GROUP.command("/crew M12 bls", "Correct a unit's kind, agency or phone", *_CREW)
def crew(context: Context, values: Values) -> Reading:
    reading = _described(context, values)[0]
    values.read("unit", partial(lookup.known_unit, context.incident))
    return reading


def _described(context: Context, values: Values) -> tuple[Reading, str, UnitKind | None]:
    if values.get("kind", "").isdigit():  # `/unit Medic 12`
        values["unit"] += f" {values.pop('kind')}"
    incident, name = context.incident, values.read("unit", words.read_unit_name)
    if name in CARRIERS or name in incident.hospitals or name == "ALL":
        message = f"{name} already means something else. Add a number, as in {name}1."
        raise Refusal(message, word=values["unit"], field="unit")
    known = incident.units.get(name)
    told: dict[str, Any] = {
        field: values[field] for field in ("agency", "phone") if field in values
    }
    if kind := values.maybe("kind", _read_kind):
        told["kind"] = kind
    news = {field: each for field, each in told.items() if getattr(known, field, None) != each}
    kind = kind or (known.kind if known else None)
    about = joined((kind or "").upper(), told.get("agency"), told.get("phone"))
    events = [ev.UnitDescribed(unit=name, **news)] if news else []
    text = f"{name} ({about})" if about else name
    # M14 checking in after M12 is what staging looks like, and no typo.
    warnings = lookup.new_unit_warnings(incident, name, typos=False)
    return Reading(text, events, warnings=warnings), name, kind


def _read_kind(word: str) -> UnitKind:
    return _OTHER_WORDS.get(word.lower()) or words.read_choice(word, KINDS)


def _oldest_for(context: Context, kind: UnitKind | None) -> Request | None:
    wanted = {kind, "ambulance"} if kind in AMBULANCES else {kind}
    open_ = (each for each in context.incident.requests if each.outstanding)
    return next((each for each in open_ if each.what in wanted), None)


@GROUP.command("/rehab M12", "A crew goes to rehab", params.UNIT, keywords="rest tired")
def rehab(context: Context, values: Values) -> Reading:
    name = values.read("unit", partial(lookup.known_unit, context.incident))
    return Reading(f"{name} is in rehab", [ev.UnitMoved(unit=name, to="rehab")])


def release_units(context: Context, who: str) -> Reading:
    every = context.incident.units
    units = list(every.values()) if who.lower() == "all" else [every[squash(who)]]
    held = sorted(unit.name for unit in units if unit.status != "released")
    text = listed(held or sorted(unit.name for unit in units)) or "all units"
    return Reading(f"{text} released", [ev.UnitMoved(unit=name, to="released") for name in held])


@GROUP.command(
    "/request 5 als eta=15",
    "Ask for resources; check-ins fill the oldest matching request",
    Param("count", "How many", "5"),
    Param("what", "What is needed", "als", "name", choices=("ambulance", *KINDS)),
    *_ASKED,
    keywords="ambulance order need more mutual aid",
)
def request(context: Context, values: Values) -> Reading:
    count, eta = values.read("count", _read_count), values.maybe("eta", words.read_minutes)
    what = _what(values["what"])
    event = ev.Requested(
        request=context.blank.id,
        count=count,
        what=what,
        eta=eta,
        source=values.get("from", ""),
        callback=values.get("callback", ""),
    )
    number = len(context.incident.requests) + 1
    due = "" if eta is None else f", due at {hhmm(context.at + timedelta(minutes=eta))}"
    return Reading(f"request {number}: {count} {what}{due}", [event])


def _what(typed: str) -> str:
    """A kind of unit however it is spelt, so that check-ins can fill the request."""
    first, *rest = typed.lower().split()
    if set(rest) <= {"unit", "units", "ambulance", "ambulances"}:
        for kind in (*KINDS, "ambulance"):
            if first in (kind, f"{kind}s", f"{kind}es"):
                return kind
    return _OTHER_WORDS.get(typed.lower(), typed)


def _request_of(context: Context, values: Values) -> Request:
    requests = context.incident.requests
    if not requests:
        raise Refusal("Nothing has been requested yet, as in /request 5 als.", field="number")
    return requests[values.read("number", partial(_read_count, most=len(requests))) - 1]


@GROUP.command(
    "/amend 1 eta=25", "Change a request", _NUMBER, key("count", "How many", "5"), *_ASKED
)
def amend(context: Context, values: Values) -> Reading:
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
        raise Incomplete("Say what to change, as in /amend 1 eta=25.", "amend", values)
    said = ", ".join(f"{name} {value}" for name, value in values.items() if name != "number")
    event = ev.RequestAmended(request=asked.id, **fields)
    return Reading(f"request {asked.number} ({asked.what}): {said}", [event])


@GROUP.command(
    "/filled 1",
    "What was requested has come, or some of it",
    _NUMBER,
    Param("count", "How many came (blank: all)", "2", optional=True),
)
def filled(context: Context, values: Values) -> Reading:
    asked = _request_of(context, values)
    count = values.maybe("count", _read_count) or asked.outstanding
    events = [ev.RequestFilled(request=asked.id, count=count)] if count else []
    came = f"{asked.filled + count} of {asked.count} {asked.what}"
    return Reading(f"request {asked.number}: {came} arrived", events)


@GROUP.command("/cancel 1", "Cancel what is left of a request", _NUMBER)
def cancel(context: Context, values: Values) -> Reading:
    asked = _request_of(context, values)
    events = [] if asked.cancelled else [ev.RequestCancelled(request=asked.id)]
    return Reading(f"request {asked.number} ({asked.count} {asked.what}) is cancelled", events)


@GROUP.command(
    "/supply 10 backboards to=Treatment",
    "Supplies or trailer stock issued",
    Param("count", "How many", "10"),
    Param(
        "item", "The item", "backboards", "name", choices=lambda i: [s.item for s in i.plan.stock]
    ),
    key("to", "Issued to", "Treatment"),
    key("store", "From which store", "trailer", lambda i: {s.store: 0 for s in i.plan.stock}),
    params.REPLACES,
    keywords="equipment cache",
)
def supply(context: Context, values: Values) -> Reading:
    count, item, to = values.read("count", _read_count), values["item"], values.get("to", "")
    stocked = (each.item for each in context.incident.plan.stock)
    item = next((each for each in stocked if squash(each) == squash(item)), item)
    event = ev.SupplyIssued(item=item, count=count, to=to, store=values.get("store", ""))
    text = f"{count} {item} issued" + (f" to {to}" if to else "")
    return Reading(text, [event, *params.replaced(context, values, ev.SupplyIssued)])
