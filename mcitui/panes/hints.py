"""The keys that work right now, the most useful first. Each must be true while it shows."""

import re
from collections.abc import Iterator

from mcitui.catalog.panes import PANES, pane_after
from mcitui.panes.controller import ScreenController
from mcitui.panes.footer import Keys
from mcitui.panes.sheet_view import SheetView
from mcitui.worksheets.operations.tally import BY_PRIORITY
from mcitui.worksheets.sheet import Row

# What a row's line does, where the command's own name would not say.
_VERBS = {
    "all-found": "confirm",
    "amend": "change",
    "close!": "close anyway",
    "crew": "edit",
    "filled": "it came",
    "hospital": "edit",
    "set": "edit",
    "tick": "check off",
    "undo": "strike",
    "unit": "check in",
    "untick": "uncheck",
    "wrapup": "confirm all",
}


def hints(controller: ScreenController, view: SheetView) -> Keys:
    if controller.form:
        return controller.form.keys
    if controller.palette is not None:
        choices = [("Up Down", "choose"), ("Enter", "open")] if view.picked else []
        return [*choices, ("Esc", "back")]
    if row := view.picked:
        return list(_on_row(row, view, controller.selection.name))
    if controller.input_line.refused and controller.refusal:
        return [("Left arrow", "fix it"), ("Esc", "drop it"), ("or type", "the next line")]
    if controller.input_line.text:
        return [("Esc", "clear")]
    if question := controller.question:
        escape = "back" if controller.can_go_back else "drop it"
        return [(f"Type {question.numbers}", "and Enter"), ("Up", "edit it"), ("Esc", escape)]
    return list(_on_empty_line(controller, view))


def _on_row(row: Row, view: SheetView, pane: str) -> Iterator[tuple[str, str]]:
    if row.do:
        yield "Enter", _verb(row.do)
    if row.edit and row.edit != row.do:
        yield "Ctrl+E" if row.do else "Enter", _verb(row.edit)
    if row.edit.startswith("/answer "):
        yield "or type", "the answer"
    yield "Esc", "back"
    if row.strike and row.strike != row.edit:
        yield "Del", "strike"
    if row.patient:
        yield ">", "send"
    if row.patient and pane != "history":
        yield "Right", "history"
    if view.parts > 1:
        yield "Tab", "next part"
    if view.row_count > 1:
        yield "Up Down", "move"


def _on_empty_line(controller: ScreenController, view: SheetView) -> Iterator[tuple[str, str]]:
    selection, pane = controller.selection, controller.selection.pane
    if controller.notice.text:
        yield "Esc", "hide banner"
    elif controller.can_go_back:
        yield "Esc", "back"
    if view.row_count:
        yield "Tab", "pick a row"
    following = pane_after(selection.name, pane.key) if pane.key else selection.name
    if following != selection.name:
        yield pane.key.upper(), PANES[following].label
    closed = controller.session.incident.scene.closed
    if closed:
        yield "Ctrl+O", "print packet"
    elif selection.is_tally and selection.order != BY_PRIORITY:
        yield "/sort priority", ""
    elif pane.tip and not selection.find:
        yield pane.tip, ""
    yield "Ctrl+F", "find"
    yield "/", "commands"
    if controller.session.incident.ledger.to_undo(controller.session.builder.station_id):
        yield "Ctrl+Z", "undo"
    yield "Ctrl+Q", "quit"


def _verb(line: str) -> str:
    command = re.search(r"^(?:@\S+ )?/(\S+)", line)
    return _VERBS.get(command[1], command[1]) if command else "send"
