"""Entries folded into the present state.

Each patient, hospital, unit and request is the fold of its own facts, in the record's order. So
a new, back-dated, undone or merged entry refolds only what it touches, and any set of entries
gives one state, however they arrived.
"""

from mcitui.incident.state import Incident

__all__ = ["Incident"]
