"""Measures text and breaks it into lines.

Typst can do both, but for a log of thousands of rows it takes several times the time and memory.
Kerning and ligatures are off, so a line is as wide as the sum of its characters.
"""

import re
import string
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator

from mcitui.output import content, fonts

_ASCII = string.ascii_letters + string.digits + string.punctuation + " "
_NOT_LATIN = re.compile(r"[^ -\u024f\u1e00-\u1eff\u2013-\u2026]")
# A character's code is not split across lines.
_PIECES = re.compile(r"\[U\+[0-9A-F]{4,6}\]|.")

Placed = tuple[float, str, bool]  # points from the left, the text, and whether it is bold


class TextMetrics:
    """Character widths, in ems, for one document. `text` is all of the document's text."""

    def __init__(self, text: str) -> None:
        characters = set(content.printable(text)) - {"\n"}
        # A character that no font has would print as an empty box, and a name would be lost.
        self.codes = {ord(char): f"[U+{ord(char):04X}]" for char in fonts.missing(characters)}
        drawn = {char for char in characters if ord(char) not in self.codes}
        self.right_to_left = sorted(
            char for char in drawn if unicodedata.bidirectional(char) in ("R", "AL", "AN")
        )
        self._widths = [defaultdict(lambda: 1.0, face) for face in fonts.widths({*drawn, *_ASCII})]

    def drawable(self, text: str) -> str:
        """The text as the PDF will show it."""
        if text.isascii() and text.isprintable():
            return text
        return content.printable(text).translate(self.codes)

    def width(self, line: str, bold: bool = False) -> float:
        return sum(map(self._widths[bold].__getitem__, line))

    def wrap(self, text: str, room: float, bold: bool = False) -> list[str]:
        """Lines break at spaces only, so that a tag such as AV-0123 stays whole."""
        if "\n" not in text and self.width(text, bold) <= room:
            return [text]
        return [line for part in text.split("\n") for line in self._fill(part, room, bold)]

    def split_runs(self, texts: Iterable[Placed], size: float) -> tuple[list[Placed], list[Placed]]:
        """The texts of one line, from left to right, in two lists.

        Those in the first are set as one paragraph, each with the gap before it in place of its
        left edge, which takes Typst a third of the memory. That needs exact widths, so text that
        may be joined or reordered keeps its left edge, and is in the second.
        """
        run, apart, end = [], [], 0.0
        for left, text, bold in texts:
            if _NOT_LATIN.search(text):
                apart.append((round(left, 1), text, bold))
            elif text:
                run.append((gap := round(left - end, 1), text, bold))
                end += gap + self.width(text, bold) * size
        return run, apart

    def _fill(self, text: str, room: float, bold: bool) -> Iterator[str]:
        line, used = "", 0.0
        for word in text.split(" "):
            for piece in [word] if self.width(word, bold) <= room else _PIECES.findall(word):
                width = self.width(piece, bold)
                if used + width > room and line.strip() and not _is_accent(piece):
                    yield line.rstrip()
                    line, used = "", 0.0
                line, used = line + piece, used + width
            line, used = line + " ", used + self.width(" ", bold)
        yield line.rstrip()


def _is_accent(piece: str) -> bool:
    return len(piece) == 1 and unicodedata.category(piece).startswith("M")
