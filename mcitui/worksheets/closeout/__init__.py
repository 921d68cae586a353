"""Worksheets for demobilization and the after-action review."""
