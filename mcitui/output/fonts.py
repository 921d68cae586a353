"""The fonts on this computer: how wide their characters are, and which they lack."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from mcitui.output.content import RenderError

if TYPE_CHECKING:
    import typst

TEMPLATES = Path(__file__).with_name("templates")

# Windows, macOS, then Linux. Typst has the last resort built in.
_FAMILIES = ("Arial", "Helvetica", "Liberation Sans", "Noto Sans", "DejaVu Sans")
_LAST_RESORT = "Libertinus Serif"

_SAMPLES = {"accented Latin": "éñüłşễ", "Arabic": "محمد", "CJK": "张偉さ김"}
_IN_NO_FONT = "\u0378"  # Unicode has not assigned it


def family() -> str:
    """The font that forms are set in. Typst falls back on the others for what it lacks."""
    installed = _installed().families()
    return next((name for name in _FAMILIES if name in installed), _LAST_RESORT)


def coverage() -> dict[str, bool]:
    """Whether names in each of the common scripts will print."""
    lacking = missing("".join(_SAMPLES.values()))
    return {script: lacking.isdisjoint(sample) for script, sample in _SAMPLES.items()}


def missing(text: Iterable[str]) -> set[str]:
    """The characters that no font has. Typst does not report them, so draw each and compare."""
    characters = [character for character in set(text) if not character.isascii()]
    if not characters:
        return set()
    with compiler("specimen.typ", json.dumps([_IN_NO_FONT, *characters])) as specimen:
        pages = specimen.compile(format="svg")
    assert isinstance(pages, list)
    empty_box, *drawn = pages
    return {char for char, page in zip(characters, drawn, strict=True) if page == empty_box}


def widths(characters: Iterable[str]) -> tuple[dict[str, float], dict[str, float]]:
    """Each character's width in ems: regular, then bold."""
    ordered = sorted(characters)
    with compiler("widths.typ", json.dumps(ordered)) as measurer:
        regular, bold = json.loads(measurer.query("metadata", field="value", one=True))
    return dict(zip(ordered, regular, strict=True)), dict(zip(ordered, bold, strict=True))


@contextmanager
def compiler(template: str, data: str) -> Iterator["typst.Compiler"]:
    """A template, ready to be set in these fonts. The data is JSON, so text in it stays text."""
    import typst

    inputs = {"data": data, "font": family()}
    try:
        yield typst.Compiler(TEMPLATES / template, font_paths=_installed(), sys_inputs=inputs)
    except BaseException as error:
        # A Rust panic is not an Exception, and its class cannot be imported.
        if isinstance(error, typst.TypstError) or type(error).__name__ == "PanicException":
            raise RenderError(f"Typst reported: {error}") from error
        raise


@cache
def _installed() -> "typst.Fonts":
    import typst

    return typst.Fonts()
