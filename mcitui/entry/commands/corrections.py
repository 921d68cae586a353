"""Who a patient is, and whether they left after all."""

from mcitui import events as ev
from mcitui.entry import lookup, words
from mcitui.entry.command import Group, Param, Values
from mcitui.entry.commands.params import TAG, patient_of
from mcitui.entry.reading import Context, Reading
from mcitui.errors import Refusal
from mcitui.model import Category, Patient, Status
from mcitui.text import age_text

GROUP = Group("Corrections")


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
            ("colour", _colour(first), _colour(second)),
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


def _colour(patient: Patient) -> str:
    return "" if patient.category is Category.UNTRIAGED else patient.category.value


def _outcome(patient: Patient) -> str:
    return "" if patient.status is Status.ON_SCENE else patient.status.words


@GROUP.command("/return 4869", "A patient is on scene after all", TAG, keywords="back unsend")
def return_(context: Context, values: Values) -> Reading:
    name, patient = patient_of(context, values)
    events = [] if patient.status is Status.ON_SCENE else [ev.Returned(patient=name)]
    return Reading(f"{context.who(patient)} is on scene", events, [patient.tag])
