import pytest

from tests.scenario import Scenario


@pytest.fixture
def drill():
    return Scenario("iowa-county")
