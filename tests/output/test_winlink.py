import json
import re

import pytest

from mcitui.common.errors import McituiError
from mcitui.output.files import save
from tests.output.samples import DRILL, REAL, log, notes

LENGTHS = {
    "Incident_Name|DateTimeFrom|DateTimeTo": 55,
    "Page": 2,
    "Name|ICS_Position": 40,
    "(Name|ICS_Position)[1-8]": 30,
    "Home_Agency[1-8]?": 50,
    r"ActivityDateTime(1?\d|2[0-3])": 20,
    r"Activities(1?\d|2[0-3])": 100,
    "PreparedName": 35,
}


def pages(folder, *forms, letterhead=REAL):
    paths = save(forms, letterhead, name="ics214", format="winlink", folder=folder)
    assert {path.suffix for path in paths} == {".txt"}
    return [json.loads(path.read_text(encoding="ascii")) for path in paths]


def test_a_form_takes_23_rows(tmp_path):
    first, second = pages(tmp_path, notes(), log(*(f"Step {n}" for n in range(1, 25))))
    assert (first["Page"], first["Activities23"]) == ("1", "Step 23")
    assert (second["Page"], second["Activities1"]) == ("2", "Step 24")
    assert second["ActivityDateTime1"] == "2026-03-07 14:25"
    assert second["ICS_Position"] == "J. Ortiz, Transport Leader"


def test_long_text_runs_on_within_winlinks_keys_and_lengths(tmp_path):
    form = log("Z" * 2000, "ñ " * 900, incident="Q" * 300, resources=[("X" * 70, "", "")] * 9)
    loaded = pages(tmp_path, form)
    for key, value in (item for page in loaded for item in page.items()):
        [most] = [most for keys, most in LENGTHS.items() if re.fullmatch(keys, key)]
        assert len(value) <= most
    rows = "".join(value for page in loaded for key, value in page.items() if key[-1].isdigit())
    assert [rows.count(letter) for letter in "ZñQX"] == [2000, 900, 300, 630]


def test_every_form_of_a_drill_says_so(tmp_path):
    loaded = pages(tmp_path, log(*["x"] * 24), letterhead=DRILL)
    assert [page["Incident_Name"] for page in loaded] == ["DRILL I-80 bus"] * 2


def test_what_winlink_has_no_form_for_is_refused(tmp_path):
    with pytest.raises(McituiError, match="Only the ICS 214"):
        pages(tmp_path, notes())
    with pytest.raises(McituiError, match="shorter operational period"):
        pages(tmp_path, log(*["x"] * (99 * 23 + 1)))
