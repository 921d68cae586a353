"""The read-only wall board."""
