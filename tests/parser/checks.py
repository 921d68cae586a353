"""Short ways to say what a line should have done."""

import pytest

from mcitui.common.errors import InputError
from mcitui.parser import AmbiguousInput


def refused(drill, line, kind=InputError):
    """The refusal's words."""
    with pytest.raises(kind) as caught:
        drill.type(line)
    return str(caught.value)


def doubted(drill, line):
    """The lines that the question offers, each of which would be accepted."""
    with pytest.raises(AmbiguousInput) as caught:
        drill.type(line)
    lines = [reading.line for reading in caught.value.readings]
    assert lines
    assert all(drill.preview(offered).text for offered in lines)
    return lines


def warned(reading, words):
    return any(words in warning for warning in reading.warnings)


def person(patient):
    return patient.category, patient.age, patient.sex, patient.complaint


def ride(patient):
    return patient.status, patient.unit, patient.destination
