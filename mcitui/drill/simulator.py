"""Plays a scenario as radio calls, and keeps a true record by typing each call's own lines."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import count, groupby
from random import Random

from mcitui.common.errors import InputError, McituiError
from mcitui.common.text import joined, quote
from mcitui.drill import scenario as opening
from mcitui.drill.facts import Item, Order
from mcitui.drill.radio import Call, Radio, order_item
from mcitui.drill.scenario import CasualtyGroup, DrillScenario, Vehicle
from mcitui.incident import Incident
from mcitui.incident.record import Header
from mcitui.model import Category, Hospital, Patient, Status
from mcitui.parser import ParsedLine
from mcitui.parser.entry_builder import EntryBuilder
from mcitui.rules.alarms import assess, is_above
from mcitui.rules.beds import is_trauma_center
from mcitui.rules.loads import Proposal, next_load

INVENTED = "Patients, units, bed counts and any travel times that the plan lacks are invented."

_CALL_MINUTES = 0.1
_UNLOADING_MINUTES = 12
_DIVERT_MINUTES = 25
_POLL_MINUTES = 40
_GIVE_UP_MINUTES = 72 * 60

Step = Callable[[], Call | None]


class Simulator:
    def __init__(self, scenario: DrillScenario, started: datetime, name: str = "") -> None:
        self.scenario, self.plan = scenario, scenario.plan
        header = Header(
            id="simulation",
            name=name or scenario.incident_kind.name,
            drill=True,
            started=started,
            agency=self.plan.agency,
            plan=self.plan,
        )
        self.truth = Incident(header)
        self.minute = 0.0
        self.items: list[Item] = []  # everything that has happened, as lines
        self.on_proposal: Callable[[Proposal], None] = lambda proposal: None
        self._builder = EntryBuilder(self.truth, "simulator", zone=started.tzinfo)
        self._radio, self._random = Radio(scenario), Random(f"events {scenario.seed}")
        self._steps: list[tuple[float, int, Step]] = []
        self._sequence = count()
        self._vehicles = {v.key: v for v in (*scenario.ambulances, *scenario.other_units)}
        self._dispatched = self._loads = 0
        self._unreported = len(scenario.groups)
        self._twists: dict[str, CasualtyGroup] = {}  # those still to come, by tag
        self._spare_tags = map(str, count(scenario.first_tag + scenario.patients + 20))
        for line in self.setup_lines():
            self.enter(line)
        self._schedule_opening()

    @property
    def now(self) -> datetime:
        return self.truth.header.started + timedelta(seconds=round(self.minute * 60))

    @property
    def cleared(self) -> bool:
        waiting = self.truth.on_scene.total() - self.truth.on_scene[Category.BLACK]
        return not (self._unreported or waiting)

    def setup_lines(self) -> Iterator[str]:
        """What is known from dispatch, before the first call."""
        kind = self.scenario.incident_kind
        for detail in ("type", "nature", "location", "hazards"):
            yield f"/set {detail} {getattr(kind, detail)}"
        yield f"/log Simulated incident. {INVENTED}"
        for notification in self.plan.notifications:
            if notification.when == "transport":
                yield f"/notified {quote(notification.key)}"
        for hospital in self.scenario.stand_ins:
            flags = (f"+{flag}" for flag in ("helipad", "ped", "burn") if getattr(hospital, flag))
            named = f"/hospital {hospital.code} {quote(hospital.name)} trauma={hospital.trauma}"
            yield joined(named, *flags, by=" ")

    def next_call(self) -> Call | None:
        """None once nothing is left to happen. An order call waits for `obey`."""
        while self._steps and self.minute < _GIVE_UP_MINUTES:
            minute, _, step = heapq.heappop(self._steps)
            self.minute = max(self.minute, minute)
            if call := step():
                self.minute += _CALL_MINUTES
                for item in call.items:
                    self._apply(item)
                return call
        return None

    def run(self) -> None:
        """Play to the end, taking every suggestion."""
        while call := self.next_call():
            if call.kind == "order" and (order := self.suggested_order()):
                self.obey(order)

    def suggested_order(self) -> Order | None:
        load = next_load(self.truth)
        return _order_of(load) if load and load.unit else None

    def obey(self, order: Order) -> None:
        if order.unit is None:
            for tag in order.tags:
                self.enter(f"/return {tag}")
            return
        self._apply(order_item(order))
        self._schedule_trip(order)

    def preview(self, line: str) -> ParsedLine:
        try:
            return self._builder.parse(line, self.now)
        except InputError as error:
            raise McituiError(f"The simulation stopped at the line `{line}`. {error}") from error

    def enter(self, line: str) -> None:
        self._builder.apply(self.preview(line))

    def travel_minutes(self, order: Order) -> int:
        by_road = self.scenario.travel_minutes.get(order.hospital or "", 20)
        return 5 + by_road // 4 if self._vehicles[order.unit or ""].kind == "air" else by_road

    def _apply(self, item: Item) -> None:
        self.enter(item.line)
        self.items.append(item)

    def _at(self, minute: float, step: Step) -> None:
        heapq.heappush(self._steps, (minute, next(self._sequence), step))

    def _schedule_opening(self) -> None:
        scenario = self.scenario
        self._at(opening.SIZE_UP, self._radio.size_up)
        self._at(opening.SIZE_UP, self._dispatch)
        self._at(opening.FIRST_LOAD, self._load)
        self._at(opening.OPENING_OVER - 1, self._declare)
        for group in scenario.groups:
            self._at(group.minute, partial(self._report, group))
        for vehicle in scenario.other_units:
            self._at(vehicle.response, partial(self._check_in, [vehicle]))
        self._at(opening.OPENING_OVER + 2, self._poll)
        self._at(opening.OPENING_OVER + 0.4 * scenario.groups[-1].minute, self._divert)

    def _declare(self) -> Call | None:
        self._at(self.minute, self._raise_alarm)
        return self._radio.declaration() if assess(self.truth).patients >= 5 else None

    def _raise_alarm(self) -> Call | None:
        """Command follows the plan's advice, and looks again while patients are being found."""
        self._dispatch()
        if self._unreported:
            self._at(self.minute + 5, self._raise_alarm)
        alarm = assess(self.truth)
        level = alarm.level
        # Where the level is just called MCI, the declaration has said it.
        if level and level.name != "MCI" and is_above(self.plan, level, alarm.declared):
            return self._radio.alarm(level)
        return None

    def _dispatch(self) -> None:
        """Send as many ambulances as the plan calls for, or a likely number if it sets no limit."""
        alarm = assess(self.truth)
        likely = math.ceil(3 * math.sqrt(alarm.patients)) - 2
        wanted = alarm.ambulances or likely
        wanted = max(2, wanted, likely if alarm.level and alarm.level.or_more else 0)
        sent = self.scenario.ambulances[self._dispatched : wanted]
        self._dispatched += len(sent)
        for response, together in groupby(sent, lambda vehicle: vehicle.response):
            self._at(self.minute + response, partial(self._check_in, list(together)))

    def _check_in(self, vehicles: Sequence[Vehicle]) -> Call | None:
        return None if self.cleared else self._radio.check_in(vehicles, back=False)

    def _report(self, group: CasualtyGroup) -> Call:
        self._unreported -= 1
        if group.twist == "untagged":
            self._at(0, partial(self._radio.tagged, group.casualties[0]))  # the very next call
            return self._radio.untagged(group.casualties[0])
        if group.twist:
            tag = group.casualties[0].tag
            self._twists[tag] = group
            self._at(self.minute + self._random.uniform(3, 8), partial(self._twist, tag))
        return self._radio.patients(group.casualties)

    def _twist(self, tag: str) -> Call | None:
        group, patient = self._twists.pop(tag, None), self.truth.find(tag)
        if not (group and patient and patient.waiting):
            return None
        match group.twist:
            case "worsens":
                new_tag = next(self._spare_tags) if self.plan.new_tag_on_retriage else ""
                return self._radio.worsened(patient, new_tag)
            case "loses tag":
                return self._radio.lost_tag(patient, next(self._spare_tags))
            case "contaminated":
                return self._radio.decontaminated(patient)
            case "refuses":
                return self._radio.refusal(patient)
        riders = (self.truth.find(casualty.tag) for casualty in group.casualties[:2])
        tags = [rider.tag for rider in riders if rider and rider.waiting]
        nearest = min(self.scenario.travel_minutes, key=self.scenario.travel_minutes.__getitem__)
        arrival = self.minute + self.scenario.travel_minutes[nearest]
        self._at(arrival, partial(self._walk_in, nearest, len(tags)))
        return self._radio.left_by_car(tags)

    def _walk_in(self, code: str, more: int) -> Call:
        destination = self.truth.hospitals[code]
        return self._radio.walk_ins(destination.hospital, destination.self_presented + more)

    def _load(self) -> Call | None:
        if self.cleared:
            return None
        load = next_load(self.truth)
        # A bigger incident has more loading spots.
        pause = min(1.5, 25 / self.scenario.patients) if load and load.unit else 1
        self._at(self.minute + pause, self._load)
        if load and load.unit:
            for patient in load.patients:  # last chance for a planned complication
                if call := self._twist(patient.tag):
                    return call
        if load:
            self.on_proposal(load)
        if not (load and load.unit):
            return None
        order, unit = _order_of(load), self._vehicles[load.unit].name
        self._loads += 1
        # Some loads leave on someone else's word, and are only reported.
        share = 0.7 if self.plan.routing.base_hospital_directs else 0.3
        reported = self._loads > 1 and len(order.tags) <= 3 and self._random.random() < share
        if order.hospital and reported:
            self._schedule_trip(order)
            return self._radio.departure(unit, order, self._hospital(order.hospital))
        return self._radio.request_order(unit, load.patients)

    def _schedule_trip(self, order: Order) -> None:
        travel = self.travel_minutes(order)
        self._at(self.minute + travel, partial(self._arrive, order, travel))

    def _arrive(self, order: Order, travel: int) -> Call | None:
        unit = self.truth.units[order.unit or ""]
        aboard = [patient.tag for patient in unit.load.aboard.values()] if unit.load else []
        if order.tags[0] not in aboard:  # the order was taken back, or its unit is already in
            return None
        vehicle = self._vehicles[unit.name]
        self._at(self.minute + _UNLOADING_MINUTES + travel, partial(self._come_back, vehicle))
        if order.hospital is None:
            return None
        return self._radio.arrival(vehicle.name, aboard, self._hospital(order.hospital))

    def _come_back(self, vehicle: Vehicle) -> Call | None:
        if self.cleared or self.truth.units[vehicle.key].status == "staged":
            return None
        return self._radio.check_in([vehicle], back=True)

    def _poll(self) -> None:
        """A bigger incident polls more hospitals, and always a trauma center."""
        if self.cleared:
            return
        hospitals = self.scenario.hospitals
        polled = hospitals[: max(2, self.scenario.patients // 3)]
        centers = [hospital for hospital in hospitals if is_trauma_center(self.plan, hospital)]
        if centers and centers[0] not in polled:
            polled[-1] = centers[0]
        for start in range(0, len(polled), 2):
            self._at(self.minute + start / 3, partial(self._give_beds, polled[start : start + 2]))
        self._at(self.minute + _POLL_MINUTES, self._poll)

    def _give_beds(self, hospitals: Sequence[Hospital]) -> Call:
        counts = []
        for hospital in hospitals:
            level = hospital.trauma or (2 if hospital.trauma_center else 3)
            reds = {1: (4, 7), 2: (2, 4), 3: (1, 2)}.get(level, (0, 1))
            size, between = max(1, 5 - level), self._random.randint
            beds = between(*reds), size + between(1, 4), 2 * size + between(3, 8)
            counts.append((hospital, *beds))
        return self._radio.beds(counts)

    def _divert(self) -> Call | None:
        """The busiest hospital stops taking patients for a while."""
        if self.cleared or len(self.scenario.hospitals) < 2:
            return None
        census = self.truth.census
        busiest = max(self.scenario.hospitals, key=lambda h: census[h.code].sent.total())
        self._at(self.minute + _DIVERT_MINUTES, partial(self._radio.reopened, busiest))
        return self._radio.divert(busiest)

    def _hospital(self, code: str) -> Hospital:
        return self.truth.hospitals[code].hospital


def _order_of(load: Proposal) -> Order:
    return Order(tuple(patient.tag for patient in load.patients), load.unit, load.hospital)


def minutes_to_clear(incident: Incident, patients: Sequence[Patient]) -> int | None:
    """From the start until the last of them left. None if any is still on scene, or none left."""
    left = [patient.left_scene for patient in patients if patient.left_scene]
    if not left or any(patient.status is Status.ON_SCENE for patient in patients):
        return None
    return math.ceil((max(left) - incident.header.started).total_seconds() / 60)
