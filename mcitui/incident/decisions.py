"""Which facts, or parts of facts, the answers to disagreements have upheld or overruled."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from msgspec import UNSET
from msgspec.structs import fields, replace

from mcitui.incident import events as ev
from mcitui.incident.record import Entry, Fact, Facts


class Statement(NamedTuple):
    """A fact, or one field of a fact that sets several."""

    fact: Fact[Any]
    field: str
    source: Entry  # its entry, or the decision that last upheld it

    @property
    def name(self) -> str:
        return _name(self.fact, self.field)


def statements_of(facts: Facts, decisions: Sequence[Fact[ev.Decided]]) -> list[Statement]:
    """Without what was overruled."""
    statements = [statement for fact in facts for statement in _statements(fact)]
    if not decisions:
        return statements
    verdicts = _verdicts(decisions)
    standing = [
        statement._replace(source=source)
        for statement in statements
        if (source := verdicts.get(statement.name, statement.source))
    ]
    return standing or statements


def without_overruled(facts: Facts, decisions: Sequence[Fact[ev.Decided]]) -> list[Fact[Any]]:
    if not decisions:
        return list(facts)
    overruled = {name for name, upheld in _verdicts(decisions).items() if not upheld}
    return [fact for fact in facts if _name(fact) not in overruled]


def _verdicts(decisions: Sequence[Fact[ev.Decided]]) -> dict[str, Entry | None]:
    """By statement, the entry that upheld it, or None if it is overruled.

    Of two opposite decisions made apart, neither overrules.
    """
    latest: dict[str, list[tuple[Entry, bool]]] = defaultdict(list)
    for decision in sorted(decisions, key=lambda fact: fact.order[1:]):
        event, entry = decision.event, decision.entry
        for name in (*event.upheld, *event.overruled):
            unseen = (verdict for verdict in latest[name] if not entry.saw(verdict[0]))
            latest[name] = [(entry, name in event.upheld), *unseen]
    return {
        name: next((entry for entry, upheld in verdicts if upheld), None)
        for name, verdicts in latest.items()
    }


def _name(fact: Fact[Any], field: str = "") -> str:
    _, _, entry, index = fact.order
    return f"{entry}.{index}.{field}".rstrip(".")


def _statements(fact: Fact[Any]) -> Iterator[Statement]:
    kind: type[ev.Event] = type(fact.event)
    blank = _separable(kind)
    stated = [name for name, default in blank.items() if getattr(fact.event, name) != default]
    if not stated:
        yield Statement(fact, "", fact.entry)
    for name in stated:
        alone = replace(fact.event, **blank | {name: getattr(fact.event, name)})
        yield Statement(fact.with_event(alone), name, fact.entry)


@cache
def _separable(kind: type[ev.Event]) -> dict[str, object]:
    """The defaults of an event whose fields are each optional and independent."""
    defaults = {f.name: f.default for f in fields(kind) if not f.required and f.name != "at"}
    return defaults if UNSET in defaults.values() and kind is not ev.DepartureCorrected else {}
