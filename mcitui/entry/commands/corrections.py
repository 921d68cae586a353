"""Putting the record right. Every correction is one more entry; nothing is deleted."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from mcitui import events as ev
from mcitui.entry import lookup, words
from mcitui.entry.carriage import UNKNOWN, Carriage
from mcitui.entry.command import Group, Param, Values, key
from mcitui.entry.commands import params
from mcitui.entry.commands.params import TAG, patient_of
from mcitui.entry.commands.patients import PERSON
from mcitui.entry.details import TEXT_KEYS, Details
from mcitui.entry.patient_line import record
from mcitui.entry.reading import Context, Incomplete, Reading
from mcitui.entry.sending import trip_near
from mcitui.errors import Refusal
from mcitui.incident.ledger import is_undo_or_redo
from mcitui.model import Category, Patient, Status
from mcitui.record import Entry
from mcitui.text import age_text, hhmm

GROUP = Group("Corrections")

_CHECKS: dict[str, Callable[[str], object]] = {
    "category": words.read_category,
    "age": words.read_age,
    "sex": words.read_sex,
    "eta": words.read_minutes,
}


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
    return _about(context, entry, "took back", [ev.Undone(entry=entry.id), *back])


@GROUP.command("/redo", "Put back what was just undone")
def redo(context: Context, values: Values) -> Reading:
    entry = context.incident.ledger.to_redo(context.blank.station)
    if entry is None:
        raise Refusal("There is nothing to redo.")
    again = [ev.Undone(entry=each) for each in _replaced_by(entry)]
    return _about(context, entry, "put back", [ev.Redone(entry=entry.id), *again])


def _replaced_by(entry: Entry) -> list[str]:
    return [event.entry for event in entry.events if isinstance(event, ev.Undone)]


def _about(context: Context, entry: Entry, verb: str, events: list[ev.AnyEvent]) -> Reading:
    keys = (event.patient for event in entry.events if isinstance(event, ev.PatientEvent))
    tags = list(dict.fromkeys(map(context.incident.tags.tag_of, keys)))
    return Reading(f'{verb} the {hhmm(entry.typed)} entry "{entry.line}"', events, tags)


@GROUP.command(
    "/edit 4869",
    "Correct anything about a patient, in a form",
    TAG,
    *PERSON[:4],
    key("unit", "Unit", "M12", params.unit_names),
    key("to", "Destination", "UIHC", params.hospital_codes),
    key("left", "Time left", "1402"),
    key("eta", "Minutes to get there", "15"),
    *PERSON[4:],
    keywords="change fix mend wrong",
)
def edit(context: Context, values: Values) -> Reading:
    name, patient = patient_of(context, values)
    standing = _as_values(patient)
    if len(values) == 1:
        message = f"Say what to change, as in /edit {patient.tag} age=43."
        raise Incomplete(
            message, "edit", {k: v for k, v in standing.items() if v not in ("", "no")}
        )
    new = Values({k: v for k, v in values.items() if k != "tag" and v != standing[k]})
    for field, check in _CHECKS.items():
        new.maybe(field, check)
    if new.get("category") == "":
        raise Refusal("A category cannot be cleared. Give one, as in red.", field="category")
    category = new.maybe("category", words.read_category)
    details = Details(
        category=None if category is patient.category else category,
        stated={field: new[field] for field in (*TEXT_KEYS, "age", "sex") if field in new},
        flags={each: new[each] == "yes" for each in words.FLAGS if each in new},
    )
    subject = lookup.Named(patient.tag, name, patient)
    if patient.leg is None and new.get("unit"):
        return _first_departure(context, subject, details, Values(standing | new))
    reading = record(context, [subject], details, None)
    if journey := _journey(context, patient, new):
        said = (f"{field} {new[field] or 'cleared'}" for field in _JOURNEY if field in new)
        reading.text += f" {', '.join(said)}"
        reading.events = [*reading.events, journey]
        reading.warnings += _odd_time(context, patient, journey)
    return reading


def _odd_time(context: Context, patient: Patient, journey: ev.AnyEvent) -> Iterator[str]:
    if isinstance(journey, ev.DepartureCorrected) and (left := journey.left):
        first, arrived = patient.left_scene, patient.legs[-1].arrived
        if len(patient.legs) > 1:
            yield f"this is the time of their transfer; they left the scene at {hhmm(first)}"
        elif left < context.incident.header.started.replace(second=0, microsecond=0):
            yield "that is before the incident began"
        elif arrived and left > arrived:
            yield f"they arrived at {hhmm(arrived)}, which is earlier"


_JOURNEY = ("unit", "to", "left", "eta")


def _as_values(patient: Patient) -> dict[str, str]:
    leg = patient.leg
    return {
        "tag": patient.tag,
        "category": "" if patient.category is Category.UNTRIAGED else patient.category.value,
        "age": age_text(patient.age),
        "sex": (patient.sex or "").lower(),
        "unit": patient.unit or "",
        "to": patient.destination or "",
        "left": hhmm(leg.left) if leg else "",
        "eta": "" if leg is None or leg.eta is None else str(leg.eta),
        **{field: getattr(patient, field) for field in TEXT_KEYS},
        **{each: "yes" if each in patient.flags else "no" for each in words.FLAGS},
    }


def _hospital(context: Context, values: Values) -> str | None:
    if values.get("to") == UNKNOWN:
        return None
    return values.maybe("to", partial(lookup.find_hospital, context.incident))


def _unit(context: Context, values: Values) -> str | None:
    if values.get("unit") == UNKNOWN:
        return None
    return values.maybe("unit", partial(lookup.read_unit, context.incident))


def _first_departure(
    context: Context, subject: lookup.Named, details: Details, values: Values
) -> Reading:
    unit = _unit(context, values) or UNKNOWN
    hospital = UNKNOWN if values["to"] == UNKNOWN else _hospital(context, values) or ""
    left = values.maybe("left", context.time)
    details.stated |= {"eta": values["eta"]} if values["eta"] else {}
    return record(context, [subject], details, Carriage(unit, hospital, left))


def _journey(context: Context, patient: Patient, new: Values) -> ev.AnyEvent | None:
    if patient.leg is None:
        if timed := next((field for field in ("left", "eta") if new.get(field)), None):
            raise Refusal("They have not left. Give the unit too, as in M12.", field=timed)
        routed = ev.Routed(patient=patient.id, hospital=_hospital(context, new))
        return routed if "to" in new else None
    fields: dict[str, Any] = {}
    if "to" in new:
        fields["hospital"] = _hospital(context, new)
    if "left" in new:
        fields["left"] = new.read("left", context.time)
    if "eta" in new:
        fields["eta"] = new.maybe("eta", words.read_minutes)
    if "unit" in new and (unit := _unit(context, new)) != patient.unit:
        joins = trip_near(context.incident, unit or "", fields.get("left", patient.leg.left))
        fields |= {"unit": unit, "trip": joins.first.trip if joins else context.blank.id}
    return ev.DepartureCorrected(patient=patient.id, **fields) if fields else None


@GROUP.command(
    "/retag 4869 5120",
    "A new tag on the same patient; both find them",
    TAG,
    Param("new", "The new tag", "5120"),
    keywords="replace lost",
)
def retag(context: Context, values: Values) -> Reading:
    name, patient = patient_of(context, values)
    new = values.read("new", words.read_tag)
    meant = lookup.named(context.incident, new)
    if (owner := meant.patient) and owner is not patient:
        advice = f"If they are one person, type /same {patient.tag} {owner.tag}."
        raise Refusal(f"{context.who(owner)} has that tag. {advice}", word=new, field="new")
    other = meant.key if context.incident.find(new) else new
    events = [] if new == patient.tag else [ev.Linked(patient=name, other=other, reason="retag")]
    return Reading(f"{context.who(patient)} now has the tag {new}", events, [new])


@GROUP.command(
    "/same U1 4869",
    "Two records are one person",
    Param("tag", "One tag", "U1"),
    Param("other", "The tag to keep", "4869"),
    keywords="duplicate merge combine",
)
def same(context: Context, values: Values) -> Reading:
    name, first = patient_of(context, values)
    other, second = patient_of(context, values, "other")
    if first is second:
        return Reading(f"{values['tag']} and {values['other']} are one person", tags=[first.tag])
    if "~" in other and "~" not in name:  # a real tag outlives an id
        name, other, first, second = other, name, second, first
    text = f"{first.tag} and {second.tag} are one person, {second.tag}"
    warnings = [
        f"they differ in {what}: {mine} and {theirs}; the later entry stands"
        for what, mine, theirs in (
            ("colour", _as_values(first)["category"], _as_values(second)["category"]),
            ("age", age_text(first.age), age_text(second.age)),
            ("sex", first.sex, second.sex),
            ("outcome", _outcome(first), _outcome(second)),
            ("unit", first.unit, second.unit),
            ("destination", first.destination, second.destination),
        )
        if mine and theirs and mine != theirs
    ]
    return Reading(
        text, [ev.Linked(patient=name, other=other, reason="same")], [second.tag], warnings
    )


def _outcome(patient: Patient) -> str:
    return "" if patient.status is Status.ON_SCENE else patient.status.words


@GROUP.command("/return 4869", "A patient is on scene after all", TAG, keywords="back unsend")
def return_(context: Context, values: Values) -> Reading:
    name, patient = patient_of(context, values)
    events = [] if patient.status is Status.ON_SCENE else [ev.Returned(patient=name)]
    return Reading(f"{context.who(patient)} is on scene", events, [patient.tag])
