import pytest

from mcitui.store import IncidentFile
from tests.store.records import HEADER, entries, saved


@pytest.fixture
def path(tmp_path):
    """A closed file of three entries, alone in its folder."""
    return saved(tmp_path / "incidents" / "bus.json", entries(3))


@pytest.fixture
def file(tmp_path):
    """The same, with its writer still open."""
    file = IncidentFile.create(tmp_path / "incidents" / "bus.json", HEADER, entries(3))
    yield file
    file.close()
