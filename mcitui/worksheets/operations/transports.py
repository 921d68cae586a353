"""The routing worksheet's tables of those who have left: by wave, en route, and transferred."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import COLORS, Category, Leg, Patient, Status
from mcitui.rules.radio import by_color
from mcitui.worksheets.cells import (
    Cells,
    Rows,
    color_column,
    dated_cell,
    transfer_cells,
    trimmed,
)
from mcitui.worksheets.formatting import hospital_name, line
from mcitui.worksheets.operations.hospitals import count_cells
from mcitui.worksheets.sheet import Column, Row, Table, Tone

_TAGS_A_LINE = 50  # well inside the limit on a line; the row stays until the rest are confirmed


def waves(incident: Incident, gone: Sequence[Patient]) -> Table | None:
    """By each patient's first hospital, which a later transfer does not change."""
    scene = incident.scene
    if scene.wave == 1 and not incident.plan.routing.farthest_after_first_wave:
        return None
    sent: dict[int, dict[str, Counter[Category]]] = defaultdict(lambda: defaultdict(Counter))
    for patient in gone:
        if not patient.uninjured:
            leg = patient.legs[0]
            sent[scene.wave_at(leg.order)][leg.hospital or ""][patient.category] += 1
    begun = scene.last_by(ev.WaveBegun, lambda event: event.wave)
    places = {code: place for place, code in enumerate(incident.hospitals)}
    rows = []
    for wave in sorted({*sent, *begun}):
        for code in sorted(sent[wave], key=lambda code: places.get(code, len(places))):
            name = hospital_name(incident, code) or "Not known"
            rows.append(
                Row(f"wave:{wave}:{code}", [str(wave), name, *count_cells(sent[wave][code])])
            )
        fact = begun.get(wave)
        title = f"Total, from {incident.clock(fact.at)}" if fact else "Total"
        cells = [str(wave), title, *count_cells(sum(sent[wave].values(), Counter()))]
        edit = line("/undo", fact.entry.id) if fact else ""
        rows.append(Row(f"wave:{wave}", cells, "total", edit=edit))
    columns = [
        Column("Wave"),
        Column("Hospital"),
        *(color_column(incident.plan, color) for color in COLORS),
        Column("Other", number=True),
        Column("All", number=True),
    ]
    empty = "Nobody has left in wave 1. To begin the next: /wave"
    return trimmed(Table("By wave", columns, rows, empty), "Other")


def en_route(incident: Incident, gone: Sequence[Patient], now: datetime) -> Table | None:
    """A row for each load whose arrival is not confirmed, the latest first."""
    aboard: dict[tuple[str | None, str, str | None], list[Patient]] = defaultdict(list)
    for patient in gone:
        if patient.status is Status.EN_ROUTE:
            leg = patient.legs[-1]
            aboard[leg.unit, leg.trip, leg.hospital].append(patient)

    def row(load: list[Patient]) -> Row:
        first, leg = load[0], load[0].legs[-1]
        due = leg.due
        cells: Cells = [
            incident.unit_label(leg.unit) or "?",
            hospital_name(incident, leg.hospital) or "?",
            dated_cell(incident, leg.left),
            dated_cell(incident, due),
            by_color(incident.plan, Counter(patient.category for patient in load)),
            ", ".join(patient.tag for patient in load),
        ]
        tone: Tone = "attention" if leg.hospital is None or (due and due < now) else "plain"
        arrived = _arrived_line(incident, load)
        return Row(f"load:{first.id}", cells, tone, arrived, line("/edit", first.tag), first.tag)

    columns = [
        *map(Column, ("Unit", "To", "Departed", "ETA")),
        Column("Patients", wraps=True),
        Column("Tags", wraps=True),
    ]
    latest = sorted(aboard.values(), key=lambda load: load[0].legs[-1].order, reverse=True)
    return Table("Inbound to hospitals", columns, Rows(latest, row)) if latest else None


def _arrived_line(incident: Incident, load: Sequence[Patient]) -> str:
    """By the unit, unless that would also confirm someone who is bound elsewhere."""
    unit = incident.units.get(load[0].unit or "")
    if unit and not incident.find(unit.name):
        aboard = {key for trip in unit.trips for key in trip.aboard}
        if unit.load and aboard == {patient.id for patient in load}:
            return line("/arrived", unit.name)
    return "/arrived " + ",".join(patient.tag for patient in load[:_TAGS_A_LINE])


def transfers(incident: Incident, gone: Sequence[Patient]) -> Table | None:
    def row(transfer: tuple[Patient, int, Leg, Leg]) -> Row:
        patient, number, before, leg = transfer
        cells = transfer_cells(incident, patient, before, leg, unknown="?")
        edit = line("/edit", patient.tag)
        return Row(f"transfer:{patient.id}:{number}", cells, edit=edit, patient=patient.tag)

    made = [
        (patient, number, before, leg)
        for patient in gone
        if len(patient.legs) > 1
        for number, (before, leg) in enumerate(pairwise(patient.legs))
    ]
    made.sort(key=lambda transfer: transfer[-1].order)
    columns = [
        Column("Tag"),
        Column("Category"),
        Column("From", wraps=True),
        Column("To", wraps=True),
        *map(Column, ("Unit", "Departed", "Arrived")),
    ]
    return Table("Transfers between hospitals", columns, Rows(made, row)) if made else None
