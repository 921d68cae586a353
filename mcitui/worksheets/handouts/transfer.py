"""One patient's transfer-of-care or refusal form, filled in with what is known."""

from datetime import datetime

from mcitui.common.text import age_text, date_and_time, joined
from mcitui.incident import Incident
from mcitui.model import Patient
from mcitui.worksheets.formatting import RELEASES, clock
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Prose, Sheet, Table

TRANSFER, REFUSAL = "Transfer of Care", "Refusal of Care"

_IDENTITY = ("Tag", "Name", "Age", "Sex", "Date of birth", "Phone", "Address", "Weight")
_FINDINGS = ("Date and time", "Location", "Triage", "Complaint")
_HISTORY = ("Mechanism", "Allergies", "Medications", "History", "DNR papers", "Belongings")
_VITALS = ("Time", "BP", "Pulse", "Breaths", "SpO2", "Glucose", "GCS")
_SIGNERS = ("Patient or guardian", "Witness", "Provider")
_STATEMENT = (
    "I have been offered care and transport to a hospital, and I decline. The crew has told me "
    "that I may be hurt or ill in ways that cannot be found here, and that going without care "
    "could lead to lasting harm or death. I know that I can call 911 or go to a hospital at any "
    "time.",
    "Where the agency has a refusal form of its own, use that one and attach this.",
)


def sheets(
    incident: Incident, now: datetime, patient: Patient | None = None, *, refusal: bool = False
) -> list[Sheet]:
    """The patient's form. With no patient, one for each who stayed behind, or else a blank."""
    if patient:
        return [_sheet(incident, patient, refusal or patient.release == "ama")]
    releases = ("ama",) if refusal else ("ama", "treated")
    stayed = [each for each in incident.patients if each.release in releases]
    return [_sheet(incident, each, each.release == "ama") for each in stayed] or [blank(refusal)]


def refusals(incident: Incident, now: datetime, patient: Patient | None = None) -> list[Sheet]:
    return sheets(incident, now, patient, refusal=True)


def blank(refusal: bool) -> Sheet:
    return _form("", {}, refusal)


def _sheet(incident: Incident, patient: Patient, refusal: bool) -> Sheet:
    triage = (
        f"{incident.plan.distinct_label(category)} {clock(incident, at)}"
        for at, category in patient.assessments
    )
    also = f"(also {', '.join(patient.other_tags)})" if patient.other_tags else ""
    leg = patient.leg
    known = {
        "Tag": joined(patient.tag, also, patient.band and f"band {patient.band}", by=" "),
        "Name": patient.name,
        "Age": age_text(patient.age),
        "Sex": patient.sex or "",
        "Date and time": date_and_time(patient.tallied),
        "Location": incident.scene.detail("location"),
        "Triage": ", then ".join(triage),
        "Complaint": joined(patient.complaint, *sorted(patient.flags), by="; "),
        "Notes": patient.notes,
        "Outcome": joined(RELEASES.get(patient.release or ""), clock(incident, patient.settled)),
        "Unit": patient.unit or "",
        "Destination": incident.hospital_label(patient.destination),
        "Time left": clock(incident, leg.left if leg else None),
        "Arrived": clock(incident, leg.arrived if leg else None),
    }
    return _form(patient.tag, known, refusal)


def _form(tag: str, known: dict[str, str], refusal: bool) -> Sheet:
    def fields(title: str, *labels: str) -> Fields:
        return Fields(title, [Field(label, known.get(label, "")) for label in labels])

    care = [*map(Column, _VITALS), Column("Treatment given", wraps=True)]
    blocks: list[Block] = [
        fields("Patient", *_IDENTITY),
        fields("On scene", *_FINDINGS, *(each for each in ("Notes", "Outcome") if known.get(each))),
        fields("History", *_HISTORY),
        Table("Vital signs and treatment", care, [], blank_rows=3 if refusal else 5),
    ]
    if refusal:
        signatures = (label for signer in _SIGNERS for label in (signer, "Signature"))
        blocks += [
            fields("Capacity", "Alert and oriented", "Understands the risk"),
            Prose("Refusal of care or transport", _STATEMENT),
            fields("", *signatures, "Base hospital told", "Time signed"),
        ]
    else:
        blocks += [
            Prose("Findings", [""] * 4),
            fields("Transport", "Unit", "Destination", "Time left", "Arrived"),
            fields("Handover", "Given by", "Signature", "Received by", "Signature"),
        ]
    name = joined("refusal" if refusal else "transfer", tag, by="-")
    return Sheet(name, joined(REFUSAL if refusal else TRANSFER, tag, by=": "), blocks)
