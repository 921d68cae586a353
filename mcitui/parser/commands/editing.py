"""Correcting what is recorded of one patient and their ride."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, hhmm, joined
from mcitui.incident import events as ev
from mcitui.model import Category, Patient
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import PERSON, TAG, patient_of
from mcitui.parser.commands.spec import Group, Values, key
from mcitui.parser.details import TEXT_KEYS, Details
from mcitui.parser.patient_line import reading_of
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.parser.sending import trip_near
from mcitui.parser.times import read_time
from mcitui.parser.transport_clause import UNKNOWN, TransportClause

GROUP = Group("Corrections")

_JOURNEY = ("unit", "to", "left", "eta")
_CHECKS: dict[str, Callable[[str], object]] = {
    "category": words.read_category,
    "age": words.read_age,
    "sex": words.read_sex,
    "eta": words.read_minutes,
}


@GROUP.command(
    "/edit 4869",
    "Correct anything about a patient, in a form",
    TAG,
    *PERSON[:4],
    key("unit", "Unit", "M12", params.unit_names),
    key("to", "Destination", "UIHC", params.hospital_codes),
    key("left", "Departed at", "1402"),
    key("eta", "Minutes to get there", "15"),
    *PERSON[4:],
    keywords="change fix correct wrong",
)
def edit(context: ParseContext, values: Values) -> ParsedLine:
    name, patient = patient_of(context, values)
    flags = params.patient_flags(context)
    standing = _as_values(context, patient)
    if len(values) == 1:
        message = f"Say what to change, as in /edit {patient.tag} age=43."
        filled = {field: value for field, value in standing.items() if value not in ("", "no")}
        raise MissingArgument(message, "edit", filled)
    new = Values({k: v for k, v in values.items() if k != "tag" and v != standing[k]})
    for field, check in _CHECKS.items():
        new.maybe(field, check)
    if new.get("category") == "":
        raise InputError("A category cannot be cleared. Give one, as in red.", field="category")
    category = new.maybe("category", words.read_category)
    details = Details(
        category=None if category is patient.category else category,
        stated={field: new[field] for field in (*TEXT_KEYS, "age", "sex") if field in new},
        flags={flag: new[flag] == "yes" for flag in flags if flag in new},
    )
    subject = lookup.ResolvedTag(patient.tag, name, patient)
    if patient.leg is None and new.get("unit"):
        return _first_departure(context, subject, details, Values(standing | new))
    parsed = reading_of(context, [subject], details, None)
    if journey := _journey(context, patient, new):
        if new.get("to") not in (None, "", UNKNOWN):
            new["to"] = context.incident.hospital_label(_hospital(context, new))
        standing["to"] = context.incident.hospital_label(patient.destination)
        said = (
            f"{field} {joined(standing[field], new[field] or 'cleared', by=' -> ')}"
            for field in _JOURNEY
            if field in new
        )
        parsed.text += f" {', '.join(said)}"
        parsed.events = [*parsed.events, journey]
        parsed.warnings += _odd_time(context, patient, journey)
    return parsed


def _odd_time(context: ParseContext, patient: Patient, journey: ev.AnyEvent) -> Iterator[str]:
    if isinstance(journey, ev.DepartureCorrected) and (left := journey.left):
        first, arrived = context.incident.clock(patient.left_scene), patient.legs[-1].arrived
        if len(patient.legs) > 1:
            yield f"this is the time of their transfer; they left the scene at {first}"
        elif left < context.incident.started.replace(second=0, microsecond=0):
            yield "that is before the incident began"
        elif arrived and left > arrived:
            yield f"they arrived at {context.incident.clock(arrived)}, which is earlier"


def _as_values(context: ParseContext, patient: Patient) -> dict[str, str]:
    leg, flags = patient.leg, params.patient_flags(context)
    return {
        "tag": patient.tag,
        "category": "" if patient.category is Category.UNTRIAGED else patient.category.value,
        "age": age_text(patient.age),
        "sex": (patient.sex or "").lower(),
        "unit": context.incident.unit_label(patient.unit),
        "to": patient.destination or "",
        "left": hhmm(leg.left) if leg else "",
        "eta": "" if leg is None or leg.eta is None else str(leg.eta),
        **{field: getattr(patient, field) for field in TEXT_KEYS},
        **{flag: "yes" if flag in patient.flags else "no" for flag in flags},
    }


def _time_near(context: ParseContext, old: datetime | None, word: str) -> datetime:
    """A corrected time falls on the day that is nearest the old one."""
    latest = min(context.now, old + timedelta(hours=12)) if old else context.now
    return read_time(word, latest, context.incident.started, context.zone)


def _hospital(context: ParseContext, values: Values) -> str | None:
    if values.get("to") == UNKNOWN:
        return None
    return values.maybe("to", partial(lookup.find_hospital, context.incident))


def _unit(context: ParseContext, values: Values) -> str | None:
    if values.get("unit") == UNKNOWN:
        return None
    return values.maybe("unit", partial(lookup.read_unit, context.incident))


def _first_departure(
    context: ParseContext, subject: lookup.ResolvedTag, details: Details, values: Values
) -> ParsedLine:
    unit = _unit(context, values) or UNKNOWN
    hospital = UNKNOWN if values["to"] == UNKNOWN else _hospital(context, values) or ""
    left = values.maybe("left", context.time)
    details.stated |= {"eta": values["eta"]} if values["eta"] else {}
    return reading_of(context, [subject], details, TransportClause(unit, hospital, left))


def _journey(context: ParseContext, patient: Patient, new: Values) -> ev.AnyEvent | None:
    if patient.leg is None:
        if timed := next((field for field in ("left", "eta") if new.get(field)), None):
            raise InputError("They have not left. Give the unit too, as in M12.", field=timed)
        routed = ev.Routed(patient=patient.id, hospital=_hospital(context, new))
        return routed if "to" in new else None
    fields: dict[str, Any] = {}
    if "to" in new:
        fields["hospital"] = _hospital(context, new)
    if "left" in new:
        fields["left"] = new.read("left", partial(_time_near, context, patient.leg.left))
    if "eta" in new:
        fields["eta"] = new.maybe("eta", words.read_minutes)
    if "unit" in new and (unit := _unit(context, new)) != patient.unit:
        joins = trip_near(context.incident, unit or "", fields.get("left", patient.leg.left))
        fields |= {"unit": unit, "trip": joins.first.trip if joins else context.draft_entry.id}
    return ev.DepartureCorrected(patient=patient.id, **fields) if fields else None
