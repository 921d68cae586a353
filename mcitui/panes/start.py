"""The start screen: resume the open incident with Enter, or start one."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rich.segment import Segment
from textual.events import Key

from mcitui import settings, store
from mcitui.errors import McituiError
from mcitui.incident import Incident
from mcitui.panes.canvas import Ink, Line, cut, paragraph
from mcitui.panes.editor import Editor
from mcitui.plans import loader
from mcitui.post import Post, laptop_clock
from mcitui.text import date_and_time, plural


@dataclass(frozen=True)
class Choice:
    label: str
    open: Callable[[], Post]


class StartPage:
    """Its rows are the choices, then the plan, the name and the agency."""

    def __init__(self, begin: Callable[[Post], None]) -> None:
        self._begin = begin
        remembered = settings.load()
        self.trouble = ""
        self._plans = loader.available()
        keys = [each.key for each in self._plans]
        self._plan = keys.index(remembered.plan) if remembered.plan in keys else 0
        self._name, self._agency = Editor(), Editor(remembered.agency)
        self._choices = [
            Choice("Start a REAL incident", lambda: self._create(drill=False)),
            Choice("Start a DRILL", lambda: self._create(drill=True)),
        ]
        if remembered.last_incident:
            self._offer(Path(remembered.last_incident))
        self._place = 0
        self._row_on_line: dict[int, int] = {}

    @property
    def _editor(self) -> Editor | None:
        return {1: self._name, 2: self._agency}.get(self._place - len(self._choices))

    def press(self, key: Key) -> None:
        rows = len(self._choices) + 3
        if step := {"down": 1, "tab": 1, "up": -1, "shift+tab": -1}.get(key.key):
            self._place = (self._place + step) % rows
        elif key.key in ("enter", "ctrl+j"):
            self._choose()
        elif self._editor:
            self._editor.press(key)
        elif step := {"right": 1, "space": 1, "left": -1}.get(key.key):
            self._plan = (self._plan + step) % len(self._plans)
            self.trouble = self._plans[self._plan].trouble

    def paste(self, text: str) -> None:
        if self._editor:
            self._editor.insert(" ".join(text.split()))

    def click(self, y: int) -> None:
        self._place = self._row_on_line.get(y, self._place)
        if y in self._row_on_line and not self._editor:
            self.press(Key("enter" if self._place < len(self._choices) else "right", None))

    def lines(self, width: int, ink: Ink) -> list[Line]:
        lines: list[Line] = [[]]

        def add(row: int, *segments: Segment) -> None:
            self._row_on_line[len(lines)] = row
            lines.append([Segment(" > " if row == self._place else "   ", ink.key), *segments])

        for row, choice in enumerate(self._choices):
            style = ink.cursor if row == self._place else ink.strong
            add(row, Segment(f" {cut(choice.label, width - 6)} ", style))
        lines += [[], [Segment("    For a new incident", ink.key)]]
        row, plan = len(self._choices), self._plans[self._plan]
        count = f"  {self._plan + 1} of {len(self._plans)}; Left and Right change it"
        chosen = Segment(f"< {plan.name} >", ink.cursor if row == self._place else ink.strong)
        add(row, Segment(" Plan    "), chosen, Segment(count, ink.quiet))
        for label, editor in (("Name", self._name), ("Agency", self._agency)):
            row += 1
            typed = editor.line(width - 14, ink) if row == self._place else [Segment(editor.text)]
            hint = Segment("" if editor.text else "optional", ink.quiet)
            add(row, Segment(f" {label:8}"), *typed, hint)
        trouble = paragraph(self.trouble, width, ink.attention, 4)
        tip = "To look around first, quit and run: mcitui demo"
        return [*lines, [], *(trouble if self.trouble else paragraph(tip, width, ink.quiet, 4))]

    def _choose(self) -> None:
        if self._place >= len(self._choices):
            self._place = next(
                n for n, c in enumerate(self._choices) if c.label.startswith("Start")
            )
            return
        try:
            self._begin(self._choices[self._place].open())
        except McituiError as error:
            self.trouble = str(error)

    def _offer(self, path: Path) -> None:
        try:
            record = store.read(path)
        except McituiError as error:
            self.trouble = f"The last incident cannot be resumed. {error}"
            return
        incident, header = Incident(record.header, record.entries), record.header
        about = (
            f"{incident.name}{' (DRILL)' * header.drill}, started {date_and_time(header.started)}, "
            + plural(incident.counts.total(), "patient")
        )
        if incident.scene.closed:
            self._choices.append(Choice(f"Look at the closed {about}", lambda: Post.open(path)))
        else:
            self._choices.insert(0, Choice(f"Resume {about}", lambda: Post.open(path)))

    def _create(self, drill: bool) -> Post:
        key, agency, now = self._plans[self._plan].key, self._agency.text.strip(), laptop_clock()
        plan, kind = loader.load(key), "drill" if drill else "incident"
        name = self._name.text.strip() or f"{kind.title()} {date_and_time(now)}"
        settings.remember(plan=key, agency=agency)
        # The name stays out of the path, so that no name can make saving fail.
        path = settings.incidents_folder() / f"{now:%Y-%m-%d-%H%M%S}-{kind}.json"
        return Post.create(path, plan, name=name, drill=drill, agency=agency)
