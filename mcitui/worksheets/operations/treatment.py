"""The treatment count: each area's own head count beside the tally, and the morgue."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import COLORS, COUNTED, Category, Patient, Status
from mcitui.plans.schema import Position
from mcitui.rules.alarms import job_aids
from mcitui.rules.audit import tally_at
from mcitui.rules.secondary_triage import secondary_category, secondary_method, secondary_triage_due
from mcitui.rules.timers import reassessments_due
from mcitui.worksheets.cells import Cells, Rows, category_cell, dated_cell, distinct_cell
from mcitui.worksheets.formatting import line, span
from mcitui.worksheets.operations.organization import assign_line
from mcitui.worksheets.sheet import Column, Field, Fields, Row, Sheet, Table, Tone
from mcitui.worksheets.treatment_areas import areas_reported, head_counts, manager_and_needs

_LEADER = "treatment"  # the key of the position


def sheet(incident: Incident, now: datetime) -> Sheet:
    dead = [patient for patient in incident.patients if patient.category is Category.BLACK]
    used = areas_reported(incident)
    gray = [Category.GRAY] if incident.counts[Category.GRAY] or Category.GRAY in used else []
    areas = [*COLORS, *gray, Category.BLACK]
    blocks: list[Table | Fields | None] = [
        _counts(incident, areas, dead),
        *(_job_aid(position) for position in job_aids(incident)),
        *(_secondary_triage(incident) if incident.plan.secondary_triage else ()),
        _managers(incident, areas),
        _reassessments(incident, incident.scene.until(now))
        if incident.plan.timers.reassess
        else None,
        _morgue(incident, dead),
        _leader(incident),
    ]
    return Sheet("treatment", "Treatment Count Worksheet", [*filter(None, blocks)])


def _counts(incident: Incident, areas: Sequence[Category], dead: Sequence[Patient]) -> Table:
    here = incident.on_scene.copy()
    here[Category.BLACK] += sum(p.status is Status.MORGUE and not p.legs for p in dead)
    untriaged = [Category.UNTRIAGED] if incident.counts[Category.UNTRIAGED] else []
    rows = []
    for area in (*areas, *untriaged):
        counts = head_counts(incident, area)
        last = counts[-1] if counts else None
        difference = _difference(incident, last, here[area]) if last else ""
        agrees = "" if not last else "agrees" if last.event.count == here[area] else "agreed then"
        cells: Cells = [
            distinct_cell(incident.plan, area),
            str(incident.counts[area]),
            str(here[area]),
            str(last.event.count) if last else "",
            dated_cell(incident, last.at if last else None),
            difference or agrees,
            joined(*(f"{fact.event.count} at {incident.clock(fact.at)}" for fact in counts[:-1])),
        ]
        edit = line("/count", area, last and last.event.count) if area in areas else ""
        rows.append(Row(f"count:{area}", cells, "attention" if difference else "plain", edit=edit))
    sums = ["Total", str(incident.counts.total()), str(here.total()), "", "", "", ""]
    columns = [
        Column("Area"),
        Column("Tallied", number=True),
        Column("Still here", number=True),
        Column("Head count", number=True),
        Column("At"),
        Column("Against the tally", wraps=True),
        Column("Earlier counts", wraps=True, optional=True),
    ]
    return Table("Counts", columns, [*rows, Row("count:total", sums, "total")])


def _difference(incident: Incident, count: Fact[ev.HeadsCounted], here: int) -> str:
    """Against the tally as it was then: those who have left since are not missing."""
    counted = count.event.count
    if counted == here or counted == (tallied := tally_at(incident, count)):
        return ""
    if counted > tallied:
        return f"{counted - tallied} NOT TALLIED"
    return f"{tallied - counted} NOT FOUND"


def _job_aid(position: Position) -> Table:
    rows = [Row(f"aid:{position.key}:{n}", [duty]) for n, duty in enumerate(position.duties, 1)]
    return Table(f"Job aid: {position.title}", [Column("Step", wraps=True)], rows)


def _secondary_triage(incident: Incident) -> tuple[Table, Table]:
    """The two counts that Triage reports, and who still needs the second."""
    triaged = [patient for patient in incident.injured if patient.assessments]
    primary = Counter(patient.assessments[0].category for patient in triaged)
    secondary = Counter(map(secondary_category, triaged))
    counts = [
        Row(f"triage:{c}", [distinct_cell(incident.plan, c), str(primary[c]), str(secondary[c])])
        for c in COUNTED
        if c in COLORS or primary[c] or secondary[c]
    ]
    headings = [
        Column("Category"),
        Column("Primary", number=True),
        Column("Secondary", number=True),
    ]

    def row(patient: Patient) -> Row:
        category = category_cell(incident.plan, patient.category)
        cells: Cells = [patient.tag, category, patient.profile, patient.complaint]
        ask = line("/triage", patient.tag, secondary_method(incident, patient))
        return Row(f"secondary:{patient.id}", cells, edit=ask, patient=patient.tag)

    due = secondary_triage_due(incident)
    columns = [*map(Column, ("Tag", "Category", "Age/sex")), Column("Complaint", wraps=True)]
    empty = "None is due. Record one: /triage 4869 sort"
    return (
        Table("Primary and secondary triage", headings, counts),
        Table(f"Secondary triage due: {len(due)}", columns, Rows(due, row), empty),
    )


def _managers(incident: Incident, areas: Sequence[Category]) -> Table:
    rows = []
    for area in areas:
        manager, needs = manager_and_needs(incident, area)
        cells: Cells = [distinct_cell(incident.plan, area), manager, needs]
        edit = line("/area", area, manager=manager, needs=needs)
        rows.append(Row(f"area:{area}", cells, edit=edit))
    columns = [Column("Area"), Column("Manager", wraps=True), Column("Wants and needs", wraps=True)]
    return Table("Area managers", columns, rows)


def _leader(incident: Incident) -> Fields | None:
    if all(position.key != _LEADER for position in incident.plan.positions):
        return None
    holder = incident.scene.holders.get(_LEADER)
    name = joined(holder.event.name, holder.event.agency) if holder else ""
    title = incident.plan.title_of(_LEADER)
    return Fields("Kept by", [Field(title, name, assign_line(_LEADER, holder))])


def _reassessments(incident: Incident, now: datetime) -> Table:
    def row(patient: Patient) -> Row:
        cells: Cells = [
            patient.tag,
            category_cell(incident.plan, patient.category),
            patient.profile,
            dated_cell(incident, patient.assessed),
            span(now - patient.assessed),
            patient.complaint,
        ]
        unchanged, edit = f"{patient.tag} {patient.category}", line("/edit", patient.tag)
        return Row(f"reassess:{patient.id}", cells, do=unchanged, edit=edit, patient=patient.tag)

    columns = [
        *map(Column, ("Tag", "Category", "Age/sex", "Last seen")),
        Column("Ago", number=True),
        Column("Complaint", wraps=True),
    ]
    return Table(
        f"Reassessments due (every {incident.plan.timers.reassess} min)",
        columns,
        Rows(reassessments_due(incident, now), row),
        "None is due. Record one with the tag and its color: 4869 y",
    )


def _morgue(incident: Incident, dead: Sequence[Patient]) -> Table:
    def row(patient: Patient) -> Row:
        lying = patient.status is Status.ON_SCENE
        place = "NOT ACCOUNTED FOR" if lying else patient.status.words
        if patient.status is Status.MORGUE:
            place = patient.morgue or "accounted for"
        cells: Cells = [
            patient.tag,
            patient.profile,
            dated_cell(incident, patient.settled),
            place,
            patient.complaint,
        ]
        tone: Tone = "attention" if lying else "plain"
        edit = line("/morgue", patient.tag, patient.morgue)
        return Row(f"morgue:{patient.id}", cells, tone, edit if lying else "", edit, patient.tag)

    columns = [
        *map(Column, ("Tag", "Age/sex", "Since")),
        Column("Where", wraps=True),
        Column("Injuries", wraps=True),
    ]
    empty = "No dead. To account for one: /morgue 4869 north shoulder"
    return Table("Morgue", columns, Rows(dead, row), empty)
