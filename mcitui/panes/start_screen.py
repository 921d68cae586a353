"""The start screen: resume the open incident with Enter, start one, or practice."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from msgspec import Struct
from rich.segment import Segment
from textual.events import Key
from textual.geometry import Size

from mcitui import store
from mcitui.common import settings
from mcitui.common.errors import McituiError
from mcitui.common.text import date_and_time, joined, plural
from mcitui.drill import progress
from mcitui.incident import Incident
from mcitui.panes.footer import Footer
from mcitui.panes.toolkit.canvas import Canvas, Line, Styles, justify, paragraph, truncate
from mcitui.panes.toolkit.editor import Editor
from mcitui.plans import loader
from mcitui.session import IncidentSession, laptop_clock

_EARLIER_INCIDENTS_OFFERED = 3


class Choice(Struct, frozen=True):
    label: str
    open: Callable[[], IncidentSession]
    resumes: bool = False


class StartPage:
    """Its rows are the choices, then the plans, the name and the agency."""

    def __init__(self, begin: Callable[[IncidentSession], None]) -> None:
        self._begin = begin
        remembered = settings.load()
        self.trouble = ""
        self._plans = loader.available()
        keys = [plan.key for plan in self._plans]
        self._plan = keys.index(remembered.plan) if remembered.plan in keys else 0
        self._name, self._agency = Editor(), Editor(remembered.agency)
        self._real = Choice("Start a REAL incident", lambda: self._create(drill=False))
        earlier = list(filter(None, map(self._offer, _recent(remembered.last_incident))))
        resumed = [choice for choice in earlier if choice.resumes][:1]
        # Enter alone must always lead to real work, so practice is never first.
        self._choices = [
            *resumed,
            self._real,
            Choice("Start a DRILL with your crew", lambda: self._create(drill=True)),
            Choice("Practice alone: ten minutes of simulated radio calls", self._practice),
            *self._unfinished_practice(),
            Choice("Look around a demo incident", _demo),
            *(choice for choice in earlier if choice not in resumed),
        ]
        self._place = 0
        self._row_on_line: dict[int, int] = {}

    @property
    def _editor(self) -> Editor | None:
        return {0: self._name, 1: self._agency}.get(
            self._place - self._first_plan - len(self._plans)
        )

    @property
    def _first_plan(self) -> int:
        return len(self._choices)

    def press(self, key: Key) -> None:
        rows = self._first_plan + len(self._plans) + 2
        if step := {"down": 1, "tab": 1, "up": -1, "shift+tab": -1}.get(key.key):
            self._place = (self._place + step) % rows
        elif key.key in ("enter", "ctrl+j"):
            self._choose()
        elif self._editor:
            self._editor.press(key)
        elif step := {"right": 1, "left": -1}.get(key.key):
            self._use_plan((self._plan + step) % len(self._plans))
        elif key.key == "space" and self._place >= self._first_plan:
            self._use_plan(self._place - self._first_plan)

    def paste(self, text: str) -> None:
        if self._editor:
            self._editor.insert(" ".join(text.split()))

    def click(self, y: int) -> None:
        if y in self._row_on_line:
            self._place = self._row_on_line[y]
            if not self._editor:
                self._choose()

    def draw(self, header: Canvas, body: Canvas, footer: Footer) -> None:
        size, styles = body.app.size, body.text_styles
        title = [Segment(" mcitui", styles.strong), Segment(" · mass-casualty command post")]
        keys = (("Up Down", "choose"), ("Enter", "open"), ("Ctrl+Q", "quit"))
        header.resize_to(1)
        header.show([justify(title, [], size.width, styles.bar)])
        body.show(self._lines(size - (0, 2), styles))
        footer.resize_to(1)
        footer.show([footer.key_bar(keys, "", size.width)])

    def _lines(self, area: Size, styles: Styles) -> list[Line]:
        width, rows = area.width, count()
        drawn: list[tuple[int | None, Line]] = [(None, [])]

        def add(label: str, *more: Segment) -> None:
            row = next(rows)
            here = row == self._place
            style = styles.cursor if here and not more else styles.strong
            mark = Segment(" > " if here else "   ", styles.key)
            drawn.append((row, [mark, Segment(f" {truncate(label, width - 6)} ", style), *more]))

        for choice in self._choices:
            add(choice.label)
        drawn += [(None, []), (None, [Segment("    Plan for a new incident or drill", styles.key)])]
        for place, plan in enumerate(self._plans):
            mark = "(*)" if place == self._plan else "( )"
            state = plan.agency.partition(", ")[2]
            add(f"{mark} {joined(plan.name, state)}{' (cannot be used)' if plan.trouble else ''}")
        drawn.append((None, []))
        for label, editor in (("Incident name", self._name), ("Your agency  ", self._agency)):
            typed = (
                editor.line(width - 22, styles)
                if editor is self._editor
                else [Segment(editor.text)]
            )
            add(label, *typed, Segment("" if editor.text else "optional", styles.quiet))
        foot = (
            [[], *paragraph(self.trouble, width, styles.attention, 4)[:8]] if self.trouble else []
        )
        room = max(1, area.height - len(foot))
        here = next(y for y, (row, _) in enumerate(drawn) if row == self._place)
        shown = drawn[: max(room, here + 1)][-room:]
        self._row_on_line = {y: row for y, (row, _) in enumerate(shown) if row is not None}
        return [*(line for _, line in shown), *foot]

    def _use_plan(self, place: int) -> None:
        self._plan, self.trouble = place, self._plans[place].trouble

    def _choose(self) -> None:
        if self._place < self._first_plan:
            self._begin(self._choices[self._place].open())
            return
        if not self._editor:
            self._use_plan(self._place - self._first_plan)
        self._place = self._choices.index(self._real)

    def _offer(self, path: Path) -> Choice | None:
        try:
            record = store.read(path)
        except McituiError as error:
            self.trouble = self.trouble or f"An earlier incident cannot be resumed. {error}"
            return None
        incident, header = Incident(record.header, record.entries), record.header
        resumes = not incident.scene.closed
        verb = "Resume" if resumes else "View closed"
        name = truncate(incident.name, 26) + " (DRILL)" * header.drill
        size = plural(incident.counts.total(), "patient")
        began = date_and_time(header.started)
        label = joined(f"{verb} {name}", began not in name and began, size)
        return Choice(label, lambda: IncidentSession.open(path), resumes)

    def _create(self, drill: bool) -> IncidentSession:
        key, agency, now = self._plans[self._plan].key, self._agency.text.strip(), laptop_clock()
        plan, kind = loader.load(key), "drill" if drill else "incident"
        name = self._name.text.strip() or f"{kind.title()} {date_and_time(now)}"
        settings.remember(plan=key, agency=agency)
        # The name stays out of the path, so that no name can make saving fail.
        path = settings.incidents_folder() / f"{now:%Y-%m-%d-%H%M%S}-{kind}.json"
        return IncidentSession.create(path, plan, name=name, drill=drill, agency=agency)

    def _practice(self) -> IncidentSession:
        from mcitui.drill import practice

        key = self._plans[self._plan].key
        path = practice.create(loader.load(key), progress.new())
        return IncidentSession.open(path)

    def _unfinished_practice(self) -> list[Choice]:
        try:
            unfinished = progress.unfinished()
        except McituiError as error:
            self.trouble = str(error)
            return []
        if unfinished is None:
            return []
        path, saved = unfinished
        label = f"Continue practicing, from radio call {len(saved.turns)}"
        return [Choice(label, lambda: IncidentSession.open(path))]


def _demo() -> IncidentSession:
    from mcitui.drill import demo

    return IncidentSession.open(demo.create_new())


def _recent(last: str) -> list[Path]:
    """The incident last opened, then the newest of those started here, whose names are dates."""
    started_here = sorted(settings.incidents_folder().glob("[0-9]*.json"), reverse=True)
    paths = [Path(last)] if last else []
    return list(dict.fromkeys([*paths, *(path.resolve() for path in started_here)]))[
        :_EARLIER_INCIDENTS_OFFERED
    ]
