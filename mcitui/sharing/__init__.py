"""Several laptops on one incident: merging their files, and the shared folder."""
