"""The dark and daylight themes."""

from textual.theme import Theme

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
