"""One patient's transfer-of-care or refusal form, filled in with what is known."""

from collections.abc import Mapping
from datetime import datetime

from mcitui.common.text import age_text, joined
from mcitui.incident import Incident
from mcitui.model import Patient
from mcitui.plans.forms import FieldSpec, FormSection
from mcitui.plans.schema import Plan
from mcitui.worksheets import agency
from mcitui.worksheets.activity.slips import real_assessments, real_other_tags
from mcitui.worksheets.formatting import RELEASES
from mcitui.worksheets.sheet import Block, Fields, Prose, Sheet

TRANSFER, REFUSAL = "Transfer of Care", "Refusal of Care"

# The forms for a plan that has none of its own.
_ASSESSMENT = (
    FormSection(
        "Patient",
        (
            *(FieldSpec("Tag", "tag"), FieldSpec("Name", "name")),
            *(FieldSpec("Age", "age"), FieldSpec("Sex", "sex")),
            *("Date of birth", "Phone", "Address", "Weight"),
        ),
    ),
    FormSection(
        "On scene",
        (
            *(FieldSpec("Date", "date"), FieldSpec("Time", "tallied")),
            *(FieldSpec("Location", "location"), FieldSpec("Mechanism", "nature")),
            *(FieldSpec("Triage", "triage"), FieldSpec("Complaint", "complaint")),
            *(FieldSpec("Notes", "notes"), FieldSpec("Outcome", "outcome")),
        ),
    ),
    FormSection("History", ("Allergies", "Medications", "History", "DNR papers", "Belongings")),
    FormSection(
        "Vital signs and treatment",
        columns=("Time", "BP", "Pulse", "RR", "SpO2", "Glucose", "GCS", "Treatment given"),
        rows=4,
    ),
)
_HANDOFF = (
    FormSection("Findings", rows=4),
    FormSection(
        "Transport",
        (
            *(FieldSpec("Unit", "unit"), FieldSpec("Destination", "destination")),
            *(FieldSpec("Departed", "departed"), FieldSpec("Arrived", "arrived")),
        ),
    ),
    FormSection("Handoff", ("Given by", "Signature", "Received by", "Signature")),
)
_CAPACITY = FormSection("Capacity", ("Alert and oriented", "Understands the risk"))
_STATEMENT = (
    "I have been offered care and transport to a hospital, and I decline. The crew has told me "
    "that I may be hurt or ill in ways that cannot be found here, and that going without care "
    "could lead to lasting harm or death. I know that I can call 911 or go to a hospital at any "
    "time.",
    "Where the agency has a refusal form of its own, use that one and attach this.",
)
_SIGNATURES = FormSection(
    fields=(
        *("Patient or guardian", "Signature", "Witness", "Signature", "Provider", "Signature"),
        *("Base hospital told", "Time signed"),
    )
)


def sheets(
    incident: Incident, now: datetime, patient: Patient | None = None, *, refusal: bool = False
) -> list[Sheet]:
    """The patient's form. With no patient, one for each who stayed behind, or else a blank."""
    releases = ("ama",) if refusal else ("ama", "treated")
    patients = [patient] if patient else [p for p in incident.patients if p.release in releases]
    shared = agency.incident_values(incident)
    return [
        _form(incident.plan, p.tag, shared | _values(incident, p), refusal or p.release == "ama")
        for p in patients
    ] or [blank(incident.plan, refusal)]


def refusals(incident: Incident, now: datetime, patient: Patient | None = None) -> list[Sheet]:
    return sheets(incident, now, patient, refusal=True)


def blank(plan: Plan, refusal: bool) -> Sheet:
    return _form(plan, "", {}, refusal)


def _values(incident: Incident, patient: Patient) -> dict[str, str]:
    """What a field can show of the patient, by its name in `plans.forms.Source`."""
    triage = (
        f"{incident.plan.distinct_label(triaged.category)} {incident.clock(triaged.at)}"
        for triaged in real_assessments(incident, patient)
    )
    others, leg = ", ".join(real_other_tags(incident, patient)), patient.leg
    band = patient.band and f"band {patient.band}"
    return {
        "tag": joined(patient.tag, others and f"(also {others})", band, by=" "),
        "name": patient.name,
        "age": age_text(patient.age),
        "sex": patient.sex or "",
        "date": f"{patient.tallied:%m/%d/%Y}",
        "tallied": f"{patient.tallied:%H%M}",
        "triage": ", then ".join(triage),
        "complaint": joined(patient.complaint, *sorted(patient.flags), by="; "),
        "notes": patient.notes,
        "outcome": joined(RELEASES.get(patient.release or ""), incident.clock(patient.settled))
        or ("transported" if leg else ""),
        "unit": incident.unit_label(patient.unit),
        "destination": incident.hospital_label(patient.destination),
        "departed": incident.clock(leg.left if leg else None),
        "arrived": incident.clock(leg.arrived if leg else None),
    }


def _form(plan: Plan, tag: str, values: Mapping[str, str], refusal: bool) -> Sheet:
    name, title = ("refusal", REFUSAL) if refusal else ("transfer", TRANSFER)
    own = agency.form_for(plan, name)
    blocks: list[Block] = []
    if own and own.fields:
        blocks.append(Fields("", agency.fields(own.fields, values)))
    if own and own.sections:
        blocks += agency.sections(own.sections, values)
    elif refusal:
        blocks += agency.sections((*_ASSESSMENT, _CAPACITY), values)
        blocks.append(Prose("Refusal of care or transport", _STATEMENT))
        blocks += agency.sections([_SIGNATURES], values)
    else:
        blocks += agency.sections((*_ASSESSMENT, *_HANDOFF), values)
    title = (own and own.title) or title
    return Sheet(joined(name, tag, by="-"), joined(title, tag, by=": "), blocks, one_page=True)
