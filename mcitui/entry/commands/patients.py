"""What becomes of a patient."""

import re
from functools import partial
from typing import get_args

from mcitui import events as ev
from mcitui.entry import lookup, tally, words
from mcitui.entry.command import Group, Param, Values, flag, key
from mcitui.entry.commands import params
from mcitui.entry.commands.params import TAG, patients_in
from mcitui.entry.commands.resources import check_in, release_units
from mcitui.entry.details import Details
from mcitui.entry.patient_line import read_patient_line
from mcitui.entry.reading import Context, Incomplete, Question, Reading
from mcitui.entry.subjects import untagged, within_limits
from mcitui.entry.times import as_typed
from mcitui.entry.tokens import split
from mcitui.errors import Refusal
from mcitui.model import Category, Patient, Release, Sex, Status
from mcitui.rules import triage
from mcitui.text import hhmm, joined, listed, quote, squash

GROUP = Group("Patients")

PERSON = (
    key("category", "Category", "red", params.COLOURS),
    key("age", "Age", "34, or 6mo"),
    key("sex", "Sex", "f", ("f", "m")),
    key("complaint", "Complaint", "chest wound"),
    key("name", "Name", "Ana Ruiz"),
    key("family", "Family", "ruiz"),
    key("band", "Tracking band", "W123"),
    key("notes", "Notes", "speaks Spanish"),
    flag("ped", "Child"),
    flag("burn", "Burns"),
    flag("unstable", "Unstable"),
    flag("decon", "Needs decon"),
)
_RELEASES: dict[Release, str] = {
    "ama": "refused transport (AMA)",
    "treated": "treated and released",
    "uninjured": "uninjured, and out of the patient counts",
}


@GROUP.command(
    "/patient 4869 category=red",
    "Tally a patient, in a form",
    Param("tag", "The tag (? for none)", "4869"),
    *PERSON,
    keywords="add new victim casualty",
)
def patient(context: Context, values: Values) -> Reading:
    tags = "?" if values["tag"] == "?" else _tags(values, "tag")
    age = values["age"].replace(" ", "") if values.maybe("age", words.read_age) is not None else ""
    sex = values.maybe("sex", words.read_sex)
    category = values.maybe("category", words.read_category)
    texts = [name for name in ("name", "family", "band", "notes") if values.get(name)]
    complaint = values.get("complaint", "").replace('"', '""')
    parts = [
        tags,
        category or "",
        _profile(age, sex),
        f'"{complaint}"' if complaint else "",
        *(f"{name}={quote(values[name])}" for name in texts),
        *(f"+{name}" for name in words.FLAGS if values.get(name) == "yes"),
    ]
    return _as_line(context, parts)


@GROUP.command(
    "/send 4869 M12",
    "Send patients to a hospital, in a form",
    Param("tags", "The tags", "4869,4870"),
    Param("unit", "The unit", "M12", optional=True, choices=params.unit_names),
    Param(
        "hospital", "Hospital (blank: as suggested)", "UIHC", "name", True, params.hospital_codes
    ),
    key("eta", "Minutes to get there", "15"),
    keywords="transport ambulance depart destination load divert transfer",
)
def send(context: Context, values: Values) -> Reading:
    tags = _tags(values, "tags")
    if not values.keys() & {"unit", "hospital"}:
        raise Incomplete("A unit or a hospital is missing, as in /send 4869 M12.", "send", values)
    unit = values.get("unit") and ("?" if values["unit"] == "?" else quote(values["unit"]))
    hospital = values.get("hospital", "")
    if hospital not in ("", "?"):
        hospital = quote(params.hospital_of(context, values)[0])
    eta = values.maybe("eta", words.read_minutes)
    return _as_line(context, [tags, ">", unit or "", hospital, "" if eta is None else f"eta={eta}"])


def _tags(values: Values, name: str) -> str:
    """A field's tags, as one word of a patient line."""
    values[name] = re.sub(r"[\s,]+", ",", values[name]).strip(",")
    values.read(name, lookup.tags_in)
    return values[name]


def _profile(age: str, sex: Sex | None) -> str:
    """Spelt so that it can be read no other way: a lone `m` may be Minor, and a lone `2` text."""
    if age[-1:].isdigit():
        return age + (sex.lower() if sex else "yo")
    return f"{age} {'male' if sex == 'M' else 'f' if sex else ''}".strip()


def _as_line(context: Context, parts: list[str]) -> Reading:
    line = joined(*parts, by=" ")
    context.scanned = ""
    reading = read_patient_line(context, split(line))
    when = f"{as_typed(context.timed, context.now)} " if context.timed else ""
    reading.line = when + line + ("!" if context.forced else "")
    return reading


@GROUP.command(
    "/triage 4869 start walk=no rr=36",
    "Triage by START, JumpSTART or the secondary score, a question at a time",
    TAG,
    Param("method", "The method", "start", optional=True, choices=tuple(triage.METHODS)),
    *(key(name, each.question, each.hint, each.answers) for name, each in triage.FINDINGS.items()),
    keywords="assess algorithm jumpstart sort helper",
)
def by_algorithm(context: Context, values: Values) -> Reading:
    typed = values["tag"] if values["tag"] == "?" else values.read("tag", words.read_tag)
    subject = untagged(context) if typed == "?" else lookup.named(context.incident, typed)
    known = within_limits(context, [subject])[0].patient
    given = ((name, values[name]) for name in triage.FINDINGS if values.get(name))
    findings = triage.read_findings(given)
    listing = " ".join(f"{name}={value}" for name, value in findings.items())
    start = f"{as_typed(context.timed, context.now)} " if context.timed else ""
    start += f"/triage {typed}"
    young = known is not None and known.age is not None and known.age <= triage.JUMPSTART_UP_TO
    if "method" not in values:
        offer = "jumpstart" if young else "start"
        ask = f"Which method? start, jumpstart (age {triage.JUMPSTART_UP_TO} or under) or sort."
        raise Question(ask, f"{start} {offer} {listing}".strip())
    method = values.read("method", partial(words.read_choice, choices=triage.METHODS))
    try:
        verdict = triage.triage(method, findings)
    except triage.MissingFinding as missing:
        line = joined(start, method, listing, f"{missing.field}=", by=" ")
        raise Question(str(missing), line) from missing
    category = verdict.category
    event = ev.Triaged(
        patient=subject.key, category=category, method=method, findings=listing, rule=verdict.rule
    )
    change = tally.Change(subject, [event], context.foresee(subject.key, [event]))
    details = Details(category)
    if young and method == "start":
        details.hints.append("JumpSTART is meant for a child of this age")
    text = f"{tally.in_words(context, [change], details)} by {triage.METHOD_NAMES[method]}"
    warnings = tally.warnings_for(context, [change], details)
    return Reading(f"{text}: {verdict.rule}", [event], [change.after.tag], warnings)


@GROUP.command(
    "/arrived 4869",
    "Confirm that a patient, or a unit's load, reached the hospital",
    Param("who", "The tag or the unit", "4869", "name", choices=params.unit_names),
    key("at", "The hospital, if it is another", "UIHC", params.hospital_codes),
    keywords="confirm received ambulance",
)
def arrived(context: Context, values: Values) -> Reading:
    incident, names = context.incident, values["who"].split()
    if squash(values["who"]) in incident.units:
        names = [values["who"]]
    while len(names) > 1 and not re.search("[0-9]", names[-1]) and "," not in names[-1]:
        values["at"] = f"{names.pop()} {values.get('at', '')}".strip()
    hospital = values.maybe("at", partial(lookup.find_hospital, incident))
    unit = incident.units.get(squash(names[0])) if len(names) == 1 else None
    if unit and unit.status == "inbound" and not incident.find(names[0].lstrip("#").upper()):
        return check_in(context, Values(unit=unit.name))
    found = [each for name in names for each in _riders(context, name)]
    fresh = [
        (key, each)
        for key, each in found
        if each.status is not Status.ARRIVED
        or context.timed
        or hospital not in (None, each.destination)
    ]
    patients = [each for _, each in found]
    where = {incident.hospital_label(hospital or each.destination) for each in patients}
    place = " and ".join(sorted(filter(None, where))) or "a hospital"
    return Reading(
        f"{tally.several(context, patients)} arrived at {place}",
        # With no departure, the assigned hospital is kept here, or one typed later would win.
        [ev.Arrived(patient=key, hospital=hospital or each.assigned) for key, each in fresh],
        [each.tag for each in patients],
        list(filter(None, (_odd_arrival(context, each) for _, each in fresh))),
    )


def _odd_arrival(context: Context, patient: Patient) -> str:
    if patient.leg is None:
        return f"no departure is recorded for {patient.tag}"
    if (left := patient.leg.left) and context.at < left.replace(second=0, microsecond=0):
        return f"{patient.tag} left at {hhmm(left)}; if earlier, /edit {patient.tag} left=TIME"
    return ""


def _riders(context: Context, name: str) -> list[tuple[str, Patient]]:
    """The patients that a tag names, or those in a unit."""
    incident = context.incident
    unit = None if name.startswith("#") else incident.units.get(squash(name))
    if unit is None:
        return patients_in(context, name)
    if incident.find(name.upper()):
        question = f"{unit.name} is both a unit and a tag."
        context.doubt(name, question, "for the unit", f"For the tag, type #{name}")
    if not unit.trips:
        raise Refusal(f"{unit.name} has carried nobody yet.", word=name, field="who")
    trip = next((each for each in reversed(unit.trips) if each.aboard), unit.trips[-1])
    riders = trip.aboard.values() or [patient for patient, _ in trip.riders.values()]
    return [(each.id, each) for each in sorted(riders, key=lambda each: each.order)]


@GROUP.command(
    "/release 4869 ama",
    "A patient is not transported, or a unit (or all units) may go home",
    Param("who", "The tag or the unit", "4869"),
    Param("reason", "For a patient: why", "ama", optional=True, choices=get_args(Release)),
    keywords="refusal refused treated uninjured ambulance demobilize",
)
def release(context: Context, values: Values) -> Reading:
    who = values["who"]
    if "reason" not in values:
        if who.lower() == "all" or squash(who) in context.incident.units:
            if context.incident.find(who.upper()):
                question = f"{who} is both a unit and a tag."
                context.doubt(who, question, "for the unit", "For the patient, add why, as in ama")
            return release_units(context, who)
        values.read("who", partial(patients_in, context))
        missing = f"The reason is missing: ama, treated or uninjured, as in /release {who} ama."
        raise Incomplete(missing, "release", values)
    if values["reason"].lower() in ("refused", "refusal"):
        values["reason"] = "ama"
    reason = values.read("reason", partial(words.read_choice, choices=_RELEASES))
    found = values.read("who", partial(patients_in, context))
    patients = [each for _, each in found]
    return Reading(
        f"{tally.several(context, patients)} {_RELEASES[reason]}",
        [ev.Released(patient=key, reason=reason) for key, each in found if each.release != reason],
        [each.tag for each in patients],
        list(filter(None, (_odd_release(context, each, reason) for each in patients))),
    )


def _odd_release(context: Context, patient: Patient, reason: Release) -> str:
    who = context.who(patient)
    if patient.status is Status.EN_ROUTE and reason != "uninjured":
        return f"{who} had left the scene; this withdraws their departure"
    if patient.category not in (Category.GREEN, Category.UNTRIAGED):
        return f"{who} is not triaged green"
    return ""


@GROUP.command(
    "/morgue 4869",
    "A dead patient is accounted for, in place or moved",
    TAG,
    Param("place", "Where they lie", "in place", "name", optional=True),
    keywords="dead deceased coroner body",
)
def morgue(context: Context, values: Values) -> Reading:
    found, place = values.read("tag", partial(patients_in, context)), values.get("place", "")
    if (word := place.partition(" ")[0]) and context.incident.find(word.upper()):
        two = f"For two patients, type {values['tag']},{word}"
        context.doubt(word, f"Is {word} a place, or a second patient?", "for a place", two)
    events: list[ev.AnyEvent] = []
    warnings = []
    for name, each in found:
        if each.category is not Category.BLACK:
            if each.category not in (Category.GRAY, Category.UNTRIAGED):
                question = f"{context.who(each)} is not triaged as dead."
                context.doubt(each.tag, question, "if they have died", "Or check the tag")
            warnings.append(f"{context.who(each)} is now recorded as dead")
            events.append(ev.Triaged(patient=name, category=Category.BLACK))
        if each.status is not Status.MORGUE or place not in ("", each.morgue):
            events.append(ev.PlacedInMorgue(patient=name, place=place))
    tags = [each.tag for _, each in found]
    text = f"{listed(tags)} accounted for by the morgue" + (f": {place}" if place else "")
    return Reading(text, events, tags, warnings)
