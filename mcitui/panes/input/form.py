"""Blanks to fill in. A form only composes a line, which is then read like any other."""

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
    def changed(self) -> bool:
        return self.value != self.was


class Form:
    keys: Sequence[tuple[str, str]] = (("Enter", "save"), ("Tab", "next field"), ("Esc", "leave"))
    saves_as_it_goes = False

    def __init__(self, title: str, blanks: Sequence[FormField]) -> None:
        self.title = title
        self.blanks = blanks
        self.place = 0
        self.fault: InputError | None = None
        self._blank_on_line: list[int | None] = []

    @property
    def line(self) -> str:
        raise NotImplementedError

    def mark_saved(self) -> None:
        self.fault = None
        for blank in self.blanks:
            blank.was, blank.untouched = blank.value, True

    def carries_on(self) -> bool:
        """Called once its line is saved. Whether the form stays open."""
        return False

    def type(self, text: str) -> None:
        blank = self.blanks[self.place]
        self.fault = None if self._is_at_fault(blank) else self.fault
        if blank.param.kind == "flag":
            on = text.lower() in ("y", "x") or (text == " " and blank.value != "yes")
            blank.editor.set("yes" if on else "no")
        else:
            if blank.untouched and text != " ":
                blank.editor.set("")
            blank.editor.insert(text)
        blank.untouched = False

    def press(self, key: Key) -> None:
        blank = self.blanks[self.place]
        if step := {"tab": 1, "down": 1, "shift+tab": -1, "up": -1}.get(key.key):
            self.place, blank.untouched = (self.place + step) % len(self.blanks), True
        elif character := character_of(key):
            self.type(character)
        elif key.key == "right" and (ghost := _ghost(blank)):
            blank.editor.insert(ghost)
        elif blank.param.kind != "flag" and blank.editor.press(key):
            blank.untouched = False

    def mark(self, refusal: InputError) -> None:
        self.fault = refusal
        for blank in self.blanks:
            blank.untouched = True
        self.place = next(
            (place for place, each in enumerate(self.blanks) if self._is_at_fault(each)), self.place
        )

    def click(self, y: int) -> None:
        if y < len(self._blank_on_line) and (place := self._blank_on_line[y]) is not None:
            self.place = place
            if self.blanks[place].param.kind == "flag":
                self.type(" ")

    def lines(self, area: Size, styles: Styles) -> list[Line]:
        title = paragraph(self.title, area.width, styles.key)
        label = min(_LABEL, max(len(_label(each)) for each in self.blanks))
        drawn = [
            (place, line)
            for place in range(len(self.blanks))
            for line in self._blank_lines(place, label, area.width, styles)
        ]
        room = max(1, area.height - len(title))
        end = max(room, max(y for y, (place, _) in enumerate(drawn) if place == self.place) + 2)
        shown = drawn[:end][-room:]
        self._blank_on_line = [*(None for _ in title), *(place for place, _ in shown)]
        return [*title, *(line for _, line in shown)]

    def _blank_lines(self, place: int, label: int, width: int, styles: Styles) -> list[Line]:
        blank, here, room = self.blanks[place], place == self.place, width - label - 6
        *above, name = wrap(_label(blank), label)
        line = [Segment(f"{'>' if here else ' '} {name:{label}}  ", styles.key if here else None)]
        hint = listed(blank.options, 12) if here and blank.options else blank.param.example
        if blank.param.kind == "flag":
            box = "[x]" if blank.value == "yes" else "[ ]"
            line += [Segment(box, styles.cursor if here else None)]
            hint = "Space ticks it" if here else ""
        elif here:
            line += blank.editor.line(room, styles, ghost=_ghost(blank))
        else:
            line += [Segment(truncate(blank.value, room), styles.strong), Segment(" ")]
        if here and blank.untouched and blank.value and blank.param.kind != "flag":
            hint = "typing replaces it; Space adds to it"
        elif hint and hint == blank.param.example:
            hint = f"e.g. {hint}" if here or not blank.value else ""
        if hint and (spare := width - width_of(line) - 3) > 8:
            line += [Segment(f" {truncate(hint, spare)}", styles.quiet)]
        lines = [*([Segment(f"  {each}")] for each in above), line]
        if self._is_at_fault(blank):
            lines += paragraph(f"! {self.fault}", width, styles.attention, indent=4)
        return lines

    def _is_at_fault(self, blank: FormField) -> bool:
        if self.fault is None:
            return False
        if self.fault.field:
            return self.fault.field == blank.param.name
        return bool(blank.value) and self.fault.word.removeprefix("@") == blank.value


def _label(blank: FormField) -> str:
    """A refusal says "The tag is missing"; a form says "Tag"."""
    label = blank.param.label.removeprefix("The ")
    return label[:1].upper() + label[1:]


def _ghost(blank: FormField) -> str:
    typed = blank.editor.text.casefold()
    fits = (each for each in blank.options if typed and each.casefold().startswith(typed))
    return next(fits, "")[len(typed) :]
