"""The entry line's memory: earlier lines, completions, and lines that were not recorded."""

from collections import deque
from collections.abc import Iterable

from textual.events import Key

from mcitui.incident import Incident
from mcitui.panes.toolkit.editor import Editor, character_of
from mcitui.parser.completion import completions
from mcitui.parser.words import as_tag

BURST = 0.03  # seconds between keys; a scanner is quicker than this, and nobody's hands are
_PAUSE = 0.8  # long enough to pick a scanner up


class InputLine(Editor):
    """A refused line stays to be fixed. A scanner does not wait, so its next line steps past."""

    def __init__(self, earlier: Iterable[str]) -> None:
        super().__init__()
        self.deferred: deque[str] = deque()  # refused lines that later ones stepped past
        self.refused = ""  # the start of the text, while that is still a refused line
        self._earlier = list(earlier)
        self._recalled = 0
        self._cycle: list[str] = []
        self._last_key = 0.0
        self._burst_from = 0
        self._by_hand = False  # whether what follows the refused line came slowly

    @property
    def recalling(self) -> bool:
        return self._recalled > 0 and self.text == self._earlier[-self._recalled]

    def set(self, text: str) -> None:
        super().set(text)
        self.refused, self._cycle, self._burst_from = "", [], 0

    def press(self, key: Key) -> bool:
        character = character_of(key)
        gap, self._last_key = key.time - self._last_key, key.time
        quick = gap < BURST
        if not (quick and character):
            # A scan may cut in on a half-typed line. A hiccup within one scan must not split it.
            cuts_in = gap > _PAUSE and " " in self.text and self.caret == len(self.text)
            self._burst_from = len(self.text) if cuts_in else 0
        if self.refused and self.text == self.refused:
            self._by_hand = character in (" ", "!")
            starts_anew = character in ("/", "?", "@") and not self._awaits_more()
            if starts_anew or (quick and character and not self._by_hand):
                self._defer_rejected_line()
        elif character == " " and self._is_new_line(quick):
            self._defer_rejected_line()
        self._by_hand = self._by_hand or (not quick and self.text != self.refused)
        if not super().press(key):
            return False
        self.refused = self.refused if character else ""
        self._cycle = []
        return True

    def take(self, time: float) -> str:
        """The line, as Enter is pressed."""
        quick = time - self._last_key < BURST
        if quick and not self.refused and len(self.text) - self._burst_from > 2:
            self.refused, self._by_hand = self.text[: self._burst_from], False
        if self._is_new_line(quick):
            self._defer_rejected_line()
        line, self._last_key = self.text, time
        self.clear()
        return line

    def refuse(self, line: str) -> None:
        self.set(line)
        self.refused = line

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
            cycle = [stem + each + ("" if each.endswith("=") else " ") for each in options]
        if cycle:
            self.set(cycle[0])
            self._cycle = [*cycle[1:], cycle[0]] if len(cycle) > 1 else []

    def _awaits_more(self) -> bool:
        return self.refused.endswith((" ", "=", ",", ".", ">", "@"))

    def _is_new_line(self, quick: bool) -> bool:
        """Whether what follows the refused line is a tag, typed by someone who has not noticed."""
        extra = self.text.removeprefix(self.refused)
        if not self.refused or self._awaits_more() or as_tag(extra) is None or " " in extra:
            return False
        return len(extra) >= (2 if quick and not self._by_hand else 4)

    def _defer_rejected_line(self) -> None:
        self.deferred.append(self.refused)
        self.set(self.text.removeprefix(self.refused))
