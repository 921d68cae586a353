"""Every sheet that can be exported or printed, by name, and what goes in the packet."""

from collections.abc import Callable, Sequence
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from mcitui import events as ev
from mcitui.incident import Incident
from mcitui.model import Patient
from mcitui.worksheets import (
    after_action,
    blanks,
    briefing,
    checklists,
    command,
    demob,
    directory,
    ics214,
    key_card,
    manifests,
    nemsis,
    radio,
    resources,
    routing,
    staging,
    summary,
    tracking,
    transfer,
    treatment,
)
from mcitui.worksheets.sheet import ICS_214, Form, Prose, Sheet, Table


class Wanted(Struct, frozen=True):
    """The incident at a moment, and the part of it that the user asked for."""

    incident: Incident
    now: datetime
    position: str = ""  # a key of the plan's
    period: int | None = None
    hospital: str = ""  # a code
    patient: Patient | None = None


class Listing(Struct, frozen=True):
    title: str
    forms: Callable[[Wanted], Sequence[Form]]
    options: tuple[str, ...] = ()  # those of the export's that narrow it
    apart: bool = False  # each form is for different eyes, so each gets a file


def _single(title: str, build: Callable[[Incident, datetime], Sheet]) -> Listing:
    return Listing(title, lambda wanted: [build(wanted.incident, wanted.now)])


def _packet(wanted: Wanted) -> list[Form]:
    """What happened, without the plan's phone directory or the checklists that nobody used."""
    incident, now = wanted.incident, wanted.now
    used = {"transport", *(fact.event.position for fact in incident.scene.every(ev.DutyTicked))}
    phones = {block.title for block in directory.sheet(incident, now).blocks}
    whole = command.sheet(incident, now)
    abridged = {
        "command": replace(whole, blocks=[b for b in whole.blocks if b.title not in phones]),
        "checklists": _jobs(wanted, used),
    }
    forms: list[Form] = []
    for name in PACKET:
        forms += [abridged[name]] if name in abridged else SHEETS[name].forms(wanted)
    return forms


def _checklists(wanted: Wanted) -> list[Form]:
    if wanted.position:
        return [_jobs(wanted, {wanted.position})]
    return [checklists.sheet(wanted.incident, wanted.now)]


def _jobs(wanted: Wanted, positions: set[str]) -> Sheet:
    """These positions' checklists, run together. A row's key is `kind:position:number`."""
    sheet = checklists.sheet(wanted.incident, wanted.now)
    tables = (block for block in sheet.blocks if isinstance(block, Table) and block.rows)
    kept = [each for each in tables if each.rows[0].key.split(":")[1] in positions]
    blocks = [replace(each, new_page=False) for each in kept]
    return replace(sheet, blocks=blocks or [Prose("", ["The plan lists no duties for this."])])


PACKET = (
    *("demob", "tracking", "ics214", "after-action", "summary"),
    *("routing", "command", "treatment", "resources", "staging", "checklists"),
)

SHEETS = {
    "packet": Listing("Incident Packet", _packet, ("position", "period")),
    "tracking": _single(tracking.TITLE, tracking.sheet),
    "routing": _single("Patient Routing Worksheet", routing.sheet),
    "command": _single("Command Worksheet", command.sheet),
    "treatment": _single("Treatment Count Worksheet", treatment.sheet),
    "resources": _single("Resource Request Log", resources.sheet),
    "staging": _single("Staging Log", staging.sheet),
    "checklists": Listing("Job Checklists", _checklists, ("position",)),
    "radio": _single("Radio Reports", radio.sheet),
    "ics214": Listing(
        ICS_214,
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
    "keys": Listing(key_card.TITLE, lambda _: [key_card.sheet()]),
}
