"""Pages that are handed to someone else, and the help."""
