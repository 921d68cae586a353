"""Worksheets that are used while the incident runs."""
