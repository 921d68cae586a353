"""The entry line's memory: earlier lines, completions, and lines that were not recorded."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from textual.events import Key

from mcitui.incident import Incident
from mcitui.panes.input.burst import SCANNER_GAP_SECONDS
from mcitui.panes.toolkit.editor import Editor
from mcitui.panes.toolkit.keystrokes import character_of
from mcitui.parser.barcodes import is_tag_barcode
from mcitui.parser.completion import completions
from mcitui.parser.words import as_tag


class Draft(NamedTuple):
    text: str
    caret: int
    refused: str
    offered: bool


class InputLine(Editor):
    """A refused line stays to be fixed, unless a new line is started. Then it is deferred."""

    def __init__(self, earlier: Iterable[str]) -> None:
        super().__init__()
        self.deferred: deque[str] = deque()  # lines that wait for the input line to be free
        self.refused = ""  # the start of the text, while that is still a refused line
        self.offered = False  # Enter takes the text, and typing replaces it
        self._earlier = list(earlier)
        self._recalled = 0
        self._cycle: list[str] = []
        self._last_key = 0.0
        self._restored = False
        self._by_hand = False  # whether what follows the refused line came slowly

    @property
    def recalling(self) -> bool:
        return self._recalled > 0 and self.text == self._earlier[-self._recalled]

    def set(self, text: str) -> None:
        super().set(text)
        self.refused, self._cycle, self.offered = "", [], False

    def draft(self) -> Draft:
        return Draft(self.text, self.caret, self.refused, self.offered)

    def resume(self, draft: Draft) -> None:
        self.text, self.caret, self.refused, self.offered = draft

    def press(self, key: Key) -> bool:
        character = character_of(key)
        gap, self._last_key = key.time - self._last_key, key.time
        quick = gap < SCANNER_GAP_SECONDS
        if self.offered and character:
            self.set("")
        self.offered = False
        if self.text == self.refused and is_tag_barcode(self.text):  # offered from a barcode
            if character.isalpha():
                self.set(f"{self.text} ")
            elif character.isdigit():
                self._defer_rejected_line()
        if self.refused and self.text == self.refused and self.caret:
            self._by_hand = character in (" ", "!")
            # A line that came back by itself may not have been noticed.
            unnoticed = self._restored and character and not self._by_hand
            starts_anew = (unnoticed or character in ("/", "?", "@")) and not self._awaits_more()
            if starts_anew or (quick and character and not self._by_hand):
                self._defer_rejected_line()
        elif character == " " and self._is_new_line(quick, more_follows=True):
            self._defer_rejected_line()
        self._by_hand = self._by_hand or (not quick and self.text != self.refused)
        if not super().press(key):
            return False
        self.refused = self.refused if character else ""
        self._cycle = []
        return True

    def take(self, time: float) -> str:
        """The line, as Enter is pressed."""
        if self._is_new_line(quick=time - self._last_key < SCANNER_GAP_SECONDS):
            self._defer_rejected_line()
        line, self._last_key = self.text, time
        self.clear()
        return line

    def refuse(self, line: str) -> None:
        self.set(line)
        self.refused = line
        if line.startswith(" "):  # it lacks only its tag
            self.caret, self.refused = 0, ""

    def restore_next(self) -> str:
        self._restored = True
        return self.deferred.popleft()

    def defer(self, line: str) -> None:
        """Someone who has not noticed a refusal may well type the same line again."""
        if line not in self.deferred:
            self.deferred.append(line)

    def clear(self) -> None:
        """Up brings it back."""
        self.remember(self.text)
        self.set("")
        self._restored = False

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

    def _awaits_more(self) -> bool:
        return self.refused.rstrip().endswith(("=", ",", "..", ">", "@"))

    def _is_new_line(self, quick: bool, more_follows: bool = False) -> bool:
        """Whether what follows the refused line begins another, or only finishes its last word."""
        extra = self.text.removeprefix(self.refused)
        if not (self.refused and extra and self.text.startswith(self.refused)):
            return False
        if self._awaits_more() or " " in extra:
            return False
        if more_follows:
            return len(extra) > 1 or extra.isdigit()
        return bool(as_tag(extra)) and len(extra) >= (2 if quick and not self._by_hand else 3)

    def _defer_rejected_line(self) -> None:
        self.defer(self.refused)
        self.set(self.text.removeprefix(self.refused))
