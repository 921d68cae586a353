"""Laptops at one incident, each with a clock of its own, and the true time."""

from datetime import timedelta

from mcitui.incident import Incident
from mcitui.parser.entry_builder import EntryBuilder
from mcitui.rules.disagreements import disagreements
from tests.scenario import START, ZONE, Scenario


class Laptop:
    def __init__(self, name, header, zone=ZONE):
        self.builder = EntryBuilder(Incident(header), name.lower() * 2, name, zone)
        self.incident = self.builder.incident
        self.zone = zone
        self.fast = 0  # minutes
        self.now = START

    def type(self, *lines, at=None):
        """`at` is the true time, as in 1405. Without it, each line takes half a minute."""
        if at:
            self.now = START.replace(hour=at // 100, minute=at % 100)
        for line in lines:
            clock = (self.now + timedelta(minutes=self.fast)).astimezone(self.zone)
            parsed = self.builder.parse(line, clock)
            self.builder.apply(parsed)
            self.now += timedelta(seconds=30)
        return parsed

    def hear(self, other):
        self.incident.add(other.incident.ledger.entries.values())

    def __getitem__(self, tag):
        return self.incident.find(tag)

    @property
    def disagreements(self):
        return disagreements(self.incident)

    def answer(self, label):
        answers = [answer for found in self.disagreements for answer in found.answers]
        return self.type(next(answer.line for answer in answers if label in answer.label))


def laptops(*shared, names="AB"):
    """Each has seen the shared lines."""
    header = Scenario().header
    first, *others = (Laptop(name, header) for name in names)
    for line in shared:
        first.type(line)
    merge(first, *others)
    return first, *others


def merge(*group):
    for laptop in (*group, *group):
        for other in group:
            laptop.hear(other)
            laptop.now = max(laptop.now, other.now)


def care(patient):
    return patient.category, patient.status, patient.unit, patient.destination
