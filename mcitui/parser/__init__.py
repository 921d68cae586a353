"""A typed line, read into events and a preview. Nothing here records anything."""

from mcitui.parser.commands import COMMANDS
from mcitui.parser.result import (
    Action,
    AmbiguousInput,
    MissingArgument,
    NeedsAnswer,
    ParseContext,
    ParsedLine,
    Reading,
)

__all__ = [
    "COMMANDS",
    "Action",
    "AmbiguousInput",
    "MissingArgument",
    "NeedsAnswer",
    "ParseContext",
    "ParsedLine",
    "Reading",
]
