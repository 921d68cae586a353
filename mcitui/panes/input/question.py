"""A line that could mean several things, held until a number says which."""

from collections.abc import Sequence

from msgspec import Struct
from rich.segment import Segment

from mcitui.common.errors import InputError
from mcitui.panes.toolkit.canvas import Line, Styles, paragraph, truncate
from mcitui.parser.result import Reading

_NOT_ANSWERS = ("y", "yes", "n", "no", "ok")


class OpenQuestion(Struct, frozen=True):
    line: str
    text: str
    readings: Sequence[Reading]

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

    def lines(self, width: int, styles: Styles) -> list[Line]:
        held = [
            Segment(" ? ", styles.attention),
            Segment("Not recorded yet: ", styles.attention),
            Segment(truncate(self.line, width - 22), styles.strong),
        ]
        lines = [held, *paragraph(self.text, width, styles.attention, indent=3)]
        for number, reading in enumerate(self.readings, 1):
            first, *rest = paragraph(reading.meaning, width, indent=6)
            lines += [[Segment(f"   {number}  ", styles.key), Segment(first[0].text[6:])], *rest]
        return lines
