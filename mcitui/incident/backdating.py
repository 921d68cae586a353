"""Where a back-dated fact goes among those that its station has seen.

Ticks keep entries in the order they were seen, but run ahead of a station's clock once it has
met a faster one. So a typed time is compared with the times of the facts on the same subject,
and the place found is stored in the entry. Where a wrong clock leaves the order in doubt, the
back-dated fact goes first: it then overrides nothing, and its line says what stands.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from itertools import accumulate
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from mcitui.incident.events import Event
from mcitui.incident.ledger import Ledger
from mcitui.incident.record import MINUTE, Entry, Fact, Facts, facts_of, ticks

_SLOWER = 2 * MINUTE  # a clock that lags ours by this much cannot be taken at its word
_FASTER = timedelta(minutes=30)  # short of this, it may be our own clock that is slow

_typed = attrgetter("typed")


def placed(entry: Entry, ledger: Ledger, related: Callable[[Event], Facts]) -> Entry:
    """The entry, with the places of its events if clocks alone would misplace any."""
    facts = facts_of(replace(entry, places=()))
    if all(fact.at == entry.typed for fact in facts):
        return entry
    clock = _OwnClock(entry, ledger)
    places = tuple(
        entry.tick if fact.at == entry.typed else clock.place(fact.at, related(fact.event))
        for fact in facts
    )
    by_clock = tuple(fact.order[0] for fact in facts)
    return replace(entry, places=() if places == by_clock else places)


class _OwnClock:
    """When other entries were typed, as best this station's clock can tell."""

    def __init__(self, draft: Entry, ledger: Ledger) -> None:
        self._draft = draft
        self._own = ledger.by_station.get(draft.station, [])
        self._reached = self._own  # for each, the one with the latest time by then
        if draft.lead:  # the clock may have been set back, so its times may not rise
            self._own = [entry for entry in self._own if entry.typed <= draft.typed]
            self._reached = list(accumulate(self._own, partial(max, key=_typed)))

    def place(self, at: datetime, known: Facts) -> int:
        # A typed time names a whole minute, so it follows whatever was entered during it.
        end = at + timedelta(microseconds=MINUTE - 1)
        by_then = bisect_right(self._reached, end, key=_typed)
        lead = self._own[by_then - 1].lead if by_then else 0
        place = self._draft.tick if end >= self._draft.typed else ticks(end) + lead
        later = (fact.order[0] for fact in known if self._time_of(fact) > end)
        limit = min(later, default=self._draft.tick + 1) - 1
        earlier = (fact.order[0] for fact in known if fact.order[0] <= limit)
        return max([min(place, limit, self._draft.tick), *earlier])

    def _time_of(self, fact: Fact[Any]) -> datetime:
        entry, now = fact.entry, self._draft.typed
        if fact.at < entry.typed:
            return fact.at
        is_own = entry.station == self._draft.station
        seen = bisect_left(self._own, True, key=lambda own: not entry.saw(own))
        heard = bisect_left(self._own, True, key=lambda own: own.saw(entry))
        is_ahead = entry.typed > (now if is_own else now + _FASTER)
        if is_ahead or (not is_own and entry.lead > self._draft.lead + _SLOWER):
            return self._own[heard].typed if heard < len(self._own) else now
        return max(entry.typed, self._reached[seen - 1].typed) if seen else entry.typed
