"""What can be recorded.

These classes are the file format: a class's name and its fields' names are stored. Add to them
only with a new format version, and never rename one.
"""

from datetime import datetime
from typing import Annotated, Literal

from msgspec import UNSET, Meta, Struct, UnsetType

from mcitui.model import (
    Age,
    Beds,
    Category,
    Count,
    HospitalStatus,
    MciStatus,
    Release,
    Sex,
    UnitKind,
)

Moment = Annotated[datetime, Meta(tz=True)]


class Event(
    Struct,
    frozen=True,
    kw_only=True,
    omit_defaults=True,
    forbid_unknown_fields=True,
    tag=True,
    tag_field="event",
):
    at: Moment | None = None  # only where it differs from its entry's, as in an import


class PatientEvent(Event, frozen=True):
    """Any of these brings the patient into being, so none depends on another."""

    patient: str  # the tag; for the untagged, the issued id, `~` and a unique suffix


class Tallied(PatientEvent, frozen=True):
    pass


class Triaged(PatientEvent, frozen=True):
    category: Category
    method: str = ""
    findings: str = ""
    rule: str = ""


class Described(PatientEvent, frozen=True):
    """Details of a patient. What is unset stays as it was; None or "" clears."""

    age: Age | UnsetType | None = UNSET
    sex: Sex | UnsetType | None = UNSET
    complaint: str | UnsetType = UNSET
    also: str = ""  # more for the complaint, after what is there
    name: str | UnsetType = UNSET
    family: str | UnsetType = UNSET
    band: str | UnsetType = UNSET
    notes: str | UnsetType = UNSET
    also_notes: str = ""  # more for the notes, after what is there
    flags: tuple[str, ...] = ()  # a model.Flag, or one of the plan's own
    unflags: tuple[str, ...] = ()


class Routed(PatientEvent, frozen=True):
    """A destination: assigned to a patient on scene, or changed for one who has left."""

    hospital: str | None
    breaches: tuple[str, ...] = ()


class Departed(PatientEvent, frozen=True):
    unit: str | None
    hospital: str | None
    trip: str  # shared by the patients of one load
    eta: Count | None = None  # minutes from leaving
    reason: str = ""  # why the plan suggested this hospital, if it did
    breaches: tuple[str, ...] = ()  # how it departed from the plan, as judged then
    time_known: bool = True  # a paper list may say who left and not when


class DepartureCorrected(PatientEvent, frozen=True):
    unit: str | UnsetType | None = UNSET
    trip: str | UnsetType = UNSET
    hospital: str | UnsetType | None = UNSET
    left: Moment | UnsetType = UNSET
    arrived: Moment | UnsetType = UNSET
    eta: Count | UnsetType | None = UNSET


class Arrived(PatientEvent, frozen=True):
    hospital: str | None = None  # only where it is news


class Released(PatientEvent, frozen=True):
    reason: Release
    keeps_ride: bool = False  # an imported log shows a ride that ended with no arrival


class PlacedInMorgue(PatientEvent, frozen=True):
    place: str = ""


class Returned(PatientEvent, frozen=True):
    """The patient is on scene after all."""


class Linked(PatientEvent, frozen=True):
    """Two tags are one person, who goes by `other` from now on."""

    other: str
    reason: Literal["retag", "same"]


class Parted(PatientEvent, frozen=True):
    """What these entries say of this tag was about someone else, who now has a record."""

    entries: tuple[str, ...]


class HospitalEvent(Event, frozen=True):
    hospital: str


class HospitalDescribed(HospitalEvent, frozen=True):
    name: str | UnsetType = UNSET
    phone: str | UnsetType = UNSET
    groups: tuple[str, ...] | UnsetType = UNSET
    trauma: int | UnsetType | None = UNSET
    minutes: Count | UnsetType | None = UNSET
    helipad: bool | UnsetType = UNSET
    ped: bool | UnsetType = UNSET
    children_only: bool | UnsetType = UNSET
    adults_only: bool | UnsetType = UNSET
    burn: bool | UnsetType = UNSET
    shelter: bool | UnsetType = UNSET


class BedsPolled(HospitalEvent, frozen=True):
    red: Beds
    yellow: Beds
    green: Beds
    total: Count | None = None  # beds that all colors share
    flags: dict[str, Count] = {}  # more beds, only for patients with a flag


class HospitalStatusSet(HospitalEvent, frozen=True):
    status: HospitalStatus


class SelfPresented(HospitalEvent, frozen=True):
    count: Count  # so far, not more


class LiaisonAssigned(HospitalEvent, frozen=True):
    name: str


class UnitEvent(Event, frozen=True):
    unit: str


class UnitDescribed(UnitEvent, frozen=True):
    label: str | UnsetType = UNSET  # its name as typed, such as "Medic 12"
    kind: UnitKind | UnsetType = UNSET
    agency: str | UnsetType = UNSET
    phone: str | UnsetType = UNSET


class UnitMoved(UnitEvent, frozen=True):
    to: Literal["inbound", "staged", "rehab", "released"]
    eta: Count | None = None


class RequestEvent(Event, frozen=True):
    request: str


class Requested(RequestEvent, frozen=True):
    count: Count
    what: str  # a unit kind, `ambulance` for either ALS or BLS, or free text
    number: Count = 0  # as it was shown; format 1 has none
    eta: Count | None = None
    source: str = ""
    callback: str = ""


class RequestAmended(RequestEvent, frozen=True):
    count: Count | UnsetType = UNSET
    due: Moment | UnsetType = UNSET
    source: str | UnsetType = UNSET
    callback: str | UnsetType = UNSET


class RequestFilled(RequestEvent, frozen=True):
    count: Count = 1
    unit: str = ""


class RequestCancelled(RequestEvent, frozen=True):
    pass


class Logged(Event, frozen=True):
    text: str


class Estimated(Event, frozen=True):
    patients: Count
    red: Count = 0
    yellow: Count = 0
    green: Count = 0
    black: Count = 0


class DetailSet(Event, frozen=True):
    detail: str  # a key of model.DETAILS
    value: str


class MciStatusSet(Event, frozen=True):
    status: MciStatus


class AlarmSet(Event, frozen=True):
    level: str  # the level's name


class BoxChosen(Event, frozen=True):
    box: int


class ServiceCalled(Event, frozen=True):
    service: str
    coming: bool


class Notified(Event, frozen=True):
    notification: str


class BenchmarkReached(Event, frozen=True):
    benchmark: str  # a key of model.BENCHMARKS


class PositionAssigned(Event, frozen=True):
    position: str
    name: str  # empty when the position is vacated
    agency: str = ""


class RecorderNamed(Event, frozen=True):
    """Who types at this entry's station."""

    name: str
    position: str
    agency: str = ""


class DutyTicked(Event, frozen=True):
    position: str
    duty: int  # counted from 1
    done: bool = True


class WaveBegun(Event, frozen=True):
    wave: int


class PeriodBegun(Event, frozen=True):
    """The next operational period."""


class ZoneSet(Event, frozen=True):
    """The incident's time zone is the one that has this UTC offset now."""

    offset: Annotated[int, Meta(gt=-24 * 60, lt=24 * 60)]  # minutes


class HeadsCounted(Event, frozen=True):
    category: Category
    count: Count


class AreaDescribed(Event, frozen=True):
    category: Category
    manager: str | UnsetType = UNSET
    needs: str | UnsetType = UNSET


class SupplyIssued(Event, frozen=True):
    item: str
    count: Count
    to: str = ""
    store: str = ""


class ReportGiven(Event, frozen=True):
    report: str
    about: str = ""  # a hospital's code or a patient's tag
    text: str = ""


class QuestionAnswered(Event, frozen=True):
    question: str
    answer: str


class LessonNoted(Event, frozen=True):
    text: str
    owner: str = ""
    due: str = ""


class ProblemDismissed(Event, frozen=True):
    problem: str


class Decided(Event, frozen=True):
    """Which side of a disagreement between stations stands."""

    subject: Literal["patient", "hospital", "unit", "request"]
    key: str
    upheld: tuple[str, ...]  # each an entry's id, an event's index and perhaps a field, with dots
    overruled: tuple[str, ...]
    text: str


class ListImported(Event, frozen=True):
    name: str
    digest: str
    rows: Count


class Closed(Event, frozen=True):
    reason: str = ""
    problems: Count = 0


class Reopened(Event, frozen=True):
    pass


class Undone(Event, frozen=True):
    entry: str
    picked: bool = False  # by /strike, which /undo can take back in its turn


class Redone(Event, frozen=True):
    entry: str
    picked: bool = False  # by /restore


AnyEvent = (
    Tallied | Triaged | Described | Routed | Departed | DepartureCorrected | Arrived | Released
    | PlacedInMorgue | Returned | Linked | Parted | HospitalDescribed | BedsPolled
    | HospitalStatusSet | SelfPresented | LiaisonAssigned | UnitDescribed | UnitMoved | Requested
    | RequestAmended | RequestFilled | RequestCancelled | Logged | Estimated | DetailSet
    | MciStatusSet | AlarmSet | BoxChosen | ServiceCalled | Notified | BenchmarkReached
    | PositionAssigned | RecorderNamed | DutyTicked | WaveBegun | PeriodBegun | ZoneSet
    | HeadsCounted | AreaDescribed | SupplyIssued | ReportGiven | QuestionAnswered | LessonNoted
    | ProblemDismissed | Decided | ListImported | Closed | Reopened | Undone | Redone
)  # fmt: skip


def stated(event: Event, *names: str) -> dict[str, object]:
    """Those of the named fields that the event sets."""
    return {name: value for name in names if (value := getattr(event, name)) is not UNSET}
