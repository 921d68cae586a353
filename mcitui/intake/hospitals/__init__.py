"""A list of hospitals, as the hospitals of a plan file."""
