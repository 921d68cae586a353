"""A marked piece of a line, and what stands around it."""

from collections.abc import Iterable, Iterator
from enum import IntEnum, auto
from itertools import pairwise
from typing import Any, NamedTuple


class Kind(IntEnum):
    """What a span may be. A word such as `at` or `released` is of several kinds."""

    # Text
    WORD = auto()
    QUOTED = auto()
    NUMBER = auto()  # any word with a digit that is nothing else
    # Names and values
    TAG = auto()
    NO_TAG = auto()
    UNIT = auto()
    UNIT_KIND = auto()
    HOSPITAL = auto()
    CATEGORY = auto()
    PROFILE = auto()  # an age, a sex or both
    COUNT = auto()
    TIME = auto()
    ETA = auto()
    OPTION = auto()  # key=value or +flag
    # What happens to a patient
    RETRIAGE = auto()
    DIED = auto()
    ARROW = auto()
    LEFT = auto()  # a report that they have gone
    SEND = auto()  # an order
    GOING = auto()  # either
    ARRIVED = auto()
    DIVERT = auto()
    RELEASE = auto()
    MORGUE = auto()
    RETURNED = auto()
    CORRECTION = auto()
    SAME = auto()
    DECONTAMINATED = auto()
    # What happens to a unit or a hospital
    STAGED = auto()
    INBOUND = auto()
    DISMISSED = auto()
    REHAB = auto()
    OPEN = auto()
    FULL = auto()
    CLOSED = auto()
    CAPACITY = auto()
    WALK_INS = auto()
    # What a count is of
    PATIENT = auto()
    MORE = auto()
    ESTIMATE = auto()
    TOTAL = auto()
    REQUEST = auto()
    # Words that keep a thing from being a fact
    NOT = auto()
    WISH = auto()
    IF = auto()
    WHEN = auto()
    # Words that join the others
    FILLER = auto()
    TAG_WORD = auto()
    ALL = auto()
    NOW = auto()
    WAS = auto()
    SAYS = auto()
    AND = auto()
    TO = auto()
    AT = auto()
    WITH = auto()
    FROM = auto()
    BREAK = auto()  # punctuation
    EDGE = auto()  # beyond either end of a clause


class Hedge(IntEnum):
    """How far a `not`, a wish or a condition keeps a span from being a fact."""

    NONE = 0
    PERHAPS = 1  # other words stand between them
    SURELY = 2


Kinds = frozenset[Kind]


def kinds(*members: Kind) -> Kinds:
    return frozenset(members)


TEXT = kinds(Kind.WORD, Kind.QUOTED, Kind.NUMBER)
FILLERS = kinds(Kind.FILLER, Kind.TAG_WORD, Kind.PATIENT, Kind.ALL, Kind.WAS)
LINKS = kinds(Kind.AND, Kind.TO, Kind.AT, Kind.WITH, Kind.FROM, Kind.NOW, Kind.SAYS, Kind.MORE)
GLUE = FILLERS | LINKS
STOPS = kinds(Kind.BREAK, Kind.EDGE)
WHOLE = kinds(Kind.EDGE)  # to look past punctuation, as far as the clause goes
MOVES = kinds(Kind.ARROW, Kind.LEFT, Kind.SEND, Kind.GOING, Kind.DIVERT, Kind.ARRIVED)
UNIT_STATUSES = kinds(Kind.STAGED, Kind.INBOUND, Kind.DISMISSED, Kind.REHAB)
HOSPITAL_NEWS = kinds(Kind.OPEN, Kind.FULL, Kind.CLOSED, Kind.CAPACITY, Kind.WALK_INS)
_BOUNDS = TEXT | STOPS


class Span:
    def __init__(
        self, start: int, text: str, of: Iterable[Kind], value: Any = None, *, weak: bool = False
    ) -> None:
        self.start, self.end = start, start + len(text)
        self.text = text  # as typed
        self.word = text.lower()
        self.kinds = frozenset(of)
        self.value = value
        self.weak = weak  # it is as often ordinary text: `bus`, `left`, `15 m`
        self.hedge = Hedge.NONE
        self.negated = False
        self.used = False
        self.previous = self.next = self

    def __repr__(self) -> str:
        return f"{self.text}:{'/'.join(kind.name for kind in sorted(self.kinds))}"

    def is_a(self, *any_of: Kind) -> bool:
        return not self.kinds.isdisjoint(any_of)

    def become(self, kind: Kind, value: Any = None) -> None:
        self.kinds, self.value = kinds(kind), value

    @property
    def prose(self) -> str:
        """As typed, but without quotes."""
        return str(self.value) if Kind.QUOTED in self.kinds else self.text

    @property
    def is_text(self) -> bool:
        return not self.kinds.isdisjoint(TEXT)

    def before(self, skipping: Kinds = FILLERS) -> "Span":
        span = self.previous
        while not span.kinds.isdisjoint(skipping):
            span = span.previous
        return span

    def after(self, skipping: Kinds = FILLERS) -> "Span":
        span = self.next
        while not span.kinds.isdisjoint(skipping):
            span = span.next
        return span

    def earlier(self, until: Kinds = STOPS) -> Iterator["Span"]:
        """The spans before it, nearest first."""
        span = self.previous
        while span.kinds.isdisjoint(until) and Kind.EDGE not in span.kinds:
            yield span
            span = span.previous

    def later(self, until: Kinds = STOPS) -> Iterator["Span"]:
        span = self.next
        while span.kinds.isdisjoint(until) and Kind.EDGE not in span.kinds:
            yield span
            span = span.next

    def stretch(self) -> "Stretch":
        spans = [*reversed(list(self.earlier(_BOUNDS))), self, *self.later(_BOUNDS)]
        return Stretch(spans, spans[0].previous, spans[-1].next)

    def follows_tag(self) -> bool:
        """Whether no text stands between it and its tag, or the start of its clause."""
        earlier = [self, *self.earlier(TEXT)]
        return earlier[-1].previous.is_a(Kind.EDGE) or any(s.is_a(Kind.TAG) for s in earlier)


class Stretch(NamedTuple):
    """Known words in a row, and the text or punctuation at either end."""

    spans: list[Span]
    left: Span
    right: Span

    def has(self, *any_of: Kind) -> bool:
        return any(span.is_a(*any_of) for span in self.spans)

    @property
    def stands_alone(self) -> bool:
        return not (self.left.is_text or self.right.is_text)


class Clause(list[Span]):
    """Spans that say one thing. Making it links them to each other, and to nothing outside it."""

    def __init__(self, spans: Iterable[Span]) -> None:
        super().__init__(spans)
        edge = Span(0, "", [Kind.EDGE])
        for left, right in pairwise([edge, *self, edge]):
            left.next, right.previous = right, left
        edge.previous = edge.next = edge

    def every(self, *any_of: Kind) -> list[Span]:
        return [span for span in self if not span.kinds.isdisjoint(any_of)]

    def live(self, *any_of: Kind) -> list[Span]:
        """Those that are not used yet, and may be facts."""
        return [s for s in self.every(*any_of) if not s.used and s.hedge < Hedge.SURELY]

    def has(self, *any_of: Kind) -> bool:
        return any(not span.kinds.isdisjoint(any_of) for span in self)

    def cut_before(self, starts: Iterable[Span]) -> list["Clause"]:
        cuts = [0, *map(self.index, starts), len(self)]
        return [Clause(self[start:end]) for start, end in pairwise(cuts)]

    def mentions(self, words: frozenset[str]) -> bool:
        return any(span.word in words for span in self)


def use(spans: Iterable[Span]) -> None:
    for span in spans:
        span.used = True
