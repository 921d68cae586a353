"""The triage and treatment units' sheets."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import COLORS, Category, Patient
from mcitui.rules.audit import tally_at
from mcitui.rules.secondary_triage import secondary_category
from mcitui.worksheets import agency
from mcitui.worksheets.activity.retriage import retriages
from mcitui.worksheets.activity.slips import first_category
from mcitui.worksheets.cells import Cells, dated_cell, distinct_cell, trimmed
from mcitui.worksheets.closeout import whereabouts
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.printed.command import benchmark_times
from mcitui.worksheets.sheet import Block, Column, Prose, Row, Sheet, Table
from mcitui.worksheets.treatment_areas import areas_reported, head_counts, manager_and_needs

_COUNTS_A_ROW = 4
_BLANK_ROWS = 6  # for each area, before there are any patients


def triage(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """Each color's patients, as first triaged and at the end."""
    if brief and not (incident.injured and agency.form_for(incident.plan, "triage")):
        return None
    first = [first_category(incident, patient) for patient in incident.injured]
    second = [*filter(None, map(secondary_category, incident.injured))]
    rows = []
    for area in _areas(incident, *first):
        tags = [patient.tag for patient in incident.injured if patient.category is area]
        figures = (first.count(area), second.count(area), len(tags))
        counts = [str(figure) if first else "" for figure in figures]
        rows.append(Row(area, [distinct_cell(incident.plan, area), *counts, ", ".join(tags)]))
    total = str(len(first) or "")
    columns = [
        Column("Category"),
        Column("Primary triage", number=True),
        Column("Secondary triage", number=True),
        Column("Final count", number=True),
        Column("Tags", wraps=True),
    ]
    rows.append(Row("total", ["Total", total, total and str(len(second)), total, ""], "total"))
    blocks: list[Block] = [
        Table("", columns, rows, to_write_in=not first),
        benchmark_times(incident),
    ]
    return agency.worksheet(incident, "triage", "Triage Unit Worksheet", blocks)


def log(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """A line for each living patient, from the tally to leaving."""
    patients = [patient for patient in incident.injured if patient.category is not Category.BLACK]
    wanted = agency.form_for(incident.plan, "treatment-log") and _had_treatment_unit(incident)
    if brief and not (patients and wanted):
        return None
    columns = [
        *map(Column, ("Tag", "Category", "Age/sex")),
        Column("Complaint", wraps=True),
        Column("Time in"),
        Column("Re-triaged", wraps=True),
        Column("Time out"),
        Column("Outcome", wraps=True),
    ]
    rows = [_log_row(incident, patient) for patient in patients]
    table = Table("", columns, rows, blank_rows=0 if rows else 27)
    return agency.worksheet(incident, "treatment-log", "Treatment Unit Log", [table])


def _log_row(incident: Incident, patient: Patient) -> Row:
    changes = (
        f"{incident.plan.label(old)} until {incident.clock(fact.at)}"
        for old, fact in retriages(incident, patient)
    )
    where = incident.hospital_label(patient.legs[0].hospital) if patient.legs else ""
    cells: Cells = [
        patient.tag,
        distinct_cell(incident.plan, patient.category),
        patient.profile,
        patient.complaint,
        dated_cell(incident, patient.tallied),
        joined(*changes),
        dated_cell(incident, patient.left_scene or patient.settled),
        (where or whereabouts.UNKNOWN) if patient.legs else whereabouts.outcome(patient),
    ]
    return Row(patient.id, cells)


def counts(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """The areas' own head counts, and the morgue."""
    used = areas_reported(incident)
    if brief and not used:
        return None
    areas = _areas(incident, *used)
    differences = list(_differences(incident))
    blocks = [
        _head_counts(incident, areas, brief),
        Prose("", differences) if differences else None,
        None if brief or not incident.patients else _tally(incident, areas),
        None if brief else _morgue(incident),
    ]
    return agency.worksheet(incident, "treatment", "Treatment Count Worksheet", blocks)


def _had_treatment_unit(incident: Incident) -> bool:
    scene = incident.scene
    led = any(fact.event.position == "treatment" for fact in scene.every(ev.PositionAssigned))
    return led or bool(scene.detail("treatment") or scene.head_counts)


def _areas(incident: Incident, *used: Category) -> list[Category]:
    wanted = {*COLORS, Category.BLACK, *used, *(+incident.counts)}
    return whereabouts.categories(dict.fromkeys(wanted, 1))


def _head_counts(incident: Incident, areas: Sequence[Category], brief: bool) -> Table:
    rows = []
    for area in areas:
        manager, needs = manager_and_needs(incident, area)
        facts = head_counts(incident, area)
        texts = [text for f in facts for text in (str(f.event.count), incident.clock(f.at))]
        width = 2 * _COUNTS_A_ROW
        least = 1 if incident.patients else _BLANK_ROWS * width
        for first in range(0, max(len(texts), least), width):
            some = (texts[first:] + [""] * width)[:width]
            names = ("", "") if first else (manager, needs)
            rows.append(Row(area, [distinct_cell(incident.plan, area), names[0], *some, names[1]]))
    columns = [
        Column("Area"),
        Column("Area manager", wraps=True),
        *(Column("Count", number=True), Column("Time")) * _COUNTS_A_ROW,
        Column("Wants/needs", wraps=True),
    ]
    return Table("Head counts", columns, rows, to_write_in=not brief)


def _differences(incident: Incident) -> Iterator[str]:
    for area, fact in incident.scene.head_counts.items():
        counted, tallied = fact.event.count, tally_at(incident, fact)
        if counted not in (tallied, incident.on_scene[area]):
            yield (
                f"At {incident.clock(fact.at)} the {incident.plan.label(area)} area counted "
                f"{plural(counted, 'patient')}, but the tally had {tallied} there."
            )


def _tally(incident: Incident, areas: Sequence[Category]) -> Table:
    gone = [
        patient for patients in whereabouts.by_hospital(incident).values() for patient in patients
    ]
    places = {"Transported": gone, whereabouts.ON_SCENE: []} | whereabouts.not_transported(incident)
    figures = [incident.counts, *map(whereabouts.colors, places.values())]
    rows = [
        Row(area, [distinct_cell(incident.plan, area), *(str(f[area]) for f in figures)])
        for area in areas
    ]
    rows.append(Row("total", ["Total", *(str(f.total()) for f in figures)], "total"))
    columns = [Column("Category"), *(Column(h, number=True) for h in ("Tallied", *places))]
    return Table(patient_totals(incident), columns, rows)


def _morgue(incident: Incident) -> Table | None:
    rows = []
    for patient in incident.patients:
        if patient.category is Category.BLACK:
            place = incident.hospital_label(patient.destination) if patient.legs else patient.morgue
            unplaced = "accounted for" if patient.settled else "not accounted for"
            since = dated_cell(incident, patient.settled)
            cells: Cells = [patient.tag, patient.profile, since, place or unplaced]
            rows.append(Row(patient.id, [*cells, patient.complaint]))
    columns = [*map(Column, ("Tag", "Age/sex", "Since")), Column("Where", wraps=True)]
    table = Table("Deceased", [*columns, Column("Injuries", wraps=True)], rows)
    return trimmed(table, "Injuries") if rows else None
