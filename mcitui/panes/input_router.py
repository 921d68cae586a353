"""Where each key goes. One handler takes them all, in order, so none can overtake another."""

import re

from textual.events import Key, MouseDown, MouseEvent, MouseScrollDown, MouseScrollUp

from mcitui.catalog.panes import TABS, pane_after
from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.panes.controller import ScreenController
from mcitui.panes.disagreement_bar import ANSWER_KEYS
from mcitui.panes.footer import Message
from mcitui.panes.input.burst import SCANNER_GAP_SECONDS
from mcitui.panes.input.form import InputForm
from mcitui.panes.main_screen import MainScreenRenderer
from mcitui.panes.row_keys import RowKeys
from mcitui.panes.scanner_input import ScannerInput
from mcitui.panes.toolkit.canvas import truncate
from mcitui.panes.toolkit.clipboard import clipboard_text
from mcitui.panes.toolkit.keystrokes import character_of, key_clock
from mcitui.parser import COMMANDS, Action, AmbiguousInput
from mcitui.worksheets.sheet import Row

_REPEAT_SECONDS = 0.12  # a key that comes again this soon is being held down
_STARTERS = {"ctrl+p": "/", "ctrl+f": "/find "}
_ALIASES = {"ctrl+j": "enter", "ctrl+m": "enter", "ctrl+c": "escape"}
_WHEEL = 3


class InputRouter:
    def __init__(self, controller: ScreenController, main_screen: MainScreenRenderer) -> None:
        self.controller = controller
        self.main_screen = main_screen
        self.view = main_screen.view
        self.scanner = ScannerInput(controller, self.view, self._dispatch)
        self._row_keys = RowKeys(controller, main_screen)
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
        if controller.asked_to_quit and name != "ctrl+q":
            controller.asked_to_quit, controller.status = False, Message()
        opened_by, self._opened_by = self._opened_by, ""
        if opened_by and character_of(key) and key.time - last.time < SCANNER_GAP_SECONDS:
            controller.form = None  # a scanner's next line must not land in a form
            controller.input_line.deferred.append(opened_by)
        if not controller.input_line.text:
            controller.row_typed_on = None
        if name in TABS:
            self.view.cursor = None
            controller.show(pane_after(controller.selection.name, name))
        elif name == "ctrl+q":
            controller.host.act(Action("quit", {}))
        elif name == "ctrl+v":
            if text := clipboard_text():
                self.paste(text)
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
        elif name == "ctrl+z":
            if not held:
                self._undo()
        elif name == "pagedown" and controller.question and controller.question.has_pages:
            controller.question.turn_page()
        elif name in ("pageup", "pagedown"):
            self.view.page(+1 if name == "pagedown" else -1)
        elif name in ANSWER_KEYS:
            self._settle(ANSWER_KEYS.index(name))
        elif name == "ctrl+n":
            if controller.input_line.is_free and not held:
                controller.input_line.set_aside()
                self._send_next_load()
        elif not (self._in_palette(name) or self._row_keys.press(key, name)):
            self._in_entry(key, name)

    def paste(self, text: str) -> None:
        if self.scanner.paste(text):
            return
        controller = self.controller
        first, *rest = (clean(line) for line in re.split("\r\n|\r|\n", text))
        if controller.form:
            controller.form.type(" ".join([first, *rest]).strip())
            return
        self.view.cursor, controller.refusal = None, None
        controller.input_line.set_aside()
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
            view.cursor = None if self.controller.palette is None else view.cursor
        elif self.controller.form:
            self.controller.form.click(y - view.region.y)
        elif (item := view.row_at(y - view.region.y)) == view.cursor and view.picked:
            self._choose(view.picked)
        elif item is not None:
            view.cursor = item

    def idle_for(self) -> float:
        return key_clock() - self._last.time

    def _choose(self, row: Row) -> None:
        if self.controller.palette is None:
            self.main_screen.load_pane()
            self._row_keys.choose(row)
        else:
            self._run(row.key)

    def _undo(self) -> None:
        """The last thing typed, which is not an entry if it is unfinished or was not recorded."""
        controller = self.controller
        self.view.cursor = controller.refusal = None
        is_held = controller.input_line.text or controller.question
        if not controller.input_line.is_free or (is_held and not controller.last_was_saved):
            self._drop_line()
            return
        try:
            controller.record("/undo")
        except AmbiguousInput as question:
            controller.refuse("/undo", question)
        except McituiError as error:
            controller.set_status(f"Not undone. {error}", tone="attention")

    def _send_next_load(self) -> None:
        """From any pane but the tally, where it is not shown, it goes to the entry line."""
        screen, target = self.main_screen, self.main_screen.load_target
        line, painted = screen.next_load, target.shown
        screen.draw()
        if not (line and screen.next_load):
            self.view.cursor = None
            self.controller.submit("/next")
        elif target.was_read and target.shown == painted:
            target.mark_used()
            self.controller.submit(line)
        elif not target.just_used:
            message = "Not sent: the next load just changed. Read it, then press Ctrl+N."
            self.controller.set_status(message, tone="attention")

    def _settle(self, choice: int) -> None:
        """Answer the disagreement that is showing. A half-typed line stays as it is."""
        controller, target = self.controller, self.main_screen.disagreement_target
        self.main_screen.draw()
        answers = [
            answer for first in self.main_screen.disagreements[:1] for answer in first.answers
        ]
        if choice >= len(answers) or target.just_used:
            return
        if not target.was_read:
            controller.set_status(
                "Nothing done: that just came in. Read it first.", tone="attention"
            )
            return
        target.mark_used()
        draft = controller.input_line.draft()
        controller.submit(answers[choice].line)
        if draft.text:
            controller.input_line.resume(draft)

    def _in_form(self, form: InputForm, key: Key, name: str) -> None:
        leaves_field = name in ("escape", "up", "down")
        refused = leaves_field and form.saves_as_it_goes and not self.controller.save_form(form)
        if name == "enter":
            self.controller.submit_form(form)
        elif name == "escape":
            self.controller.leave_form()
        elif not refused:
            form.press(key)

    def _in_palette(self, name: str) -> bool:
        typed = self.controller.palette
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

    def _in_entry(self, key: Key, name: str) -> None:
        controller, entry = self.controller, self.controller.input_line
        before, controller.refusal = controller.refusal, None
        if name == "enter":
            self._submit(entry.take())
        elif name == "escape":
            self._back()
        elif name == "up" and controller.question and not entry.text:
            entry.set(controller.question.line)
            controller.question = None
        elif name == "up":
            entry.recall(+1)
        elif name in ("tab", "down") and controller.search:
            self._submit(entry.take())
            self._start_picking()
        elif name == "tab" and not entry.is_free:
            entry.complete(controller.session.incident)
        elif name == "tab" or (name == "down" and not entry.recall(-1) and not entry.text):
            self._start_picking()
        elif name != "down":
            text = entry.text
            entry.press(key)
            controller.refusal = before if entry.text == text else None

    def _submit(self, line: str) -> None:
        controller, row = self.controller, self.controller.row_typed_on
        if not line.strip():
            return
        entries = len(controller.session.file.entries)
        controller.submit_typed(line)
        controller.row_typed_on, self._opened_by = None, line if controller.form else ""
        saved = controller.session.file.entries[entries:]
        if row and saved and saved[0].line.startswith("/answer "):
            self._row_keys.move_past(row)

    def _start_picking(self) -> None:
        self.controller.input_line.set_aside()
        self.main_screen.draw()
        self.controller.dismiss_warning()
        self.view.start_picking()

    def _drop_line(self) -> None:
        """The one in the entry line, or else the one that a question holds."""
        controller = self.controller
        entry, question = controller.input_line, controller.question
        line = entry.text or (question.line if question else "")
        tone = "attention" if entry.refused or not entry.text else "quiet"
        if controller.palette is None and controller.search is None:
            dropped = f"Cleared, not recorded: {truncate(line, 30)}. Up brings it back."
            controller.set_status(dropped, tone=tone)
        controller.question = question if entry.text else None
        entry.set(line)
        entry.clear()

    def _back(self) -> None:
        controller = self.controller
        if controller.input_line.text or (controller.question and not controller.can_go_back):
            self._drop_line()
        elif controller.notice.text:
            controller.notice = Message()
        elif controller.selection.find:
            controller.find("")
        else:
            controller.show(controller.selection.opened_from)
