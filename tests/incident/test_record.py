"""The quick test for times in an entry, against the events' own fields."""

from typing import get_args

import pytest
from msgspec.structs import fields

from mcitui.incident import record
from mcitui.incident.events import AnyEvent


@pytest.mark.parametrize("kind", get_args(AnyEvent))
def test_every_field_that_holds_a_time_is_known(kind):
    """One that was missed would be neither checked nor moved to the incident's zone."""
    timed = {field.name for field in fields(kind) if "datetime" in str(field.type)}
    assert {"at", *record._OTHER_TIMES[kind]} == timed
