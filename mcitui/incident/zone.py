"""The one time zone in which an incident's times are shown and typed."""

from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache

from msgspec.structs import fields, replace

from mcitui.incident.events import AnyEvent
from mcitui.incident.record import Entry

_FIRST_YEAR = 1971  # Windows cannot convert earlier times, which a reset clock may give


class Zone:
    """The zone that had `reference`'s UTC offset at that moment.

    A file stores offsets, not zone names. If this laptop's own zone fits, its daylight saving
    rules apply. If it does not, the offset is kept all through the incident.
    """

    def __init__(self, reference: datetime, laptop: tzinfo | None) -> None:
        self.reference = reference
        self.laptop = laptop  # None is the system's own zone, here and in `tzinfo`
        self._fixed = timezone(reference.utcoffset() or timedelta())
        self.tzinfo = laptop
        if self.local(reference).utcoffset() != reference.utcoffset():
            self.tzinfo = self._fixed

    def local(self, moment: datetime) -> datetime:
        """The same instant on the incident's clock. One that is on it already is not copied."""
        zone = self.tzinfo if moment.year >= _FIRST_YEAR else self._fixed
        offset = moment.astimezone(zone).utcoffset() or timedelta()
        if offset == moment.utcoffset() and isinstance(moment.tzinfo, timezone):
            return moment
        return moment.astimezone(timezone(offset))

    def local_entry(self, entry: Entry) -> Entry:
        """An equal entry, with every time in it on the incident's clock."""
        typed = self.local(entry.typed)
        at = typed if entry.at == typed else self.local(entry.at)
        events = entry.events
        if any(event.at or _other_time_fields(type(event)) for event in events):
            events = tuple(map(self._local_event, events))
        return replace(entry, at=at, typed=typed, events=events)

    def _local_event(self, event: AnyEvent) -> AnyEvent:
        values = {name: getattr(event, name) for name in ("at", *_other_time_fields(type(event)))}
        times = {name: self.local(at) for name, at in values.items() if isinstance(at, datetime)}
        return replace(event, **times) if times else event


@cache
def _other_time_fields(kind: type[AnyEvent]) -> tuple[str, ...]:
    timed = (field.name for field in fields(kind) if "datetime" in str(field.type))
    return tuple(name for name in timed if name != "at")
