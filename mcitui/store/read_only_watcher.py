"""Keeping up with a file that someone else is writing. It takes no lock and writes nothing."""

from pathlib import Path

from mcitui.common.errors import McituiError
from mcitui.incident import Incident
from mcitui.store import disk
from mcitui.store.recovery import read


class Follower:
    def __init__(self, path: Path) -> None:
        """Raises McituiError if the file cannot be read to begin with."""
        self._path = path
        self._stamp: disk.Stamp | None = None
        record = read(path)
        self.incident = Incident(record.header, record.entries)
        self.trouble = record.notice

    def refresh(self) -> None:
        """While the file cannot be read, `incident` stays as it was and `trouble` says why."""
        try:
            stamp = disk.stamp(self._path)
            if stamp is None or stamp != self._stamp or self.trouble:
                self._catch_up()
                self._stamp = stamp
        except McituiError as error:
            self.trouble = str(error)
        except OSError as error:
            self.trouble = f"Cannot read {self._path}: {disk.reason(error)}."

    def _catch_up(self) -> None:
        record = read(self._path)
        known = self.incident.ledger.entries
        new = [entry for entry in record.entries if entry.id not in known]
        only_grew = len(known) + len(new) == len(record.entries)
        if only_grew and record.header == self.incident.header:
            self.incident.add(new)
        else:
            self.incident = Incident(record.header, record.entries)
        self.trouble = record.notice
