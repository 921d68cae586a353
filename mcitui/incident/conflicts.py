"""Folding one subject's facts when some were typed at stations that had not heard each other.

Two such facts conflict if folding them in the other order gives another result. Nothing here
knows a kind of event, so a new one is covered as soon as a fold reads it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial, reduce
from itertools import accumulate, combinations, pairwise
from operator import or_
from typing import Any, Generic, NamedTuple, TypeVar

from mcitui.incident import events as ev
from mcitui.incident.decisions import Statement, statements_of
from mcitui.incident.record import Entry, Fact, Facts

S = TypeVar("S")
View = Mapping[str, object]
Since = Callable[[Entry], Entry]  # the entry from which another has stood; see Ledger
Told = tuple[Fact[Any], S]

_PASSES = 3  # setting a fact aside can change how an older or newer conflict looks


class Folding(NamedTuple, Generic[S]):
    """How one kind of subject is folded and compared."""

    fold: Callable[[Facts], S]
    view: Callable[[S], View]  # by topic, what stations must agree on
    risk: Callable[[S], Mapping[str, Any]]  # by topic, weightiest first; lower is safer
    # For two facts, the earlier first, each with the state on its side: the topics on which they
    # conflict in any order, or None if they never conflict.
    special: Callable[[Told[S], Told[S]], Collection[str] | None] = lambda *_: ()


class Side(NamedTuple, Generic[S]):
    station: str
    state: S  # as it would be had the other side never been heard
    facts: tuple[str, ...]  # as a Decided event names them


class Conflict(NamedTuple, Generic[S]):
    topics: tuple[str, ...]
    sides: list[Side[S]]  # the one that stands comes first


def resolve(
    facts: Facts,
    decisions: Sequence[Fact[ev.Decided]],
    folding: Folding[S],
    since: Since = lambda entry: entry,
) -> tuple[S, list[Conflict[S]]]:
    """The state in which the safer side of each conflict stands, and those conflicts."""
    if not decisions and in_one_line([since(fact.entry) for fact in facts]):
        return folding.fold(facts), []
    statements = statements_of(facts, decisions)
    return _Resolver([s._replace(source=since(s.source)) for s in statements], folding).resolve()


def in_one_line(entries: Sequence[Entry]) -> bool:
    """Whether each was typed in knowledge of all those before it."""
    if len({entry.station for entry in entries}) < 2:
        return True
    in_order = sorted(entries, key=lambda entry: entry.tick)
    return all(later.saw(earlier) for earlier, later in pairwise(in_order))


def view_of(state: Any, ignored: Collection[str]) -> dict[str, object]:
    """Every field but the ignored, so that one added later is compared too."""
    return {name: getattr(state, name) for name in state.__struct_fields__ if name not in ignored}


def differences(first: View, second: View) -> set[str]:
    return {topic for topic, value in first.items() if second[topic] != value}


class _Run(NamedTuple):
    """One station's statements of one kind, which all crossed the same others.

    Each set of statements is an int with a bit for each, in the record's order.
    """

    members: int
    last: Statement
    past: int  # what the last of them had seen
    future: int  # what was typed in knowledge of it


class _Pair(NamedTuple):
    runs: tuple[_Run, _Run]
    topics: set[str]  # those that nothing typed since has settled
    riskier: int  # the statements to set aside; none where neither is safer, so the later stands


class _Resolver(Generic[S]):
    def __init__(self, statements: list[Statement], folding: Folding[S]) -> None:
        self._statements = statements
        self._folding = folding
        self._all = (1 << len(statements)) - 1
        self._folded: dict[tuple[int, ...], tuple[S, View]] = {}
        self._set_aside = 0
        # Each conflict's statements, and those that a station set aside on first holding them all.
        self._as_first_met: list[tuple[int, int]] = []
        self._hidden: dict[int, int] = {}
        self._numbered = [
            (1 << index, statement.fact) for index, statement in enumerate(statements)
        ]
        self._back_dated = sum(
            bit for bit, fact in self._numbered if fact.order[0] < fact.entry.tick
        )

    def resolve(self) -> tuple[S, list[Conflict[S]]]:
        rivals = [
            (first, second)
            for first, second in combinations(self._runs(), 2)
            if not (first.past | first.future) & second.members
        ]
        for first, second in rivals:
            pair = self._compare(first._replace(future=0), second._replace(future=0))
            if pair and pair.riskier:
                self._as_first_met.append((first.members | second.members, pair.riskier))
        self._hidden.clear()
        pairs: list[_Pair] = []
        for _ in range(_PASSES):
            pairs, riskier = [], 0
            for first, second in rivals:
                if pair := self._compare(first, second):
                    riskier |= pair.riskier
                    pairs += [pair] if pair.topics else []
            if riskier == self._set_aside or riskier == self._all:
                break
            self._set_aside = riskier
        state, view = self._fold(self._all & ~self._set_aside)
        whole, whole_view = self._fold(self._all)
        if whole_view == view:  # the record's own order is the safe one
            state = whole
        return state, [self._conflict(group, view) for group in _connected(pairs)]

    def _runs(self) -> list[_Run]:
        by_station: dict[str, list[tuple[Entry, int]]] = defaultdict(list)
        for index, statement in enumerate(self._statements):
            by_station[statement.source.station].append((statement.source, 1 << index))
        lines = []
        for typed in by_station.values():
            typed.sort(key=lambda item: item[0].tick)
            firsts = [0, *accumulate((bit for _, bit in typed), or_)]
            lines.append(([entry for entry, _ in typed], firsts))
        runs: dict[object, _Run] = {}
        for index, statement in enumerate(self._statements):
            source, past, future = statement.source, 0, 0
            for entries, firsts in lines:
                past |= firsts[bisect_left(entries, True, key=lambda e: not source.saw(e))]
                unaware = firsts[bisect_left(entries, True, key=lambda e: e.saw(source))]
                future |= firsts[-1] & ~unaware
            if crossed := self._all & ~(past | future):
                key = (source.station, type(statement.fact.event), statement.field, crossed)
                members = runs.pop(key).members if key in runs else 0
                runs[key] = _Run(members | 1 << index, statement, past, future)
        return list(runs.values())

    def _fold(self, *parts: int) -> tuple[S, View]:
        """The parts one after another, each in the record's order."""
        if parts not in self._folded:
            facts = [fact for part in parts for bit, fact in self._numbered if part & bit]
            state = self._folding.fold(facts)
            self._folded[parts] = state, self._folding.view(state)
        return self._folded[parts]

    def _side(self, run: _Run, rival: _Run) -> int:
        """All that would stand had the rival never been heard."""
        shared = (run.past & rival.past) | (run.future & rival.future)
        if run.past not in self._hidden:
            held = (riskier for both, riskier in self._as_first_met if not both & ~run.past)
            self._hidden[run.past] = reduce(or_, held, 0)
        # Its station acted on the safer side of older conflicts, whatever was typed elsewhere.
        hidden = self._hidden[run.past] & ~run.members if run.future else 0
        return (run.past | run.future) & ~(shared & self._set_aside | hidden)

    def _compare(self, first: _Run, second: _Run) -> _Pair | None:
        sides = self._side(first, second), self._side(second, first)
        view = self._fold(sides[0])[1]
        unsettled = differences(view, self._fold(sides[1])[1])
        # What was typed since may make each side right alone, and still be spoiled by both.
        spoiled = differences(view, self._fold(sides[0] | sides[1])[1]) - unsettled
        if not unsettled and not spoiled:
            return None
        base = (first.past | second.past) & ~(first.members | second.members)
        base &= ~(first.past & second.past & self._set_aside)
        changes = partial(self._order_changes, base, sides)
        topics = changes(first.members, second.members)
        if not topics & (unsettled | spoiled):
            return None
        one = _from_first_conflict(first.members, lambda head: changes(head, second.members))
        other = _from_first_conflict(second.members, lambda head: changes(first.members, head))
        if topics & unsettled:
            risks = [self._risk(self._fold(side)[0], topics & unsettled) for side in sides]
        else:
            risks = [self._risk(self._fold(base | r.members)[0], topics) for r in (first, second)]
        riskier = 0 if risks[0] == risks[1] else one if risks[0] > risks[1] else other
        runs = first._replace(members=one), second._replace(members=other)
        return _Pair(runs, topics & unsettled, riskier)

    def _order_changes(self, base: int, sides: tuple[int, int], one: int, other: int) -> set[str]:
        told = (
            (self._statements[run.bit_length() - 1].fact, self._fold(side)[0])
            for run, side in zip((one, other), sides, strict=True)
        )
        if (special := self._folding.special(*told)) is None:
            return set()
        topics = differences(self._fold(base, one, other)[1], self._fold(base, other, one)[1])
        if (one | other) & self._back_dated:
            topics |= self._cancelled(base, one, other) | self._cancelled(base, other, one)
        return topics.union(special)

    def _cancelled(self, base: int, run: int, rival: int) -> set[str]:
        """The changes that a run makes, but no longer makes beside its rival."""
        alone = self._fold(base | run)[1]
        changes = differences(self._fold(base)[1], alone)
        return changes & differences(alone, self._fold(base | run | rival)[1])

    def _risk(self, state: S, topics: Collection[str]) -> list[Any]:
        return [risk for topic, risk in self._folding.risk(state).items() if topic in topics]

    def _conflict(self, pairs: list[_Pair], standing: View) -> Conflict[S]:
        disputed = set[str]().union(*(pair.topics for pair in pairs))
        topics = tuple(topic for topic in standing if topic in disputed)
        members: dict[str, int] = defaultdict(int)
        latest: dict[str, tuple[S, View]] = {}
        facing = [runs for pair in pairs for runs in (pair.runs, pair.runs[::-1])]
        for run, rival in sorted(facing, key=lambda runs: runs[0].last.source.tick):
            members[run.last.source.station] |= run.members
            latest[run.last.source.station] = self._fold(self._side(run, rival))

        def distance(station: str) -> tuple[int, list[Any], str]:
            state, view = latest[station]
            return len(disputed & differences(view, standing)), self._risk(state, topics), station

        stations = sorted(latest, key=distance)
        return Conflict(topics, [Side(s, latest[s][0], self._names(members[s])) for s in stations])

    def _names(self, members: int) -> tuple[str, ...]:
        return tuple(s.name for index, s in enumerate(self._statements) if members >> index & 1)


def _from_first_conflict(members: int, conflicts: Callable[[int], set[str]]) -> int:
    """A run without those of its first statements that conflict with nothing."""
    rest = members
    while rest & (rest - 1) and not conflicts(members & ~(rest & (rest - 1))):
        rest &= rest - 1  # clears the lowest bit
    return rest


def _connected(pairs: list[_Pair]) -> list[list[_Pair]]:
    """Pairs that share a topic or a fact are one question."""
    groups: list[tuple[set[object], list[_Pair]]] = []
    for pair in pairs:
        marks: set[object] = {*pair.topics, *(run.last.name for run in pair.runs)}
        joined = [pair]
        for group in [group for group in groups if group[0] & marks]:
            groups.remove(group)
            marks, joined = marks | group[0], group[1] + joined
        groups.append((marks, joined))
    return [joined for _, joined in groups]
