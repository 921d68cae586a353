"""Units checking in, resting and going home."""

from functools import partial
from typing import Any, get_args

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed, normalize_name
from mcitui.incident import events as ev
from mcitui.model import CARRIERS, Request, UnitKind
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.rules.ambulances import AMBULANCES

GROUP = Group("Units and supplies")

KINDS: tuple[UnitKind, ...] = get_args(UnitKind)
OTHER_KINDS: dict[str, UnitKind] = {"helicopter": "air", "helicopters": "air", "police": "law"}
_CREW = (
    params.UNIT,
    Param("kind", "Kind", "als", optional=True, choices=KINDS),
    key("agency", "Agency", "County EMS"),
    key("phone", "Phone", "555-0100"),
)


@GROUP.command(
    "/unit M12 als",
    "Check a unit in at staging; with an ETA it is still on its way",
    *_CREW,
    key("eta", "Minutes away, if not here yet", "10"),
    keywords="ambulance medic helicopter bus engine stage staging arrive inbound back",
)
def check_in(context: ParseContext, values: Values) -> ParsedLine:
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
def crew(context: ParseContext, values: Values) -> ParsedLine:
    reading = _described(context, values)[0]
    values.read("unit", partial(lookup.known_unit, context.incident))
    return reading


def _described(context: ParseContext, values: Values) -> tuple[ParsedLine, str, UnitKind | None]:
    if values.get("kind", "").isdigit():  # `/unit Medic 12`
        values["unit"] += f" {values.pop('kind')}"
    incident, name = context.incident, values.read("unit", words.read_unit_name)
    if name in CARRIERS or name in incident.hospitals or name == "ALL":
        message = f"{name} already means something else. Add a number, as in {name}1."
        raise InputError(message, word=values["unit"], field="unit")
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
    return ParsedLine(text, events, warnings=warnings), name, kind


def _read_kind(word: str) -> UnitKind:
    return OTHER_KINDS.get(word.lower()) or words.read_choice(word, KINDS)


def _oldest_for(context: ParseContext, kind: UnitKind | None) -> Request | None:
    wanted = {kind, "ambulance"} if kind in AMBULANCES else {kind}
    open_ = (each for each in context.incident.requests if each.outstanding)
    return next((each for each in open_ if each.what in wanted), None)


@GROUP.command("/rehab M12", "A crew goes to rehab", params.UNIT, keywords="rest tired")
def rehab(context: ParseContext, values: Values) -> ParsedLine:
    name = values.read("unit", partial(lookup.known_unit, context.incident))
    return ParsedLine(f"{name} is in rehab", [ev.UnitMoved(unit=name, to="rehab")])


def release_units(context: ParseContext, who: str) -> ParsedLine:
    every = context.incident.units
    units = list(every.values()) if who.lower() == "all" else [every[normalize_name(who)]]
    held = sorted(unit.name for unit in units if unit.status != "released")
    text = listed(held or sorted(unit.name for unit in units)) or "all units"
    return ParsedLine(f"{text} released", [ev.UnitMoved(unit=name, to="released") for name in held])
