"""Keys that come with no pause between them. A scanner types so, much faster than hands can."""

from textual.events import Key

from mcitui.panes.toolkit.keystrokes import character_of
from mcitui.parser import barcodes
from mcitui.parser.drivers_license import starts_license

SCANNER_GAP_SECONDS = 0.03

# How long a silence ends a burst.
_SECONDS_AT_START = 0.06  # after a key or two, when it may yet be a scan
_SECONDS_AFTER_SUFFIX = 0.1
_SECONDS_WITH_NO_SUFFIX = 0.35  # longer, since a stall in mid-scan must not split a tag
_SECONDS_IN_LONG_BARCODE = 0.5

# The control characters that scanners send, by the key that each arrives as.
_CONTROLS = {
    **dict.fromkeys(("enter", "ctrl+m"), "\r"),
    **dict.fromkeys(("tab", "ctrl+i"), "\t"),
    **dict.fromkeys(("ctrl+circumflex_accent", "ctrl+6", "ctrl+shift+6"), "\x1e"),
    "ctrl+j": "\n",
    "ctrl+b": "\x02",
    "ctrl+c": "\x03",
    "ctrl+d": "\x04",
    "ctrl+backslash": "\x1c",
    "ctrl+right_square_bracket": "\x1d",
}


def scanned_character(key: Key) -> str:
    """Empty for a key that no scanner sends."""
    return character_of(key) or _CONTROLS.get(key.key, "")


class Burst:
    """Its first line is typed as it comes. The rest is held until the whole can be judged."""

    def __init__(self, seconds_since_last_key: float) -> None:
        self._follows_pause = seconds_since_last_key >= _SECONDS_WITH_NO_SUFFIX
        self.keys: list[Key] = []
        self.held: list[Key] = []
        self.text = ""
        self._fast_gaps = 0
        self._is_long_barcode = False

    @property
    def from_scanner(self) -> bool:
        gaps = len(self.keys) - 1
        fast = self._fast_gaps > 0 and 3 * self._fast_gaps >= 2 * gaps
        key_is_held_down = len(set(self.text)) == 1
        return fast and (starts_license(self.text) or (gaps >= 2 and not key_is_held_down))

    @property
    def ends_at(self) -> float:
        """When it is over, unless another key comes first."""
        if self.held:
            silence = _SECONDS_IN_LONG_BARCODE if self._is_long_barcode else _SECONDS_AFTER_SUFFIX
        elif self.from_scanner:
            silence = _SECONDS_WITH_NO_SUFFIX
        elif self._follows_pause and self._fast_gaps == len(self.keys) - 1:
            silence = _SECONDS_AT_START
        else:
            silence = SCANNER_GAP_SECONDS
        return self.keys[-1].time + silence

    def add(self, key: Key) -> None:
        fast = bool(self.keys) and key.time - self.keys[-1].time < SCANNER_GAP_SECONDS
        self._fast_gaps += fast
        self.keys.append(key)
        self.text += scanned_character(key)
        if self.held:
            self.held.append(key)
        elif not character_of(key) and self._may_be_a_barcode(fast):
            self.held.append(key)
            self._is_long_barcode = starts_license(self.text) or barcodes.is_other_barcode(
                self.text
            )

    def _may_be_a_barcode(self, ended_fast: bool) -> bool:
        lines = barcodes.lines_of(self.text)
        if not (lines and self.from_scanner):
            return False
        first, space, _ = lines[0].partition(" ")
        if space and not ended_fast and (first[0] == "/" or barcodes.is_tag_barcode(first)):
            return False  # a line whose keys bunched up, and then an Enter by hand
        return barcodes.is_tag_barcode(lines[0]) or not barcodes.looks_typed(lines[0])
