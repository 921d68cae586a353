import pytest
from typer.testing import CliRunner

from mcitui.cli.commands import app


@pytest.mark.parametrize(
    ("typed", "warning"),
    [
        ("salt walk=yes", "Warning: SALT does not use walk.\n"),
        ("start walk=yes gcs=15 sbp=120", "Warning: START does not use gcs, sbp.\n"),
        ("sort gcs=8 rr=20 sbp=120", ""),
    ],
)
def test_a_finding_that_the_method_does_not_use_gets_a_warning(typed, warning):
    assert CliRunner().invoke(app, ["triage", *typed.split()]).stderr == warning
