"""A typed line, read into events and a preview. Nothing here records anything."""

from mcitui.entry.commands import COMMANDS
from mcitui.entry.line import read
from mcitui.entry.reading import Action, Context, Doubt, Incomplete, Question, Reading

__all__ = ["COMMANDS", "Action", "Context", "Doubt", "Incomplete", "Question", "Reading", "read"]
