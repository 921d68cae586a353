"""Where each key goes. One handler takes them all, in order, so none can overtake another."""

import re

from textual.events import Key, MouseDown, MouseEvent, MouseScrollDown, MouseScrollUp

from mcitui.catalog.panes import TABS, pane_after
from mcitui.common.text import clean
from mcitui.panes.controller import ScreenController
from mcitui.panes.footer import Message
from mcitui.panes.input.burst import SCANNER_GAP_SECONDS
from mcitui.panes.input.form import Form
from mcitui.panes.input.scanner import ScannerInput
from mcitui.panes.main_screen import MainScreenRenderer
from mcitui.panes.toolkit.canvas import truncate
from mcitui.panes.toolkit.keystrokes import character_of, key_clock
from mcitui.parser import COMMANDS, Action
from mcitui.worksheets.sheet import Row

_REPEAT_SECONDS = 0.12  # a key that comes again this soon is being held down
_STARTERS = {"ctrl+p": "/", "ctrl+f": "/find ", "ctrl+z": "/undo"}
_ALIASES = {"ctrl+j": "enter", "ctrl+m": "enter", "ctrl+c": "escape"}
_FAR = 10**6
_WHEEL = 3


class InputRouter:
    def __init__(self, controller: ScreenController, main_screen: MainScreenRenderer) -> None:
        self.controller = controller
        self.main_screen = main_screen
        self.view = main_screen.view
        self.scanner = ScannerInput(controller, self.view, self._dispatch)
        self._last = Key("", None)
        self._opened_by = ""  # the line whose Enter has just opened a form

    def press(self, key: Key) -> None:
        self.scanner.press(key)

    def _dispatch(self, key: Key) -> None:
        controller, name = self.controller, _ALIASES.get(key.key, key.key)
        last, self._last = self._last, key
        if key.key == "ctrl+j" and last.key == "enter":  # the second half of CRLF
            return
        held = key.key == last.key and key.time - last.time < _REPEAT_SECONDS
        controller.asked_to_quit &= name == "ctrl+q"
        next_load = self.main_screen.take_next_load()  # it stands only until the next key
        opened_by, self._opened_by = self._opened_by, ""
        if opened_by and character_of(key) and key.time - last.time < SCANNER_GAP_SECONDS:
            controller.form = None  # a scanner's next line must not land in a form
            controller.input_line.deferred.append(opened_by)
        if name in TABS:
            self.view.cursor = None
            controller.show(pane_after(controller.selection.name, name))
        elif name == "ctrl+q":
            controller.host.act(Action("quit", {}))
        elif name == "ctrl+o":
            if not held:
                controller.host.act(Action("print", {}))
        elif name == "enter" and held and not controller.input_line.text:
            return
        elif controller.form:
            self._in_form(controller.form, key, name)
        elif name in _STARTERS:
            self.view.cursor = None
            controller.propose(_STARTERS[name])
        elif name in ("pageup", "pagedown"):
            self.view.page(+1 if name == "pagedown" else -1)
        elif name == "ctrl+n":
            if not (held or controller.input_line.text):
                controller.submit(next_load or "/next")
        elif not (self._in_palette(name) or self._on_row(key, name)):
            self._in_entry(key, name)

    def paste(self, text: str) -> None:
        if self.scanner.paste(text):
            return
        controller = self.controller
        first, *rest = (clean(each) for each in re.split("\r\n|\r|\n", text))
        if controller.form:
            controller.form.type(" ".join([first, *rest]).strip())
            return
        self.view.cursor, controller.refusal = None, None
        if rest and controller.input_line.refused:
            controller.input_line.deferred.append(controller.input_line.take(0))
        controller.input_line.insert(first)
        if rest:
            whole = [controller.input_line.text, *rest[:-1]]
            controller.input_line.set(rest[-1])
            controller.submit_all(whole)

    def handle_mouse(self, event: MouseEvent) -> None:
        """The mouse does what a key would."""
        self.scanner.interrupt()
        view, (x, y) = self.view, event.screen_offset
        if isinstance(event, MouseScrollDown | MouseScrollUp):
            view.move(_WHEEL if isinstance(event, MouseScrollDown) else -_WHEEL)
        elif not isinstance(event, MouseDown):
            return
        elif key := self.main_screen.header.key_at(x, y):
            self.press(Key(key, None))
        elif not view.region.contains(x, y):
            view.cursor = None if self.main_screen.palette is None else view.cursor
        elif self.controller.form:
            self.controller.form.click(y - view.region.y)
        elif (item := view.row_at(y - view.region.y)) == view.cursor and view.picked:
            self._choose(view.picked)
        elif item is not None:
            view.cursor = item

    def idle_for(self) -> float:
        return key_clock() - self._last.time

    def _choose(self, row: Row) -> None:
        if self.main_screen.palette is not None:
            self._run(row.key)
        elif row.do:
            self._do(row)
        elif row.edit:
            self._edit(row.edit)

    def _in_form(self, form: Form, key: Key, name: str) -> None:
        leaves_field = name in ("escape", "up", "down")
        refused = leaves_field and form.saves_as_it_goes and not self.controller.save_form(form)
        if name == "enter":
            self.controller.submit_form(form)
        elif name == "escape":
            self.controller.leave_form()
        elif not refused:
            form.press(key)

    def _in_palette(self, name: str) -> bool:
        typed = self.main_screen.palette
        if typed is None or name not in ("up", "down", "tab", "enter"):
            return False
        self.main_screen.load_pane()  # the list may not have caught up with quick typing
        row = self.view.picked
        if row is None or (name == "enter" and row.key == typed.lower()):
            return False
        if name == "enter":
            self._run(row.key)
        elif name == "tab":
            self.controller.input_line.set(f"/{row.key} ")
        else:
            self.view.move(+1 if name == "down" else -1)
        return True

    def _run(self, name: str) -> None:
        """A command picked from the palette. One that would record waits for another Enter."""
        command, typed = COMMANDS[name], self.controller.input_line.text
        self.controller.input_line.set("")
        if command.reader is None and not command.shown:
            self.controller.submit(f"/{name}")
        elif command.shown:
            self.controller.open_form(f"/{name}")
            self._opened_by = typed
        else:
            self.controller.input_line.refuse(f"/{name}")

    def _on_row(self, key: Key, name: str) -> bool:
        if self.view.cursor is None or self.main_screen.palette is not None:
            return False
        self.main_screen.load_pane()
        if (row := self.view.picked) is None:
            return False
        steps = {"up": -1, "down": +1, "home": -_FAR, "end": _FAR}
        if name in steps:
            self.view.move(steps[name])
        elif name in ("tab", "shift+tab"):
            self.view.jump(+1 if name == "tab" else -1)
        elif name == "enter":
            self._choose(row)
        elif name == "ctrl+e" and row.edit:
            self._edit(row.edit)
        elif name == "right" and row.patient:
            self.controller.show("history", row.patient)
        elif character_of(key) == ">" and row.patient:
            self.view.cursor = None
            self.controller.propose(f"{row.patient} > ")
        else:
            self.view.cursor = None
            return name == "escape"
        return True

    def _do(self, row: Row) -> None:
        self.controller.input_line.clear()
        self.controller.submit(row.do)
        if self.controller.input_line.text:
            self.view.cursor = None
        elif not self.controller.form:
            self.main_screen.load_pane()
            if self.view.picked and self.view.picked.key == row.key:
                self.view.move(+1)  # so that a second Enter does not take it back

    def _edit(self, line: str) -> None:
        if line.startswith("/"):
            self.controller.open_form(line)
        else:
            self.controller.propose(line)
        if self.controller.form is None:
            self.view.cursor = None

    def _in_entry(self, key: Key, name: str) -> None:
        controller, entry = self.controller, self.controller.input_line
        before, controller.refusal = controller.refusal, None
        if name == "enter":
            if (line := entry.take(key.time)).strip():
                controller.submit(line)
                self._opened_by = line if controller.form else ""
        elif name == "escape":
            self._back()
        elif name == "up":
            entry.recall(+1)
        elif name == "tab" and entry.text:
            entry.complete(controller.session.incident)
        elif name == "tab" or (name == "down" and not entry.recall(-1) and not entry.text):
            self.main_screen.draw()
            self.view.start_picking()
        elif name != "down":
            text = entry.text
            entry.press(key)
            controller.refusal = before if entry.text == text else None

    def _back(self) -> None:
        controller = self.controller
        if controller.input_line.text:
            tone = "attention" if controller.input_line.refused else "quiet"
            controller.set_status(
                f"Cleared, not recorded: {truncate(controller.input_line.text, 30)}. "
                "Up brings it back.",
                tone=tone,
            )
            controller.input_line.clear()
        elif controller.notice.text:
            controller.notice = Message()
        elif controller.selection.find:
            controller.find("")
        else:
            controller.show("tally")
