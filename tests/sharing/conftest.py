import pytest

from mcitui.sharing import live, shared_folder
from tests.sharing.stations import Stations


@pytest.fixture
def stations(tmp_path, monkeypatch):
    monkeypatch.setattr(live, "POLL", 0.01)
    monkeypatch.setattr(live, "RETRY", 0.02)
    monkeypatch.setattr(shared_folder, "RETRY", 0.02)
    with Stations(tmp_path) as stations:
        yield stations


@pytest.fixture
def triage(stations):
    return stations.add("Triage")


@pytest.fixture
def transport(stations):
    return stations.add("Transport")


@pytest.fixture
def folder(tmp_path):
    """A folder on a stick. Sharing makes it."""
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick" / "mci"
