import pytest

from mcitui.worksheets.operations import history
from tests.scenario import Scenario
from tests.worksheets.looking import columns, table


@pytest.mark.parametrize(("eta", "told"), [("5", "eta 5"), ("0", "eta 0"), ("", "eta cleared")])
def test_a_corrected_eta_is_told_as_cleared_only_if_it_was(eta, told):
    drill = Scenario()
    drill.type("4869 r > m12 uihc eta=15", f"/edit 4869 eta={eta}")
    sheet = history.sheet(drill.incident, drill.now, "4869")
    assert columns(table(sheet, "History"), "What")[-1] == [f"Corrected: {told}"]
