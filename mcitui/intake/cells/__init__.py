"""What a single cell of a list says."""
