from datetime import datetime, timedelta

import pytest

from mcitui.worksheets.cells import Rows, dated_cell
from mcitui.worksheets.formatting import line, span
from mcitui.worksheets.sheet import Row
from tests.scenario import Scenario


def test_rows_are_made_only_when_asked_for():
    made = []
    rows = Rows(range(1000), lambda n: made.append(n) or Row(str(n), []))
    assert len(rows) == 1000
    assert [row.key for row in rows[10:12]] == ["10", "11"]
    assert rows[-1].key == "999"
    assert made == [10, 11, 999]


def test_a_line_quotes_text_keeps_zero_and_leaves_out_what_is_not_known():
    made = line("/assign", "ic", 'Jo "JJ" Ortiz', None, agency="", count=0, to="a=b")
    assert made == '/assign ic "Jo ""JJ"" Ortiz" count=0 to="a=b"'


@pytest.mark.parametrize(
    ("minutes", "text"), [(-3, "0m"), (59, "59m"), (60, "1h00"), (605, "10h05")]
)
def test_a_span_is_short(minutes, text):
    assert span(timedelta(minutes=minutes)) == text


def test_a_time_keeps_its_date_and_offset_for_spreadsheets():
    cell = dated_cell(Scenario().incident, datetime.fromisoformat("2026-03-07T14:02:09.5-06:00"))
    assert (cell.text, cell.exact) == ("1402", "2026-03-07T14:02:09-06:00")
