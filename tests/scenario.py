"""An incident in memory, on a clock that moves only when told to."""

from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from mcitui.incident import Incident
from mcitui.incident.record import Header
from mcitui.parser.entry_builder import EntryBuilder
from mcitui.parser.times import with_fixed_offset
from mcitui.plans import loader

ZONE = ZoneInfo("America/Chicago")
START = datetime(2026, 3, 7, 14, 0, tzinfo=ZONE)

PLANS = tuple(loader.built_in())

built_in = cache(loader.load)


class Scenario:
    """`plan` is a built-in plan's name, or a Plan."""

    def __init__(self, plan="iowa-county", station="a1", started=START, drill=True):
        self.now = with_fixed_offset(started)
        plan = built_in(plan) if isinstance(plan, str) else plan
        self.header = Header(
            id="drill", name="I-80 bus", drill=drill, started=self.now, agency="EMS", plan=plan
        )
        self.incident = Incident(self.header)
        self.builder = EntryBuilder(self.incident, station, zone=ZONE)

    @property
    def entries(self):
        return list(self.incident.ledger.entries.values())

    def preview(self, line):
        return self.builder.parse(line, self.now)

    def type(self, *lines):
        """Enter each line, and return the last one's Reading."""
        for line in lines:
            reading = self.preview(line)
            self.builder.apply(reading)
        return reading

    def wait(self, minutes):
        self.now = with_fixed_offset((self.now + timedelta(minutes=minutes)).astimezone(ZONE))

    def __getitem__(self, tag):
        return self.incident.find(tag)


def tags(holder):
    """Of a Drill or a Post, in the order tallied."""
    return [patient.tag for patient in holder.incident.patients]


def sorted_tags(holder):
    return sorted(tags(holder))
