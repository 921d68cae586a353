"""The end of a patient line: the unit and the hospital after `>`."""

from datetime import datetime

from msgspec import Struct

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.parser.lookup import is_known_unit
from mcitui.parser.words import quote_always

UNKNOWN = "?"


class TransportClause(Struct, frozen=True):
    """Each name may be UNKNOWN, or empty where the line does not say."""

    unit: str = ""  # a new unit's is as typed, and becomes its label
    hospital: str = ""
    left: datetime | None = None  # where a form times the departure, and nothing else

    def as_typed(self, incident: Incident) -> str:
        is_plain = self.unit in ("", UNKNOWN) or is_known_unit(incident, self.unit)
        return joined(
            ">", self.unit if is_plain else quote_always(self.unit), self.hospital, by=" "
        )
