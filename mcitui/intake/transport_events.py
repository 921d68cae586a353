"""Where a row says that its patient is, as the events that take them there."""

import re
from collections.abc import Iterator
from datetime import datetime

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.intake.cells.history import ListedRide
from mcitui.intake.patients.row import PatientRow
from mcitui.model import CARRIERS, Status
from mcitui.parser.sending import JOINS_WITHIN
from mcitui.parser.unit_names import exact_unit, is_unit_word


def status_of(row: PatientRow) -> Status:
    """As stated, or as the other cells imply. A destination alone is only an assignment."""
    if row.arrived and row.status in (None, Status.EN_ROUTE):
        return Status.ARRIVED
    if row.status:
        return row.status
    if row.release and not (row.release == "uninjured" and _rode(row)):
        return Status.RELEASED
    return Status.EN_ROUTE if _rode(row) else Status.ON_SCENE


def check(row: PatientRow) -> None:
    """Refuse a row that puts its patient in two places."""
    status = status_of(row)
    if row.doubt and status is Status.ARRIVED:
        raise InputError(f'It shows an arrival, yet says "{row.doubt}".', field="status")
    if status is Status.ON_SCENE and _rode(row):
        raise InputError("The patient is on scene, yet has a time of leaving.", field="status")
    if _only_a_word_says_they_left(row):
        raise InputError(
            f'"{row.unit}" may not be a unit, and nothing else shows that the patient left. '
            "Add the hospital or the departure time, or empty the cell.",
            field="unit",
        )
    if _never_got_there(row) and not (row.status and row.release):
        text = "The patient was released at the scene, yet has a unit or a time of leaving."
        raise InputError(text, field="status")
    if row.release in ("ama", "treated") and status is not Status.RELEASED:
        raise InputError(f"The patient is both released and {status.words}.", field="release")


def doubts(row: PatientRow, incident: Incident) -> Iterator[str]:
    """What is odd about the row, and is recorded all the same."""
    if row.left and row.arrived and not row.rides and row.arrived < row.left.replace(second=0):
        yield "It has them arrive before they left."
    if row.doubt and status_of(row) is not Status.EN_ROUTE and not row.doubt.startswith("Arrived"):
        yield f'It says "{row.doubt}", and is saved as {status_of(row).words}.'
    is_named = row.unit and (re.search("[0-9].?$", row.unit) or is_unit_word(incident, row.unit))
    if row.unit and not (is_named or row.left or row.arrived or exact_unit(incident, row.unit)):
        yield f'"{row.unit}" was read as a unit, so the patient is {status_of(row).words}.'
    if row.unproven:
        yield f"It is saved as {status_of(row).words}, and not as arrived: {row.unproven}."


def began(row: PatientRow) -> datetime | None:
    """The time for the patient's first facts, which none of the others may precede."""
    return row.tallied or min(filter(None, (row.left, row.arrived)), default=None)


class TransportEvents:
    """Those of one list. Patients who left together in one unit share a trip."""

    def __init__(self, digest: str) -> None:
        self._digest = digest[:8]
        self._trips: dict[tuple[str, str | None], list[tuple[datetime | None, str]]] = {}

    def events(self, row: PatientRow, key: str) -> Iterator[ev.AnyEvent]:
        status, placed = status_of(row), began(row)
        rides = _rides(row, status)
        for ride in rides:
            # Events apply in time order, so one that is timed too early is recorded in sequence
            # and then corrected to the list's time.
            has_arrived = ride.arrived or status is Status.ARRIVED
            if ride.unit or ride.left or row.rides or not has_arrived:
                placed = _in_turn(placed, ride.left)
                yield from self._departure(ride, key, placed, self._trip(ride, row))
            if ride.arrived or (status is Status.ARRIVED and ride is rides[-1]):
                placed = ride.arrived and _in_turn(placed, ride.arrived)
                yield ev.Arrived(patient=key, hospital=ride.hospital, at=placed)
                if ride.arrived and ride.arrived != placed:
                    yield ev.DepartureCorrected(patient=key, arrived=ride.arrived, at=placed)
        if status is Status.RELEASED or row.release == "uninjured":
            reason, unfinished = row.release or "treated", _never_got_there(row)
            yield ev.Released(patient=key, reason=reason, keeps_ride=unfinished)
        elif status is Status.MORGUE:
            yield ev.PlacedInMorgue(patient=key)
        if row.destination and not rides:
            yield ev.Routed(patient=key, hospital=row.destination)

    def _departure(
        self, ride: ListedRide, key: str, at: datetime | None, trip: str
    ) -> Iterator[ev.AnyEvent]:
        yield ev.Departed(
            patient=key,
            unit=ride.unit,
            hospital=ride.hospital,
            trip=trip,
            time_known=ride.left is not None,
            at=at,
        )
        if ride.left and ride.left != at:
            yield ev.DepartureCorrected(patient=key, left=ride.left, at=at)

    def _trip(self, ride: ListedRide, row: PatientRow) -> str:
        own = f"{self._digest}-{row.index}" + (
            f"-{row.rides.index(ride)}" if ride in row.rides else ""
        )
        if not ride.unit or ride.unit in CARRIERS:
            return own
        trips = self._trips.setdefault((ride.unit, ride.hospital), [])
        for left, trip in reversed(trips):
            if left == ride.left or (left and ride.left and abs(left - ride.left) <= JOINS_WITHIN):
                return trip
        trips.append((ride.left, own))
        return own


def _rides(row: PatientRow, status: Status) -> list[ListedRide]:
    """The usual columns win over the history, since someone may have edited them."""
    if row.rides:
        *earlier, last = (row.rides[0]._replace(left=row.left), *row.rides[1:])
        return [*earlier, ListedRide(row.unit, row.destination, last.left, row.arrived)]
    traveled = _rode(row) or status in (Status.EN_ROUTE, Status.ARRIVED)
    return [ListedRide(row.unit, row.destination, row.left, row.arrived)] if traveled else []


def _in_turn(placed: datetime | None, stated: datetime | None) -> datetime | None:
    return max(placed, stated) if placed and stated else placed or stated


def _only_a_word_says_they_left(row: PatientRow) -> bool:
    if not row.unit or row.unit in CARRIERS or any(map(str.isdigit, row.unit)):
        return False
    stated = row.status in (Status.EN_ROUTE, Status.ARRIVED) and not row.doubt
    return not (row.destination or row.left or row.arrived or stated)


def _never_got_there(row: PatientRow) -> bool:
    return status_of(row) is Status.RELEASED and _rode(row) and not row.arrived


def _rode(row: PatientRow) -> bool:
    return bool(row.unit or row.left or row.arrived)
