"""What every table of a plan file has in common."""

from typing import Annotated

from msgspec import Meta, Struct

Positive = Annotated[int, Meta(ge=1, le=1_000_000)]


class PlanTable(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """A table of the plan file. A misspelled key is an error, never ignored."""
