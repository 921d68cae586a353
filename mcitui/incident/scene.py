"""What is known of the scene as a whole. For most things, the last entry stands."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any, TypeVar

from mcitui.incident import events as ev
from mcitui.incident.ledger import Ledger
from mcitui.incident.record import Entry, Fact, facts_of
from mcitui.model import Category, MciStatus, Order

E = TypeVar("E", bound=ev.Event)
K = TypeVar("K")

# Events of which only the last stands, and the fields that say the last of what.
_LAST_STANDS: dict[type[ev.Event], tuple[str, ...]] = {
    ev.DetailSet: ("detail",),
    ev.MciStatusSet: (),
    ev.Estimated: (),
    ev.AlarmSet: (),
    ev.BoxChosen: (),
    ev.PositionAssigned: ("position",),
    ev.ServiceCalled: ("service",),
    ev.DutyTicked: ("position", "duty"),
    ev.HeadsCounted: ("category",),
    ev.AreaDescribed: ("category",),
    ev.QuestionAnswered: ("question",),
}
_ONE_PERIOD = timedelta(minutes=2)


class Scene:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def every(self, kind: type[E]) -> Sequence[Fact[E]]:
        """In order. Only for events that are not about a patient, hospital, unit or request."""
        facts = self._ledger.facts(kind)
        return _distinct_periods(facts) if kind is ev.PeriodBegun else facts

    def repeats_period(self, entry: Entry) -> bool:
        """Whether a new entry marks a change of period that another station has just marked."""
        facts = sorted([*self._ledger.facts(ev.PeriodBegun), *facts_of(entry)])
        return len(_distinct_periods(facts)) == len(self.every(ev.PeriodBegun))

    def rivals(self, event: ev.Event) -> list[Fact[Any]]:
        """The facts that this event would override, or that would override it."""
        if isinstance(event, ev.Closed | ev.Reopened):
            return sorted([*self.every(ev.Closed), *self.every(ev.Reopened)])
        names = _LAST_STANDS.get(type(event))
        if names is None:
            return []
        alike = self._ledger.facts(type(event))
        return [f for f in alike if all(getattr(f.event, n) == getattr(event, n) for n in names)]

    def last(self, kind: type[E]) -> Fact[E] | None:
        facts = self.every(kind)
        return facts[-1] if facts else None

    def last_by(self, kind: type[E], key: Callable[[E], K]) -> dict[K, Fact[E]]:
        return {key(fact.event): fact for fact in self.every(kind)}

    def detail(self, key: str) -> str:
        stated = (fact.event for fact in reversed(self.every(ev.DetailSet)))
        return next((event.value for event in stated if event.detail == key), "")

    @property
    def mci_status(self) -> MciStatus | None:
        fact = self.last(ev.MciStatusSet)
        return fact.event.status if fact else None

    @property
    def stood_down(self) -> bool:
        return self.mci_status in ("cancelled", "terminated")

    @property
    def holders(self) -> dict[str, Fact[ev.PositionAssigned]]:
        """Who holds each position that is filled."""
        latest = self.last_by(ev.PositionAssigned, lambda event: event.position)
        return {position: fact for position, fact in latest.items() if fact.event.name}

    @property
    def head_counts(self) -> dict[Category, Fact[ev.HeadsCounted]]:
        return self.last_by(ev.HeadsCounted, lambda event: event.category)

    @property
    def notified(self) -> dict[str, Fact[ev.Notified]]:
        return self.last_by(ev.Notified, lambda event: event.notification)

    @property
    def wave(self) -> int:
        return max((fact.event.wave for fact in self.every(ev.WaveBegun)), default=1)

    def wave_at(self, order: Order) -> int:
        begun = (fact for fact in self.every(ev.WaveBegun) if fact.order < order)
        return max((fact.event.wave for fact in begun), default=1)

    @property
    def closed(self) -> Fact[ev.Closed] | None:
        closed, reopened = self.last(ev.Closed), self.last(ev.Reopened)
        return None if closed and reopened and reopened.order > closed.order else closed

    def until(self, now: datetime) -> datetime:
        """The time at which to stop every running count of minutes."""
        return min(now, closed.at) if (closed := self.closed) else now


def _distinct_periods(facts: Sequence[Fact[Any]]) -> list[Fact[Any]]:
    """Stations that each mark the same change of period begin one period."""
    periods: list[Fact[Any]] = []
    for fact in facts:
        last = periods[-1] if periods else None
        if last is None or last.entry.station == fact.entry.station:
            periods.append(fact)
            continue
        # Apart, each station numbers a period by those that it has seen.
        before = sum(fact.entry.saw(other.entry) for other in facts if other is not fact)
        if before >= len(periods) and abs(fact.at - last.at) > _ONE_PERIOD:
            periods.append(fact)
    return periods
