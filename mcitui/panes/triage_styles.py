"""Red, yellow and green are kept for triage, and always come with their word."""

from rich.style import Style

from mcitui.model import Category

_TRIAGE = {
    Category.RED: Style(color="#ffffff", bgcolor="#c81e1e", bold=True),
    Category.YELLOW: Style(color="#000000", bgcolor="#ffd500", bold=True),
    Category.GREEN: Style(color="#ffffff", bgcolor="#0a7a24", bold=True),
    Category.GRAY: Style(color="#000000", bgcolor="#b0b0b0", bold=True),
    Category.BLACK: Style(color="#ffffff", bgcolor="#000000", bold=True),
    Category.UNTRIAGED: Style(bold=True, underline=True),
}


def triage_style(category: Category) -> Style:
    return _TRIAGE[category]
