"""One laptop's place at an incident: it turns lines into entries. It touches no disk."""

import secrets
from datetime import datetime, tzinfo

from mcitui import entry
from mcitui import events as ev
from mcitui.entry import Context, Reading
from mcitui.incident import Incident
from mcitui.record import Entry, next_tick


class Station:
    def __init__(self, incident: Incident, id: str, name: str = "", zone: tzinfo | None = None):
        self.incident = incident
        self.id = id
        own = incident.ledger.by_station.get(id)
        self.name = name or (own[-1].station_name if own else "")
        self.zone = zone  # None is the laptop's own
        self.scanned = ""

    def context(self, now: datetime) -> Context:
        return Context(self.incident, self._blank(now), self.zone, self.scanned)

    def read(self, line: str, now: datetime) -> Reading:
        return entry.read(self.context(now), line)

    def take(self, reading: Reading) -> None:
        if reading.entry:
            self.incident.add([reading.entry])
        self.scanned = reading.scanned

    def _blank(self, now: datetime) -> Entry:
        last = {id: entries[-1] for id, entries in self.incident.ledger.by_station.items()}
        latest = max((each.tick for each in last.values()), default=0)
        recorder, position = self.recorder()
        return Entry(
            id=secrets.token_hex(8),
            at=now,
            typed=now,
            tick=next_tick(now, last.get(self.id), latest),
            station=self.id,
            station_name=self.name,
            seen={id: each.tick for id, each in last.items() if id != self.id},
            recorder=recorder,
            position=position,
            events=(),
        )

    def recorder(self) -> tuple[str, str]:
        """The name and position of whoever said `/me` here, or else of the transport leader."""
        scene = self.incident.scene
        for fact in reversed(scene.every(ev.RecorderNamed)):
            if fact.entry.station == self.id:
                return fact.event.name, fact.event.position
        holder = scene.holders.get("transport")
        return holder.event.name if holder else "", "transport"
