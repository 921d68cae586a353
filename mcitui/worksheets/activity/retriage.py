"""A patient whose color changed, told apart from two stations that differ on it."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import Category, Patient


class Change(NamedTuple):
    kind: Literal["retriage", "disagreement", "settled"]
    old: Fact[ev.Triaged]


class TriageHistory:
    """One patient's, taken in order. As in the fold, each overrules only those that it knew of."""

    def __init__(self) -> None:
        self._standing: list[Fact[ev.Triaged]] = []

    @property
    def category(self) -> Category:
        return min((fact.event.category for fact in self._standing), key=lambda each: each.rank)

    def take(self, fact: Fact[ev.Triaged]) -> Change | None:
        new = fact.event.category
        unseen = [each for each in self._standing if each.entry.crossed(fact.entry)]
        known = [each for each in self._standing if not each.entry.crossed(fact.entry)]
        self._standing = [*unseen, fact]
        if len({each.event.category for each in known}) > 1:
            return Change("settled", known[-1])
        others = (f for f in known or unseen if f.event.category not in (new, Category.UNTRIAGED))
        if new is Category.UNTRIAGED or (old := next(others, None)) is None:
            return None
        return Change("retriage" if known else "disagreement", old)


def retriages(incident: Incident, patient: Patient) -> Iterator[tuple[Category, Fact[ev.Triaged]]]:
    """Each as the old color and the fact that changed it."""
    colors = TriageHistory()
    for fact in incident.history(patient) if len(patient.assessments) > 1 else ():
        change = colors.take(fact) if isinstance(fact.event, ev.Triaged) else None
        if change and change.kind == "retriage":
            yield change.old.event.category, fact
