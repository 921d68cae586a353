"""The dark and daylight themes. Each color keeps its hue on a terminal with 256 or 16."""

from textual.theme import Theme

THEMES = (
    Theme(
        name="dark",
        dark=True,
        background="#101418",
        surface="#101418",
        panel="#2e3238",
        foreground="#eceded",
        primary="#6cb6ff",
        secondary="#a3aeb9",
        accent="#f58aff",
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
