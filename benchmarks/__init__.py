"""Measurements of the installed command. docs/figures.md gives the method."""
