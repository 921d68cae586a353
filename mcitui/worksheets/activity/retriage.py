"""Tells a real re-triage from two stations that disagree on a patient's color."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import Category, Patient
from mcitui.worksheets.activity.slips import corrects_a_color


class ColorChange(NamedTuple):
    kind: Literal["retriage", "disagreement", "settled"]
    old: Fact[ev.Triaged]


class TriageHistory:
    """One patient's triage history. A color overrules only those that its station had seen."""

    def __init__(self) -> None:
        self._standing: list[Fact[ev.Triaged]] = []

    @property
    def category(self) -> Category:
        if len(self._standing) == 1:
            return self._standing[0].event.category
        return min((fact.event.category for fact in self._standing), key=lambda c: c.rank)

    def add(self, fact: Fact[ev.Triaged]) -> ColorChange | None:
        if not self._standing:
            self._standing = [fact]
            return None
        new = fact.event.category
        unseen = [other for other in self._standing if other.entry.crossed(fact.entry)]
        known = [other for other in self._standing if not other.entry.crossed(fact.entry)]
        self._standing = [*unseen, fact]
        if len({other.event.category for other in known}) > 1:
            return ColorChange("settled", known[-1])
        if known and corrects_a_color(known[-1], fact):
            return None
        others = (f for f in known or unseen if f.event.category not in (new, Category.UNTRIAGED))
        if new is Category.UNTRIAGED or (old := next(others, None)) is None:
            return None
        return ColorChange("retriage" if known else "disagreement", old)


def retriages(incident: Incident, patient: Patient) -> Iterator[tuple[Category, Fact[ev.Triaged]]]:
    """Each as the old color and the fact that changed it."""
    colors = TriageHistory()
    for fact in incident.history(patient) if len(patient.assessments) > 1 else ():
        change = colors.add(fact) if isinstance(fact.event, ev.Triaged) else None
        if change and change.kind == "retriage":
            yield change.old.event.category, fact
