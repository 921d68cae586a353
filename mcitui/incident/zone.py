"""The one time zone in which an incident's times are shown and typed."""

from datetime import datetime, timedelta, timezone, tzinfo
from typing import Any

from msgspec.structs import replace

from mcitui.incident.events import AnyEvent
from mcitui.incident.record import Entry, may_state_times, times_in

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
        self._fits: dict[object, bool] = {}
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
        typed = entry.typed
        # Clocks change on a quarter hour, so one conversion vouches for all the rest of one.
        quarter = (typed.tzinfo, typed.toordinal(), typed.hour, typed.minute // 15)
        if (fits := self._fits.get(quarter)) is None:
            fits = self._fits[quarter] = self.local(typed) is typed
        is_untimed = entry.at is typed or (entry.at == typed and entry.at.tzinfo == typed.tzinfo)
        if fits and is_untimed and not may_state_times(entry):
            return entry
        events = tuple(map(self._local_event, entry.events))
        return replace(entry, at=self.local(entry.at), typed=self.local(typed), events=events)

    def _local_event(self, event: AnyEvent) -> AnyEvent:
        times: dict[str, Any] = {name: self.local(at) for name, at in times_in(event).items()}
        return replace(event, **times) if times else event
