"""A practice drill: radio calls, one at a time, checked against what the user records."""

import secrets
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from mcitui.common.errors import McituiError
from mcitui.common.text import joined, listed
from mcitui.drill import orders, progress
from mcitui.drill.facts import (
    NOTHING,
    CallFact,
    Mismatch,
    Order,
    compare,
    same_patient,
    subject_name,
    with_own_names,
)
from mcitui.drill.incident_kinds import BUS
from mcitui.drill.progress import Progress, Turn
from mcitui.drill.radio import Call, order_item
from mcitui.drill.scenario import DrillScenario
from mcitui.drill.simulator import Simulator
from mcitui.plans.schema import Plan
from mcitui.session import IncidentSession, laptop_clock

_DEMO_FIRST_TAG = 4861
_CLOCK_HEAD_START = timedelta(hours=2)  # the scene's clock runs fast, and should stay in the past
_TAUGHT_CALLS = 5
_LESSONS = {
    "size-up": "You run Transport. Record each call, press Enter, and the next one comes.",
    "patient": "A patient needs a tag and a color. Add the rest in any words you like.",
    "unit": "Check in every unit, so that the plan can suggest loads.",
    "order": "You decide. Ctrl+N takes the suggestion under Next, or name any hospital.",
    "group": "One line can take a range of tags. Ctrl+Z undoes; Ctrl+T gives a hint.",
}


def create(plan: Plan, options: Progress) -> Path:
    """Start a drill in its own file, kept apart from real incidents."""
    now = laptop_clock()
    path = progress.drills_folder() / f"{now:%Y-%m-%d-%H%M%S}-{secrets.token_hex(2)}.json"
    begin(path, plan, options, now - _CLOCK_HEAD_START).session.close()
    return path


def begin(
    path: Path, plan: Plan, options: Progress, started: datetime, name: str = ""
) -> "Practice":
    scenario, started = _scenario(plan, options), started.replace(second=0, microsecond=0)
    name = name or scenario.incident_kind.name
    session = IncidentSession.create(path, plan, name=name, drill=True, clock=lambda: started)
    try:
        practice = Practice(session, options)
        session.enter_all(practice.simulator.setup_lines())
        practice.save()
    except BaseException:
        session.close()
        raise
    return practice


def _scenario(plan: Plan, options: Progress) -> DrillScenario:
    if options.demo:
        return DrillScenario(plan, options.patients, options.seed, BUS, _DEMO_FIRST_TAG)
    return DrillScenario(plan, options.patients, options.seed)


class Practice:
    def __init__(self, session: IncidentSession, saved: Progress) -> None:
        self.session, self.progress = session, saved
        header = session.incident.header
        self.simulator = Simulator(_scenario(header.plan, saved), header.started)
        self.calls: list[Call] = []  # one for each turn
        self.decisions: list[orders.Decision] = []
        self.remark = ""  # on what was last typed or skipped
        self._ordered: set[str] = set()  # the ids of patients who left on the user's word
        self._replay()
        self._due = self.turn.seconds + saved.pace  # a resumed call gets its full time again
        self._at_start = self._differences()
        self._entries_seen = len(session.file.entries)
        session.clock = lambda: self.simulator.now

    @property
    def call(self) -> Call:
        return self.calls[-1]

    @property
    def turn(self) -> Turn:
        return self.progress.turns[-1]

    @property
    def ended(self) -> bool:
        return self.progress.final_entries is not None

    @property
    def seconds_left(self) -> float | None:
        """None unless the drill is timed."""
        timed = self.progress.pace and not self.ended
        return max(0, self._due - self.turn.seconds) if timed else None

    @property
    def answered(self) -> bool:
        if self.call.kind == "order":
            return bool(self.turn.orders and self.turn.orders[-1].unit)
        return not self._differences()

    def lines(self) -> list[str]:
        """What would record the rest of this call."""
        if self.call.kind == "order":
            order = self.simulator.suggested_order()
            items = [order_item(order)] if order else []
        else:
            wrong = {difference.fact for difference in self._differences()}
            items = [item for item in self.call.items if wrong.intersection(item.facts)]
        return [with_own_names(self.session.incident, item.line) for item in items]

    def coaching(self) -> str:
        """A remark or a lesson, then the line to type if the user is new or has asked for it."""
        lines = self.lines()
        teaching = len(self.calls) <= _TAUGHT_CALLS
        lesson = teaching and _LESSONS.get(self.call.kind)
        hint = (teaching or self.turn.hinted) and lines and f"Type: {lines[0]}"
        return joined(self.remark or lesson, hint, by="\n")

    def update(self, seconds: float = 0) -> None:
        """Let this much time pass, and act on whatever has been recorded in it."""
        if self.ended:
            return
        self.turn.seconds += seconds
        if self._entries_seen != len(self.session.file.entries):
            self._check_record()
        if self.seconds_left == 0:
            self.skip()

    def set_pace(self, seconds: int | None) -> None:
        self.progress.pace = progress.checked_pace(seconds)
        self._due = self.turn.seconds + self.progress.pace
        self.save()

    def skip(self) -> None:
        self.turn.skipped = True
        if order := self._send_unasked():
            self.remark = f"Loading sent them without you. To record it: {order_item(order).line}"
        else:
            self.remark = "You can still record the last call. /drill calls repeats every call."
        self._advance()
        self.save()

    def play(self, *extra_lines: str) -> None:
        """Answer this call perfectly on the user's behalf, for the demo."""
        self.turn.counts = False
        lines = self.lines()
        if self.call.kind in ("order", "departure"):
            lines = [self._with_eta(line) for line in lines]
        for outcome in self.session.enter_all([*lines, *extra_lines]):
            if isinstance(outcome, McituiError):
                raise outcome
        self.update()
        self.decisions.clear()

    def end(self) -> None:
        if not self.ended:
            self.turn.counts = self.turn.counts and (self.answered or self.turn.skipped)
            self.progress.final_entries = len(self.session.file.entries)
            self.save()

    def save(self) -> None:
        progress.save(self.session.file.path, self.progress)

    def _check_record(self) -> None:
        self._entries_seen = len(self.session.file.entries)
        record, decided = self.session.incident, len(self.decisions)
        for order in orders.changed_orders(self.simulator, record, self._ordered):
            self._give(order)
        for order in orders.new_orders(self.simulator, record):
            self._give(order)
        if self.answered:
            self.remark = ""
            self._advance()
        else:
            self.remark = self._what_is_missing()
        if faults := [fault for made in self.decisions[decided:] for fault in made.faults]:
            self.remark = f"That load breaks the plan: {faults[0]}. Ctrl+Z takes it back."
        self.save()

    def _replay(self) -> None:
        """Bring a new simulator to where the drill was left."""
        for turn in self.progress.turns:
            call = self.simulator.next_call()
            if call is None or call.speech != turn.speech:
                raise McituiError(
                    "This drill was started by another version of mcitui and cannot be resumed. "
                    "Start another: mcitui drill"
                )
            self.calls.append(call)
            for order in turn.orders:
                self._obey(order, turn.counts)
            if turn.skipped:
                self._send_unasked()
        if not self.calls:
            self._advance()

    def _advance(self) -> None:
        while not self.simulator.cleared and (call := self.simulator.next_call()):
            self.calls.append(call)
            self.progress.turns.append(Turn(call.speech))
            self._at_start, self._due = self._differences(), float(self.progress.pace)
            if not self.answered:
                return
            self.turn.counts = False  # the user was ahead of the radio
        self.end()

    def _give(self, order: Order) -> None:
        self._obey(order, counts=True)
        self.turn.orders.append(order)

    def _obey(self, order: Order, counts: bool) -> None:
        ids = {patient.id for patient in filter(None, map(self.simulator.truth.find, order.tags))}
        if order.unit is None:
            self._ordered -= ids
            self.decisions = [d for d in self.decisions if not set(d.order.tags) <= set(order.tags)]
        else:
            self._ordered |= ids
            self.decisions += [orders.weigh(self.simulator, order)] * counts
        self.simulator.obey(order)

    def _send_unasked(self) -> Order | None:
        order = self.simulator.suggested_order() if self.call.kind == "order" else None
        if order:
            self.simulator.obey(order)
        return order

    def _with_eta(self, line: str) -> str:
        minutes = self.simulator.scenario.travel_minutes.get(line.split()[-1])
        return f"{line} eta={minutes}" if minutes else line

    def _facts(self) -> Iterator[CallFact]:
        return (fact for item in self.call.items for fact in item.facts)

    def _differences(self) -> list[Mismatch]:
        truth, record = self.simulator.truth, self.session.incident
        return list(filter(None, (compare(truth, record, fact) for fact in self._facts())))

    def _what_is_missing(self) -> str:
        if self.call.kind == "order":
            return "Loading still needs a patient, a unit that is here, and a hospital."
        truth, differences = self.simulator.truth, self._differences()
        for difference in differences:
            if difference not in self._at_start and difference.recorded != NOTHING:
                fact, said, recorded = difference
                name = subject_name(truth, fact)
                if not self.turn.first_mistake:
                    self.turn.first_mistake = f"{name} ({recorded} instead of {said})"
                return f"For {name} you have {recorded}. The call said {said}."
        names = dict.fromkeys(subject_name(truth, difference.fact) for difference in differences)
        extra = [p.tag for p in self.session.incident.injured if same_patient(truth, p) is None]
        typo = extra and f"No call mentioned {listed(extra, 3)}. Ctrl+Z undoes a typo."
        return joined(typo, f"Still to record: {listed(names, 4)}.", by=" ")
