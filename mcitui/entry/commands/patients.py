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
from mcitui.entry.tokens import split
from mcitui.errors import Refusal
from mcitui.model import Category, Patient, Release, Status
from mcitui.rules import triage
from mcitui.text import age_text, quote, squash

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
    if values["tag"] != "?":
        values.read("tag", lookup.tags_in)
    age = age_text(values.maybe("age", words.read_age))
    sex = (values.maybe("sex", words.read_sex) or "").lower()
    category = values.maybe("category", words.read_category)
    texts = [name for name in ("name", "family", "band", "notes") if values.get(name)]
    complaint = values.get("complaint", "").replace('"', '""')
    parts = [
        values["tag"],
        category or "",
        age + sex if sex or not age[-1:].isdigit() else f"{age}y",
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
    tags = re.sub(r"[\s,]+", ",", values["tags"])
    values["tags"] = tags
    values.read("tags", lookup.tags_in)
    if not values.keys() & {"unit", "hospital"}:
        raise Incomplete("A unit or a hospital is missing, as in /send 4869 M12.", "send", values)
    unit = values.get("unit") and ("?" if values["unit"] == "?" else quote(values["unit"]))
    hospital = values.get("hospital", "")
    if hospital not in ("", "?"):
        hospital = quote(params.hospital_of(context, values)[0])
    eta = values.maybe("eta", words.read_minutes)
    return _as_line(context, [tags, ">", unit or "", hospital, "" if eta is None else f"eta={eta}"])


def _as_line(context: Context, parts: list[str]) -> Reading:
    line = " ".join(filter(None, parts))
    context.scanned = ""
    reading = read_patient_line(context, split(line))
    when = f"@{context.timed:%H%M} " if context.timed else ""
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
    start = f"@{context.timed:%Y-%m-%dT%H:%M} " if context.timed else ""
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
        line = " ".join(filter(None, (start, method, listing, f"{missing.field}=")))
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
    if unit and unit.status == "inbound":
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
        [ev.Arrived(patient=key, hospital=hospital) for key, _ in fresh],
        [each.tag for each in patients],
        [f"no departure is recorded for {each.tag}" for each in patients if not each.legs][:3],
    )


def _riders(context: Context, name: str) -> list[tuple[str, Patient]]:
    """The patients that a tag names, or those in a unit."""
    incident = context.incident
    unit = incident.units.get(squash(name))
    if unit is None:
        return patients_in(context, name)
    if incident.find(name.upper()):
        context.doubt(
            name, f"{unit.name} is a unit and a tag.", "for the unit", f"#{name} is the tag"
        )
    if not unit.trips:
        raise Refusal(f"{unit.name} has carried nobody yet.", word=name, field="who")
    trip = next((each for each in reversed(unit.trips) if each.aboard), unit.trips[-1])
    riders = trip.aboard.values() or [patient for patient, _ in trip.riders.values()]
    return [(patient.id, patient) for patient in riders]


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
            return release_units(context, who)
        values.read("who", partial(patients_in, context))
        missing = f"The reason is missing: ama, treated or uninjured, as in /release {who} ama."
        raise Incomplete(missing, "release", values)
    reason = values.read("reason", partial(words.read_choice, choices=_RELEASES))
    found = values.read("who", partial(patients_in, context))
    patients = [each for _, each in found]
    urgent = (Category.RED, Category.YELLOW, Category.GRAY, Category.BLACK)
    return Reading(
        f"{tally.several(context, patients)} {_RELEASES[reason]}",
        [ev.Released(patient=key, reason=reason) for key, each in found if each.release != reason],
        [each.tag for each in patients],
        [
            f"{context.who(each)} {'had left the scene' if each.legs else 'is not triaged green'}"
            for each in patients
            if each.legs or each.category in urgent
        ][:3],
    )


@GROUP.command(
    "/morgue 4869",
    "A dead patient is accounted for, in place or moved",
    TAG,
    Param("place", "Where they lie", "in place", "name", optional=True),
    keywords="dead deceased coroner body",
)
def morgue(context: Context, values: Values) -> Reading:
    found, place = values.read("tag", partial(patients_in, context)), values.get("place", "")
    events: list[ev.AnyEvent] = []
    warnings = []
    for name, each in found:
        if each.category is not Category.BLACK:
            if each.category not in (Category.GRAY, Category.UNTRIAGED):
                question = f"{context.who(each)} is not triaged as dead."
                context.doubt(each.tag, question, "if they have died", "or check the tag")
            warnings.append(f"{context.who(each)} is now recorded as dead")
            events.append(ev.Triaged(patient=name, category=Category.BLACK))
        if each.status is not Status.MORGUE or place not in ("", each.morgue):
            events.append(ev.PlacedInMorgue(patient=name, place=place))
    tags = [each.tag for _, each in found]
    text = f"{', '.join(tags)} accounted for by the morgue" + (f": {place}" if place else "")
    return Reading(text, events, tags, warnings[:3])
