"""The activity log and the ICS 214."""
