"""The words of the field that the record, the plans and the rules all share."""

from enum import StrEnum
from typing import Annotated, Literal

from msgspec import Meta, Struct

MAX_PATIENTS = 20_000
MAX_ENTRIES = 200_000
MAX_RUN = 1_000
MAX_LINE = 2_000

Count = Annotated[int, Meta(ge=0, le=1_000_000)]
Age = Annotated[float, Meta(ge=0, le=130)]  # in years
Sex = Literal["F", "M"]
Flag = Literal["ped", "burn", "unstable", "decon"]
Release = Literal["ama", "treated", "uninjured"]
UnitKind = Literal["als", "bls", "air", "bus", "engine", "law", "other"]
HospitalStatus = Literal["open", "divert", "closed"]
IncidentType = Literal["trauma", "medical", "active-threat"]
MciStatus = Literal["potential", "declared", "cancelled", "terminated"]
Beds = Count | Literal["unlimited"] | None  # None is unknown, which is not zero

# Ways to leave that are not tracked units.
CARRIERS = {"PD": "a police car", "POV": "a private vehicle", "WALK": "on foot"}

# The command worksheet's free fields, and their labels.
DETAILS = {
    "name": "Incident name",
    "dispatch": "Dispatch number",
    "type": "Type",
    "nature": "What happened",
    "location": "Location",
    "hazards": "Hazards",
    "decon": "Decontamination",
    "command": "Command post",
    "staging": "Staging",
    "treatment": "Treatment area",
    "ccp": "Casualty collection point",
    "loading": "Loading zone",
    "lz": "Landing zone",
    "morgue": "Morgue",
    "access": "Access route",
    "channels": "Radio channels",
}

BENCHMARKS = {
    "triage-begun": "Triage begun",
    "triage-complete": "Triage complete",
    "reds-gone": "Last red gone",
    "cleared": "Patients cleared",
}


class Category(StrEnum):
    """A triage category. They stand in the order of the transport queue."""

    UNTRIAGED = "untriaged"
    RED = "red"
    YELLOW = "yellow"
    GRAY = "gray"
    GREEN = "green"
    BLACK = "black"

    @property
    def rank(self) -> int:
        """Lower is more urgent."""
        return _RANKS[self]

    @property
    def routed_as(self) -> "Category":
        return Category.RED if self in (Category.GRAY, Category.UNTRIAGED) else self


_RANKS = {category: rank for rank, category in enumerate(Category)}

# The categories that hospitals state beds for.
COLOURS = (Category.RED, Category.YELLOW, Category.GREEN)


class Status(StrEnum):
    ON_SCENE = "on_scene"
    EN_ROUTE = "en_route"
    ARRIVED = "arrived"
    RELEASED = "released"
    MORGUE = "morgue"

    @property
    def words(self) -> str:
        return self.replace("_", " ")


class Hospital(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """What is known of a hospital, from the plan or from `/hospital`."""

    code: str
    name: str
    short: str = ""
    aliases: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    phone: str = ""
    address: str = ""
    trauma: Annotated[int, Meta(ge=1, le=5)] | None = None
    trauma_center: bool = False  # for a plan that says so and gives no level
    helipad: bool | None = None
    ped: bool = False
    children_only: bool = False
    burn: bool = False
    shelter: bool = False
    base: bool = False
    minutes: Count | None = None

    @property
    def label(self) -> str:
        return self.short or self.name
