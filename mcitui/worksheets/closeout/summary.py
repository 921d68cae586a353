"""The after-action summary: the response in figures, worked out from the record."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from msgspec.structs import replace

from mcitui.common.text import duration, joined, listed, minutes
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import BY_ACUITY, COLORS, Category, Patient
from mcitui.rules.beds import BedCapacity, is_trauma_center, room
from mcitui.rules.benchmarks import benchmarks
from mcitui.worksheets.activity.event_text import quantity
from mcitui.worksheets.activity.retriage import retriages
from mcitui.worksheets.activity.slips import corrected_timeline
from mcitui.worksheets.cells import Cells, dated_cell, distinct_cell
from mcitui.worksheets.closeout import charts
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.sheet import Block, Cell, Column, Field, Fields, Row, Sheet, Table

TITLE = "After-Action Summary"

_MOST_IN_PACKET = 12  # rows of departures from the plan


def sheet(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """Each patient counts under their last category. The packet's copy does not repeat its
    other sheets' hospital loads and requests."""
    patients = incident.injured
    if brief and not patients:
        return None
    off_plan = _off_plan(incident)
    figures = [*_reds(incident, patients), *_course(incident, patients)]
    figures.append(Field(off_plan.title, str(len(off_plan.rows))))
    blocks: list[Block] = [
        Fields(patient_totals(incident), figures),
        _scene_times(incident, patients),
        charts.on_scene(incident, patients, now),
    ]
    if not brief:
        blocks += [charts.load_by_hospital(incident), _loads(incident), _requests(incident)]
    elif len(off_plan.rows) > _MOST_IN_PACKET:
        title = f"{off_plan.title}: the first {_MOST_IN_PACKET}. The ICS 214 has them all"
        off_plan = replace(off_plan, title=title, rows=off_plan.rows[:_MOST_IN_PACKET])
    blocks += [off_plan] if off_plan.rows else []
    return Sheet("summary", TITLE, blocks, shares_page=True)


def _since_start(incident: Incident, moment: datetime | None) -> str:
    if moment is None:
        return "none"
    span = moment - incident.started
    when = f"{duration(-span)} before the start" if minutes(-span) else f"{duration(span)} in"
    return f"{incident.clock(moment)}, {when}"


def _reds(incident: Incident, patients: Sequence[Patient]) -> Iterator[Field]:
    reds = [patient for patient in patients if patient.category is Category.RED]
    rides = [red.legs[0] for red in reds if red.legs]
    times = [ride.left for ride in rides if ride.left]
    waiting = sum(red.waiting for red in reds)
    last = _since_start(incident, max(times, default=None))
    yield Field("First red transport", _since_start(incident, min(times, default=None)))
    yield Field("Last red transport", f"{last}; {waiting} still waiting" if waiting else last)
    centers = {
        c for c, to in incident.hospitals.items() if is_trauma_center(incident.plan, to.hospital)
    }
    there = sum(ride.hospital in centers for ride in rides)
    share = f"{there} of {len(rides)} ({there / len(rides):.0%})" if rides else "no red has left"
    yield Field("Reds to trauma centers", share if centers else "no trauma center is known")


def _course(incident: Incident, patients: Sequence[Patient]) -> Iterator[Field]:
    cleared = benchmarks(incident)["cleared"]
    yield Field("Patients cleared", _since_start(incident, cleared) if cleared else "not yet")
    found = (pair for patient in patients for pair in retriages(incident, patient))
    changes = Counter(_change(old, new.event.category) for old, new in found)
    for direction in ("up", "down", "to dead or expectant"):
        yield Field(f"Re-triaged {direction}", str(changes[direction]))


def _change(old: Category, new: Category) -> str:
    if new not in COLORS:
        return "to dead or expectant"
    return "down" if old in COLORS and new.rank > old.rank else "up"


def _scene_times(incident: Incident, patients: Sequence[Patient]) -> Table:
    rows = []
    for category in BY_ACUITY:
        group = [patient for patient in patients if patient.category is category]
        # Someone first recorded as they left, or afterwards, waited for a time that nobody knows.
        stays = (patient.left_scene - patient.tallied for patient in group if patient.left_scene)
        spans = sorted(stay for stay in stays if stay > timedelta())
        figures = ["", ""]
        if spans:
            median = (spans[len(spans) // 2] + spans[(len(spans) - 1) // 2]) / 2
            figures = [_in_minutes(median), _in_minutes(spans[-1])]
        if group:
            label = distinct_cell(incident.plan, category)
            counts = (len(group), sum(bool(patient.legs) for patient in group), len(spans))
            rows.append(Row(category, [label, *map(str, counts), *figures]))
    headings = ("Patients", "Transported", "With times", "Median (min)", "Longest (min)")
    columns = [Column("Category"), *(Column(heading, number=True) for heading in headings)]
    return Table("Scene time, from tally to leaving", columns, rows)


def _in_minutes(span: timedelta) -> str:
    return f"{max(0, span / timedelta(minutes=1)):.1f}".removesuffix(".0")


def _loads(incident: Incident) -> Table:
    rows = []
    for code, destination in incident.hospitals.items():
        rooms = [room(incident, destination, color) for color in COLORS]
        sent, walked_in = incident.census[code].sent.total(), destination.self_presented
        if sent or walked_in or any(capacity.beds is not None for capacity in rooms):
            polled = dated_cell(incident, destination.poll.at if destination.poll else None)
            cells: Cells = [destination.hospital.label, str(sent), str(walked_in)]
            rows.append(Row(code, [*cells, polled, *map(_load, rooms)]))
    columns = [Column("Hospital", wraps=True), Column("Sent", number=True)]
    columns += [Column("Came on their own", number=True), Column("Last poll")]
    columns += [Column(incident.plan.label(color), category=color) for color in COLORS]
    return Table("Load against stated beds, since each hospital's last poll", columns, rows)


def _load(beds: BedCapacity) -> Cell:
    if not isinstance(beds.beds, int):
        return Cell(f"{beds.taken} of {'any' if beds.beds else '?'}")
    over = " (over)" if beds.taken > beds.beds else ""
    return Cell(f"{beds.taken} of {beds.beds}{over}")


def _requests(incident: Incident) -> Table:
    rows = []
    for request in incident.requests:
        waits = [_in_minutes(arrival - request.at) for arrival in sorted(request.arrivals)] or [""]
        asked = quantity(request.count, request.what)
        what = joined(asked, "canceled" if request.cancelled else "")
        cells = (dated_cell(incident, request.at), what, str(request.filled), waits[0], waits[-1])
        rows.append(Row(request.id, cells))
    figures = (Column(heading, number=True) for heading in ("Came", "First (min)", "Last (min)"))
    columns = [Column("Asked"), Column("For", wraps=True), *figures]
    return Table("Request to arrival", columns, rows)


def _off_plan(incident: Incident) -> Table:
    """As judged when each load left."""
    loads: dict[tuple[str, str], tuple[Fact[ev.Departed], list[str]]] = {}
    departures: dict[str, Fact[ev.Departed]] = {}
    for fact in corrected_timeline(incident):
        event = fact.event
        if isinstance(event, ev.Departed | ev.Routed) and (
            who := incident.patient_of(event.patient)
        ):
            if isinstance(event, ev.Departed):
                departures[who.id] = fact
            if who.legs and (departure := departures.get(who.id)):
                for breach in dict.fromkeys(event.breaches):
                    key = (departure.event.trip, breach)
                    loads.setdefault(key, (departure, []))[1].append(who.tag)
    rows = []
    for (trip, breach), (departure, tags) in loads.items():
        left = dated_cell(incident, departure.at if departure.event.time_known else None)
        unit = incident.unit_label(departure.event.unit)
        rows.append(Row(f"{trip} {breach}", [left, unit, listed(tags), breach]))
    columns = [
        Column("Departed"),
        Column("Unit"),
        Column("Tags", wraps=True),
        Column("How", wraps=True),
    ]
    return Table("Departures from the plan", columns, rows)
