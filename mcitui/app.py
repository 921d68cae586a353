"""The Textual app. It hands every event to the page that is showing, then paints once."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.containers import Horizontal

from mcitui.common import crash_log, settings
from mcitui.common.errors import McituiError
from mcitui.drill import progress_file
from mcitui.panes.actions import Actions
from mcitui.panes.controller import ScreenController
from mcitui.panes.footer import Footer
from mcitui.panes.header import HeaderBar
from mcitui.panes.input_router import InputRouter
from mcitui.panes.main_screen import MainScreenRenderer, Widgets
from mcitui.panes.sheet_view import SheetView
from mcitui.panes.toolkit.keystrokes import key_clock, keystroke
from mcitui.panes.toolkit.textual_patches import keep_escape_apart
from mcitui.panes.toolkit.themes import THEMES
from mcitui.parser import Action
from mcitui.session import IncidentSession
from mcitui.sharing.live import remembered_folder

if TYPE_CHECKING:
    from mcitui.panes.drill_panel import DrillPanel
    from mcitui.panes.start_screen import StartPage

T = TypeVar("T")

_TICK_SECONDS = 5.0  # between repaints, for the clock and the waits
_EXCHANGE_SECONDS = 0.25  # between checks for entries from other stations
_COUNTDOWN_SECONDS = 1.0  # between repaints of a timed drill
_IDLE_SECONDS = 0.4  # with no key, before a deferred line is restored


class McituiApp(App[None]):
    TITLE = "mcitui"
    ENABLE_COMMAND_PALETTE = False  # ours lives in the entry line, and never takes the keyboard
    AUTO_FOCUS = None
    CSS = """
    Screen { overflow: hidden; }
    #header { height: 3; }
    #pane { width: 1fr; }
    #sidebar { display: none; padding-left: 1; }
    #footer { height: 5; }
    """

    def __init__(
        self, session: IncidentSession | None, share: Path | None = None, hint: str = ""
    ) -> None:
        super().__init__()
        for theme in THEMES:
            self.register_theme(theme)
        # Assigning the theme would parse all of Textual's CSS a second time.
        self.set_reactive(App.theme, settings.load().theme)
        self.stylesheet.set_variables(self.get_css_variables())
        self.header, self.footer = HeaderBar(), Footer()
        self.view, self.sidebar = SheetView("pane"), SheetView("sidebar")
        self.start: StartPage | None = None
        self.drill: DrillPanel | None = None
        self._painting = self._restoring = self._awaiting_scan_end = False
        self.jobs = 0  # under way in the background
        if session:
            self._begin(session, share, hint)
        else:
            from mcitui.panes import start_screen

            self.start = start_screen.StartPage(self._begin)

    def _begin(self, session: IncidentSession, share: Path | None = None, hint: str = "") -> None:
        self.start, self.controller = None, ScreenController(session, self, hint)
        widgets = Widgets(self.header, self.view, self.sidebar, self.footer)
        self.main_screen = MainScreenRenderer(self.controller, widgets)
        self.router = InputRouter(self.controller, self.main_screen)
        self.actions = Actions(self.controller)
        with self._guard(lasting=True):
            if session.incident.header.drill and progress_file(session.file.path).exists():
                from mcitui.panes.drill_panel import DrillPanel

                self.drill = DrillPanel.attach(self.controller, share)
            if self.drill:  # it is never shared, and never takes a real incident's place
                return
            self.actions.share_through(share or remembered_folder(session.file.path))
            if settings.load().last_incident != str(session.file.path):
                settings.remember(last_incident=str(session.file.path))

    def compose(self) -> ComposeResult:
        yield self.header
        yield Horizontal(self.view, self.sidebar)
        yield self.footer

    def on_mount(self) -> None:
        self.set_interval(_TICK_SECONDS, self._tick)
        self._exchanging = self.set_interval(_EXCHANGE_SECONDS, self._exchange, pause=True)
        self._countdown = self.set_interval(_COUNTDOWN_SECONDS, self._paint, pause=True)
        self._paint()

    def on_ready(self) -> None:
        gc.freeze()  # all that is loaded by now stays, so no collection need pause to look at it
        gc.enable()
        if sys.platform != "win32" and not self.is_headless:
            for number in (signal.SIGHUP, signal.SIGTERM):
                signal.signal(number, lambda *_: self.call_later(self.exit))

    def _tick(self) -> None:
        if self.is_headless or os.isatty(0):
            self._paint()
        else:  # the window has closed, and no signal said so
            self.exit()

    def on_resize(self) -> None:
        self._paint_soon()

    async def on_event(self, event: events.Event) -> None:
        """Keys are taken here, not by a widget in focus, so that they keep their order."""
        if not isinstance(event, events.Key | events.Paste | events.MouseEvent):
            await super().on_event(event)
            return
        taken = keystroke(event) if isinstance(event, events.Key) else event
        if taken and not isinstance(taken, events.MouseMove | events.MouseUp):
            with self._guard():
                self._take(taken)
            self._paint_soon()

    def _take(self, event: events.Key | events.Paste | events.MouseEvent) -> None:
        page = self.start or self.router
        if isinstance(event, events.Paste):
            page.paste(event.text)
        elif isinstance(event, events.MouseEvent):
            if self.start is None:
                self.router.handle_mouse(event)
            elif isinstance(event, events.MouseDown):
                self.start.click(event.screen_y - self.view.region.y)
        elif self.start and event.key in ("ctrl+q", "ctrl+c"):
            self.exit()
        elif not (self.drill and self.drill.press(event)):
            page.press(event)

    def act(self, action: Action) -> None:
        if not (self.drill and self.drill.run(action)):
            self.actions.run(action)

    def use_theme(self, name: str) -> None:
        self.theme = name

    def in_background(self, work: Callable[[], T], done: Callable[[T], None]) -> None:
        def finish(outcome: Callable[[], None]) -> None:
            self.jobs -= 1
            with self._guard(lasting=True):
                outcome()
            self._paint_soon()

        def run() -> None:
            try:
                self.call_later(finish, partial(done, work()))
            except Exception as error:
                self.call_later(finish, partial(_raise, error))

        self.jobs += 1
        threading.Thread(target=run, daemon=True).start()

    @contextmanager
    def _guard(self, lasting: bool = False) -> Iterator[None]:
        """An error in one command or pane is a message, and the app goes on."""
        try:
            yield
        except Exception as error:
            text = str(error) if isinstance(error, McituiError) else crash_log.report(error)
            if self.start:
                self.start.trouble = text
            elif lasting:
                self.controller.show_banner(text, "attention")
            else:
                self.controller.set_status(text, tone="attention")

    def _exchange(self) -> None:
        if sharing := self.actions.sharing:
            with self._guard():
                if sharing.exchange() or self.actions.sharing_line() != self.main_screen.sharing:
                    self._paint_soon()

    def _paint_soon(self) -> None:
        """After the keys that are already queued, so that a burst is painted once."""
        if not self._painting:
            self._painting = True
            self.call_later(self._paint)

    def _paint(self) -> None:
        self._painting = False
        if self.start:
            self.start.draw(self.header, self.view, self.footer)
            return
        self._await_scan_end()
        if self.actions.sharing:
            self._exchanging.resume()
        self.main_screen.sharing = self.actions.sharing_line()
        self._paint_drill()
        status = self.controller.status
        with self._guard():
            self.main_screen.draw()
        if self.controller.status is not status:  # drawing failed; draw again to show why
            with self._guard():
                self.main_screen.draw()
        if self.controller.can_restore and self.view.cursor is None and not self._restoring:
            self._restoring = True
            self.set_timer(_IDLE_SECONDS, self._restore)

    def _paint_drill(self) -> None:
        if self.drill:
            with self._guard():
                self.main_screen.radio = self.drill.lines(self.size.width, self.view.text_styles)
            (self._countdown.resume if self.drill.counting_down else self._countdown.pause)()

    def _await_scan_end(self) -> None:
        if (due := self.router.scanner.due) is not None and not self._awaiting_scan_end:
            self._awaiting_scan_end = True
            # Through the queue, so that keys which have already come are taken first.
            self.set_timer(max(0.01, due - key_clock()), partial(self.call_later, self._end_scan))

    def _end_scan(self) -> None:
        self._awaiting_scan_end = False
        if (due := self.router.scanner.due) is not None and key_clock() >= due:
            with self._guard():
                self.router.scanner.finish()
        self._paint()

    def _restore(self) -> None:
        self._restoring = False
        if self.router.idle_for() >= _IDLE_SECONDS and self.view.cursor is None:
            self.controller.restore_deferred()
        self._paint()

    def _fatal_error(self) -> None:
        """Textual's own would print every local variable, patients' names among them."""
        self._exit_renderables.append(Text(crash_log.report(self._exception or RuntimeError())))
        self._close_messages_no_wait()

    def close(self) -> str:
        """Close the incident, and say where its file is."""
        return "" if self.start else self.actions.close()


def _raise(error: Exception) -> None:
    raise error


def run(session: IncidentSession | None, share: Path | None = None, hint: str = "") -> int:
    """Run the app to its end, and return the exit code."""
    keep_escape_apart()
    app = McituiApp(session, share, hint)
    try:
        app.run()
    finally:
        farewell = app.close()
    if farewell:
        print(farewell)
    return app.return_code or 0
