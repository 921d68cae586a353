"""The entry line's memory: earlier lines, completions, and lines that were not recorded."""

import re
from collections import deque
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from textual.events import Key

from mcitui.incident import Incident
from mcitui.panes.toolkit.editor import Editor
from mcitui.panes.toolkit.keystrokes import character_of
from mcitui.parser.barcodes import is_tag_barcode
from mcitui.parser.completion import completions

_SAME_WORD = 0.75  # difflib's ratio for `uich` and `uihc`
_ONE_OF_A_KIND = ("/estimate", "/me", "/alarm", "/mci", "/box")  # a later one replaces an earlier


class Draft(NamedTuple):
    text: str
    caret: int
    refused: bool
    offered: bool


class InputLine(Editor):
    """A refused line is selected: typing replaces it, and an editing key keeps it.

    A refused line that is replaced is deferred, since the user may not have seen the refusal.
    """

    def __init__(self, earlier: Iterable[str]) -> None:
        super().__init__()
        self.deferred: deque[str] = deque()  # lines that wait for the input line to be free
        self.refused = False
        self.offered = False  # it was just read from a barcode, so letters add to it
        self._earlier = list(earlier)
        self._recalled = 0
        self._cycle: list[str] = []
        self._replaced = ""  # the refused line that the text has taken the place of

    @property
    def selected(self) -> bool:
        return self.refused

    @property
    def is_free(self) -> bool:
        """Whether nothing is half typed."""
        return self.selected or not self.text

    @property
    def recalling(self) -> bool:
        return self._recalled > 0 and self.text == self._earlier[-self._recalled]

    def set(self, text: str) -> None:
        super().set(text)
        self.refused, self._cycle, self.offered = False, [], False

    def draft(self) -> Draft:
        return Draft(self.text, self.caret, self.refused, self.offered)

    def resume(self, draft: Draft) -> None:
        self.text, self.caret, self.refused, self.offered = draft

    def press(self, key: Key) -> bool:
        character = character_of(key)
        if self.offered and character.isalpha() and is_tag_barcode(self.text):
            self.set(f"{self.text} ")
        elif character not in ("", " ", "!"):  # no line begins with either
            self.set_aside()
        if not super().press(key):
            return False
        self.refused, self._cycle, self.offered = False, [], False
        return True

    def take(self) -> str:
        """The line, as Enter is pressed."""
        line, replaced, self._replaced = self.text, self._replaced, ""
        if replaced in self.deferred and _restates(line, replaced):
            self.deferred.remove(replaced)
        self.clear()
        return line

    def refuse(self, line: str) -> None:
        self.set(line)
        self.refused = True
        if line.startswith(" "):  # it lacks only its tag
            self.caret, self.refused = 0, False

    def set_aside(self) -> None:
        """Make way for a new line, if this one is selected."""
        if self.refused:
            self._replaced = self.text
            self.defer(self.text)
            self.set("")

    def defer(self, line: str) -> None:
        """Someone who has not noticed a refusal may well type the same line again."""
        if line not in self.deferred:
            self.deferred.append(line)

    def clear(self) -> None:
        """Up brings it back."""
        self.remember(self.text)
        self.set("")

    def remember(self, line: str) -> None:
        if line.strip() and self._earlier[-1:] != [line]:
            self._earlier.append(line)
        self._recalled = 0

    def recall(self, step: int) -> bool:
        """Go back (+1) or forward (-1) through earlier lines. False if there are no more."""
        if not 0 <= self._recalled + step <= len(self._earlier):
            return False
        if self._recalled == 0 and self.text.strip():
            self.remember(self.text)
            self._recalled = min(1, len(self._earlier) - 1)
        self._recalled += step
        self.set(self._earlier[-self._recalled] if self._recalled else "")
        return True

    def complete(self, incident: Incident) -> None:
        """The first word that fits, and on each further Tab the next."""
        cycle = self._cycle
        if not cycle:
            stem, options = completions(incident, self.text)
            cycle = [stem + word + ("" if word.endswith("=") else " ") for word in options]
        if cycle:
            self.set(cycle[0])
            self._cycle = [*cycle[1:], cycle[0]] if len(cycle) > 1 else []


def _restates(line: str, refused: str) -> bool:
    """Whether this is the refused line typed again: its numbers, and its words or near ones."""
    command = line.partition(" ")[0]
    if command in _ONE_OF_A_KIND and refused.startswith(command):
        return True
    words, earlier = (re.findall(r"\d+|[^\W\d]+", text.casefold()) for text in (line, refused))
    return all(
        word in words or (not word.isdigit() and get_close_matches(word, words, 1, _SAME_WORD))
        for word in earlier
    )
