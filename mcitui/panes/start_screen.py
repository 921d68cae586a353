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
from mcitui.panes.plan_choice import title_of, usual_plan
from mcitui.panes.plan_picker import Drawn, PlanPicker
from mcitui.panes.toolkit.canvas import Canvas, Line, Styles, clip, justify, paragraph, truncate
from mcitui.panes.toolkit.editor import Editor
from mcitui.plans import loader
from mcitui.session import IncidentSession, laptop_clock

_EARLIER_INCIDENTS_OFFERED = 3
_KEYS = (("Up Down", "choose"), ("Enter", "open"), ("Ctrl+Q", "quit"))


class Choice(Struct, frozen=True):
    label: str
    open: Callable[[], IncidentSession]
    needs_plan: bool = False
    resumes: bool = False


class StartPage:
    """Its rows are the choices, then the plan, the name and the agency."""

    def __init__(self, begin: Callable[[IncidentSession], None]) -> None:
        self._begin = begin
        remembered = settings.load()
        self.trouble = ""
        usual = usual_plan(remembered.plan)
        self._plan_key, self._plan_title = (usual.key, title_of(usual)) if usual else ("", "")
        self._picker: PlanPicker | None = None
        self._name, self._agency = Editor(), Editor(remembered.agency)
        self._real = Choice("Start a REAL incident", lambda: self._create(drill=False), True)
        recent = _recent(remembered.last_incident)
        earlier = list(filter(None, (self._offer(path, path == recent[0]) for path in recent)))
        resumed = [choice for choice in earlier if choice.resumes][:1]
        # Enter alone must always lead to real work, so practice is never first.
        self._choices = [
            *resumed,
            self._real,
            Choice("Start a DRILL with your crew", lambda: self._create(drill=True), True),
            Choice("Practice alone with simulated radio calls", self._practice, True),
            *self._unfinished_practice(),
            Choice("Look around a demo incident", _demo),
            *(choice for choice in earlier if choice not in resumed),
        ]
        self._plan_row = len(self._choices)
        self._place = 0
        self._row_on_line: dict[int, int] = {}

    @property
    def _editor(self) -> Editor | None:
        return {1: self._name, 2: self._agency}.get(self._place - self._plan_row)

    def press(self, key: Key) -> None:
        is_enter = key.key in ("enter", "ctrl+j")
        if self._picker:
            if is_enter:
                self._use_picked(self._picker)
            elif key.key == "escape":
                self._picker = None
            else:
                self._picker.press(key)
        elif key.key == "tab" and self._place < self._plan_row:
            self._place = self._plan_row
        elif step := {"down": 1, "tab": 1, "up": -1, "shift+tab": -1}.get(key.key):
            self._place = (self._place + step) % (self._plan_row + 3)
        elif is_enter:
            self._choose()
        elif self._editor:
            self._editor.press(key)

    def paste(self, text: str) -> None:
        if self._editor:
            self._editor.insert(" ".join(text.split()))

    def click(self, y: int) -> None:
        if y not in self._row_on_line:
            return
        if self._picker:  # the first click shows all of its hospitals
            was, self._picker.place = self._picker.place, self._row_on_line[y]
            if was == self._picker.place:
                self._use_picked(self._picker)
        else:
            self._place = self._row_on_line[y]
            if not self._editor:
                self._choose()

    def draw(self, header: Canvas, body: Canvas, footer: Footer) -> None:
        size, styles = body.app.size, body.text_styles
        title = [Segment(" mcitui", styles.strong), Segment(" · mass-casualty command post")]
        header.resize_to(1)
        header.show([justify(title, [], size.width, styles.bar)])
        body.show(self._lines(size - (0, 2), styles))
        footer.resize_to(1)
        footer.show([footer.key_bar(self._picker.keys if self._picker else _KEYS, "", size.width)])

    def _lines(self, area: Size, styles: Styles) -> list[Line]:
        width, picker = area.width, self._picker
        foot = paragraph(self.trouble, width, styles.attention, 4)[:8] if self.trouble else []
        if picker:
            drawn, place = picker.lines(width, styles), picker.place
            foot += [picker.entry(width, styles), *paragraph(picker.question, width, None, 4)]
        else:
            drawn, place = self._menu(width, styles), self._place
        room = max(1, area.height - len(foot) - 1)
        here = max(y for y, (row, _) in enumerate(drawn) if row == place) if place else 0
        shown = drawn[: max(room, here + 1)][-room:]
        self._row_on_line = {y: row for y, (row, _) in enumerate(shown) if row is not None}
        return [*(line for _, line in shown), [], *foot]

    def _menu(self, width: int, styles: Styles) -> Drawn:
        rows = count()
        drawn: Drawn = [(None, [])]

        def add(label: str, *more: Segment, is_field: bool = False) -> None:
            row = next(rows)
            here = row == self._place
            style = styles.cursor if here and not is_field else styles.strong
            mark = Segment(" > " if here else "   ", styles.key)
            drawn.append((row, clip([mark, Segment(f" {label} ", style), *more], width)))

        under = f" Plan: {self._plan_title}" if self._plan_key else " You pick the plan next"
        for place, choice in enumerate(self._choices):
            shows_plan = choice.needs_plan and (choice is self._real or place == self._place)
            add(choice.label, Segment(under if shows_plan else "", styles.key))
        drawn.append((None, []))
        add("Change the plan" if self._plan_key else "Pick your agency's plan")
        for label, editor in (("Incident name", self._name), ("Your agency  ", self._agency)):
            is_open = editor is self._editor
            typed = editor.line(width - 22, styles) if is_open else [Segment(editor.text)]
            add(
                label,
                *typed,
                Segment("" if editor.text else "optional", styles.quiet),
                is_field=True,
            )
        return drawn

    def _choose(self) -> None:
        if self._editor:
            self._place = self._choices.index(self._real)
        elif self._place == self._plan_row:
            self._picker = PlanPicker(self._plan_key)
        elif self._choices[self._place].needs_plan and not self._plan_key:
            self._picker = PlanPicker()
        else:
            self._begin(self._choices[self._place].open())

    def _use_picked(self, picker: PlanPicker) -> None:
        """Then go on with what needed a plan, if anything did."""
        if not (picker.picked and picker.picked.usable):
            picker.start_over()
            return
        self._plan_key, self._plan_title = picker.picked.key, picker.picked.title
        self._picker = None
        if self._place == self._plan_row:
            self._place = self._choices.index(self._real)
        else:
            self._choose()

    def _offer(self, path: Path, is_last: bool) -> Choice | None:
        try:
            record = store.read(path)
        except McituiError as error:
            self.trouble = self.trouble or f"An earlier incident cannot be resumed. {error}"
            return None
        incident, header = Incident(record.header, record.entries), record.header
        verb = "View closed" if incident.scene.closed else "Resume"
        # One with nobody in it, left for another, was a false start.
        resumes = not incident.scene.closed and (is_last or bool(incident.patients))
        name = truncate(incident.name, 26) + " (DRILL)" * header.drill
        size = plural(incident.counts.total(), "patient")
        began = date_and_time(header.started)
        label = joined(f"{verb} {name}", began not in name and began, size)
        return Choice(label, lambda: IncidentSession.open(path), resumes=resumes)

    def _create(self, drill: bool) -> IncidentSession:
        key, agency, now = self._plan_key, self._agency.text.strip(), laptop_clock()
        plan, kind = loader.load(key), "drill" if drill else "incident"
        name = self._name.text.strip() or f"{kind.title()} {date_and_time(now)}"
        settings.remember(plan=key, agency=agency)
        # The name stays out of the path, so that no name can make saving fail.
        path = settings.incidents_folder() / f"{now:%Y-%m-%d-%H%M%S}-{kind}.json"
        return IncidentSession.create(path, plan, name=name, drill=drill, agency=agency)

    def _practice(self) -> IncidentSession:
        from mcitui.drill import practice

        path = practice.create(loader.load(self._plan_key), progress.new())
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
