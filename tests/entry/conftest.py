import pytest

from tests.drill import Drill


@pytest.fixture
def drill():
    return Drill("iowa-county")
