"""Key events as keystrokes, the same in every terminal."""

from textual.events import Key

# The kitty protocol reports these keys by themselves. An old Windows console sends NUL for them.
_NOT_KEYSTROKES = {
    *(
        f"{side}_{modifier}"
        for side in ("left", "right")
        for modifier in ("shift", "control", "alt", "super", "hyper", "meta")
    ),
    *("caps_lock", "num_lock", "scroll_lock", "iso_level3_shift", "iso_level5_shift"),
    *("ctrl+@", "<ignore>"),
}
# Shift is often still down after a capital or a `>`.
_SAME_WITH_SHIFT = {"backspace", "delete", "enter", "escape", "space"}
_KEYPAD = {"subtract": "-", "decimal": ".", "divide": "/", "add": "+", "multiply": "*"}


def keystroke(event: Key) -> Key | None:
    """The key to act on, or None for a modifier or lock key pressed alone."""
    name = event.key.rpartition("+")[2]
    if name in _NOT_KEYSTROKES or event.key in _NOT_KEYSTROKES:
        return None
    if event.key == f"shift+{name}" and name in _SAME_WITH_SHIFT:
        return renamed(event, name, " " if name == "space" else None)
    return event


def key_clock() -> float:
    """Now, on the clock that stamps key events."""
    return Key("", None).time


def renamed(event: Key, name: str, character: str | None = None) -> Key:
    key = Key(name, character)
    key.time = event.time
    return key


def character_of(key: Key) -> str:
    return _KEYPAD.get(key.key) or (key.character or "" if key.is_printable else "")
