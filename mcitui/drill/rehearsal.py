"""`mcitui plan try`: a simulated incident that takes every suggestion, and what came of it."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from mcitui.common.text import joined, listed, minutes, plural
from mcitui.drill.scenario import DrillScenario
from mcitui.drill.simulator import INVENTED, Simulator, minutes_to_clear
from mcitui.incident import events as ev
from mcitui.model import COLORS, Category, Patient
from mcitui.plans.describe import route_line
from mcitui.plans.schema import Plan, Route
from mcitui.rules.alarms import assess
from mcitui.rules.beds import is_among
from mcitui.rules.eligibility import unfit
from mcitui.rules.loads import Proposal, queue, unit_needed
from mcitui.worksheets.formatting import resource
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Prose, Row, Sheet, Table

# Fixed, so that one seed always gives the same output.
_STARTED = datetime.fromisoformat("2026-06-06T14:00-05:00")


class Shortage(Struct):
    """A stretch of minutes in which the most urgent patient had no fitting hospital or unit."""

    first: int
    last: int
    problem: str
    tags: list[str]


class Rehearsal:
    def __init__(self, plan: Plan, patients: int, seed: int) -> None:
        self.scenario = DrillScenario(plan, patients, seed)
        name = f"Simulated {self.scenario.incident_kind.name.lower()}"
        self.simulator = Simulator(self.scenario, _STARTED, name)
        self.incident = self.simulator.truth
        self.routes_used: set[Route] = set()
        self.no_hospital: list[Shortage] = []
        self.no_unit: list[Shortage] = []
        self.second_choices: dict[str, list[str]] = {}  # tags, by where they went and why
        self._unit_was_short = False
        self.simulator.on_proposal = self._note
        self.simulator.run()

    def sheet(self) -> Sheet:
        blocks: list[Block] = [
            Fields("", list(self._summary())),
            self._clearing_table(),
            self._hospital_table(),
            Prose("Alarms", list(self._alarms())),
            Prose("Sent past the route's first choice", list(self._detours()) or ["Nobody."]),
            _shortage_table("When no hospital fit", self.no_hospital),
            _shortage_table("When no unit fit", self.no_unit),
            Prose("Suggestions that broke the plan", list(self._breaches()) or ["None."]),
            Prose("Rules that never applied", list(self._unused()) or ["None."]),
        ]
        return Sheet("rehearsal", "Plan rehearsal", blocks)

    def caveat(self) -> str:
        stand_ins = "The plan lists no hospitals, so four stand-ins are used."
        return joined(INVENTED, self.scenario.stand_ins and stand_ins, by=" ")

    def _note(self, load: Proposal) -> None:
        first, minute = queue(self.incident)[0], int(self.simulator.minute)
        needs = unit_needed(self.incident, first)
        if needs:
            problem = f"a {first.category} {needs.partition(',')[0]}"  # drop "only BLS staged"
            _extend(self.no_unit, minute, problem, [first], self._unit_was_short)
        self._unit_was_short = bool(needs)
        if load.unit is None:
            return
        if load.route:
            self.routes_used.add(load.route)
        if load.suggestion is None or load.suggestion.rule == "overload":
            where = self.incident.hospital_label(load.hospital)
            problem = f"{load.warning}; sent to {where}" if where else "no hospital to suggest"
            _extend(self.no_hospital, minute, problem, list(load.patients), continues=False)
        elif load.route and load.suggestion.tier:
            where = self.incident.hospital_label(load.hospital)
            detour = joined(f"To {where}", self._obstacles(load, load.route), by=": ")
            self.second_choices.setdefault(detour, []).extend(p.tag for p in load.patients)

    def _obstacles(self, load: Proposal, route: Route) -> str:
        """Why the route's first choices could not take this load."""
        by_air = self.incident.units[load.unit or ""].kind == "air"
        reasons = (
            f"{place.hospital.label} {unfit(place, load.patients, by_air) or 'has no known room'}"
            for place in self.incident.hospitals.values()
            if is_among(self.incident.plan, place.hospital, route.to)
        )
        return listed(reasons, 3)

    def _detours(self) -> Iterator[str]:
        return (f"{detour} ({listed(tags, 4)})" for detour, tags in self.second_choices.items())

    def _summary(self) -> Iterator[Field]:
        incident, scenario = self.incident, self.scenario
        counts = joined(*(f"{incident.counts[c]} {c}" for c in Category if incident.counts[c]))
        yield Field("Incident", f"{scenario.incident_kind.nature} (seed {scenario.seed})")
        yield Field("Patients", f"{scenario.patients}: {counts}; sized up as {scenario.estimate}")
        kinds = Counter(unit.kind for unit in incident.units_in_order)
        trips = sum(len(unit.trips) for unit in incident.units.values())
        units = joined(*(f"{count} {resource(str(kind))}" for kind, count in kinds.items()))
        yield Field("Units", f"{units}; {plural(trips, 'trip')}")
        by_car = sum(patient.unit == "POV" for patient in incident.patients)
        refused = sum(patient.release == "ama" for patient in incident.patients)
        yield Field("Not sent", f"{by_car} left by private car, {refused} refused")
        yield Field("Note", self.caveat())

    def _clearing_table(self) -> Table:
        rows = []
        for color in COLORS:
            patients = [patient for patient in self.incident.patients if patient.category is color]
            waits = [minutes(p.left_scene - p.assessed) for p in patients if p.left_scene]
            cleared = minutes_to_clear(self.incident, patients)
            stuck = self.incident.on_scene[color]
            when = f"never: {stuck} on scene" if stuck else f"minute {cleared}" if cleared else "-"
            longest = f"{max(waits)} min" if waits else "-"
            cells = [self.incident.plan.label(color), str(len(patients)), when, longest]
            rows.append(Row(color, cells))
        columns = [Column("Color"), Column("Patients", number=True), Column("Last one left")]
        return Table("Time to clear", [*columns, Column("Longest wait", number=True)], rows)

    def _hospital_table(self) -> Table:
        rows = []
        for hospital in self.scenario.hospitals:
            census = self.incident.census[hospital.code]
            if census.sent.total():
                travel = self.scenario.travel_minutes[hospital.code]
                numbers = (*(census.sent[color] for color in COLORS), census.sent.total())
                drive = f"{travel} min" if hospital.minutes else f"{travel} min invented"
                cells = [hospital.label, *map(str, numbers), str(census.children), drive]
                rows.append(Row(hospital.code, cells))
        headings = ("Red", "Yellow", "Green", "All", "Children", "Travel")
        numbered = (Column(heading, number=True) for heading in headings)
        columns = [Column("Hospital"), *numbered]
        return Table("Load on each hospital", columns, rows)

    def _alarms(self) -> Iterator[str]:
        started, alarm = self.incident.header.started, assess(self.incident)
        for declared in self.incident.scene.every(ev.MciStatusSet):
            yield f"Minute {minutes(declared.at - started)}: MCI declared"
        for raised in self.incident.scene.every(ev.AlarmSet):
            yield f"Minute {minutes(raised.at - started)}: {raised.event.level}"
        if alarm.ambulances is None:
            yield "The plan sets no number of ambulances, so the simulation chose one."
        else:
            yield f"The plan calls for {plural(alarm.ambulances, 'ambulance')} at this size."

    def _breaches(self) -> Iterator[str]:
        """Leaving out the overloads, which have a table of their own."""
        overloaded = {tag for shortage in self.no_hospital for tag in shortage.tags}
        tags_by_breach: dict[str, list[str]] = {}
        for patient in self.incident.patients:
            if patient.leg and patient.unit != "POV" and patient.tag not in overloaded:
                for breach in patient.leg.breaches:
                    tags_by_breach.setdefault(breach, []).append(patient.tag)
        return (f"{breach} ({listed(tags, 4)})" for breach, tags in tags_by_breach.items())

    def _unused(self) -> Iterator[str]:
        plan, census = self.incident.plan, self.incident.census
        for route in plan.routes:
            if route not in self.routes_used:
                yield f"Route: {route_line(route)}"
        level = assess(self.incident).level
        if higher := plan.levels[plan.levels.index(level) + 1 if level else 0 :]:
            yield f"Alarm levels not reached: {joined(*(level.name for level in higher))}"
        if idle := [h.label for h in self.scenario.hospitals if not census[h.code].sent.total()]:
            yield f"Hospitals sent nobody: {joined(*idle)}"


def _extend(
    shortages: list[Shortage], minute: int, problem: str, patients: list[Patient], continues: bool
) -> None:
    if not (continues and shortages[-1].problem == problem):
        shortages.append(Shortage(minute, minute, problem, []))
    latest = shortages[-1]
    latest.last = minute
    latest.tags += [patient.tag for patient in patients if patient.tag not in latest.tags]


def _shortage_table(title: str, shortages: list[Shortage]) -> Table | Prose:
    if not shortages:
        return Prose(title, ["Never."])
    rows = [
        Row(
            str(place),
            [
                joined(str(short.first), short.last > short.first and short.last, by="-"),
                listed(short.tags, 3),
                short.problem,
            ],
        )
        for place, short in enumerate(shortages)
    ]
    return Table(title, [Column("Minute"), Column("Tags"), Column("Problem", wraps=True)], rows)
