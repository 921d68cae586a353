"""Drawing and text editing, with no knowledge of incidents."""
