"""Textual widgets. They show sheets and submit lines, and hold no rules."""
