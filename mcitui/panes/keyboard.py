"""Where each key goes. One handler takes them all, in order, so none can overtake another."""

import re

from textual.events import Key, MouseDown, MouseEvent, MouseScrollDown, MouseScrollUp

from mcitui.entry import COMMANDS, Action
from mcitui.panes.blanks import Form
from mcitui.panes.canvas import cut
from mcitui.panes.catalog import TABS, pane_after
from mcitui.panes.desk import Desk
from mcitui.panes.editor import character_of
from mcitui.panes.entry_line import BURST
from mcitui.panes.footer import Message
from mcitui.panes.workspace import Workspace
from mcitui.text import clean
from mcitui.worksheets.sheet import Row

_HELD = 0.12  # seconds; a key that comes again this soon is being held down
_STARTERS = {"ctrl+p": "/", "ctrl+f": "/find ", "ctrl+z": "/undo"}
_ALIASES = {"ctrl+j": "enter", "ctrl+m": "enter", "ctrl+c": "escape"}
_FAR = 10**6
_WHEEL = 3


class Keyboard:
    def __init__(self, desk: Desk, workspace: Workspace) -> None:
        self.desk = desk
        self.workspace = workspace
        self.view = workspace.view
        self._last = Key("", None)
        self._opened_by = ""  # the line whose Enter has just opened a form

    def press(self, key: Key) -> None:
        desk, name = self.desk, _ALIASES.get(key.key, key.key)
        last, self._last = self._last, key
        if key.key == "ctrl+j" and last.key == "enter":  # the second half of CRLF
            return
        held = key.key == last.key and key.time - last.time < _HELD
        desk.asked_to_quit &= name == "ctrl+q"
        next_load = self.workspace.take_next_load()  # it stands only until the next key
        opened_by, self._opened_by = self._opened_by, ""
        if opened_by and character_of(key) and key.time - last.time < BURST:
            desk.form = None  # a scanner's next line must not land in a form
            desk.entry.held.append(opened_by)
        if name in TABS:
            self.view.cursor = None
            desk.show(pane_after(desk.showing.name, name))
        elif name == "ctrl+q":
            desk.host.act(Action("quit", {}))
        elif name == "ctrl+o":
            if not held:
                desk.host.act(Action("print", {}))
        elif name == "enter" and held and not desk.entry.text:
            return
        elif desk.form:
            self._in_form(desk.form, key, name)
        elif name in _STARTERS:
            self.view.cursor = None
            desk.propose(_STARTERS[name])
        elif name in ("pageup", "pagedown"):
            self.view.page(+1 if name == "pagedown" else -1)
        elif name == "ctrl+n":
            if not (held or desk.entry.text):
                desk.submit(next_load or "/next")
        elif not (self._in_palette(name) or self._on_row(key, name)):
            self._in_entry(key, name)

    def paste(self, text: str) -> None:
        desk = self.desk
        first, *rest = (clean(each) for each in re.split("\r\n|\r|\n", text))
        if desk.form:
            desk.form.type(" ".join([first, *rest]).strip())
            return
        self.view.cursor, desk.refusal = None, None
        if rest and desk.entry.refused:
            desk.entry.held.append(desk.entry.take(0))
        desk.entry.insert(first)
        if rest:
            whole = [desk.entry.text, *rest[:-1]]
            desk.entry.set(rest[-1])
            desk.submit_all(whole)

    def point(self, event: MouseEvent) -> None:
        """The mouse does what a key would."""
        view, (x, y) = self.view, event.screen_offset
        if isinstance(event, MouseScrollDown | MouseScrollUp):
            view.move(_WHEEL if isinstance(event, MouseScrollDown) else -_WHEEL)
        elif not isinstance(event, MouseDown):
            return
        elif key := self.workspace.header.key_at(x, y):
            self.press(Key(key, None))
        elif not view.region.contains(x, y):
            view.cursor = None if self.workspace.palette is None else view.cursor
        elif self.desk.form:
            self.desk.form.click(y - view.region.y)
        elif (item := view.row_at(y - view.region.y)) == view.cursor and view.picked:
            self._choose(view.picked)
        elif item is not None:
            view.cursor = item

    def idle_for(self) -> float:
        return Key("", None).time - self._last.time

    def _choose(self, row: Row) -> None:
        if self.workspace.palette is not None:
            self._run(row.key)
        elif row.do:
            self._do(row)
        elif row.edit:
            self._edit(row.edit)

    def _in_form(self, form: Form, key: Key, name: str) -> None:
        leaves_field = name in ("escape", "up", "down")
        refused = leaves_field and form.saves_as_it_goes and not self.desk.save_form(form)
        if name == "enter":
            self.desk.submit_form(form)
        elif name == "escape":
            self.desk.leave_form()
        elif not refused:
            form.press(key)

    def _in_palette(self, name: str) -> bool:
        typed = self.workspace.palette
        if typed is None or name not in ("up", "down", "tab", "enter"):
            return False
        self.workspace.load_pane()  # the list may not have caught up with quick typing
        row = self.view.picked
        if row is None or (name == "enter" and row.key == typed.lower()):
            return False
        if name == "enter":
            self._run(row.key)
        elif name == "tab":
            self.desk.entry.set(f"/{row.key} ")
        else:
            self.view.move(+1 if name == "down" else -1)
        return True

    def _run(self, name: str) -> None:
        """A command picked from the palette. One that would record waits for another Enter."""
        command, typed = COMMANDS[name], self.desk.entry.text
        self.desk.entry.set("")
        if command.reader is None and not command.shown:
            self.desk.submit(f"/{name}")
        elif command.shown:
            self.desk.open_form(f"/{name}")
            self._opened_by = typed
        else:
            self.desk.entry.refuse(f"/{name}")

    def _on_row(self, key: Key, name: str) -> bool:
        if self.view.cursor is None or self.workspace.palette is not None:
            return False
        self.workspace.load_pane()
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
            self.desk.show("history", row.patient)
        elif character_of(key) == ">" and row.patient:
            self.view.cursor = None
            self.desk.propose(f"{row.patient} > ")
        else:
            self.view.cursor = None
            return name == "escape"
        return True

    def _do(self, row: Row) -> None:
        self.desk.entry.clear()
        self.desk.submit(row.do)
        if self.desk.entry.text:
            self.view.cursor = None
        elif not self.desk.form:
            self.workspace.load_pane()
            if self.view.picked and self.view.picked.key == row.key:
                self.view.move(+1)  # so that a second Enter does not take it back

    def _edit(self, line: str) -> None:
        if line.startswith("/"):
            self.desk.open_form(line)
        else:
            self.desk.propose(line)
        if self.desk.form is None:
            self.view.cursor = None

    def _in_entry(self, key: Key, name: str) -> None:
        desk, entry = self.desk, self.desk.entry
        before, desk.refusal = desk.refusal, None
        if name == "enter":
            if (line := entry.take(key.time)).strip():
                desk.submit(line)
                self._opened_by = line if desk.form else ""
        elif name == "escape":
            self._back()
        elif name == "up":
            entry.recall(+1)
        elif name == "tab" and entry.text:
            entry.complete(desk.post.incident)
        elif name == "tab" or (name == "down" and not entry.recall(-1) and not entry.text):
            self.workspace.draw()
            self.view.start_picking()
        elif name != "down":
            text = entry.text
            entry.press(key)
            desk.refusal = before if entry.text == text else None

    def _back(self) -> None:
        desk = self.desk
        if desk.entry.text:
            tone = "attention" if desk.entry.refused else "quiet"
            desk.say(
                f"Cleared, not recorded: {cut(desk.entry.text, 30)}. Up brings it back.", tone=tone
            )
            desk.entry.clear()
        elif desk.notice.text:
            desk.notice = Message()
        elif desk.showing.find:
            desk.find("")
        else:
            desk.show("tally")
