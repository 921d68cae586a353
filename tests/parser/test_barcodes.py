import pytest

from mcitui.parser import barcodes


@pytest.mark.parametrize(
    "burst",
    [
        "7301\r7302\r",
        "7301 R 34F\r7302 Y 50M\r",
        "7301,7302\r",
        "Medic 12 arrived\r",
        "Note: road closed\r",
        "@14:02 7301 y\r",
        "7301\rr 34f\r> m12\r",
        '/import "C:/lists/a.xlsx"\r',
    ],
)
def test_tags_and_entry_lines_are_not_another_barcode(burst):
    assert not barcodes.is_other_barcode(burst)


@pytest.mark.parametrize(
    ("burst", "tag"),
    [
        ("https://county.example/2026/t/7301", "7301"),
        ("county.example/KC7301", "KC7301"),
        ('{"year": 2026, "tag": "7301"}', "7301"),
        ("7301,RED,34,F", "7301"),
        ("KC 730199", "KC730199"),
        ("7301|7302|RED", None),
        ("BEGIN:VCARD\nN:Park;Lee\nTEL:3195550100\nEND:VCARD", None),
    ],
)
def test_a_tag_is_offered_only_when_one_thing_could_be_it(burst, tag):
    assert barcodes.is_other_barcode(burst)
    assert barcodes.tag_within(burst) == tag
