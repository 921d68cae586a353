"""Two themes. Red, yellow and green are kept for triage, and always come with their word."""

from rich.style import Style
from textual.theme import Theme

from mcitui.model import Category

THEMES = (
    Theme(
        name="dark",
        dark=True,
        background="#101418",
        surface="#101418",
        panel="#26303a",
        foreground="#e8ecf0",
        primary="#6cb6ff",
        secondary="#a3aeb9",
        accent="#e3a8ff",
    ),
    Theme(
        name="daylight",
        dark=False,
        background="#ffffff",
        surface="#ffffff",
        panel="#dde3ea",
        foreground="#000000",
        primary="#0040a8",
        secondary="#4a545e",
        accent="#80009c",
    ),
)

_TRIAGE = {
    Category.RED: Style(color="#ffffff", bgcolor="#c81e1e", bold=True),
    Category.YELLOW: Style(color="#000000", bgcolor="#ffd500", bold=True),
    Category.GREEN: Style(color="#ffffff", bgcolor="#0f7a32", bold=True),
    Category.GRAY: Style(color="#000000", bgcolor="#b0b0b0", bold=True),
    Category.BLACK: Style(color="#ffffff", bgcolor="#000000", bold=True),
    Category.UNTRIAGED: Style(bold=True, underline=True),
}


def triage_style(category: Category) -> Style:
    return _TRIAGE[category]
