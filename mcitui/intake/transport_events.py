"""Where a row says that its patient is, as the events that take them there."""

from collections.abc import Iterator
from datetime import datetime

from mcitui.common.errors import InputError
from mcitui.incident import events as ev
from mcitui.intake.rows import PatientRow
from mcitui.model import CARRIERS, Status
from mcitui.parser.sending import JOINS_WITHIN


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
        raise InputError("The patient is on scene, yet has a unit or a time.", field="status")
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


def doubts(row: PatientRow) -> Iterator[str]:
    """What is odd about the row, and is recorded all the same."""
    if row.left and row.arrived and row.arrived < row.left.replace(second=0):
        yield "It has them arrive before they left."
    if row.doubt and status_of(row) is not Status.EN_ROUTE and not row.doubt.startswith("Arrived"):
        yield f'It says "{row.doubt}", and is saved as {status_of(row).words}.'
    if row.unproven:
        yield f"It is saved as {status_of(row).words}, and not as arrived: {row.unproven}."
    if _never_got_there(row):
        yield "They were released and never arrived, so their ride is not counted."


def began(row: PatientRow) -> datetime | None:
    """The time for the patient's first facts, which none of the others may precede."""
    return min(filter(None, (row.tallied or row.left, row.arrived)), default=None)


class TransportEvents:
    """Those of one list. Patients who left together in one unit share a trip."""

    def __init__(self, digest: str) -> None:
        self._digest = digest[:8]
        self._trips: dict[tuple[str, str | None], list[tuple[datetime | None, str]]] = {}

    def events(self, row: PatientRow, key: str) -> Iterator[ev.AnyEvent]:
        status, start = status_of(row), began(row)
        traveled = _rode(row) or status in (Status.EN_ROUTE, Status.ARRIVED)
        if row.release == "uninjured" and status is not Status.RELEASED:
            yield ev.Released(patient=key, reason="uninjured", at=start)
        if row.unit or row.left or status is Status.EN_ROUTE:
            yield from self._departure(row, key, start)
        if row.arrived or status is Status.ARRIVED:
            yield ev.Arrived(patient=key, hospital=row.destination, at=row.arrived)
        if status is Status.RELEASED:
            yield ev.Released(patient=key, reason=row.release or "treated")
        elif status is Status.MORGUE:
            yield ev.PlacedInMorgue(patient=key)
        if row.destination and not traveled:
            yield ev.Routed(patient=key, hospital=row.destination)

    def _departure(
        self, row: PatientRow, key: str, start: datetime | None
    ) -> Iterator[ev.AnyEvent]:
        # Facts fold in order of time, and this one belongs between the tally and the arrival.
        at = start
        if start and row.left:
            at = min(max(start, row.left), row.arrived or max(start, row.left))
        yield ev.Departed(
            patient=key,
            unit=row.unit,
            hospital=row.destination,
            trip=self._trip(row),
            time_known=row.left is not None,
            at=at,
        )
        if row.left and row.left != at:
            yield ev.DepartureCorrected(patient=key, left=row.left, at=at)

    def _trip(self, row: PatientRow) -> str:
        own = f"{self._digest}-{row.index}"
        if not row.unit or row.unit in CARRIERS:
            return own
        trips = self._trips.setdefault((row.unit, row.destination), [])
        for left, trip in reversed(trips):
            if left == row.left or (left and row.left and abs(left - row.left) <= JOINS_WITHIN):
                return trip
        trips.append((row.left, own))
        return own


def _only_a_word_says_they_left(row: PatientRow) -> bool:
    if not row.unit or row.unit in CARRIERS or any(map(str.isdigit, row.unit)):
        return False
    stated = row.status in (Status.EN_ROUTE, Status.ARRIVED) and not row.doubt
    return not (row.destination or row.left or row.arrived or stated)


def _never_got_there(row: PatientRow) -> bool:
    return status_of(row) is Status.RELEASED and _rode(row) and not row.arrived


def _rode(row: PatientRow) -> bool:
    return bool(row.unit or row.left or row.arrived)
