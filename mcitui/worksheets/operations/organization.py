"""Who holds each position, who held it before, and who stands at each hospital."""

from collections.abc import Iterator

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.plans.schema import Plan, Position
from mcitui.worksheets.cells import Cells, dated_cell
from mcitui.worksheets.formatting import line
from mcitui.worksheets.sheet import Column, Row, Table

Holder = Fact[ev.PositionAssigned] | None

HOLDER_COLUMNS = (
    Column("Name", wraps=True),
    Column("Since"),
    Column("Agency", wraps=True, optional=True),
)


def holder_cells(incident: Incident, holder: Holder) -> Cells:
    if holder is None:
        return ["", "", ""]
    return [holder.event.name, dated_cell(incident, holder.at), holder.event.agency]


def assign_line(position: str, holder: Holder) -> str:
    if holder is None:
        return line("/assign", position)
    return line("/assign", position, holder.event.name, agency=holder.event.agency)


def tree(incident: Incident) -> Table:
    plan, holders = incident.plan, incident.scene.holders
    depths = dict(_descend(plan, "", 0))
    # A position that the plan lacks, or that hangs from no other, still has its holder shown.
    strays = [key for key in (*(p.key for p in plan.positions), *holders) if key not in depths]
    rows = [
        Row(
            f"position:{key}",
            ["· " * depth + plan.title_of(key), *holder_cells(incident, holders.get(key))],
            "plain" if key in holders else "quiet",
            edit=assign_line(key, holders.get(key)),
        )
        for key, depth in (depths | dict.fromkeys(strays, 0)).items()
    ]
    return Table("Organization", [Column("Position", wraps=True), *HOLDER_COLUMNS], rows)


def reporting_to(plan: Plan, key: str) -> list[Position]:
    return [position for position in plan.positions if position.reports_to == key]


def _descend(plan: Plan, key: str, depth: int) -> Iterator[tuple[str, int]]:
    for position in reporting_to(plan, key):
        yield position.key, depth
        yield from _descend(plan, position.key, depth + 1)


def handovers(incident: Incident) -> Table:
    plan, rows = incident.plan, []
    held: dict[str, str] = {}
    for fact in incident.scene.every(ev.PositionAssigned):
        position, name = fact.event.position, fact.event.name
        before, held[position] = held.get(position), name
        if before and before != name:
            cells: Cells = [
                dated_cell(incident, fact.at),
                plan.title_of(position),
                before,
                name or "(vacant)",
            ]
            edit = line("/undo", fact.entry.id)
            rows.append(Row(f"handover:{fact.entry.id}:{position}", cells, edit=edit))
    columns = [Column("Time"), *(Column(each, wraps=True) for each in ("Position", "From", "To"))]
    example = line("/assign", *(position.key for position in plan.positions[:1]), "J. Ortiz")
    return Table(
        "Transfers of command", columns, rows, f"None. Name the new holder: {example}", blank_rows=1
    )


def liaisons(incident: Incident) -> Table | None:
    if not incident.hospitals:
        return None
    rows = [
        Row(
            f"liaison:{code}",
            [each.hospital.name, each.liaison, each.hospital.phone],
            edit=line("/liaison", code, each.liaison),
        )
        for code, each in incident.hospitals.items()
        if each.liaison
    ]
    columns = [Column("Hospital", wraps=True), Column("Liaison", wraps=True), Column("Phone")]
    example = line("/liaison", next(iter(incident.hospitals)), "K. Berg")
    return Table("Hospital liaisons", columns, rows, f"None. Send one: {example}", blank_rows=1)
