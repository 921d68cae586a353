"""A widget that shows lines of styled text. Nothing drawn here is ever read as markup."""

from collections.abc import Iterable, Sequence
from functools import cache

from msgspec import Struct
from rich.cells import cell_len, chop_cells, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.filter import ANSIToTruecolor, LineFilter
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from mcitui.common.text import clean
from mcitui.panes.toolkit.themes import THEMES

Line = list[Segment]


class Styles(Struct, frozen=True):
    plain: Style
    strong: Style
    quiet: Style
    key: Style
    attention: Style
    cursor: Style
    bar: Style
    alarm: Style


@cache
def styles_of(theme_name: str) -> Styles:
    theme = next(theme for theme in THEMES if theme.name == theme_name)
    return Styles(
        plain=Style(color=theme.foreground, bgcolor=theme.background),
        strong=Style(bold=True),
        quiet=Style(color=theme.secondary),
        key=Style(color=theme.primary, bold=True),
        attention=Style(color=theme.accent, bold=True),
        cursor=Style(color=theme.foreground, bgcolor=theme.background, reverse=True),
        bar=Style(bgcolor=theme.panel),
        alarm=Style(color=theme.accent, bgcolor=theme.background, bold=True, reverse=True),
    )


class Canvas(Widget):
    ALLOW_SELECT = False

    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.lines: Sequence[Line] = ()
        self._styles_shown: Styles | None = None

    @property
    def text_styles(self) -> Styles:
        return styles_of(self.app.theme)

    def show(self, lines: Sequence[Line]) -> None:
        """Only the lines that differ are sent to the terminal."""
        before, self.lines = self.lines, lines
        if self._styles_shown is not self.text_styles:
            self._styles_shown = self.text_styles
            self.refresh()
        rows = range(max(len(before), len(lines)))
        if changed := [y for y in rows if before[y : y + 1] != lines[y : y + 1]]:
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def resize_to(self, height: int) -> None:
        """Laying the screen out again is slow, so only when the height changes."""
        if self.styles.height is None or self.styles.height.value != height:
            self.styles.height = height

    def get_line_filters(self) -> Sequence[LineFilter]:
        """No ANSI color is ever drawn here, so no segment need be searched for one."""
        return [f for f in super().get_line_filters() if not isinstance(f, ANSIToTruecolor)]

    def render_line(self, y: int) -> Strip:
        plain = self.text_styles.plain
        segments = [
            Segment(text if text.isprintable() else clean(text), plain + style)
            for text, style, _ in (self.lines[y] if y < len(self.lines) else ())
        ]
        return Strip(segments).adjust_cell_length(self.size.width, plain)


def width_of(line: Iterable[Segment]) -> int:
    return sum(cell_len(segment.text) for segment in line)


def truncate(text: str, width: int) -> str:
    return text if cell_len(text) <= width else set_cell_size(text, max(0, width - 1)) + "…"


def clip(line: Line, width: int) -> Line:
    if width_of(line) <= width:
        return line
    kept = Segment.adjust_line_length(line, max(0, width - 1))
    return [*kept, Segment("…", kept[-1].style if kept else None)]


def wrap(text: str, width: int) -> list[str]:
    if cell_len(text) <= width and "\n" not in text:
        return [text]
    lines: list[str] = []
    for paragraph in text.split("\n"):
        line = None
        for word in paragraph.split(" "):
            if line is not None and cell_len(line) + 1 + cell_len(word) <= width:
                line += f" {word}"
                continue
            lines += [] if line is None else [line]
            *whole, line = chop_cells(word, max(2, width)) or [""]
            lines += whole
        lines.append(line or "")
    return lines


def paragraph(text: str, width: int, style: Style | None = None, indent: int = 1) -> list[Line]:
    return [[Segment(" " * indent + line, style)] for line in wrap(text, width - indent - 1)]


def justify(left: Line, right: Line, width: int, style: Style | None = None) -> Line:
    """One line, with `right` against the far edge."""
    gap = Segment(" " * max(0, width - width_of(left) - width_of(right)))
    return list(Segment.apply_style([*left, gap, *right], style))
