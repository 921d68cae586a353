"""Who a patient is, and whether they left after all."""

from mcitui.common.errors import InputError
from mcitui.common.text import age_text
from mcitui.incident import events as ev
from mcitui.model import Category, Patient, Status
from mcitui.parser import lookup, words
from mcitui.parser.commands.params import TAG, patient_of
from mcitui.parser.commands.spec import Group, Param, Values
from mcitui.parser.result import ParseContext, ParsedLine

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
    text = f"{first.tag} and {second.tag} are one person, {second.tag}"
    warnings = [
        f"they differ in {what}: {mine} and {theirs}; the later entry stands"
        for what, mine, theirs in (
            ("color", _color(first), _color(second)),
            ("age", age_text(first.age), age_text(second.age)),
            ("sex", first.sex, second.sex),
            ("outcome", _outcome(first), _outcome(second)),
            ("unit", first.unit, second.unit),
            ("destination", first.destination, second.destination),
        )
        if mine and theirs and mine != theirs
    ]
    return ParsedLine(
        text, [ev.Linked(patient=name, other=other, reason="same")], [second.tag], warnings
    )


def _color(patient: Patient) -> str:
    return "" if patient.category is Category.UNTRIAGED else patient.category.value


def _outcome(patient: Patient) -> str:
    return "" if patient.status is Status.ON_SCENE else patient.status.words


@GROUP.command("/return 4869", "A patient is on scene after all", TAG, keywords="back unsend")
def return_(context: ParseContext, values: Values) -> ParsedLine:
    name, patient = patient_of(context, values)
    events = [] if patient.status is Status.ON_SCENE else [ev.Returned(patient=name)]
    return ParsedLine(f"{context.patient_label(patient)} is on scene", events, [patient.tag])
