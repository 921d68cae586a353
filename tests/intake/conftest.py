import pytest

from mcitui import intake
from tests.intake.lists import as_csv
from tests.scenario import Scenario


class ListScenario(Scenario):
    """A drill that began at 1400, an hour on, and to which lists are handed."""

    def __init__(self, folder, *args, **options):
        super().__init__(*args, **options)
        self.folder = folder
        self.wait(60)

    def table(self, content, name="list.csv"):
        """`content` is rows, text or bytes."""
        content = as_csv(content) if isinstance(content, list) else content
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return intake.read_table(path)

    def record(self, events):
        if events:
            self.incident.add([self.builder.context(self.now).entry_of(events, "/import")])

    def take(self, content, name="list.csv", **options):
        table = self.table(content, name)
        planned = intake.plan_import(
            table, self.incident, self.builder.station_id, self.now, **options
        )
        self.record(planned.events)
        return planned

    def compare(self, content, **options):
        return intake.reconcile(self.table(content), self.incident, self.now, **options)

    def patient_with(self, heading, cell):
        planned = self.take([["Tag", heading], ["1", cell]])
        assert not planned.bad
        return self["1"]


@pytest.fixture
def scene(tmp_path):
    return ListScenario(tmp_path)
