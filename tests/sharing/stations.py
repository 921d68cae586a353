"""Several laptops at one incident, each with its own settings, file and clock."""

import os
import time
from contextlib import ExitStack
from datetime import timedelta
from unittest.mock import patch

from msgspec.structs import replace

from mcitui.plans import loader
from mcitui.rules.audit import problems
from mcitui.session import IncidentSession
from mcitui.sharing.live import Sharing
from mcitui.sharing.merge import entries_to_merge
from mcitui.store import IncidentFile, read
from tests.incident.snapshot import snapshot
from tests.store.records import HEADER, START

IOWA = replace(HEADER, plan=loader.load("iowa-county"))
PATIENCE = 60  # seconds; only a failing test waits so long


class Stations(ExitStack):
    def __init__(self, root):
        super().__init__()
        self.root = root
        self.now = START
        self.sharings = []

    def clock(self):
        self.now += timedelta(seconds=1)
        return self.now

    def add(self, name, *, header=IOWA, fast_by=0):
        """A new laptop, whose clock may be fast by some minutes."""
        IncidentFile.create(self.root / name / "bus.json", header).close()
        return self.reopen(name, fast_by=fast_by)

    def reopen(self, name, *, fast_by=0):
        with patch.dict(os.environ, MCITUI_HOME=str(self.root / name / "home")):
            session = IncidentSession.open(
                self.root / name / "bus.json",
                station_name=name,
                clock=lambda: self.clock() + timedelta(minutes=fast_by),
            )
        return self.enter_context(session)

    def share(self, session, folder):
        sharing = Sharing(session, folder)
        sharing.start()
        self.callback(sharing.stop)
        self.sharings.append(sharing)
        return sharing

    def until(self, condition):
        """Keep exchanging, as each station's app would, until the condition holds."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, [each.status().line for each in self.sharings]
            for sharing in self.sharings:
                sharing.exchange()
            time.sleep(0.005)


def take_from(session, other):
    """One laptop merges another's file."""
    records = {other.file.path: read(other.file.path)}
    return session.merge_entries(entries_to_merge(session.file.header, session.file.by_id, records))


def swap(one, other):
    take_from(one, other)
    take_from(other, one)


def state(incident, now):
    """All that the fold and the audit make of a record."""
    return snapshot(incident), problems(incident, now)
