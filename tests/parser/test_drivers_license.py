from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcitui.parser.drivers_license import read_license

TODAY = date(2026, 3, 7)
ELEMENTS = "DCSPARK DDEN DACLEE DDFN DADJIN DDGN DBB09151973 DBC1 DAYBRO DAG7_MAPLE_ST DAIELM DAJIA"


def card(line_end="\n", elements=ELEMENTS):
    """A fictional card, as a scanner types it."""
    body = line_end.join(element.replace("_", " ") for element in elements.split())
    start, end = (f"@{line_end}\x1e\r", "\r") if line_end else ("@", "")
    return f"{start}ANSI 636000090002DL00410200ZI02410010DL{body}{end}ZIZIA1{end}"


@pytest.mark.parametrize(
    ("elements", "details"),
    [
        (ELEMENTS, 'name="Lee Park" age=52 sex=M'),
        ("DBC2 DBB03071990 DACMARY_JO DCSO'NEIL", 'name="Mary Jo O\'Neil" age=36 sex=F'),
        ("DCSMCKAY DCTIAN,PAUL DBB03081990 DBC9", 'name="Ian McKay" age=35'),
        ("DAAROSS,EVA,MAE DBB19800102 DBCF DAQ1", 'name="Eva Ross" age=46 sex=F'),
        ("DCSSURYA DACNONE DBB13459999 DBCM", "name=Surya sex=M"),
    ],
)
def test_each_version_of_the_card_gives_name_age_and_sex(elements, details):
    holder = read_license(card(elements=elements), TODAY)
    assert (holder.details, holder.certain) == (details, True)


def test_a_name_that_holds_an_element_id_is_uncertain_only_without_line_ends():
    elements = ELEMENTS.replace("PARK", "HADDADI")
    assert read_license(card("\n", elements), TODAY).name == "Lee Haddadi"
    assert not read_license(card("", elements), TODAY).certain


def test_a_card_with_no_name_is_not_read():
    assert read_license(card(elements="DAQ123 DBB09151973 DBC1 DAJIA"), TODAY) is None


@given(st.text(), st.integers(0, 150))
def test_a_damaged_card_gives_one_line_or_nothing(noise, at):
    holder = read_license(card()[:at] + noise, TODAY)
    assert holder is None or holder.details.splitlines() == [holder.details]
