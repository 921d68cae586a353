import pytest

from mcitui.rules import stock
from tests.rules.scenes import scene
from tests.scenario import built_in


@pytest.mark.parametrize(
    ("typed", "items"),
    [
        ("backboards", ["Back boards with straps"]),
        ("adult collar", ["Cervical collar (adult)"]),
        ("head beds", ["Head bed (peds)", "Head bed (adult)"]),
        ("water", []),
        ("s", []),
    ],
)
def test_an_item_is_found_by_its_words(typed, items):
    assert stock.items_matching(built_in("polk-county"), typed) == items


def test_an_issue_from_no_named_store_empties_one_trailer_before_the_next():
    drill = scene("polk-county", "/supply 5 backboards store=mci2", "/supply 30 backboards")
    issued = {shelf.store: count for shelf, count in stock.issued(drill.incident).items() if count}
    assert issued == {"MCI-1": 25, "MCI-2": 10}
