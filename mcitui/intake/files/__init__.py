"""A file of any supported kind, as sheets of text cells."""
