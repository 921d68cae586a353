"""Where the list is in those sheets: its headings, sections and records."""
