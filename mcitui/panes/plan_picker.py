"""The start screen's question: which plan? It has no default, so Enter alone picks none."""

from rich.segment import Segment
from textual.events import Key

from mcitui.panes.plan_choice import PlanChoice, named_by, plan_choices
from mcitui.panes.toolkit.canvas import Line, Styles, paragraph, truncate
from mcitui.panes.toolkit.editor import Editor

Drawn = list[tuple[int | None, Line]]  # each line, with the row that it belongs to

_ABOUT_LINES = 6


class PlanPicker:
    keys = (("Up Down", "choose"), ("Enter", "use it"), ("Esc", "back"), ("Ctrl+Q", "quit"))

    def __init__(self, marked: str = "") -> None:
        self._choices = plan_choices()
        self.place = next((n for n, plan in enumerate(self._choices) if plan.key == marked), None)
        self._typed = Editor()

    @property
    def picked(self) -> PlanChoice | None:
        return None if self.place is None else self._choices[self.place]

    @property
    def question(self) -> str:
        typed = self._typed.text.strip()
        unclear = f'"{typed}" does not name one plan. ' if typed else ""
        return "" if self.picked else f"{unclear}Type a plan's number or name, then press Enter."

    def press(self, key: Key) -> None:
        if step := {"down": 1, "tab": 1, "up": -1, "shift+tab": -1}.get(key.key):
            start = self.place if self.place is not None else min(0, -step)
            self.place = (start + step) % len(self._choices)
            self._typed.set("")
        elif self._typed.press(key):
            found = named_by(self._typed.text, self._choices)
            self.place = self._choices.index(found[0]) if len(found) == 1 else None

    def start_over(self) -> None:
        self._typed.set("")

    def entry(self, width: int, styles: Styles) -> Line:
        return [Segment("    Plan: ", styles.key), *self._typed.line(width - 12, styles)]

    def lines(self, width: int, styles: Styles) -> Drawn:
        title = "    Whose plan do you work under? It sets the hospitals, alarms and forms."
        drawn: Drawn = [(None, []), (None, [Segment(title, styles.key)]), (None, [])]
        for place, plan in enumerate(self._choices):
            here = place == self.place
            name = Segment(f" {plan.title} ", styles.cursor if here else styles.strong)
            mark = Segment(f" {'>' if here else ' '} {place + 1:>2} ", styles.key)
            about = plan.about if here else truncate(plan.about.partition("\n")[0], width - 8)
            tone = styles.attention if not plan.usable else None if here else styles.quiet
            lines = [[mark, name], *paragraph(about, width, tone, indent=7)[:_ABOUT_LINES]]
            drawn += [(place, line) for line in lines]
        return drawn
