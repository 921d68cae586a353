"""An open incident: the one service that the app and the command line both call."""

import hashlib
import secrets
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Self

from msgspec.structs import replace

from mcitui.common import settings
from mcitui.common.errors import InputError, NotSaved
from mcitui.common.text import clean
from mcitui.incident import Incident
from mcitui.incident.events import AnyEvent
from mcitui.incident.record import Entry, Header
from mcitui.parser import ParsedLine
from mcitui.parser.entry_builder import EntryBuilder
from mcitui.parser.times import with_fixed_offset
from mcitui.plans.schema import Plan
from mcitui.store import IncidentFile, disk

Clock = Callable[[], datetime]


def laptop_clock() -> datetime:
    return datetime.now().astimezone()


class IncidentSession:
    """Whatever a method here returns is on disk. If it raises NotSaved, nothing has changed."""

    def __init__(self, file: IncidentFile, station_name: str, clock: Clock) -> None:
        self.file = file
        self.clock = clock
        # A copy of the file, on this laptop or another, is another station.
        place = f"{settings.laptop_id()}/{file.path}".encode(errors="replace")
        zone = None if clock is laptop_clock else clock().tzinfo
        self.builder = EntryBuilder(
            Incident(file.header, file.entries, zone),
            id=hashlib.sha256(place).hexdigest()[:12],
            name=clean(station_name),
            zone=zone,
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
            started=with_fixed_offset(started or clock()),
            agency=clean(agency).strip() or plan.agency,
            plan=plan,
        )
        return cls._wrap_or_close(IncidentFile.create(path, header), "", clock)

    @classmethod
    def open(cls, path: Path, station_name: str = "", clock: Clock = laptop_clock) -> Self:
        return cls._wrap_or_close(IncidentFile.open(path), station_name, clock)

    @classmethod
    def _wrap_or_close(cls, file: IncidentFile, station_name: str, clock: Clock) -> Self:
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
        return self.builder.incident

    def now(self) -> datetime:
        return self.incident.zone.local(self.clock())

    def preview(self, line: str) -> ParsedLine:
        return self.builder.parse(line, self.now())

    def enter(self, line: str) -> ParsedLine:
        parsed = self.preview(line)
        if parsed.entry:
            self.file.append([parsed.entry])
        self.builder.apply(parsed)
        return parsed

    def enter_all(self, lines: Iterable[str]) -> list[ParsedLine | InputError]:
        """Many lines in one write, each parsed after those before it are applied."""
        outcomes: list[ParsedLine | InputError] = []
        entries: list[Entry] = []
        scanned = self.builder.scanned
        try:
            for line in lines:
                try:
                    parsed = self.preview(line)
                    if parsed.action:
                        raise InputError(f"/{parsed.action.name} works only when typed in the app.")
                except InputError as error:
                    # What follows may leave out a tag, and must not land on an earlier patient.
                    self.builder.scanned = ""
                    outcomes.append(error)
                    continue
                entries += filter(None, [parsed.entry])
                self.builder.apply(parsed)
                outcomes.append(parsed)
            self.file.append(entries)
        except BaseException:
            zone = self.incident.zone.laptop
            self.builder.incident = Incident(self.file.header, self.file.entries, zone)
            self.builder.scanned = scanned
            raise
        return outcomes

    def record(self, events: Sequence[AnyEvent], line: str = "") -> None:
        """Events that no line could hold, such as an import, as one entry."""
        if events:
            self.merge_entries([self.builder.context(self.now()).entry_of(events, clean(line))])

    def merge_entries(self, entries: Sequence[Entry]) -> int:
        """Save entries that were made elsewhere, and return how many were new."""
        held = len(self.file.entries)
        self.file.append(entries)
        new = self.file.entries[held:]
        self.incident.add(new)
        return len(new)

    def change_plan(self, plan: Plan) -> None:
        """A header never changes, so a new incident takes this one's place and all its entries.

        The old file is kept beside it.
        """
        old, path = self.file.header, self.file.path
        agency = plan.agency if old.agency == old.plan.agency else old.agency
        header = replace(old, id=secrets.token_hex(16), agency=agency, plan=plan)
        incident = Incident(header, self.file.entries, self.incident.zone.laptop)
        try:
            kept = disk.rename_to_backup(path, "old-plan")
        except OSError as error:
            raise NotSaved(f"Cannot rename {path}: {disk.reason(error)}.") from error
        self.file.close()
        try:
            self.file = IncidentFile.create(path, header, self.file.entries)
        except BaseException:
            kept.replace(path)
            self.file = IncidentFile.open(path)
            raise
        self.builder.incident = incident

    def move_to(self, path: Path) -> None:
        """Continue in a new file, as when the disk is full. The old one is left as it is."""
        old, self.file = self.file, IncidentFile.create(path, self.file.header, self.file.entries)
        old.close()
