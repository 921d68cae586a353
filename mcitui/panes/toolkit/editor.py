"""One line of text being typed. Textual's Input lets letters overtake Enter when keys queue."""

import re

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.events import Key

from mcitui.panes.toolkit.canvas import Line, Styles
from mcitui.panes.toolkit.keystrokes import character_of


class Editor:
    def __init__(self, text: str = "") -> None:
        self.text = text
        self.caret = len(text)

    @property
    def selected(self) -> bool:
        """Whether typing replaces the whole text."""
        return False

    def set(self, text: str) -> None:
        self.text, self.caret = text, len(text)

    def insert(self, text: str) -> None:
        self._replace(self.caret, self.caret, text)

    def press(self, key: Key) -> bool:
        """Whether the key was one for typing or editing."""
        caret, end = self.caret, len(self.text)
        match key.key:
            case _ if character := character_of(key):
                self.insert(character)
            case "backspace":
                self._replace(max(0, caret - 1), caret)
            case "delete":
                self._replace(caret, caret + 1)
            case "ctrl+w" | "ctrl+backspace":
                self._replace(self._word_before(), caret)
            case "ctrl+u":
                self._replace(0, caret)
            case "ctrl+k":
                self._replace(caret, end)
            case "left" | "right":
                self.caret = max(0, caret - 1) if key.key == "left" else min(end, caret + 1)
            case "ctrl+left":
                self.caret = self._word_before()
            case "ctrl+right":
                self.caret = end - len(re.sub(r"^\s*\S*", "", self.text[caret:]))
            case "home" | "ctrl+a":
                self.caret = 0
            case "end" | "ctrl+e":
                self.caret = end
            case _:
                return False
        return True

    def line(self, width: int, styles: Styles, *, fault: str = "", ghost: str = "") -> Line:
        """The part around the caret that fits, with any word at fault marked."""
        text = self.text + (ghost if self.caret == len(self.text) else "") + " "
        first = max(0, self.caret - width + 1)
        while cell_len(text[first : self.caret + 1]) > width > 1:
            first += 1
        found = self.text.lower().rfind(fault.lower()) if fault else -1
        faulty = range(found, found + len(fault)) if found >= 0 else range(0)

        def style(place: int) -> Style:
            if place in faulty and place != self.caret:
                return (styles.alarm if self.selected else styles.attention) + Style(underline=True)
            if place == self.caret or self.selected:
                return styles.cursor
            return styles.strong if place < len(self.text) else styles.quiet

        places = range(first, min(len(text), first + width))
        return list(Segment.simplify(Segment(text[place], style(place)) for place in places))

    def _word_before(self) -> int:
        return self.text[: self.caret].rstrip().rfind(" ") + 1

    def _replace(self, start: int, end: int, text: str = "") -> None:
        self.text, self.caret = self.text[:start] + text + self.text[end:], start + len(text)
