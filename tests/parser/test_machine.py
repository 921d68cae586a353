"""Every command, in any order, through a real file, with reopening, exports and every pane."""

import tempfile
from datetime import timedelta
from pathlib import Path
from random import Random

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from mcitui.catalog.panes import PANES
from mcitui.common.errors import InputError
from mcitui.output import export
from mcitui.panes.selection import PaneSelection
from mcitui.parser import COMMANDS
from mcitui.session import IncidentSession
from mcitui.worksheets.operations import status
from mcitui.worksheets.sheet import Table, text_of
from tests.incident.snapshot import check_everyone_is_counted_once, snapshot
from tests.parser import typist
from tests.scenario import PLANS, START, Scenario, built_in

RECORDING = sorted(name for name, command in COMMANDS.items() if command.reader)
BUSY = ["4869..4871 r > m12", "/me Ortiz", "/request 3 als", "/close! Over", "/wave", "/undo"]


def test_no_command_is_left_out():
    assert sorted(typist.ARGUMENTS) == RECORDING


# These need an estimate, a disagreement or another time zone, and have tests of their own.
@pytest.mark.parametrize("name", sorted({*RECORDING} - {"all-found", "keep", "zone"}))
def test_the_typist_can_get_each_command_recorded(name):
    def is_recorded(choose):
        drill = Scenario()
        if lines := choose([[], BUSY]):
            other = Scenario(station="b2")
            other.type("4869")
            drill.incident.add(other.entries)
        drill.type("/log Quiet", *lines)
        try:
            return drill.type(typist.command_line(drill.incident, choose, name)).entry
        except InputError:
            return None

    assert any(is_recorded(Random(seed).choice) for seed in range(100))


class CommandPost(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.scratch = tempfile.TemporaryDirectory()
        self.path = Path(self.scratch.name) / "bus.json"
        self.now = START
        self.session = None
        self.saved = []  # the ids of the entries acknowledged

    @initialize(plan=st.sampled_from(PLANS))
    def start(self, plan):
        self.session = IncidentSession.create(self.path, built_in(plan), clock=lambda: self.now)

    def teardown(self):
        try:
            if self.session:
                self.build_every_pane()
                self.export("txt")
                self.export("csv")
                self.reopen()
        finally:
            if self.session:
                self.session.close()
            self.scratch.cleanup()

    def enter(self, line):
        before = len(self.session.file.entries)
        try:
            preview = self.session.preview(line)
        except InputError:
            return
        assert len(self.session.file.entries) == before
        reading = self.session.enter(line)
        assert (reading.text, reading.warnings) == (preview.text, preview.warnings)
        assert len(self.session.file.entries) == before + bool(reading.entry)
        if reading.entry:
            self.saved.append(reading.entry.id)

    @rule(random=st.randoms(), lines=st.integers(1, 6))
    def type_patient_lines(self, random, lines):
        for _ in range(lines):
            self.enter(typist.patient_line(self.session.incident, random.choice))

    @rule(random=st.randoms(), names=st.lists(st.sampled_from(RECORDING), min_size=3, max_size=9))
    def type_commands(self, random, names):
        for name in names:
            self.enter(typist.command_line(self.session.incident, random.choice, name))

    @rule(random=st.randoms())
    def work_and_correct(self, random):
        for _ in range(8):
            self.enter(typist.any_line(self.session.incident, random.choice))

    @rule(minutes=st.sampled_from([1, 4, 11, 13 * 60, -3, -60]))
    def move_the_clock(self, minutes):
        self.now += timedelta(minutes=minutes)

    @rule()
    def reopen(self):
        live = snapshot(self.session.incident)
        self.session.close()
        self.session = IncidentSession.open(self.path, clock=lambda: self.now)
        assert snapshot(self.session.incident) == live

    @rule()
    def build_every_pane(self):
        incident, now = self.session.incident, self.session.now()
        tags = [patient.tag for patient in incident.patients]
        showings = [PaneSelection(name) for name in PANES if name not in ("history", "inbound")]
        showings += [PaneSelection("inbound", code) for code in list(incident.hospitals)[:3]]
        for showing in [*showings, *(PaneSelection("history", tag) for tag in tags)]:
            blocks = showing.build(incident, now).blocks
            rows = [row for each in blocks if isinstance(each, Table) for row in each.rows]
            shown = " ".join(text_of(cell) for row in rows for cell in row.cells)
            assert showing.name != "tally" or all(tag in shown for tag in tags)
        assert [each["tag"] for each in status.as_json(incident, now)["patients"]] == tags

    @rule(format=st.sampled_from(["txt", "csv"] * 7 + ["xlsx", "pdf"]))
    def export(self, format):
        file, folder = self.session.file, self.path.parent / "exports"
        sheets = ["packet"] if format in ("pdf", "xlsx") else ["packet", "tracking"]
        paths = export.export(
            file.header, file.entries, self.session.now(), sheets, format=format, folder=folder
        )
        written = b"".join(path.read_bytes() for path in paths)
        assert written
        if format in ("txt", "csv"):
            assert all(each.tag.encode() in written for each in self.session.incident.patients)

    @invariant()
    def nobody_who_was_saved_is_lost(self):
        incident = self.session.incident
        check_everyone_is_counted_once(incident)
        standing = {fact.entry.id for fact in incident.ledger.timeline}
        for entry_id in self.saved:
            assert (entry_id in standing) != incident.ledger.is_undone(entry_id)
        for fact in incident.ledger.timeline:
            assert not hasattr(fact.event, "patient") or incident.patient_of(fact.event.patient)


TestCommandPost = CommandPost.TestCase
TestCommandPost.settings = settings(
    max_examples=settings().max_examples // 8, stateful_step_count=25
)
