import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.output.cups_server"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
# Twenty times the examples, and new ones on each run.
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=2_000, print_blob=True
)
settings.load_profile("long" if os.environ.get("MCITUI_LONG") == "1" else "seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test reads or writes the developer's own settings."""
    monkeypatch.setenv("MCITUI_HOME", str(tmp_path / "home"))
