"""The `mcitui` command."""
