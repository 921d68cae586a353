"""The nouns of the field, which the record, the plans and the rules all share."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from enum import StrEnum
from types import MappingProxyType
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct

from mcitui.common.text import profile_text

MAX_PATIENTS = 20_000
MAX_ENTRIES = 200_000
MAX_RUN = 1_000
MAX_LINE = 2_000

Count = Annotated[int, Meta(ge=0, le=1_000_000)]
Age = Annotated[float, Meta(ge=0, le=130)]  # in years
Sex = Literal["F", "M"]
Flag = Literal["ped", "burn", "unstable", "decon"]  # built in; a plan may add its own
Release = Literal["ama", "treated", "uninjured"]
UnitKind = Literal["als", "bls", "air", "bus", "engine", "law", "other"]
HospitalStatus = Literal["open", "divert", "closed"]
IncidentType = Literal["trauma", "medical", "active-threat"]
MciStatus = Literal["potential", "declared", "cancelled", "terminated"]
Beds = Count | Literal["unlimited"] | None  # None is unknown, which is not zero

Order = tuple[int, int, str, int]  # a fact's place in the record; see record.facts_of

SEX_WORDS = {"F": "female", "M": "male", None: ""}

# Ways to leave that are not tracked units.
CARRIERS = {"PD": "a police car", "POV": "a private vehicle", "WALK": "on foot"}

# The command worksheet's free fields, and their labels.
DETAILS = {
    "name": "Incident name",
    "dispatch": "Dispatch number",
    "callsign": "Your unit and call sign",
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
COLORS = (Category.RED, Category.YELLOW, Category.GREEN)

# As the counts stand side by side: those three keep their places, whatever else there is.
COUNTED = (*COLORS, Category.GRAY, Category.BLACK, Category.UNTRIAGED)

# As a count is read out, which leaves the untriaged to the last.
BY_ACUITY = (*list(Category)[1:], Category.UNTRIAGED)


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
    adults_only: bool = False
    burn: bool = False
    shelter: bool = False
    base: bool = False
    minutes: Count | None = None

    @property
    def label(self) -> str:
        return self.short or self.name


class Leg(Struct):
    """One ride of one patient. A second leg is a transfer."""

    order: Order
    trip: str
    unit: str | None
    hospital: str | None
    left: datetime | None
    eta: int | None = None
    arrived: datetime | None = None
    reason: str = ""
    breaches: tuple[str, ...] = ()

    @property
    def due(self) -> datetime | None:
        if self.left is None or self.eta is None:
            return None
        return self.left + timedelta(minutes=self.eta)


class Assessment(NamedTuple):
    at: datetime
    category: Category
    method: str = ""  # the triage method's key, if one was used


class Claim(NamedTuple):
    """What one station says of a patient, where another says otherwise."""

    value: str
    station: str


class Patient(Struct):
    """A patient as the record now has them. A new fact makes a new Patient."""

    id: str  # the key that their first fact names
    keys: frozenset[str]
    order: Order
    tallied: datetime
    tag: str
    other_tags: tuple[str, ...] = ()
    category: Category = Category.UNTRIAGED
    assessments: list[Assessment] = []
    age: float | None = None
    sex: Sex | None = None
    child: bool = False
    complaint: str = ""
    name: str = ""
    family: str = ""
    band: str = ""
    notes: str = ""
    flags: frozenset[str] = frozenset()
    status: Status = Status.ON_SCENE
    assigned: str | None = None  # a destination, while they wait for a unit
    routed: Order | None = None  # when they were last pointed at a hospital
    legs: list[Leg] = []
    release: Release | None = None
    morgue: str = ""
    settled: datetime | None = None  # when released, or accounted for by the morgue
    disputes: dict[str, list[Claim]] = {}  # by what /settle calls it
    disowned: frozenset[str] = frozenset()  # entries that were about someone else with this tag

    @property
    def leg(self) -> Leg | None:
        return self.legs[-1] if self.legs else None

    @property
    def unit(self) -> str | None:
        return self.legs[-1].unit if self.legs else None

    @property
    def destination(self) -> str | None:
        return self.legs[-1].hospital if self.legs else self.assigned

    @property
    def left_scene(self) -> datetime | None:
        return self.legs[0].left if self.legs else None

    @property
    def bands(self) -> list[str]:
        """Two records that prove to be one person may each have had a band."""
        return self.band.split("; ") if self.band else []

    @property
    def uninjured(self) -> bool:
        return self.release == "uninjured"

    @property
    def waiting(self) -> bool:
        """Alive, on scene, and in need of a ride."""
        return self.status is Status.ON_SCENE and self.category is not Category.BLACK

    @property
    def assessed(self) -> datetime:
        return self.assessments[-1].at if self.assessments else self.tallied

    @property
    def profile(self) -> str:
        return profile_text(self.age, self.sex)


class Poll(NamedTuple):
    order: Order
    at: datetime
    beds: dict[Category, Beds]
    total: int | None = None  # beds that all colors share
    flags: Mapping[str, int] = MappingProxyType({})  # more beds, only for patients with a flag


class Destination(Struct):
    """A hospital, and what has been heard from it."""

    hospital: Hospital
    status: HospitalStatus = "open"
    status_at: datetime | None = None
    poll: Poll | None = None
    self_presented: int = 0
    liaison: str = ""

    @property
    def code(self) -> str:
        return self.hospital.code

    @property
    def heard(self) -> datetime | None:
        """When it last gave its status or its beds."""
        return max(filter(None, (self.status_at, self.poll and self.poll.at)), default=None)


class Request(Struct):
    id: str
    order: Order
    at: datetime
    count: int
    what: str
    due: datetime | None
    source: str
    callback: str
    number: str = ""  # `2`, or `2-3F` where two stations each issued a 2
    filled: int = 0
    units: list[str] = []
    arrivals: list[datetime] = []
    cancelled: datetime | None = None

    @property
    def outstanding(self) -> int:
        return 0 if self.cancelled else max(0, self.count - self.filled)
