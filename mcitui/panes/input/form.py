"""Fields to fill in. A form only composes a line, which is then read like any other."""

from collections.abc import Sequence

from msgspec import Struct
from rich.segment import Segment
from textual.events import Key
from textual.geometry import Size

from mcitui.common.errors import InputError
from mcitui.common.text import listed
from mcitui.panes.toolkit.canvas import Line, Styles, paragraph, truncate, width_of, wrap
from mcitui.panes.toolkit.editor import Editor
from mcitui.panes.toolkit.keystrokes import character_of
from mcitui.parser.commands.spec import Param

_LABEL = 34  # characters at most


class FormField(Struct):
    param: Param
    editor: Editor
    was: str = ""
    options: Sequence[str] = ()
    untouched: bool = True  # so the first key typed replaces what is there

    @property
    def value(self) -> str:
        return self.editor.text.strip()

    @property
    def label(self) -> str:
        """An error says "The tag is missing"; a form says "Tag"."""
        label = self.param.label.removeprefix("The ")
        return label[:1].upper() + label[1:]

    @property
    def changed(self) -> bool:
        return self.value != self.was


class InputForm:
    keys: Sequence[tuple[str, str]] = (("Enter", "save"), ("Tab", "next field"), ("Esc", "cancel"))
    saves_as_it_goes = False

    def __init__(self, title: str, fields: Sequence[FormField]) -> None:
        self.title = title
        self.fields = fields
        self.place = 0
        self.fault: InputError | None = None
        self._last_fault = ""
        self.entries_seen = 0  # how many the record held when the user last knew what stood
        self._field_on_line: list[int | None] = []

    @property
    def line(self) -> str:
        raise NotImplementedError

    @property
    def advised_line(self) -> str:
        """A command that the last error said to type, which has been typed into a field."""
        typed = self.fields[self.place].value
        command = typed.partition(" ")[0]
        return typed if command[:1] == "/" and command in self._last_fault.split() else ""

    def mark_saved(self) -> None:
        self.fault = None
        for field in self.fields:
            field.was, field.untouched = field.value, True

    def advance(self) -> bool:
        """Called once its line is saved. Whether the form stays open."""
        return False

    def type(self, text: str) -> None:
        field = self.fields[self.place]
        self._clear_fault(field)
        if field.param.kind == "flag":
            on = text.lower() in ("y", "x") or (text == " " and field.value != "yes")
            field.editor.set("yes" if on else "no")
        else:
            if field.untouched and text != " ":
                field.editor.set("")
            field.editor.insert(text)
        field.untouched = False

    def press(self, key: Key) -> None:
        field = self.fields[self.place]
        if step := {"tab": 1, "down": 1, "shift+tab": -1, "up": -1}.get(key.key):
            self.place, field.untouched = (self.place + step) % len(self.fields), True
        elif character := character_of(key):
            self.type(character)
        elif key.key == "right" and (ghost := _ghost(field)):
            field.editor.insert(ghost)
        elif field.param.kind != "flag" and field.editor.press(key):
            self._clear_fault(field)
            field.untouched = False

    def mark(self, error: InputError) -> None:
        self.fault, self._last_fault = error, str(error)
        for field in self.fields:
            field.untouched = True
        self.place = next(
            (place for place, field in enumerate(self.fields) if self._is_at_fault(field)),
            self.place,
        )

    def click(self, y: int) -> None:
        if y < len(self._field_on_line) and (place := self._field_on_line[y]) is not None:
            self.place = place
            if self.fields[place].param.kind == "flag":
                self.type(" ")

    def lines(self, area: Size, styles: Styles) -> list[Line]:
        title = paragraph(self.title, area.width, styles.key)
        if self.fault and not any(map(self._is_at_fault, self.fields)):
            title += self._fault_lines(area.width, styles, indent=2)
        label = min(_LABEL, max(len(field.label) for field in self.fields))
        drawn = [
            (place, line)
            for place in range(len(self.fields))
            for line in self._field_lines(place, label, area.width, styles)
        ]
        room = max(1, area.height - len(title))
        end = max(room, max(y for y, (place, _) in enumerate(drawn) if place == self.place) + 2)
        shown = drawn[:end][-room:]
        self._field_on_line = [*(None for _ in title), *(place for place, _ in shown)]
        return [*title, *(line for _, line in shown)]

    def _field_lines(self, place: int, label: int, width: int, styles: Styles) -> list[Line]:
        field, here, room = self.fields[place], place == self.place, width - label - 6
        *above, name = wrap(field.label, label)
        line = [Segment(f"{'>' if here else ' '} {name:{label}}  ", styles.key if here else None)]
        hint = listed(field.options, 12) if here and field.options else field.param.example
        if field.param.kind == "flag":
            box = "[x]" if field.value == "yes" else "[ ]"
            line += [Segment(box, styles.cursor if here else None)]
            hint = "Space checks it" if here else ""
        elif here:
            line += field.editor.line(room, styles, ghost=_ghost(field))
        else:
            line += [Segment(truncate(field.value, room), styles.strong), Segment(" ")]
        if here and field.untouched and field.value and field.param.kind != "flag":
            hint = "typing replaces it; Space adds to it"
        elif hint and hint == field.param.example:
            hint = f"e.g. {hint}" if here or not field.value else ""
        if hint and (spare := width - width_of(line) - 3) > 8:
            line += [Segment(f" {truncate(hint, spare)}", styles.quiet)]
        lines = [*([Segment(f"  {text}")] for text in above), line]
        if self._is_at_fault(field):
            lines += self._fault_lines(width, styles, indent=4)
        return lines

    def _fault_lines(self, width: int, styles: Styles, indent: int) -> list[Line]:
        about_a_field = any(map(self._is_at_fault, self.fields))
        way_out = "" if about_a_field else " Esc leaves this form."
        return paragraph(f"! Not saved. {self.fault}{way_out}", width, styles.attention, indent)

    def _clear_fault(self, edited: FormField) -> None:
        if self._is_at_fault(edited) or not any(map(self._is_at_fault, self.fields)):
            self.fault = None

    def _is_at_fault(self, field: FormField) -> bool:
        if self.fault is None:
            return False
        if self.fault.field:
            return self.fault.field == field.param.name
        return bool(field.value) and self.fault.word.removeprefix("@") == field.value


def _ghost(field: FormField) -> str:
    typed = field.editor.text.casefold()
    fits = (option for option in field.options if typed and option.casefold().startswith(typed))
    return next(fits, "")[len(typed) :]
