"""Who a patient is, whether they left after all, and the incident's time zone."""

from collections.abc import Callable
from datetime import timedelta

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, hhmm
from mcitui.incident import events as ev
from mcitui.incident.patient_conflicts import is_out_of_care
from mcitui.model import Category, Patient, Status
from mcitui.parser import lookup, words
from mcitui.parser.commands.params import TAG, patient_of
from mcitui.parser.commands.spec import Group, Param, Values
from mcitui.parser.result import AmbiguousInput, ParseContext, ParsedLine, Reading
from mcitui.rules.standing import standing

GROUP = Group("Corrections")


@GROUP.command(
    "/retag 4869 5120",
    "A new tag on the same patient; both find them",
    TAG,
    Param("new", "The new tag", "5120"),
    keywords="replace lost",
)
def retag(context: ParseContext, values: Values) -> ParsedLine:
    name, patient = patient_of(context, values)
    new = values.read("new", words.read_tag)
    meant = lookup.named(context.incident, new)
    if (owner := meant.patient) and owner is not patient:
        advice = f"If they are one person, type /same {patient.tag} {owner.tag}."
        raise InputError(
            f"{context.patient_label(owner)} has that tag. {advice}", word=new, field="new"
        )
    other = meant.key if context.incident.find(new) else new
    events = [] if new == patient.tag else [ev.Linked(patient=name, other=other, reason="retag")]
    return ParsedLine(f"{context.patient_label(patient)} now has the tag {new}", events, [new])


@GROUP.command(
    "/same U1 4869",
    "Two records are one person",
    Param("tag", "One tag", "U1"),
    Param("other", "The tag to keep", "4869"),
    keywords="duplicate merge combine",
)
def same(context: ParseContext, values: Values) -> ParsedLine:
    name, first = patient_of(context, values)
    other, second = patient_of(context, values, "other")
    if first is second:
        return ParsedLine(f"{values['tag']} and {values['other']} are one person", tags=[first.tag])
    if "~" in other and "~" not in name:  # a real tag outlives an id
        name, other, first, second = other, name, second, first
    link = ev.Linked(patient=name, other=other, reason="same")
    both = context.preview_patient(other, [link])
    for patient in (first, second):
        if is_out_of_care(both) and not is_out_of_care(patient) and not context.forced:
            now, then = (standing(context.incident, p, ["status"]) for p in (patient, both))
            reading = Reading(f"One person, {then}", f"/same {first.tag} {second.tag}!")
            raise AmbiguousInput(f"{patient.tag} is {now}, and would become {then}.", [reading])
    events: list[ev.AnyEvent] = [link]
    warnings = []
    for what, read in _COMPARED.items():
        one, another, stands = read(first), read(second), read(both)
        if one and another and one.casefold() != another.casefold():
            warnings.append(
                f"they differ in {what}: {one} and {another}; {stands or 'neither'} stands"
            )
            if what in ("name", "family"):
                note = f"{what} also given as {one if stands == another else another}"
                events.append(ev.Described(patient=other, also_notes=note))
    text = f"{first.tag} and {second.tag} are one person, {second.tag}"
    return ParsedLine(text, events, [second.tag], warnings)


def _color(patient: Patient) -> str:
    return "" if patient.category is Category.UNTRIAGED else patient.category.value


def _outcome(patient: Patient) -> str:
    return "" if patient.status is Status.ON_SCENE else patient.status.words


_COMPARED: dict[str, Callable[[Patient], str | None]] = {
    "name": lambda patient: patient.name,
    "color": _color,
    "outcome": _outcome,
    "unit": lambda patient: patient.unit,
    "destination": lambda patient: patient.destination,
    "age": lambda patient: age_text(patient.age),
    "sex": lambda patient: patient.sex,
    "family": lambda patient: patient.family,
}


@GROUP.command("/return 4869", "A patient is on scene after all", TAG, keywords="back unsend")
def return_(context: ParseContext, values: Values) -> ParsedLine:
    name, patient = patient_of(context, values)
    events = [] if patient.status is Status.ON_SCENE else [ev.Returned(patient=name)]
    return ParsedLine(f"{context.patient_label(patient)} is on scene", events, [patient.tag])


@GROUP.command("/zone", "Keep the incident's times in this laptop's time zone", keywords="clock")
def zone(context: ParseContext, values: Values) -> ParsedLine:
    now = context.now.astimezone(context.incident.zone.laptop)
    offset = (now.utcoffset() or timedelta()) // timedelta(minutes=1)
    events = [] if now.utcoffset() == context.now.utcoffset() else [ev.ZoneSet(offset=offset)]
    context.timed = None
    return ParsedLine(f"times are in this laptop's time zone, where it is {hhmm(now)}", events)
