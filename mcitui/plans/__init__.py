"""An agency's MCI plan as data: the schema, its loader, and one TOML file a plan."""
