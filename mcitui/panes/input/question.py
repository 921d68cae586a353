"""A line that could mean several things, held until a number says which."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain

from msgspec import Struct
from rich.segment import Segment
from textual.geometry import Size

from mcitui.common.errors import InputError
from mcitui.common.text import plural
from mcitui.panes.toolkit.canvas import Line, Styles, paragraph, truncate
from mcitui.parser.result import Reading

_NOT_ANSWERS = ("y", "yes", "n", "no", "ok")


class OpenQuestion(Struct):
    line: str
    text: str
    readings: Sequence[Reading]
    warnings: Mapping[str, Sequence[str]] = {}  # that each reading's line had when it was offered
    first_shown: int = 0
    first_hidden: int = 0  # as last drawn

    @property
    def numbers(self) -> str:
        return {1: "1", 2: "1 or 2"}.get(len(self.readings), f"1 to {len(self.readings)}")

    def line_for(self, typed: str) -> str | None:
        """The line that an answer chooses, or None if the user has gone on to something else."""
        answer = typed.strip().lower()
        choices = {str(number): reading.line for number, reading in enumerate(self.readings, 1)}
        if answer in choices:
            return choices[answer]
        if answer == "!":
            return f"{self.line}!"
        if answer in _NOT_ANSWERS or (len(answer) == 1 and answer.isdigit()):
            raise InputError(f"Answer with a number: {self.numbers}.")
        return None

    def turn_page(self) -> None:
        self.first_shown = self.first_hidden % len(self.readings)

    @property
    def has_pages(self) -> bool:
        return self.first_shown > 0 or self.first_hidden < len(self.readings)

    def lines(self, area: Size, styles: Styles) -> list[Line]:
        """Every answer whole. Those that do not fit are on further pages."""
        held = [
            Segment(" ? Not recorded yet: ", styles.alarm),
            Segment(f" {truncate(self.line, area.width - 23)}", styles.strong),
        ]
        head = [held, *paragraph(self.text, area.width, styles.attention, indent=3)]
        answers = [self._answer(place, area.width, styles) for place in range(len(self.readings))]
        room = area.height - len(head)
        if sum(map(len, answers)) <= room:
            self.first_shown, self.first_hidden = 0, len(answers)
            return [*head, *chain(*answers)]
        heights = accumulate(map(len, answers[self.first_shown :]))
        self.first_hidden = self.first_shown + max(1, sum(height < room for height in heights))
        shown = answers[self.first_shown : self.first_hidden]
        more = f"   PgDn shows the other {plural(len(answers) - len(shown), 'answer')}"
        return [*head, *chain(*shown), [Segment(more, styles.key)]]

    def _answer(self, place: int, width: int, styles: Styles) -> list[Line]:
        first, *rest = paragraph(self.readings[place].meaning, width, indent=6)
        return [[Segment(f"   {place + 1}  ", styles.key), Segment(first[0].text[6:])], *rest]
