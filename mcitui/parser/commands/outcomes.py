"""What becomes of a patient: arrived, released, or with the morgue."""

import re
from collections.abc import Iterator
from functools import partial
from typing import get_args

from mcitui.common.errors import InputError
from mcitui.common.text import hhmm, listed
from mcitui.incident import events as ev
from mcitui.model import Category, Patient, Release, Status
from mcitui.parser import lookup, tally, unit_names, vocabulary, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import TAG, patients_in
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.commands.units import check_in, release_units
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine

GROUP = Group("Patients")

_ADULT = 18
_GUARDIAN = re.compile(r"(?i)\b(parents?|mom|mother|dad|father|guardian)\b")
_SIGNED = re.compile(r"(?i)\b(signed|consented)\b")
_IN_DOUBT = re.compile(
    r"(?i)\b(no|not|never|without|\w+n['\u2019]t|hasnt|needs?|until|if|self"
    r"|(pt|patient|s?he) signed)\b|\?"
)
_RELEASES: dict[Release, str] = {
    "ama": "refused transport (AMA)",
    "treated": "treated and released",
    "uninjured": "uninjured, and out of the patient counts",
}


@GROUP.command(
    "/arrived 4869",
    "Confirm that a patient, or a unit's load, reached the hospital",
    Param("who", "The tag or the unit", "4869", "name", choices=params.unit_names),
    key("at", "The hospital, if it is another", "UIHC", params.hospital_codes),
    keywords="confirm received ambulance",
)
def arrived(context: ParseContext, values: Values) -> ParsedLine:
    incident, names = context.incident, values["who"].split()
    if len(called := unit_names.units_called(incident, values["who"])) == 1:
        is_tag = lookup.is_known_tag(incident, values["who"]) and values["who"].upper() != called[0]
        names = names if is_tag or called[0] not in incident.units else called
    while len(names) > 1 and not re.search("[0-9]", names[-1]) and "," not in names[-1]:
        values["at"] = f"{names.pop()} {values.get('at', '')}".strip()
    hospital = values.maybe("at", partial(lookup.find_hospital, incident))
    unit = incident.units.get(words.unit_key(names[0])) if len(names) == 1 else None
    if unit and unit.status == "inbound" and not incident.find(names[0].lstrip("#").upper()):
        return check_in(context, Values(unit=unit.name))
    found = [pair for name in names for pair in _riders(context, name)]
    fresh = [
        (key, patient)
        for key, patient in found
        if patient.status is not Status.ARRIVED
        or context.timed
        or hospital not in (None, patient.destination)
    ]
    patients = [patient for _, patient in found]
    context.arrived |= {patient.id for patient in patients}
    where = {incident.hospital_label(hospital or patient.destination) for patient in patients}
    place = " and ".join(sorted(filter(None, where))) or "a hospital"
    return ParsedLine(
        f"{tally.several(context, patients)} arrived at {place}",
        # With no departure, the assigned hospital is kept here, or one typed later would win.
        [ev.Arrived(patient=key, hospital=hospital or patient.assigned) for key, patient in fresh],
        [patient.tag for patient in patients],
        list(filter(None, (_odd_arrival(context, patient) for _, patient in fresh))),
    )


def _odd_arrival(context: ParseContext, patient: Patient) -> str:
    if patient.leg is None and patient.tag not in context.previewed:
        return f"no departure is recorded for {patient.tag}"
    left = patient.leg.left if patient.leg else None
    if left and context.at < left.replace(second=0, microsecond=0):
        return f"{patient.tag} left at {hhmm(left)}; if earlier, /edit {patient.tag} left=TIME"
    return ""


def _riders(context: ParseContext, name: str) -> list[tuple[str, Patient]]:
    """The patients that a tag names, or those in a unit."""
    incident = context.incident
    if name.lower() == "all":
        riding = [(p.id, p) for p in incident.patients if p.status is Status.EN_ROUTE]
        if not riding:
            raise InputError("Nobody is en route.", word=name, field="who")
        return riding
    unit = None if name.startswith("#") else incident.units.get(words.unit_key(name))
    if unit is None:
        return patients_in(context, name)
    if incident.find(name.upper()):
        question = f"{unit.name} is both a unit and a tag."
        context.doubt(name, question, "for the unit", f"For the tag, type #{name}")
    if not unit.trips:
        raise InputError(f"{unit.name} has carried nobody yet.", word=name, field="who")
    trip = next((trip for trip in reversed(unit.trips) if trip.aboard), unit.trips[-1])
    riders = trip.aboard.values() or [patient for patient, _ in trip.riders.values()]
    return [(patient.id, patient) for patient in sorted(riders, key=lambda patient: patient.order)]


@GROUP.command(
    "/release 4869 ama",
    "A patient is not transported, or a unit (or all units) may go home",
    Param("who", "The tag or the unit", "4869"),
    Param("reason", "For a patient: why", "ama", optional=True, choices=get_args(Release)),
    keywords="refusal refused treated uninjured ambulance demobilize",
)
def release(context: ParseContext, values: Values) -> ParsedLine:
    who = values["who"]
    if "reason" not in values:
        is_tag = lookup.is_known_tag(context.incident, who)
        is_unit = words.unit_key(who) in context.incident.units
        if (
            who.lower() == "all"
            or is_unit
            or " " in who
            or (not is_tag and unit_names.units_called(context.incident, who))
        ):
            if context.incident.find(who.upper()):
                question = f"{who} is both a unit and a tag."
                context.doubt(who, question, "for the unit", "For the patient, add why, as in ama")
            return release_units(context, who)
        values.read("who", partial(patients_in, context))
        missing = f"The reason is missing: ama, treated or uninjured, as in /release {who} ama."
        raise MissingArgument(missing, "release", values)
    values["reason"] = vocabulary.RELEASES.get(values["reason"].lower(), values["reason"])
    reason = values.read("reason", partial(words.read_choice, choices=_RELEASES))
    found = values.read("who", partial(patients_in, context))
    patients = [patient for _, patient in found]
    signed_for = reason == "ama" and all(_is_minor(p) and _is_signed_for(p) for p in patients)
    remark = "; a minor, signed for by a parent or guardian" if signed_for else ""
    return ParsedLine(
        f"{tally.several(context, patients)} {_RELEASES[reason]}{remark}",
        [
            ev.Released(patient=key, reason=reason)
            for key, patient in found
            if patient.release != reason
        ],
        [patient.tag for patient in patients],
        [warning for patient in patients for warning in _odd_release(context, patient, reason)],
    )


def _is_minor(patient: Patient) -> bool:
    return patient.child or (patient.age is not None and patient.age < _ADULT)


def _is_signed_for(patient: Patient) -> bool:
    """Whether one remark on record says plainly that a parent or guardian signed."""
    remarks = re.split("[;,]", f"{patient.complaint};{patient.notes}")
    return any(
        _GUARDIAN.search(remark) and _SIGNED.search(remark) and not _IN_DOUBT.search(remark)
        for remark in remarks
    )


def _odd_release(context: ParseContext, patient: Patient, reason: Release) -> Iterator[str]:
    who = context.patient_label(patient)
    if reason == "ama" and _is_minor(patient) and not _is_signed_for(patient):
        yield f"{patient.tag} is a minor: check that a parent or guardian has signed"
    if patient.status is Status.EN_ROUTE and reason != "uninjured":
        yield f"{who} had left the scene; this withdraws their departure"
    elif patient.category not in (Category.GREEN, Category.UNTRIAGED):
        yield f"{who} is not triaged green"


@GROUP.command(
    "/morgue 4869",
    "A dead patient is accounted for, in place or moved",
    TAG,
    Param("place", "Where they lie", "in place", "name", optional=True),
    keywords="dead deceased coroner body",
)
def morgue(context: ParseContext, values: Values) -> ParsedLine:
    found, place = values.read("tag", partial(patients_in, context)), values.get("place", "")
    if (word := place.partition(" ")[0]) and context.incident.find(word.upper()):
        two = f"For two patients, type {values['tag']},{word}"
        context.doubt(word, f"Is {word} a place, or a second patient?", "for a place", two)
    events: list[ev.AnyEvent] = []
    warnings = []
    for name, patient in found:
        if patient.category is not Category.BLACK:
            if patient.category not in (Category.GRAY, Category.UNTRIAGED):
                question = f"{context.patient_label(patient)} is not triaged as dead."
                context.doubt(patient.tag, question, "if they have died", "Or check the tag")
            warnings.append(f"{context.patient_label(patient)} is now recorded as dead")
            events.append(ev.Triaged(patient=name, category=Category.BLACK))
        if patient.status is not Status.MORGUE or place not in ("", patient.morgue):
            events.append(ev.PlacedInMorgue(patient=name, place=place))
    tags = [patient.tag for _, patient in found]
    text = f"{listed(tags)} with the morgue or medical examiner" + (f": {place}" if place else "")
    return ParsedLine(text, events, tags, warnings)
