"""Helpers that know nothing of incidents."""
