"""An incident in memory, on a clock that moves only when told to."""

from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from mcitui.entry.times import fixed
from mcitui.incident import Incident
from mcitui.plans import loader
from mcitui.record import Header
from mcitui.station import Station

ZONE = ZoneInfo("America/Chicago")
START = datetime(2026, 3, 7, 14, 0, tzinfo=ZONE)

PLANS = tuple(loader.built_in())

built_in = cache(loader.load)


class Drill:
    """`plan` is a built-in plan's name, or a Plan."""

    def __init__(self, plan="iowa-county", station="a1", started=START, drill=True):
        self.now = fixed(started)
        plan = built_in(plan) if isinstance(plan, str) else plan
        self.header = Header(
            id="drill", name="I-80 bus", drill=drill, started=self.now, agency="EMS", plan=plan
        )
        self.incident = Incident(self.header)
        self.station = Station(self.incident, station, zone=ZONE)

    @property
    def entries(self):
        return list(self.incident.ledger.entries.values())

    def preview(self, line):
        return self.station.read(line, self.now)

    def type(self, *lines):
        """Enter each line, and return the last one's Reading."""
        for line in lines:
            reading = self.preview(line)
            self.station.take(reading)
        return reading

    def wait(self, minutes):
        self.now = fixed((self.now + timedelta(minutes=minutes)).astimezone(ZONE))

    def __getitem__(self, tag):
        return self.incident.find(tag)


def tags(holder):
    """Of a Drill or a Post, in the order tallied."""
    return [patient.tag for patient in holder.incident.patients]


def sorted_tags(holder):
    return sorted(tags(holder))
