import os
from contextlib import ExitStack

import pytest

from tests.terminal.driver import MCITUI, READY, Terminal, mcitui


@pytest.fixture
def launch(tmp_path):
    """Starts `mcitui` with these words. Whatever is still running at the end is killed."""
    if os.name == "nt":
        pytest.skip("Windows has no pseudo-terminal that pexpect can drive")
    with ExitStack() as running:
        yield lambda *words, **options: running.enter_context(
            Terminal(MCITUI, *words, cwd=tmp_path, **options)
        )


@pytest.fixture
def file(tmp_path):
    mcitui("new", tmp_path / "bus.json", "--plan", "iowa-county", "--name", "Bus crash", "--drill")
    return tmp_path / "bus.json"


@pytest.fixture
def app(launch, file):
    terminal = launch("open", file)
    terminal.wait_for(READY)
    return terminal
