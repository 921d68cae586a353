"""An agency's MCI plan as data: the schema, its loader, and a TOML file for each plan."""
