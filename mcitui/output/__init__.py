"""Forms to paper and to files. Nothing here knows what an incident is."""
