import asyncio
import inspect
from contextlib import asynccontextmanager
from datetime import timedelta

import pytest
from textual import events
from textual.keys import _character_to_key

from mcitui.app import McituiApp
from mcitui.incident import Incident
from mcitui.panes import one_key
from mcitui.parser.entry_builder import EntryBuilder
from mcitui.session import IncidentSession
from tests.scenario import START, ZONE, built_in


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    if not inspect.iscoroutinefunction(pyfuncitem.obj):
        return None
    names = inspect.signature(pyfuncitem.obj).parameters
    asyncio.run(pyfuncitem.obj(**{name: pyfuncitem.funcargs[name] for name in names}))
    return True


class Laptop:
    """The app as its user meets it: keys in, a screen out. Keys carry the times that we choose."""

    def __init__(self):
        self.now = START
        self._key_time = self.seconds_reading = 0.0

    @property
    def incident(self):
        return self.app.controller.session.incident

    @property
    def rows(self):
        return [strip.text.rstrip() for strip in self.app.screen._compositor.render_strips()]

    @property
    def text(self):
        """The whole screen, with wrapped lines run together."""
        return " ".join(" ".join(self.rows).split())

    @property
    def entry(self):
        return self.app.controller.input_line.text

    def row_with(self, text):
        return next(" ".join(row.split()) for row in self.rows if text in row)

    async def press(self, *keys, gap=0.3):
        self._post(keys, gap)
        await self.settle()

    def _post(self, keys, gap):
        for key in keys:
            self._key_time += gap
            typed = len(key) == 1
            event = events.Key(_character_to_key(key) if typed else key, key if typed else None)
            event.time = self._key_time
            self.app.post_message(event)

    async def type(self, *lines):
        """Each line by hand, with its Enter."""
        await self.press(*(key for line in lines for key in (*line, "enter")))

    async def scan(self, text):
        """A NUL in the text stands for a stall of a fifth of a second."""
        self._key_time += 1
        names = {"\r": "enter", "\n": "ctrl+j", "\t": "tab", "\x02": "ctrl+b", "\x03": "ctrl+c"}
        names |= {"\x1d": "ctrl+right_square_bracket", "\x1e": "ctrl+circumflex_accent"}
        for part in text.split("\0"):
            self._post((names.get(character, character) for character in part), gap=0.001)
            self._key_time += 0.2
        await self.settle()
        while self.app.router.scanner.due is not None:
            await asyncio.sleep(0.01)
        await self.settle()

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.settle()

    async def click(self, text):
        y = next(y for y, row in enumerate(self.rows) if text in row)
        x = self.rows[y].index(text)
        self.app.post_message(events.MouseDown(None, x, y, 0, 0, 1, False, False, False))
        await self.settle()

    async def whole_pane(self):
        """Every row of the pane, read by paging down, with spaces run together."""
        seen = list(self.rows)
        while "PgDn" in self.app.view.more:
            await self.press("pagedown")
            seen += self.rows
        return [" ".join(row.split()) for row in seen]

    async def until(self, text):
        for _ in range(400):
            if text in self.text:
                return
            await asyncio.sleep(0.05)
        raise AssertionError(f"{text!r} never showed:\n" + "\n".join(self.rows))

    async def settle(self):
        for _ in range(2):
            await self.pilot.pause(0)

    def read_for(self, seconds):
        self.seconds_reading += seconds

    async def hear(self, *lines):
        """Lines typed on another laptop, which has seen all of ours."""
        session = self.app.controller.session
        copy = Incident(session.file.header, session.file.entries)
        other = EntryBuilder(copy, "b2", "Triage", ZONE)
        for line in lines:
            parsed = other.parse(line, session.now())
            other.apply(parsed)
            session.merge_entries([parsed.entry])
        self.app.on_resize()  # a repaint, as after any exchange
        await self.settle()

    def wait(self, minutes):
        self.now += timedelta(minutes=minutes)


@pytest.fixture
def laptop(tmp_path, monkeypatch):
    """Opens the app on a new incident, or with `plan=None` on the start screen."""
    monkeypatch.chdir(tmp_path)

    @asynccontextmanager
    async def opened(*lines, plan="iowa-county", size=(80, 24), path=None):
        it, session = Laptop(), None
        monkeypatch.setattr(one_key, "key_clock", lambda: it.seconds_reading)
        if path:
            session = IncidentSession.open(path, clock=lambda: it.now)
        elif plan:
            path = tmp_path / "incidents" / "bus.json"
            session = IncidentSession.create(
                path, built_in(plan), name="I-80 bus", clock=lambda: it.now
            )
        for line in lines:
            session.enter(line)
        it.app = McituiApp(session)
        try:
            async with it.app.run_test(size=size) as it.pilot:
                await it.settle()
                yield it
        finally:
            it.app.close()

    return opened
