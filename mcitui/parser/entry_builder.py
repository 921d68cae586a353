"""One laptop's place at an incident: it turns lines into entries. It touches no disk."""

import secrets
from datetime import datetime, tzinfo

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry, next_tick
from mcitui.parser.result import ParseContext, ParsedLine


class EntryBuilder:
    def __init__(self, incident: Incident, id: str, name: str = "", zone: tzinfo | None = None):
        self.incident = incident
        self.station_id = id
        own = incident.ledger.by_station.get(id)
        self.station_name = name or (own[-1].station_name if own else "")
        incident.set_laptop_zone(zone)
        self.scanned = ""

    def context(self, now: datetime) -> ParseContext:
        zone = self.incident.zone
        draft = self._new_entry(zone.local(now))
        return ParseContext(self.incident, draft, zone.tzinfo, self.scanned)

    def parse(self, line: str, now: datetime) -> ParsedLine:
        from mcitui.parser.line import parse  # the first screen reads no line

        return parse(self.context(now), line)

    def apply(self, parsed: ParsedLine) -> None:
        if parsed.entry:
            self.incident.add([parsed.entry])
        self.scanned = parsed.scanned

    def _new_entry(self, now: datetime) -> Entry:
        last = {id: entries[-1] for id, entries in self.incident.ledger.by_station.items()}
        latest = max((entry.tick for entry in last.values()), default=0)
        recorder, position = self.recorder()
        return Entry(
            id=secrets.token_hex(8),
            at=now,
            typed=now,
            tick=next_tick(now, last.get(self.station_id), latest),
            station=self.station_id,
            station_name=self.station_name,
            seen={id: entry.tick for id, entry in last.items() if id != self.station_id},
            recorder=recorder,
            position=position,
            events=(),
        )

    def recorder(self) -> tuple[str, str]:
        """The name and position of whoever said `/me` here, or else of the transport leader."""
        scene = self.incident.scene
        for fact in reversed(scene.every(ev.RecorderNamed)):
            if fact.entry.station == self.station_id:
                return fact.event.name, fact.event.position
        holder = scene.holders.get("transport")
        return holder.event.name if holder else "", "transport"
