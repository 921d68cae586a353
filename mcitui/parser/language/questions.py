"""A question about a patient, a unit or a hospital, answered from the record."""

import re
from collections.abc import Sequence
from itertools import takewhile

from mcitui.common.text import joined, listed
from mcitui.incident import Incident
from mcitui.model import COLORS, COUNTED, Category, Patient, Status
from mcitui.parser import lookup, unit_names
from mcitui.parser.language import patterns
from mcitui.parser.language.clinical import words
from mcitui.parser.language.names import likeliest_hospitals
from mcitui.parser.language.spans import GLUE, Clause, Kind, Span
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.rules.beds import room
from mcitui.rules.loads import Proposal, next_load, queue, unit_needed
from mcitui.rules.search import search_patients, whereabouts

_ASKING = words("where who what which how find locate lookup")
_YES_OR_NO = words("is are has have did does do can could should was will any")
# Someone else's question, passed on: `mom is asking where her daughter is`.
_RELAYED = re.compile(
    r"\b(?:ask(?:s|ing|ed)?|wondering|(?:wants?|needs?|like) to know|check|tell me|show me)"
    r" (?:us |me )?(?=(?:where|what|who|which|how many|if|whether)(?:'?s)?\b)"
    r"|\b(?:mom|mother|dad|father|parents?|wife|husband|family|son|daughter|sister|brother)"
    r" (?:is |are |here )*(?:looking for|asking (?:about|for)|calling about|trying to find) "
)
_COUNT_WANTED = re.compile(r"\b(?:wants?|needs?|for) (?:an? |the )?(?:\w+ )?(?:count|total)s?\W*$")
_SEARCH = re.compile(
    r"(?:is there |do we have )?any(?:one|body) |do (?:we|i|you) have |is there an? "
)
_COUNTS = words("count total")
_UNITS = words("unit ambulance rig resource staging")
_NO_PART_OF_A_NAME = words("anyone anybody any do have named name called")
_SHOWN = 4  # rows
_LISTED = 12  # tags in a row


def is_question(line: Clause) -> bool:
    first, last = line[0], line[-1]
    if first.is_a(Kind.FILLER) and patterns.RADIO_CALL.match(f"{first.word} ") and line[1:]:
        first = first.next
    word = first.word.replace("'", "").partition(" ")[0]
    if word == "what" and first.next.word.split()[:1] in (["i"], ["we"]):
        return False  # what I typed as 4869 is really 4896
    if len(line) == 1 and word in _COUNTS:
        return True
    if word in _ASKING or (first.word == "status" and first.after(GLUE).is_a(Kind.TAG, Kind.UNIT)):
        return True
    said = " ".join(span.word for span in line)
    is_count_wanted = _COUNT_WANTED.search(said) and not line.has(Kind.TAG, Kind.COUNT, Kind.NUMBER)
    if _relayed_from(line) or _SEARCH.match(said) or is_count_wanted:
        return True
    if any(s.word in ("have", "did", "are") and s.next.word in ("you", "u") for s in line):
        return True
    if line.has(Kind.HOSPITAL) and line[-1].word in ("phone", "number") and len(line) < 5:
        return True
    is_unknown = line.has(Kind.ARROW) and not (
        last.is_a(Kind.BREAK) and last.previous.is_a(Kind.HOSPITAL)
    )
    is_marked = last.text == "?" and not is_unknown and len(line) > 1
    if word in _YES_OR_NO and first.word == word:
        is_inverted = first.after().is_a(Kind.TAG, Kind.UNIT, Kind.HOSPITAL) and word != "have"
        return is_marked or is_inverted
    # `4862 femur fx?` is a doubt about the injury, and worth keeping.
    is_note = (
        first.is_a(Kind.TAG, Kind.NO_TAG)
        and line.has(Kind.WORD, Kind.PROFILE)
        and not line.mentions(_ASKING | {"anyone"})
    )
    is_afterthought = any(  # medic 7 in staging, where do you want us?
        span.word in _ASKING and span.previous.word in ",." and span.next.word in ("do", "should")
        for span in line[1:]
    )
    return is_marked and not (is_note or is_afterthought)


def _relayed_from(line: Clause) -> int:
    """Where in the line a relayed question starts, or 0. What a patient asks is a note on them."""
    text = "".join(" " * (span.start - span.previous.end) + span.word for span in line)
    found = _RELAYED.search(text)
    if not found or any(tag.start < found.start() for tag in line.every(Kind.TAG, Kind.NO_TAG)):
        return 0
    return found.end()


def answer(context: ParseContext, line: Clause, typed: str) -> ParsedLine:
    incident = context.incident
    patients: Sequence[Patient] = []
    if tags := [tag for span in line.every(Kind.TAG) for tag in span.value]:
        found = {tag: lookup.named(incident, tag).patient for tag in tags}
        patients = list(filter(None, found.values()))
        text = _about_patients(context, patients) or f"No patient has the tag {listed(found)}."
    elif units := [
        u
        for s in line.every(Kind.UNIT)
        for u in unit_names.units_called(incident, s.value)
        if u in incident.units
    ]:
        text = "\n".join(_about_unit(incident, name) for name in units[:_SHOWN])
    elif codes := [c for s in line.every(Kind.HOSPITAL) for c in likeliest_hospitals(incident, s)]:
        text = "\n".join(_about_hospital(incident, code) for code in codes[:_SHOWN])
    elif line.mentions(_UNITS) or line.has(Kind.UNIT_KIND, Kind.UNIT):
        text = _about_staging(incident)
    elif line.mentions(frozenset({"next"})) and (load := next_load(incident)):
        text = _about_next_load(incident, load)
    elif line.mentions(_COUNTS | {"many", "left", "waiting", "next"}):
        text = _about_counts(incident, line.every(Kind.CATEGORY))
    else:
        start = _relayed_from(line)
        asked = (span for span in line[1:] if span.start >= start)
        asked = (span for span in asked if span.word not in _NO_PART_OF_A_NAME)
        query = " ".join(s.text for s in asked if not s.is_a(Kind.BREAK, Kind.NO_TAG, *GLUE))
        result = search_patients(incident, query)
        patients = result.exact or result.near
        lead = "" if result.exact else "No exact match. Nearest:\n"
        text = (
            lead + _about_patients(context, patients)
            if patients
            else f'No patient matches "{query or typed}".'
        )
    return ParsedLine(text, tags=[patient.tag for patient in patients], is_answer=True)


def _about_patients(context: ParseContext, patients: Sequence[Patient]) -> str:
    rows = [
        # With no name, the complaint is all that a caller can be matched by.
        f"{joined(context.patient_label(p), p.name, p.profile, not p.name and p.complaint[:40])}: "
        f"{whereabouts(context.incident, p)}"
        for p in patients[:_SHOWN]
    ]
    more = [f"and {len(patients) - _SHOWN} more"] if len(patients) > _SHOWN else []
    return "\n".join([*rows, *more])


def _about_unit(incident: Incident, name: str) -> str:
    unit = incident.units[name]
    text = f"{incident.unit_label(name)}: {unit.status}"
    if load := unit.load:
        place = incident.hospital_label(load.hospital) or "an unknown destination"
        text += f" {listed(patient.tag for patient in load.aboard.values())} to {place}"
    return text


def _about_staging(incident: Incident) -> str:
    rows = (
        (
            title,
            [
                joined(u.label, u.kind and f"({u.kind.upper()})", by=" ")
                for u in incident.units_in_order
                if u.status == status
            ],
        )
        for title, status in (("In staging", "staged"), ("Inbound", "inbound"))
    )
    return (
        joined(*(f"{title}: {listed(units, _LISTED)}" for title, units in rows if units), by="\n")
        or "No unit is in staging or inbound."
    )


def _about_next_load(incident: Incident, load: Proposal) -> str:
    ride = joined(
        load.unit and f"in {incident.unit_label(load.unit)}",
        load.hospital and f"to {incident.hospital_label(load.hospital)}",
        by=" ",
    )
    passed = takewhile(lambda patient: patient not in load.patients, queue(incident))
    reds = [patient for patient in passed if patient.category is Category.RED]
    held = reds and joined(_named(incident, "Still waiting", reds), unit_needed(incident, reds[0]))
    return joined(held, joined(_named(incident, "Next", load.patients), ride, load.needs), by="\n")


def _about_hospital(incident: Incident, code: str) -> str:
    destination = incident.hospitals[code]
    left = {color: room(incident, destination, color).left for color in COLORS}
    beds = joined(*(f"{max(0, n)} {color}" for color, n in left.items() if n is not None))
    sent = incident.census[code].sent.total()
    coming = [p for p in incident.census[code].patients.values() if p.status is Status.EN_ROUTE]
    status = destination.status.replace("divert", "on divert")
    status = status if destination.heard else "no report"
    summary = joined(
        status, f"{sent} sent", beds and f"room for {beds}", destination.hospital.phone
    )
    loads: dict[str, list[Patient]] = {}
    for patient in coming:
        unit = incident.unit_label(patient.unit) if patient.unit else "an unknown unit"
        loads.setdefault(unit, []).append(patient)
    rows = [_named(incident, f"In {unit}", load, hurt=True) for unit, load in loads.items()]
    if len(rows) >= _SHOWN:
        rows = [_named(incident, "En route", coming), f"/inbound {code} lists them by unit."]
    return joined(f"{destination.hospital.label}: {summary}", *rows, by="\n")


def _named(
    incident: Incident, title: str, patients: Sequence[Patient], *, hurt: bool = False
) -> str:
    about = [joined(p.profile, hurt and p.complaint[:24]) for p in patients]
    labels = (
        joined(incident.plan.label(p.category), p.tag, text and f"({text})", by=" ")
        for p, text in zip(patients, about, strict=True)
    )
    return f"{title}: {listed(labels, _LISTED)}" if patients else ""


def _about_counts(incident: Incident, asked: list[Span]) -> str:
    colors = [s.value for s in asked if isinstance(s.value, Category)]
    shown = colors or [color for color in COUNTED if incident.counts[color]]
    rows = (
        f"{incident.counts[c]} {incident.plan.label(c)} ({incident.on_scene[c]} on scene)"
        for c in shown
    )
    waiting = [p for p in incident.patients if p.waiting and p.category in shown]
    waiting.sort(key=lambda patient: patient.category.rank)
    gone = sum(bool(patient.legs) for patient in incident.patients)
    total = not colors and shown and f"{incident.counts.total()} in all, {gone} transported"
    return joined(
        joined(total, joined(*rows), by=": ") or "No patients yet.",
        _named(incident, "Waiting", waiting),
        by="\n",
    )
