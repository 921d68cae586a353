"""A terminal command post for mass-casualty incidents."""
