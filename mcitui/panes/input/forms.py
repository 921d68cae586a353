"""The forms: any command, a correction, and the bed poll."""

import re
from collections.abc import Mapping, Sequence

from textual.events import Key

from mcitui.common.errors import InputError
from mcitui.common.text import quote
from mcitui.incident import Incident
from mcitui.panes.input.form import Form, FormField
from mcitui.panes.toolkit.editor import Editor
from mcitui.parser.commands.spec import Command, Param
from mcitui.worksheets.operations.hospitals import poll_lines

_TIME = Param("@", "Time, if not now", "1402", "key")


class CommandForm(Form):
    def __init__(
        self, command: Command, values: Mapping[str, str], incident: Incident, time: str = ""
    ) -> None:
        self._command = command
        self._carried = {
            p.name: values[p.name] for p in command.params if p.hidden and p.name in values
        }
        params = [*command.shown, _TIME] if command.reader else command.shown
        blanks = _blanks(params, {**values, _TIME.name: time}, incident)
        super().__init__(command.help, blanks)
        lacking = (n for n, each in enumerate(blanks) if each.param.required and not each.value)
        given = sum(param.required for param in command.shown)
        self.place = next(lacking, min(given, len(command.shown) - 1))

    @property
    def line(self) -> str:
        # A field that has been emptied still goes in the line, to clear what stood there.
        typed = {each.param.name: each.value for each in self.blanks if each.value or each.was}
        time = typed.pop(_TIME.name, "").removeprefix("@").replace(" ", "T")
        return (f"@{time} " if time else "") + self._command.compose(typed | self._carried)


class CorrectionForm(Form):
    """What stands of one patient or hospital. Its line holds only what has been changed."""

    def __init__(self, command: Command, standing: Mapping[str, str], incident: Incident) -> None:
        self._command, (subject, *params) = command, command.shown
        self._subject = {subject.name: standing[subject.name]}
        super().__init__(f"Correct {standing[subject.name]}", _blanks(params, standing, incident))

    @property
    def line(self) -> str:
        changed = {each.param.name: each.value for each in self.blanks if each.changed}
        return self._command.compose(self._subject | changed) if changed else ""


class PollForm(Form):
    """A whole bed poll, down one column. Each hospital is saved as the cursor leaves it."""

    keys = (("Enter", "save, then the next"), ("Up Down", "move"), ("Esc", "done"))
    saves_as_it_goes = True

    def __init__(self, incident: Incident) -> None:
        codes = [each.code for each in incident.hospitals.values() if not each.hospital.shelter]
        if not codes:
            raise InputError("There is no hospital to poll. Add one with /hospital.")
        blanks = [
            FormField(
                Param(code, incident.hospital_label(code), _beds(code, line) or "3 5 10"), Editor()
            )
            for code, line in zip(codes, poll_lines(incident), strict=True)
        ]
        title = "Bed poll: red, yellow and green beds, or divert, closed or open"
        super().__init__(title, blanks)

    @property
    def line(self) -> str:
        blank = self.blanks[self.place]
        code, said = quote(blank.param.name), " ".join(re.split(r"[\s,/]+", blank.value.lower()))
        if not (said and blank.changed):
            return ""
        return f"/{said} {code}" if said in ("divert", "closed", "open") else f"/beds {code} {said}"

    def mark(self, refusal: InputError) -> None:
        code = self.blanks[self.place].param.name
        super().mark(InputError("Type three numbers, as in 3 5 10.", field=code))

    def press(self, key: Key) -> None:
        if key.key == "tab":  # people put it between the three numbers
            self.type(" ")
        elif key.key != "shift+tab":
            super().press(key)

    def carries_on(self) -> bool:
        self.place = (self.place + 1) % len(self.blanks)
        return self.place > 0


def _blanks(
    params: Sequence[Param], values: Mapping[str, str], incident: Incident
) -> list[FormField]:
    return [
        FormField(param, Editor(was := values.get(param.name, "")), was, param.options(incident))
        for param in params
    ]


def _beds(code: str, line: str) -> str:
    return line.removeprefix(f"/beds {quote(code)}").strip()
