"""The ICS 214's blocks as text, whichever format then lays them out."""

from collections.abc import Mapping

from mcitui.common.text import clean, date_and_time, hhmm, iso, joined
from mcitui.worksheets.sheet import (
    ICS_214,
    ActivityLog,
    Cell,
    Column,
    Field,
    Fields,
    Row,
    Sheet,
    Table,
)

_LABELS = {
    "incident": "Incident name",
    "unit": "Name",
    "leader": "ICS position",
    "agency": "Home agency",
    "preparer": "Prepared by",
    "title": "Position/title",
}
_SEE_LOG = "... (see log)"


def leader(log: ActivityLog) -> str:
    """Block 4 names both the person and the position."""
    return joined(log.leader, log.position)


def times(log: ActivityLog) -> list[str]:
    """Each activity's time, with its date unless the whole log lies within block 2's one day."""
    moments = [activity.at for activity in log.activities]
    days = {moment.date() for moment in (log.start, log.end, *moments) if moment}
    return list(map(hhmm if log.start and len(days) == 1 else date_and_time, moments))


def boxes(log: ActivityLog, room: Mapping[str, int]) -> tuple[dict[str, str], list[str]]:
    """The text of each box that `room` names, and lines for the log that give in full
    whatever was too long for its box."""
    whole = {
        "incident": log.incident,
        "unit": log.unit,
        "leader": leader(log),
        "agency": log.agency,
        "preparer": log.prepared_by,
        "title": log.prepared_position,
    }
    texts, overflow = {}, []
    for box, most in room.items():
        text = clean(whole[box])
        if len(text) > most:
            overflow.append(f"{_LABELS[box]}, in full: {text}")
            text = text[: most - len(_SEE_LOG)] + _SEE_LOG
        texts[box] = text
    return texts, overflow


def as_sheet(log: ActivityLog) -> Sheet:
    """The eight blocks in turn, for spreadsheets and plain text."""
    head = [
        Field("1. Incident Name", log.incident),
        Field("2. Operational Period From", date_and_time(log.start)),
        Field("2. Operational Period To", date_and_time(log.end)),
        Field("3. Name", log.unit),
        Field("4. ICS Position", leader(log)),
        Field("5. Home Agency (and Unit)", log.agency),
    ]
    resources = Table(
        "6. Resources Assigned",
        [Column("Name"), Column("ICS Position"), Column("Home Agency (and Unit)", wraps=True)],
        [Row(resource[0], resource) for resource in log.resources],
    )
    activities = Table(
        "7. Activity Log",
        [Column("Date/Time"), Column("Notable Activities", wraps=True)],
        [
            Row(activity.entry, [Cell(time, exact=iso(activity.at)), activity.text])
            for time, activity in zip(times(log), log.activities, strict=True)
        ],
    )
    foot = [
        Field("Name", log.prepared_by),
        Field("Position/Title", log.prepared_position),
        Field("Signature", ""),
        Field("Date/Time", date_and_time(log.prepared)),
    ]
    blocks = (Fields("", head), resources, activities, Fields("8. Prepared by", foot))
    return Sheet(log.name, ICS_214, blocks)
