"""Keeping up with an incident that others are writing. It takes no lock and writes nothing."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from mcitui.common.errors import McituiError
from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident.record import Entry
from mcitui.sharing.join import gather
from mcitui.sharing.live import heard_text, remembered_folder
from mcitui.sharing.shared_folder import SharedFolder, is_copy
from mcitui.store import disk
from mcitui.store.recovery import read


class Follower:
    """`path` is an incident file, a shared folder, or any copy in one.

    Wherever there is a shared folder, all its copies are read, so no one laptop has to be alive.
    """

    def __init__(self, path: Path, clock: Callable[[], datetime], incident: str = "") -> None:
        """Raises McituiError if there is nothing to be read to begin with."""
        is_folder = path.is_dir()
        record = gather(path, incident) if is_folder else read(path)
        folder = path if is_folder else path.parent if is_copy(path) else remembered_folder(path)
        self.incident = Incident(record.header, record.entries)
        self.trouble = "" if is_folder else record.notice
        self.stations = ""  # when each was last heard
        self._clock = clock
        self._file = None if is_folder or is_copy(path) else path
        self._stamp: disk.Stamp | None = None
        self._folder = folder
        self._shared = self._watch_folder()
        self._from_folder: list[Entry] = []
        self._arrived: datetime | None = None
        self._written = disk.stamp(path)
        self._caught_up = False

    @property
    def news(self) -> datetime | None:
        """When the last entry was made, by this laptop's clock."""
        if self._arrived:
            return self._arrived
        # It was there before we looked. A fast clock must not make it look fresh.
        last = [entries[-1].typed for entries in self.incident.ledger.by_station.values()]
        written = [self._written.modified / 1e9] if self._written else []
        written += self._shared.heard().values() if self._shared else ()
        bounds = [datetime.fromtimestamp(max(written), UTC)] if written else []
        return min([max(last), *bounds]) if last else None

    def refresh(self) -> None:
        """While anything cannot be read, `incident` keeps what it had and `trouble` says why."""
        held = len(self.incident.ledger.entries)
        self.trouble = joined(self._follow_file(), self._follow_folder(), by=" ")
        if self._caught_up and len(self.incident.ledger.entries) > held:
            self._arrived = self._clock()
        self._caught_up = True

    def _watch_folder(self) -> SharedFolder | None:
        id = self.incident.header.id
        return SharedFolder(self._folder, id, "", may_create=False) if self._folder else None

    def _follow_file(self) -> str:
        if self._file is None:
            return ""
        try:
            stamp = disk.stamp(self._file)
            if stamp and stamp == self._stamp:
                return ""
            record = read(self._file)
        except McituiError as error:
            return str(error)
        except OSError as error:
            return f"Cannot read {self._file}: {disk.reason(error)}."
        self._stamp = None if record.notice else stamp
        known = self.incident.ledger.entries
        held = {entry.id for entry in (*record.entries, *self._from_folder)}
        if record.header == self.incident.header and held >= known.keys():
            self.incident.add(entry for entry in record.entries if entry.id not in known)
        else:  # another file has been put in its place
            self.incident = Incident(record.header, record.entries)
            self._shared, self._from_folder = self._watch_folder(), []
        return record.notice

    def _follow_folder(self) -> str:
        if self._shared is None:
            return ""
        try:
            found = self._shared.look()
        except OSError as error:
            return f"Cannot read the shared folder {self._folder}: {disk.reason(error)}."
        self._from_folder += found
        self.incident.add(found)
        self.stations = joined(heard_text(self._shared.heard()), self._shared.trouble(), by=" · ")
        return ""
