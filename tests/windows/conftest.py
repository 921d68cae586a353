import os
import shutil
import sys
from contextlib import closing

import pytest

from tests.windows.bundle import Bundle
from tests.windows.console import Console


@pytest.fixture(scope="session")
def unzipped(tmp_path_factory):
    if sys.platform != "win32" or "MCITUI_BUNDLE" not in os.environ:
        pytest.skip(
            "needs Windows and a bundle's zip in MCITUI_BUNDLE: `bash .ci/windows` has both"
        )
    return Bundle(os.environ["MCITUI_BUNDLE"], tmp_path_factory.mktemp("stick") / "Clé (Señal) 2")


@pytest.fixture
def bundle(unzipped):
    """With no incidents or settings from another test."""
    if unzipped.data.exists():
        shutil.rmtree(unzipped.data)
    return unzipped


@pytest.fixture
def incident(bundle, tmp_path):
    file = tmp_path / "Peña Road crash.json"
    bundle.run("new", file, "--plan", "iowa-county", "--drill")
    return file


@pytest.fixture
def console(bundle):
    with closing(Console()) as console:
        yield console
