"""A practice drill on the screen: the radio call above the entry line, and the drill's controls."""

import time
from functools import partial
from pathlib import Path

from rich.segment import Segment
from textual.events import Key

from mcitui.common import settings
from mcitui.common.errors import InputError
from mcitui.drill import debrief, progress
from mcitui.drill.practice import Practice
from mcitui.panes.controller import ScreenController
from mcitui.panes.paths import read_path
from mcitui.panes.toolkit.canvas import Line, Styles, justify, paragraph, width_of
from mcitui.parser import Action
from mcitui.parser.commands.drill import CONTROLS
from mcitui.parser.commands.spec import Values
from mcitui.parser.words import read_choice, read_number
from mcitui.session import laptop_clock
from mcitui.worksheets import formatting

_USUAL_TEXT_ROWS = 3  # kept even for a short call, so that the pane above does not jump
_MOST_TEXT_ROWS = 6
_NOT_SHARED = "A practice drill cannot be shared or moved. It is kept apart from real incidents."
_NOT_OVER = "The debrief comes after the last call. To stop now: /drill end"


class DrillPanel:
    def __init__(self, controller: ScreenController, practice: Practice) -> None:
        self._controller, self.practice = controller, practice
        self._paused = self._debriefed = False
        self._last_look: float | None = None

    @classmethod
    def attach(cls, controller: ScreenController, share: Path | None) -> "DrillPanel | None":
        """None unless the open incident is a practice drill."""
        saved = progress.load(controller.session.file.path)
        if saved and share:
            controller.show_banner(_NOT_SHARED, "attention")
        return cls(controller, Practice(controller.session, saved)) if saved else None

    @property
    def counting_down(self) -> bool:
        return self.practice.seconds_left is not None and not self._paused

    def press(self, key: Key) -> bool:
        """Count the key. True if it was one of the drill's own."""
        self._catch_up()
        if key.key == "ctrl+t":
            self._control("hint")
        elif key.key == "ctrl+g":
            self._control(
                "debrief" if self.practice.ended else "resume" if self._paused else "skip"
            )
        elif key.key == "ctrl+o" and self._showing_debrief:
            self._control("print")
        else:
            self.practice.turn.keys += not (self._paused or self.practice.ended)
            return False
        return True

    def run(self, action: Action) -> bool:
        """True if the action was the drill's to handle."""
        values = Values(action.values)
        if action.name in ("share", "saveas"):
            raise InputError(_NOT_SHARED)
        if action.name in ("print", "export") and values.get("sheets", "").lower() == "debrief":
            self._export_debrief(values, to_printer=action.name == "print")
        elif action.name == "drill":
            control = values.read("control", partial(read_choice, choices=CONTROLS))
            self._control(control, values.maybe("seconds", read_number))
        else:
            return False
        return True

    def lines(self, width: int, styles: Styles) -> list[Line]:
        self._catch_up()
        practice = self.practice
        if practice.ended:
            keys = {"Ctrl+O": "print it"} if self._showing_debrief else {"Ctrl+G": "debrief"}
            about = "All patients are off scene." if practice.simulator.cleared else ""
            return [_title("DRILL OVER", about, keys | {"Ctrl+Q": "quit"}, width, styles)]
        if self._paused:
            keys = {"Ctrl+G": "resume", "Ctrl+Q": "leave for now"}
            return [_title("DRILL PAUSED", "", keys, width, styles)]
        about = f"Radio call {len(practice.calls)}"
        if practice.seconds_left is not None:
            about += f" · {practice.seconds_left:.0f} s"
        keys = {"Ctrl+T": "hint", "Ctrl+G": "skip", "/drill": "pause, end"}
        text = paragraph(f'{practice.call.speaker}: "{practice.call.speech}"', width, styles.strong)
        text += paragraph(practice.coaching(), width, styles.key) if practice.coaching() else []
        text += [[]] * (_USUAL_TEXT_ROWS - len(text))
        return [_title("DRILL", about, keys, width, styles), *text[:_MOST_TEXT_ROWS]]

    @property
    def _showing_debrief(self) -> bool:
        sheet = self._controller.selection.sheet
        return sheet is not None and sheet.name == "debrief"

    def _catch_up(self) -> None:
        """Charge the time to the open call, and move on if it has been recorded."""
        now = time.monotonic()
        elapsed, self._last_look = now - (self._last_look or now), now
        if not self._paused:
            self.practice.update(elapsed)
        if self.practice.ended and not self._debriefed:
            self._debriefed = True
            self._control("debrief")

    def _control(self, control: str, seconds: int | None = None) -> None:
        practice, controller = self.practice, self._controller
        if control == "calls":
            controller.show_sheet(debrief.calls_sheet(practice))
        elif control in ("debrief", "print") and not practice.ended:
            raise InputError(_NOT_OVER)
        elif control == "debrief":
            controller.show_sheet(debrief.sheet(practice))
        elif control == "print":
            self._export_debrief(Values(), to_printer=True)
        elif practice.ended:
            raise InputError("This drill is over. For another, quit and run: mcitui drill")
        elif control == "hint":
            practice.turn.hinted = True
        elif control == "skip":
            practice.skip()
        elif control == "pace":
            practice.set_pace(seconds)
        elif control == "end":
            practice.end()
        else:
            self._paused = control == "pause"
            practice.save()

    def _export_debrief(self, values: Values, to_printer: bool) -> None:
        from mcitui.output import files, printer

        if not self.practice.ended:
            raise InputError(_NOT_OVER)
        controller, usual = self._controller, settings.load()
        save = partial(
            files.save,
            [debrief.sheet(self.practice, one_page=True)],
            formatting.letterhead(controller.session.incident, laptop_clock()),
            name="debrief",
            format="pdf",
            folder=read_path(values.get("out") or "exports"),
            paper=usual.paper,
        )

        def saved(paths: list[Path]) -> None:
            wrote = f"Wrote {paths[0]}"
            controller.show_banner(wrote)
            if to_printer:
                controller.host.in_background(
                    partial(printer.send, paths[0], values.get("printer") or usual.printer),
                    lambda sent: controller.show_banner(f"{sent} {wrote}"),
                )

        controller.show_banner("Writing the debrief.")
        controller.host.in_background(save, saved)


def _title(state: str, about: str, keys: dict[str, str], width: int, styles: Styles) -> Line:
    left = [
        Segment(" "),
        Segment(f" {state} ", styles.cursor + styles.strong),
        Segment(f" {about}"),
    ]
    right: Line = []
    for key, meaning in keys.items():
        more = [Segment(f" {key}", styles.key), Segment(f" {meaning} ")]
        if width_of([*left, *right, *more]) <= width:
            right += more
    return justify(left, right, width, styles.bar)
