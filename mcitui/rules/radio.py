"""Radio reports, filled in from the record in the plan's own format. Never a patient's name."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime

from mcitui.common.text import age_text, hhmm, joined, listed, plural
from mcitui.incident import Incident
from mcitui.model import BY_ACUITY, DETAILS, SEX_WORDS, Category, Patient
from mcitui.plans.schema import Plan, Report
from mcitui.rules.alarms import assess, estimate

UNKNOWN = "unknown"
_CAUTION = "caution"  # not a blank: it leads every report, whatever the plan's format


def incident_blanks(incident: Incident, now: datetime) -> dict[str, str]:
    plan, alarm = incident.plan, assess(incident)
    size = max(incident.counts, estimate(incident), key=Counter.total)
    sent = {code: incident.census[code].sent for code in incident.hospitals}
    level = alarm.declared or alarm.level
    injured = incident.injured
    contaminated = _contaminated(injured)
    count = plural(len(contaminated), "contaminated patient") if contaminated else ""
    return {
        **{key: incident.scene.detail(key) for key in DETAILS},
        **{color.value: str(size[color]) for color in Category},
        "nature": incident.scene.detail("nature") or incident.name,
        _CAUTION: count,
        "decon": incident.scene.detail("decon") or count,
        "incident": incident.name,
        "time": hhmm(now),
        "agency": incident.header.agency,
        "position": plan.title_of("transport"),
        "patients": str(alarm.patients),
        "counts": by_color(plan, size),
        "children": str(sum(patient.child for patient in injured)),
        "on_scene": str(sum(patient.waiting for patient in injured)),
        "transported": str(sum(bool(patient.legs) for patient in injured)),
        "distribution": "; ".join(
            f"{incident.hospital_label(code)} {by_color(plan, counts)}"
            for code, counts in sent.items()
            if counts.total()
        )
        or "none yet",
        "level": level.name if level else "none",
        "needs": plural(alarm.shortfall, "more ambulance") if alarm.shortfall else "none",
    }


def hospital_blanks(incident: Incident, code: str) -> dict[str, str]:
    census = incident.census[code]
    gone = [p for p in census.patients.values() if p.legs and not p.uninjured]
    groups = Counter(_age_group(patient) for patient in gone)
    ages = (
        plural(groups["adult"], "adult") if groups["adult"] else "",
        plural(groups["child"], "child", "children") if groups["child"] else "",
        f"{groups['']} of unknown age" if groups[""] else "",
    )
    loads = [
        (u.label, u.load) for u in incident.units.values() if u.load and u.load.hospital == code
    ]
    inbound = (f"{name} at {hhmm(load.due)}" if load.due else name for name, load in loads)
    contaminated = _contaminated(census.patients.values())
    return {
        _CAUTION: f"contaminated, tag {listed(contaminated, 20)}" if contaminated else "",
        "hospital": incident.hospital_label(code),
        "sent": str(census.sent.total()),
        "sent_counts": by_color(incident.plan, census.sent),
        "sent_ages": joined(*ages) or "none",
        "inbound": ", ".join(sorted(inbound)) or "none",
    }


def patient_blanks(incident: Incident, patient: Patient) -> dict[str, str]:
    leg = patient.leg
    unit = incident.units.get(patient.unit or "")
    names = incident.plan.flag_names()
    flags = joined(*(names.get(flag, flag).lower() for flag in sorted(patient.flags - {"ped"})))
    return {
        _CAUTION: "contaminated" if "decon" in patient.flags else "",
        "flags": flags or "none",
        "tag": patient.tag,
        "age": age_text(patient.age),
        "age_group": _age_group(patient),
        "sex": SEX_WORDS[patient.sex],
        "category": incident.plan.label(patient.category).lower(),
        "complaint": without_names(patient.complaint, patient),
        "destination": incident.hospital_label(patient.destination),
        "unit": incident.unit_label(patient.unit),
        "mode": "" if leg is None else "air" if unit and unit.kind == "air" else "ground",
        "left": hhmm(leg.left) if leg else "",
        "eta": hhmm(leg.due) if leg else "",
    }


def compose(report: Report, blanks: Mapping[str, str]) -> list[str]:
    """The report's lines, ready to read aloud."""

    def fill(run: re.Match[str]) -> str:
        """Blanks side by side, as in `{age} {sex}`, are one `unknown` if none is known."""
        values = [blanks.get(key, "") for key in re.findall(r"\w+", run[0])]
        return " ".join(value or UNKNOWN for value in values) if any(values) else UNKNOWN

    lines = [re.sub(r"\{\w+\}(?: \{\w+\})*", fill, line) for line in report.lines]
    return [f"CAUTION: {blanks[_CAUTION]}", *lines] if blanks.get(_CAUTION) else lines


def by_color(plan: Plan, counts: Mapping[Category, int]) -> str:
    """`3 red, 2 yellow`, in the plan's words."""
    words: Counter[str] = Counter()
    for category in BY_ACUITY:
        words[plan.label(category).lower()] += counts.get(category, 0)
    return ", ".join(f"{count} {word}" for word, count in words.items() if count) or "none"


def without_names(text: str, patient: Patient) -> str:
    """The text with the patient's own name taken out, should someone have typed it there."""
    for word in re.findall(r"\w{2,}", f"{patient.name} {patient.family}"):
        text = re.sub(rf"(?i)\b{re.escape(word)}\b", "(name)", text)
    return text


def _contaminated(patients: Iterable[Patient]) -> list[str]:
    return sorted(patient.tag for patient in patients if "decon" in patient.flags)


def _age_group(patient: Patient) -> str:
    return "child" if patient.child else "" if patient.age is None else "adult"
