"""The fonts on this computer, and what they cannot show."""

import json
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import typst

TEMPLATES = Path(__file__).with_name("templates")

# Windows, macOS, then Linux. Typst carries the last within itself.
_FAMILIES = ("Arial", "Helvetica", "Liberation Sans", "Noto Sans", "DejaVu Sans")
_LAST_RESORT = "Libertinus Serif"

_SAMPLES = {"accented Latin": "éñüłşễ", "Arabic": "محمد", "CJK": "张偉さ김"}
_IN_NO_FONT = "\u0378"  # Unicode has not assigned it


def family() -> str:
    """The font that forms are set in. Typst turns to the others for what it lacks."""
    installed = _installed().families()
    return next((name for name in _FAMILIES if name in installed), _LAST_RESORT)


def coverage() -> dict[str, bool]:
    """Whether names in each of the common scripts will print."""
    lacking = missing("".join(_SAMPLES.values()))
    return {script: lacking.isdisjoint(sample) for script, sample in _SAMPLES.items()}


def missing(text: str) -> set[str]:
    """The characters that no font has. Typst does not tell, so draw each and see."""
    characters = [character for character in set(text) if not character.isascii()]
    if not characters:
        return set()
    pages = compiler("specimen.typ", json.dumps([_IN_NO_FONT, *characters])).compile(format="svg")
    assert isinstance(pages, list)
    empty_box, *drawn = pages
    return {each for each, page in zip(characters, drawn, strict=True) if page == empty_box}


def compiler(template: str, data: str) -> "typst.Compiler":
    """A template, ready to be set in these fonts. The data is JSON, so text in it stays text."""
    import typst

    inputs = {"data": data, "font": family()}
    return typst.Compiler(TEMPLATES / template, font_paths=_installed(), sys_inputs=inputs)


@cache
def _installed() -> "typst.Fonts":
    import typst

    return typst.Fonts()
