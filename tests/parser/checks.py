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
    message = refused(drill, line, AmbiguousInput)
    assert "End with !" in message
    return message


def warned(reading, words):
    return any(words in warning for warning in reading.warnings)


def person(patient):
    return patient.category, patient.age, patient.sex, patient.complaint


def ride(patient):
    return patient.status, patient.unit, patient.destination
