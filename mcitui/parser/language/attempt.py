"""One pass over a line. Where the line is in doubt, each answer gets a pass of its own."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, TypeVar

from mcitui.common.errors import InputError
from mcitui.parser.language.spans import Span
from mcitui.parser.result import ParseContext

T = TypeVar("T")


class Evidence(IntEnum):
    """How far the words around a span show that it is meant as a fact."""

    TEXT = 0
    UNSURE = 1
    PLAIN = 2


TEXT, UNSURE, PLAIN = Evidence


class Doubt(NamedTuple):
    question: str
    word: str
    options: int


class Attempt:
    def __init__(self, context: ParseContext, line: str, answers: Sequence[int]) -> None:
        self.context, self.incident = context, context.incident
        self.line = line
        self.doubts: list[Doubt] = []  # those met so far; any without an answer took its first
        self._answers = answers

    def choose(self, question: str, options: Sequence[T], word: str = "") -> T:
        if len(options) == 1:
            return options[0]
        place = len(self.doubts)
        self.doubts.append(Doubt(question, word, len(options)))
        return options[self._answers[place] if place < len(self._answers) else 0]

    def confirm(self, question: str, word: str = "", *, forceable: bool = False) -> bool:
        """A final `!` says yes only to the doubts that the manual lists."""
        if forceable and self.context.forced:
            return True
        return self.choose(question, (True, False), word)

    def insist(self, question: str, word: str = "") -> None:
        """Ask, though there is one reading: the user takes it, or types the line another way."""
        if not self.confirm(question, word):
            raise InputError(question, word=word)

    def accept(
        self, evidence: Evidence, question: str, span: Span, *, forceable: bool = False
    ) -> bool:
        """A `not` or a wish near the span counts against it."""
        weight = evidence - span.hedge
        if weight == UNSURE:
            return self.confirm(question, span.text, forceable=forceable and not span.hedge)
        return weight == PLAIN

    def text_of(self, spans: Sequence[Span]) -> str:
        return self.line[spans[0].start : spans[-1].end] if spans else ""
