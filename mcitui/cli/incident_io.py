"""The two ways in which a command gets at an incident file. Both tell of any recovery."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mcitui import store
from mcitui.cli.console import warn
from mcitui.incident import Incident
from mcitui.session import IncidentSession
from mcitui.sharing.live import update_copy


def read_record(file: Path) -> store.SavedIncident:
    """Without the writer's lock, so the app may have the file open."""
    record = store.read(file)
    warn(record.notice)
    return record


def look_at(file: Path) -> Incident:
    record = read_record(file)
    return Incident(record.header, record.entries)


@contextmanager
def recording(file: Path, station: str = "") -> Iterator[IncidentSession]:
    """As its one writer. Unless the block fails, any shared copy is then brought up to date."""
    with IncidentSession.open(file, station) as session:
        warn(session.file.notice)
        yield session
        warn(update_copy(session))
