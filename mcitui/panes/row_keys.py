"""What the keys do while a row of the pane is picked."""

from textual.events import Key

from mcitui.common.errors import InputError
from mcitui.panes.controller import ScreenController
from mcitui.panes.main_screen import MainScreenRenderer
from mcitui.panes.toolkit.keystrokes import character_of
from mcitui.worksheets.sheet import Row

_FAR = 10**6
_NO_FORM = ("/strike ", "/restore ")  # they name an entry by its id, which nobody would edit
_STEPS = {"up": -1, "down": +1, "home": -_FAR, "end": _FAR}


class RowKeys:
    def __init__(self, controller: ScreenController, main_screen: MainScreenRenderer) -> None:
        self._controller, self._main_screen, self._view = controller, main_screen, main_screen.view

    def press(self, key: Key, name: str) -> bool:
        """False if the key belongs to the entry line."""
        controller, view = self._controller, self._view
        if view.cursor is None or controller.palette is not None:
            return False
        self._main_screen.load_pane()
        if (row := view.picked) is None:
            return False
        controller.dismiss_warning()
        if name in _STEPS:
            view.move(_STEPS[name])
        elif name in ("tab", "shift+tab"):
            view.jump(+1 if name == "tab" else -1)
        elif name == "enter":
            self.choose(row)
        elif name == "ctrl+e" and row.edit:
            self._edit(row.edit)
        elif name == "delete" and row.strike:
            self._edit(row.strike)
        elif name == "right" and row.patient:
            controller.show("history", row.patient)
        elif character_of(key) == ">" and row.patient:
            self._edit(f"{row.patient} > ")
        else:
            view.cursor = None
            controller.row_typed_on = row if character_of(key) else None
            return name == "escape"
        return True

    def choose(self, row: Row) -> None:
        if not self._main_screen.row_target.was_read:
            message = "Nothing done: another laptop just changed this row. Read it, then Enter."
            self._controller.set_status(message, tone="attention")
        elif row.do:
            self._do(row)
        elif row.edit:
            self._edit(row.edit)

    def move_past(self, row: Row) -> None:
        """After a row has been answered by typing, so that the next can be."""
        self._main_screen.load_pane()
        if self._view.pick(row.key):
            self._view.move(+1)

    def _do(self, row: Row) -> None:
        controller, pane = self._controller, self._controller.selection
        controller.input_line.clear()
        controller.submit(row.do)
        if controller.input_line.text or controller.question or controller.selection != pane:
            self._view.cursor = None
        elif not controller.form:
            self._main_screen.load_pane()
            if self._view.picked and self._view.picked.key == row.key:
                self._view.move(+1)  # so that a second Enter does not take it back

    def _readable(self, line: str) -> str:
        """With the entry's own words in place of its id, if those mean only that entry."""
        session = self._controller.session
        try:
            parsed = session.preview(line)
            return parsed.line if session.preview(parsed.line).events == parsed.events else line
        except InputError:
            return line

    def _edit(self, line: str) -> None:
        if line.startswith(_NO_FORM):
            self._controller.propose(self._readable(line))
        elif line.startswith("/"):
            self._controller.open_form(line)
        else:
            self._controller.propose(line)
        if self._controller.form is None:
            self._view.cursor = None
