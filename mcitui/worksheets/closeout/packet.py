"""The packet that is printed at demobilization."""

from datetime import datetime

from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.worksheets.loader import build_forms
from mcitui.worksheets.operations import checklists, command, directory
from mcitui.worksheets.sheet import Form, Prose, Sheet, Table

PACKET = (
    *("demob", "tracking", "ics214", "after-action", "summary"),
    *("routing", "command", "treatment", "resources", "staging", "checklists"),
)


def forms(incident: Incident, now: datetime, position: str, period: int | None) -> list[Form]:
    """What happened, without the plan's phone directory or the checklists that nobody used."""
    used = {"transport", *(fact.event.position for fact in incident.scene.every(ev.DutyTicked))}
    phones = {block.title for block in directory.sheet(incident, now).blocks}
    whole = command.sheet(incident, now)
    abridged = {
        "command": replace(whole, blocks=[b for b in whole.blocks if b.title not in phones]),
        "checklists": _jobs(incident, now, used),
    }
    options = {"position": position, "period": period}
    packet: list[Form] = []
    for name in PACKET:
        packet += (
            [abridged[name]] if name in abridged else build_forms(name, incident, now, options)
        )
    return packet


def position_checklists(incident: Incident, now: datetime, position: str) -> Sheet:
    return _jobs(incident, now, {position}) if position else checklists.sheet(incident, now)


def _jobs(incident: Incident, now: datetime, positions: set[str]) -> Sheet:
    """These positions' checklists, run together. A row's key is `kind:position:number`."""
    sheet = checklists.sheet(incident, now)
    tables = (block for block in sheet.blocks if isinstance(block, Table) and block.rows)
    kept = [table for table in tables if table.rows[0].key.split(":")[1] in positions]
    blocks = [replace(table, new_page=False) for table in kept]
    return replace(sheet, blocks=blocks or [Prose("", ["The plan lists no duties for this."])])
