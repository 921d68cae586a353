"""`mcitui doctor`: whether this laptop is ready for an incident."""
