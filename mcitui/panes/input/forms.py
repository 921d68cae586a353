"""The forms: any command, a correction, and the bed poll."""

import re
from collections.abc import Mapping, Sequence

from msgspec.structs import replace
from textual.events import Key

from mcitui.common.errors import InputError
from mcitui.common.text import joined, quote
from mcitui.incident import Incident
from mcitui.model import Destination
from mcitui.panes.input.form import FormField, InputForm
from mcitui.panes.toolkit.editor import Editor
from mcitui.parser import MissingArgument
from mcitui.parser.commands.params import hospital_codes
from mcitui.parser.commands.spec import Command, Param
from mcitui.worksheets.operations.hospitals import poll_line

_TIME = Param("@", "Time, if not now", "1402", "key")
_ADDED_TO = ("complaint", "notes")  # fields where two people's words can both stand


class CommandForm(InputForm):
    def __init__(
        self, command: Command, values: Mapping[str, str], incident: Incident, time: str = ""
    ) -> None:
        self._command = command
        self._carried = {
            p.name: values[p.name] for p in command.params if p.hidden and p.name in values
        }
        params = [*command.shown, _TIME] if command.reader else command.shown
        fields = _fields(params, {**values, _TIME.name: time}, incident)
        super().__init__(command.help, fields)
        lacking = (n for n, field in enumerate(fields) if field.param.required and not field.value)
        given = sum(param.required for param in command.shown)
        self.place = next(lacking, min(given, len(command.shown) - 1))

    @property
    def line(self) -> str:
        # A field that has been emptied still goes in the line, to clear what stood there.
        typed = {field.param.name: field.value for field in self.fields if field.value or field.was}
        time = typed.pop(_TIME.name, "").removeprefix("@").replace(" ", "T")
        return (f"@{time} " if time else "") + self._command.compose(typed | self._carried)


class CorrectionForm(InputForm):
    """What is recorded of one patient or hospital. Its line holds only what has been changed."""

    def __init__(self, command: Command, standing: Mapping[str, str], incident: Incident) -> None:
        self._command, (subject, *params) = command, command.shown
        self._subject = {subject.name: standing[subject.name]}
        super().__init__(f"Correct {standing[subject.name]}", _fields(params, standing, incident))

    @property
    def line(self) -> str:
        changed = {field.param.name: field.value for field in self.fields if field.changed}
        return self._command.compose(self._subject | changed) if changed else ""

    @property
    def opening_line(self) -> str:
        return self._command.compose(self._subject)

    def rebase(self, standing: Mapping[str, str]) -> list[tuple[str, str]]:
        """Update to what stands now. Returns the fields that both changed, and what to say."""
        clashes = []
        for field in self.fields:
            theirs, was = standing.get(field.param.name, ""), field.was
            if theirs == was:
                continue
            if not field.changed:
                field.editor.set(theirs)
            elif field.value != theirs:
                if field.param.name in _ADDED_TO and theirs.startswith(was):
                    field.editor.set(joined(field.value, theirs[len(was) :].strip("; "), by="; "))
                told = f'Another laptop just changed the {field.label.lower()} to "{theirs}".'
                clashes.append((field.param.name, told))
            field.was = theirs
        return clashes


class PollForm(InputForm):
    """A whole bed poll, down one column. Each hospital is saved as the cursor leaves it."""

    keys = (("Enter", "save, then the next"), ("Up Down", "move"), ("Esc", "done"))
    saves_as_it_goes = True

    def __init__(self, incident: Incident) -> None:
        polled = [place for place in incident.hospitals.values() if not place.hospital.shelter]
        if not polled:
            raise InputError("There is no hospital to poll. Add one with /hospital.")
        fields = [
            FormField(Param(place.code, place.hospital.label, _beds(incident, place)), Editor())
            for place in polled
        ]
        title = "Bed poll: red, yellow and green beds; or 12 total; or divert, closed or open"
        super().__init__(title, fields)

    @property
    def line(self) -> str:
        field = self.fields[self.place]
        code, said = quote(field.param.name), " ".join(re.split(r"[\s,/]+", field.value.lower()))
        if not (said and field.changed):
            return ""
        said = re.sub(r"^(?:([0-9]+) (?:total|in all)|total ([0-9]+))$", r"total=\1\2", said)
        return f"/{said} {code}" if said in ("divert", "closed", "open") else f"/beds {code} {said}"

    def mark(self, error: InputError) -> None:
        code = self.fields[self.place].param.name
        mistyped = isinstance(error, MissingArgument) or error.field or error.word
        advice = "Type three numbers, as in 3 5 10; or 12 total; or divert."
        super().mark(InputError(advice if mistyped else str(error), field=code))

    def press(self, key: Key) -> None:
        if key.key == "tab":  # people put it between the three numbers
            self.type(" ")
        elif key.key != "shift+tab":
            super().press(key)

    def advance(self) -> bool:
        self.place = (self.place + 1) % len(self.fields)
        return self.place > 0


def _fields(
    params: Sequence[Param], values: Mapping[str, str], incident: Incident
) -> list[FormField]:
    fields = []
    for param in params:
        was, options = values.get(param.name, ""), param.options(incident)
        if param.choices is hospital_codes and options and param.example not in options:
            param = replace(param, example=options[0])  # one of this plan's
        fields.append(FormField(param, Editor(was), was, options))
    return fields


def _beds(incident: Incident, place: Destination) -> str:
    return poll_line(incident, place).removeprefix(f"/beds {quote(place.code)}").strip() or "3 5 10"
