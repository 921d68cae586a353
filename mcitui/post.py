"""The command post: the one service that the app and the command line both call."""

import hashlib
import secrets
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Self

from mcitui import settings
from mcitui.entry import Reading
from mcitui.entry.times import fixed
from mcitui.errors import Refusal
from mcitui.events import AnyEvent
from mcitui.incident import Incident
from mcitui.plans.schema import Plan
from mcitui.record import Entry, Header
from mcitui.station import Station
from mcitui.store import IncidentFile
from mcitui.text import clean

Clock = Callable[[], datetime]


def laptop_clock() -> datetime:
    return datetime.now().astimezone()


class Post:
    """Whatever a method here returns is on disk. If it raises NotSaved, nothing has changed."""

    def __init__(self, file: IncidentFile, station_name: str, clock: Clock) -> None:
        self.file = file
        self._clock = clock
        # A copy of the file, on this laptop or another, is another station.
        place = f"{settings.laptop_id()}/{file.path}".encode(errors="replace")
        self.station = Station(
            Incident(file.header, file.entries),
            id=hashlib.sha256(place).hexdigest()[:12],
            name=clean(station_name),
            zone=None if clock is laptop_clock else clock().tzinfo,
        )

    @classmethod
    def create(
        cls,
        path: Path,
        plan: Plan,
        *,
        name: str = "",
        drill: bool = False,
        started: datetime | None = None,
        agency: str = "",
        clock: Clock = laptop_clock,
    ) -> Self:
        header = Header(
            id=secrets.token_hex(16),
            name=clean(name).strip() or clean(path.stem),
            drill=drill,
            started=fixed(started or clock()),
            agency=clean(agency).strip() or plan.agency,
            plan=plan,
        )
        return cls._holding(IncidentFile.create(path, header), "", clock)

    @classmethod
    def open(cls, path: Path, station_name: str = "", clock: Clock = laptop_clock) -> Self:
        return cls._holding(IncidentFile.open(path), station_name, clock)

    @classmethod
    def _holding(cls, file: IncidentFile, station_name: str, clock: Clock) -> Self:
        try:
            return cls(file, station_name, clock)
        except BaseException:
            file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.file.close()

    @property
    def incident(self) -> Incident:
        return self.station.incident

    def now(self) -> datetime:
        return fixed(self._clock())

    def preview(self, line: str) -> Reading:
        return self.station.read(line, self.now())

    def enter(self, line: str) -> Reading:
        reading = self.preview(line)
        if reading.entry:
            self.file.append([reading.entry])
        self.station.take(reading)
        return reading

    def enter_all(self, lines: Iterable[str]) -> list[Reading | Refusal]:
        """Many lines in one write, each read in the light of those before it."""
        outcomes: list[Reading | Refusal] = []
        entries: list[Entry] = []
        scanned = self.station.scanned
        try:
            for line in lines:
                try:
                    reading = self.preview(line)
                    if reading.action:
                        raise Refusal(f"/{reading.action.name} works only when typed in the app.")
                except Refusal as refusal:
                    # What follows may leave out a tag, and must not land on an earlier patient.
                    self.station.scanned = ""
                    outcomes.append(refusal)
                    continue
                entries += filter(None, [reading.entry])
                self.station.take(reading)
                outcomes.append(reading)
            self.file.append(entries)
        except BaseException:
            self.station.incident = Incident(self.file.header, self.file.entries)
            self.station.scanned = scanned
            raise
        return outcomes

    def record(self, events: Sequence[AnyEvent], line: str = "") -> None:
        """Events that no line could hold, such as an import, as one entry."""
        if events:
            self.take_in([self.station.context(self.now()).entry_of(events, clean(line))])

    def take_in(self, entries: Sequence[Entry]) -> int:
        """Entries made elsewhere. Counts those that were new."""
        held = len(self.file.entries)
        self.file.append(entries)
        new = self.file.entries[held:]
        self.incident.add(new)
        return len(new)

    def move_to(self, path: Path) -> None:
        """Carry on in a new file, as when the disk is full. The old one is left as it is."""
        old, self.file = self.file, IncidentFile.create(path, self.file.header, self.file.entries)
        old.close()
