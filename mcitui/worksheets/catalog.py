"""Every sheet that can be exported or printed, by name, and what goes in the packet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

from mcitui.incident import Incident
from mcitui.model import Patient
from mcitui.worksheets import (
    after_action,
    blanks,
    briefing,
    demob,
    ics214,
    manifests,
    nemsis,
    summary,
    tracking,
    transfer,
)
from mcitui.worksheets.sheet import Form, Sheet


@dataclass(frozen=True)
class Wanted:
    """The incident at a moment, and the part of it that the user asked for."""

    incident: Incident
    now: datetime
    position: str = ""
    period: int | None = None
    hospital: str = ""  # a code
    patient: Patient | None = None


@dataclass(frozen=True)
class Listing:
    title: str
    forms: Callable[[Wanted], Sequence[Form]]
    options: tuple[str, ...] = ()  # those of the export's that narrow it
    apart: bool = False  # each form is for different eyes, so each gets a file


def _single(title: str, build: Callable[[Incident, datetime], Sheet]) -> Listing:
    return Listing(title, lambda wanted: [build(wanted.incident, wanted.now)])


def _packet(wanted: Wanted) -> list[Form]:
    return [form for name in PACKET for form in SHEETS[name].forms(wanted)]


PACKET = ("demob", "tracking", "ics214", "after-action", "summary")

SHEETS = {
    "packet": Listing("Incident Packet", _packet, ("position", "period")),
    "tracking": _single(tracking.TITLE, tracking.sheet),
    "ics214": Listing(
        ics214.TITLE,
        lambda w: ics214.logs(w.incident, w.now, w.position, w.period),
        ("position", "period"),
    ),
    "demob": _single(demob.TITLE, demob.form),
    "after-action": _single(after_action.TITLE, after_action.form),
    "summary": _single(summary.TITLE, summary.sheet),
    "manifest": Listing(
        manifests.TITLE,
        lambda w: manifests.sheets(w.incident, w.now, w.hospital),
        ("hospital",),
        apart=True,
    ),
    "transfer": Listing(
        transfer.TRANSFER, lambda w: transfer.sheets(w.incident, w.now, w.patient), ("tag",)
    ),
    "refusal": Listing(
        transfer.REFUSAL,
        lambda w: transfer.sheets(w.incident, w.now, w.patient, refusal=True),
        ("tag",),
    ),
    "briefing": _single(briefing.TITLE, briefing.sheet),
    "nemsis": _single(nemsis.TITLE, nemsis.sheet),
    "blanks": Listing(blanks.TITLE, lambda wanted: blanks.forms(wanted.incident.plan)),
}
