"""The source against the limits of Windows' classic console and Windows Terminal, on any system."""

import ast
import colorsys
import re
import unicodedata
from pathlib import Path

import pytest
from rich.color import STANDARD_PALETTE, Color, ColorSystem

import mcitui
from mcitui.model import Category
from mcitui.panes.toolkit.themes import THEMES
from mcitui.panes.triage_styles import triage_style

SOURCE = Path(mcitui.__file__).parent

# The classic console draws a box for whatever Consolas lacks. It has both of these code pages,
# with the symbols that code page 437 shows in place of control characters.
IN_CONSOLAS = {
    *bytes(range(256)).decode("cp437"),
    *bytes(range(256)).decode("cp1252", "ignore"),
    *"←↑→↓↔↕▲▼►◄○▬",
}
# Symbols in these are read from files or typed lines, or go on paper.
NEVER_DRAWN = ("intake/", "output/", "parser/language/mark.py", "worksheets/handouts/")

# Windows Terminal's default bindings, and what Windows keeps in any window.
KEPT_BY_WINDOWS = re.compile(
    r"f11|shift\+insert|ctrl\+(tab|comma|0|plus|minus|insert|escape|(shift|alt)\+\w+)"
    r"|alt\+(enter|space|tab|escape|f4|up|down|left|right|shift\+\w+)"
)


def strings_in(file):
    nodes = ast.walk(ast.parse(file.read_bytes()))
    return [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]


def not_in_consolas(text):
    """Symbols only: letters are names and samples, which no list could cover."""
    return {c for c in set(text) - IN_CONSOLAS if unicodedata.category(c)[0] in "SP"}


def test_every_symbol_that_is_drawn_is_in_consolas():
    assert not_in_consolas("✓ Nguyễn · ▶ █ ╭") == {"✓", "▶", "╭"}
    texts = {file: "".join(strings_in(file)) for file in SOURCE.rglob("*.py")}
    texts |= {file: file.read_text("utf-8") for file in SOURCE.glob("plans/builtin/*")}
    missing = {
        name: symbols
        for file, text in texts.items()
        if not (name := file.relative_to(SOURCE).as_posix()).startswith(NEVER_DRAWN)
        and (symbols := not_in_consolas(text))
    }
    assert missing == {}


def test_no_key_is_one_that_windows_keeps():
    files = [SOURCE / "app.py", *SOURCE.glob("panes/**/*.py"), *SOURCE.glob("catalog/*.py")]
    strings = {text.lower() for file in files for text in strings_in(file)}
    assert {"f2", "ctrl+q"} <= strings  # so this is still where keys are named
    strings.discard("ctrl+shift+6")  # Textual's name for a separator in a license's barcode
    assert list(filter(KEPT_BY_WINDOWS.fullmatch, strings)) == []


def shown(color, system):
    """As red, green and blue from 0 to 255, in the VGA palette if there are only 16."""
    color = Color.parse(color) if isinstance(color, str) else color
    color = color.downgrade(system)
    return (
        STANDARD_PALETTE[color.number] if system is ColorSystem.STANDARD else color.get_truecolor()
    )


def contrast(first, second):
    """The ratio of WCAG 2."""

    def luminance(color):
        parts = (part / 255 for part in color)
        red, green, blue = (
            p / 12.92 if p <= 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts
        )
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    darker, lighter = sorted(map(luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def hue(color):
    if max(color) - min(color) < 40:
        return "gray"
    sixth = round(colorsys.rgb_to_hsv(*color)[0] * 6) % 6
    return ("red", "yellow", "green", "blue", "blue", "purple")[sixth]


systems = pytest.mark.parametrize(
    ("system", "least_contrast"),
    [(ColorSystem.TRUECOLOR, 4.5), (ColorSystem.EIGHT_BIT, 4), (ColorSystem.STANDARD, 2.8)],
)


@systems
def test_triage_colors_stay_legible_and_their_own(system, least_contrast):
    hues = {Category.RED: "red", Category.YELLOW: "yellow", Category.GREEN: "green"}
    for category in (*hues, Category.GRAY, Category.BLACK):
        style = triage_style(category)
        text, background = shown(style.color, system), shown(style.bgcolor, system)
        assert hue(background) == hues.get(category, "gray")
        assert contrast(text, background) >= least_contrast, category


@systems
@pytest.mark.parametrize("theme", THEMES, ids=lambda theme: theme.name)
def test_a_theme_stays_legible_and_takes_no_triage_color(theme, system, least_contrast):
    texts = [theme.foreground, theme.secondary, theme.primary, theme.accent]
    assert [hue(shown(text, system)) for text in texts] == ["gray", "gray", "blue", "purple"]
    for background in (theme.background, theme.panel):
        assert hue(shown(background, system)) == "gray"
        for text in texts:
            ratio = contrast(shown(text, system), shown(background, system))
            assert ratio >= least_contrast, (text, background)
