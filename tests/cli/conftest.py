import pytest

from tests.cli.shell import mcitui


@pytest.fixture
def bus(tmp_path):
    path = tmp_path / "bus.json"
    start = "2026-03-07T14:00-06:00"
    done = mcitui("new", path, "--plan", "iowa-county", "--name", "I-80 bus", "--start", start)
    assert done.returncode == 0
    return path
