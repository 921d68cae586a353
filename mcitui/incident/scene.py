"""What is known of the scene as a whole. Mostly the last word stands."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from mcitui.incident import events as ev
from mcitui.incident.ledger import Ledger
from mcitui.incident.record import Fact
from mcitui.model import Category, MciStatus, Order

E = TypeVar("E", bound=ev.Event)
K = TypeVar("K")


class Scene:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def every(self, kind: type[E]) -> Sequence[Fact[E]]:
        """In order. Only for events that are not about a patient, hospital, unit or request."""
        return self._ledger.facts(kind)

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
