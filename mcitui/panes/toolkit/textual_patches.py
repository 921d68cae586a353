"""Esc, then a new line straight after it.

A terminal sends that just as it sends Alt with a key. Textual takes Alt+4 for a Mac's `¢`, which
would turn tag 4869 into another.
"""

from string import digits
from types import SimpleNamespace
from typing import Any, cast

from textual._ansi_sequences import ANSI_SEQUENCES_KEYS
from textual.keys import Keys


def keep_escape_apart() -> None:
    sequences = cast(dict[str, Any], ANSI_SEQUENCES_KEYS)
    for character in f"{digits}/?@":
        sequences[f"\x1b{character}"] = (Keys.Escape, SimpleNamespace(value=character))
