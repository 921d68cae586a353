from pathlib import Path

import pytest
from msgspec.structs import replace

from mcitui.common.errors import McituiError
from mcitui.sharing.merge import entries_to_merge
from mcitui.store import SavedIncident
from tests.store.records import HEADER, entries, entry

HELD = {each.id: each for each in entries(2)}


def merged(*records, force=False):
    others = {Path(f"{number}.json"): record for number, record in enumerate(records)}
    return entries_to_merge(HEADER, HELD, others, force=force)


def test_a_merge_takes_each_missing_entry_once_in_any_order():
    one = SavedIncident(HEADER, [entry(0), entry(5, "b2"), entry(3, "c3")])
    two = SavedIncident(HEADER, [entry(3, "c3"), entry(4, "c3")])
    assert merged(one, two) == merged(two, one) == [entry(3, "c3"), entry(4, "c3"), entry(5, "b2")]


def test_separate_starts_merge_only_by_force():
    other = SavedIncident(replace(HEADER, id="other"), [entry(5, "b2")])
    with pytest.raises(McituiError, match=r"started separately.*--force"):
        merged(other)
    assert merged(other, force=True) == [entry(5, "b2")]


def test_a_drill_never_merges_with_a_real_incident():
    with pytest.raises(McituiError, match="never merges"):
        merged(SavedIncident(replace(HEADER, drill=False), []), force=True)


@pytest.mark.parametrize("number", [0, 5])
def test_one_id_with_two_contents_is_refused(number):
    one, two = (
        SavedIncident(HEADER, [entry(5)]),
        SavedIncident(HEADER, [entry(number, line="edited")]),
    )
    with pytest.raises(McituiError, match=rf"1\.json has a different version of entry a1-{number}"):
        merged(one, two, force=True)
