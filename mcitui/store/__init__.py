"""The incident file: one TinyDB document store, saved atomically, locked, and recoverable."""

from mcitui.store.file import IncidentFile
from mcitui.store.recovery import SavedIncident, read

__all__ = ["IncidentFile", "SavedIncident", "read"]
