"""A read-only board for a wall or a second screen."""

import threading
import time
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import ClassVar

from rich.cells import cell_len
from rich.console import RenderableType
from rich.style import Style
from rich.table import Table
from rich.text import Text
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.geometry import Size
from textual.widget import Widget

from mcitui.common.text import clean, plural
from mcitui.model import COLORS
from mcitui.panes.board.numerals import numeral, scale_to_fit
from mcitui.panes.toolkit.themes import THEMES
from mcitui.panes.triage_styles import triage_style
from mcitui.sharing.follower import Follower
from mcitui.worksheets.operations.board import Board, Count, Load, board

POLL = 0.5  # seconds between looks at the file
PATIENCE = 5.0  # seconds without an answer before the disk counts as hung

_WIDE = 80  # cells that the hospitals need before they get bars


class BoardApp(App[None]):
    """A thread follows the file, so the board can still say so when a share hangs."""

    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [("q,ctrl+c", "quit"), ("t", "switch_theme")]
    CSS = """
    #title { height: 1; padding: 0 1; background: $panel; }
    #counts { height: 35%; }
    #lists { height: 1fr; padding: 1 1 0 1; }
    #loads { width: 3fr; margin-right: 1; }
    #reds { width: 1fr; min-width: 22; border-left: solid $foreground 50%; padding-left: 1; }
    #footer { height: auto; max-height: 5; padding: 0 1; background: $panel; }
    #footer.warning { text-style: bold reverse; }
    """

    def __init__(self, follower: Follower, clock: Callable[[], datetime], theme: str) -> None:
        super().__init__()
        for known in THEMES:
            self.register_theme(known)
        self.theme = theme
        self._follower = follower
        self._now = clock
        self._finished = threading.Event()
        self._latest: tuple[Board, str]  # with any trouble; only ever replaced whole
        self._look()
        self._shown = self._latest

    def compose(self) -> ComposeResult:
        yield _Part("title", lambda size: _title(self._shown[0]))
        yield _Part("counts", lambda size: _counts(self._shown[0], size))
        with Horizontal(id="lists"):
            yield _Part("loads", lambda size: _loads(self._shown[0], size))
            yield _Part("reds", lambda size: _reds(self._shown[0], size))
        yield _Part("footer", lambda size: _footer(*self._shown))

    def on_mount(self) -> None:
        self._watcher = threading.Thread(target=self._follow, daemon=True)
        self._watcher.start()
        self.set_interval(POLL / 2, self._show_any_change)
        self._repaint()

    def on_unmount(self) -> None:
        self._finished.set()

    def action_switch_theme(self) -> None:
        self.theme = next(other.name for other in THEMES if other.name != self.theme)

    def _follow(self) -> None:
        try:
            while not self._finished.is_set():
                self._follower.refresh()
                self._look()
                self._finished.wait(POLL)
        except Exception as bug:  # a traceback would be printed over the screen
            self._latest = self._latest[0], f"The board has stopped: {type(bug).__name__}."

    def _look(self) -> None:
        follower = self._follower
        picture = board(follower.incident, self._now(), follower.news, follower.stations)
        self._latest = picture, follower.trouble
        self._looked = time.monotonic()

    def _show_any_change(self) -> None:
        picture, trouble = self._latest
        if self._watcher.is_alive() and time.monotonic() - self._looked > PATIENCE:
            trouble = "The disk or share is not answering."
        if (picture, trouble) != self._shown:
            self._shown = picture, trouble
            self._repaint()

    def _repaint(self) -> None:
        picture, trouble = self._shown
        self.query_one("#footer").set_class(bool(trouble) or picture.stale, "warning")
        self.query(_Part).refresh(layout=True)


class _Part(Widget):
    """Redrawn for whatever room it has."""

    def __init__(self, name: str, draw: Callable[[Size], RenderableType]) -> None:
        super().__init__(id=name)
        self._draw = draw

    def render(self) -> RenderableType:
        return self._draw(self.size)


def _title(picture: Board) -> Table:
    """The name is cut before anything else is, so DRILL always shows."""
    patients = plural(sum(count.patients for count in picture.counts), "patient")
    facts = Text(style="bold")
    for word, applies in ((" DRILL ", picture.drill), (" CLOSED ", picture.closed)):
        if applies:
            facts.append("  ").append(word, "reverse")
    line = Table.grid(expand=True)
    line.add_column(ratio=1, no_wrap=True)
    line.add_row(Text(picture.name, "bold"), facts.append(f"  {patients}  {picture.time}"))
    return line


def _counts(picture: Board, size: Size) -> Text:
    width = (size.width - 1) // len(picture.counts) - 1
    most = max(count.patients for count in picture.counts)
    scale = scale_to_fit(most, width - 1, size.height - 3)
    lines = [Text(no_wrap=True, overflow="crop") for _ in range(size.height)]
    for count in picture.counts:
        figure = numeral(count.patients, scale)
        gap = [""] * (size.height - len(figure) >= 6)
        words = [count.label, *gap, *figure, *gap, f"{count.on_scene} on scene"]
        top = (size.height - len(words) + 1) // 2
        for row, line in enumerate(lines, -top):
            cell = Text(words[row] if 0 <= row < len(words) else "")
            cell.pad_left(max(0, width - cell.cell_len) // 2)
            cell.truncate(width, overflow="ellipsis", pad=True)
            cell.stylize(triage_style(count.category) + Style(underline=False))
            line.append(" ").append(cell)
    return Text("\n", no_wrap=True, overflow="crop").join(lines)


def _loads(picture: Board, size: Size) -> RenderableType:
    if not picture.loads:
        return Text("No hospitals yet", "dim")
    shown = _those_that_fit(len(picture.loads), size.height - 1)
    colors = picture.counts[: len(COLORS)]
    bar_width = size.width // 3 if size.width >= _WIDE else 0
    busiest = max(1, *(sum(load.patients) for load in picture.loads))
    table = Table(box=None, expand=True, padding=(0, 1, 0, 0), header_style="bold")
    table.add_column("Sent (beds left)", ratio=1, no_wrap=True)
    table.add_column()
    for count in colors:
        label = Text(count.label, triage_style(count.category))
        table.add_column(label, justify="right", min_width=8, no_wrap=True)
    table.add_column(width=bar_width, no_wrap=True)
    for load in picture.loads[:shown]:
        if 2 * shown < size.height:
            table.add_row()
        table.add_row(
            Text(load.hospital),
            Text.assemble(
                (load.status, "reverse"), f" +{load.others} other" if load.others else ""
            ),
            *_figures(load),
            _bar(load, colors, min(3, (bar_width - 2) / busiest)) if bar_width else "",
            style="bold" if any(load.patients) or load.others or load.status else "dim",
        )
    if rest := picture.loads[shown:]:
        totals = (sum(column) for column in zip(*(load.patients for load in rest), strict=True))
        table.add_row(f"and {len(rest)} more", "", *map(str, totals), style="dim")
    return table


def _bar(load: Load, colors: Sequence[Count], cells_a_patient: float) -> Text:
    bar = Text("  ")
    for count, patients in zip(colors, load.patients, strict=True):
        if patients:
            cells = max(1, int(patients * cells_a_patient))
            bar.append(count.label[:1].center(cells), triage_style(count.category))
    return bar


def _figures(load: Load) -> Sequence[Text]:
    return [
        Text(f"{patients}{'' if left is None else f' ({left})' if left > 0 else ' (full)'}")
        for patients, left in zip(load.patients, load.beds_left, strict=True)
    ]


def _reds(picture: Board, size: Size) -> Text:
    red = picture.counts[0]
    lines = [Text.assemble((red.label, triage_style(red.category)), " waiting", style="bold")]
    shown = _those_that_fit(len(picture.reds), size.height - 1)
    for wait in picture.reds[:shown]:
        span = f" {wait.span}{' !' if wait.late else '  '}"
        room = size.width - len(span)
        # A long tag is known by its last digits.
        tag = wait.tag if cell_len(wait.tag) <= room else "…" + wait.tag[1 - room :]
        lines += [Text()] * (2 * shown < size.height)
        lines.append(Text(tag + " " * (room - cell_len(tag)) + span, "bold" if wait.late else ""))
    if rest := len(picture.reds) - shown:
        lines.append(Text(f"and {rest} more"))
    elif not shown:
        lines.append(Text("None", "dim"))
    return Text("\n", no_wrap=True).join(lines)


def _those_that_fit(count: int, lines: int) -> int:
    """Where some are left out, the last line is kept to say so."""
    return count if count <= lines else max(0, lines - 1)


def _footer(picture: Board, trouble: str) -> Text:
    if trouble:
        return Text(f"NOT LIVE. {picture.freshness}. {clean(trouble)}")
    if picture.stale:
        return Text(f"STALE? {picture.freshness}. Is mcitui still running?")
    return Text(f"{picture.freshness} · t theme · q quit")
