"""Units checking in, resting and going home."""

import re
from functools import partial
from typing import get_args

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed, normalize_name
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.units import Unit
from mcitui.model import CARRIERS, Request, UnitKind
from mcitui.parser import lookup, unit_names, words
from mcitui.parser.commands import params
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import AmbiguousInput, ParseContext, ParsedLine, Reading
from mcitui.parser.unit_names import exact_unit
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
    _split_name_and_kind(values)
    _check_same_unit(context, values)
    parsed, name, kind = _described(context, values)
    known, events = context.incident.units.get(name), list(parsed.events)
    if values.get("eta"):
        eta = None if values["eta"] == "?" else values.read("eta", words.read_minutes)
        parsed.text += " is inbound" + ("" if eta is None else f", ETA {eta} min")
        events.append(ev.UnitMoved(unit=name, to="inbound", eta=eta))
    else:
        parsed.text += " is staged"
        if not (known and known.status == "staged" and known.checked_in):
            events.append(ev.UnitMoved(unit=name, to="staged"))
        riders = known.load.aboard.values() if known and known.load else ()
        if aboard := listed((rider.tag for rider in riders if rider.id not in context.arrived), 4):
            parsed.warnings.append(f"{aboard} not confirmed at the hospital: /arrived {name}")
        here_before = known and (known.trips or (known.checked_in and known.kind))
        if not here_before and (request := _oldest_for(context, kind)):
            parsed.text += f", filling request {request.number}"
            events.append(ev.RequestFilled(request=request.id, unit=name))
    parsed.events = events
    return parsed


@GROUP.command("/crew M12 bls", "Correct a unit's kind, agency or phone", *_CREW)
def crew(context: ParseContext, values: Values) -> ParsedLine:
    _split_name_and_kind(values)
    parsed = _described(context, values)[0]
    values.read("unit", partial(lookup.known_unit, context.incident))
    return parsed


def _split_name_and_kind(values: Values) -> None:
    """The last word of `Medic 12` or `school bus` is in the name; that of `M12 als` is not."""
    name, last = values["unit"], values.get("kind", "")
    is_numbered = bool(re.search("[0-9]", name))
    is_kind = last.lower() in (*KINDS, *OTHER_KINDS) and (is_numbered or last.lower() != "bus")
    if last and not is_kind and (last[0].isdigit() or not is_numbered):
        is_told_twice = name.lower().endswith(last.lower())
        if not is_told_twice or last[0].isdigit():
            values["unit"] = f"{name} {values.pop('kind')}"
    if re.search(r"(?i),|[0-9] +(.* )?(and|als|bls|in|eta)\b", values["unit"]):
        raise InputError("Name one unit, as in /unit Medic 12 als.", word=name, field="unit")


def _check_same_unit(context: ParseContext, values: Values) -> None:
    """Ask before a slip makes a second unit, or another agency's unit replaces this one."""
    incident, typed = context.incident, values["unit"]
    called = unit_names.units_called(incident, typed)
    known = incident.units.get(called[0]) if len(called) == 1 else None
    agency, kind = values.get("agency", ""), values.maybe("kind", _read_kind)
    if context.forced:
        return
    if known and agency and known.agency and normalize_name(agency) != normalize_name(known.agency):
        question = f"{known.label} is from {known.agency}. Is this a second {known.label}?"
        others = {f"a second unit, from {agency}": f"{agency} {typed}"[-24:].strip()}
        others[f"the same unit, which is from {agency}"] = known.name
    elif _is_another_vehicle(incident, typed, kind):
        return
    elif len(called) > 1 or (known and _differs(known, kind) and not exact_unit(incident, typed)):
        question, others = f'Which unit is "{typed}"?', _choices(incident, called, typed)
    elif not called and (near := unit_names.units_near(incident, typed)):
        question, others = f'Is "{typed}" a new unit?', _choices(incident, near, typed)
    else:
        return
    command = next(command for command in GROUP if command.name == "unit")
    lines = {meaning: command.compose(values | {"unit": name}) for meaning, name in others.items()}
    raise AmbiguousInput(
        question, [Reading(meaning, f"{line}!") for meaning, line in lines.items()], word=typed
    )


def _differs(unit: Unit, kind: UnitKind | None) -> bool:
    return None not in (unit.kind, kind) and unit.kind != kind


def _is_another_vehicle(incident: Incident, typed: str, kind: UnitKind | None) -> bool:
    """`BUS1 bus` is not the ambulance B1, though the names fit."""
    if exact_unit(incident, typed) or kind is None:
        return False
    alike = [incident.units[name] for name in unit_names.units_called(incident, typed)]
    return bool(alike) and all(_differs(u, kind) and {u.kind, kind} != {*AMBULANCES} for u in alike)


def _choices(incident: Incident, known: list[str], typed: str) -> dict[str, str]:
    return {incident.unit_label(name): name for name in known[:8]} | {"a new unit": typed}


def _described(context: ParseContext, values: Values) -> tuple[ParsedLine, str, UnitKind | None]:
    incident, typed = context.incident, values["unit"]
    name = values.read("unit", words.read_unit_name)
    is_new = context.forced or _is_another_vehicle(
        incident, typed, values.maybe("kind", _read_kind)
    )
    if not is_new or exact_unit(incident, typed):
        name = values.read("unit", partial(unit_names.one_unit, incident))
    if name in CARRIERS or name in incident.hospitals or name == "ALL":
        message = f"{name} already means something else. Add a number, as in {name}1."
        raise InputError(message, word=values["unit"], field="unit")
    known = incident.units.get(name)
    told = {} if known else unit_names.told_by_name(typed)
    told |= {field: values[field] for field in ("agency", "phone") if field in values}
    if kind := values.maybe("kind", _read_kind):
        told["kind"] = kind
    news = {field: value for field, value in told.items() if getattr(known, field, None) != value}
    kind = told.get("kind") or (known.kind if known else None)
    about = joined((kind or "").upper(), told.get("agency"), told.get("phone"))
    events = [ev.UnitDescribed(unit=name, **news)] if news else []
    label = known.label if known else told.get("label", name)
    text = f"{label} ({about})" if about else label
    warnings = lookup.new_unit_warnings(incident, name)
    return ParsedLine(text, events, warnings=warnings), name, kind


def _read_kind(word: str) -> UnitKind:
    return OTHER_KINDS.get(word.lower()) or words.read_choice(word, KINDS)


def _oldest_for(context: ParseContext, kind: UnitKind | None) -> Request | None:
    wanted = {kind, "ambulance"} if kind in AMBULANCES else {kind}
    open_ = (request for request in context.incident.requests if request.outstanding)
    return next((request for request in open_ if request.what in wanted), None)


@GROUP.command("/rehab M12", "A crew goes to rehab", params.UNIT, keywords="rest tired")
def rehab(context: ParseContext, values: Values) -> ParsedLine:
    name = values.read("unit", partial(lookup.known_unit, context.incident))
    return ParsedLine(
        f"{context.incident.unit_label(name)} is in rehab", [ev.UnitMoved(unit=name, to="rehab")]
    )


def release_units(context: ParseContext, who: str) -> ParsedLine:
    every = context.incident.units
    names = every if who.lower() == "all" else [lookup.known_unit(context.incident, who)]
    held = sorted(name for name in names if every[name].status != "released")
    text = listed(map(context.incident.unit_label, held or sorted(names))) or "all units"
    return ParsedLine(f"{text} released", [ev.UnitMoved(unit=name, to="released") for name in held])
