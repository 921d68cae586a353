"""What the user types into: the input line and the forms."""
