import codecs
import tomllib

import msgspec
import pytest
from hypothesis import given
from hypothesis import settings as trials
from hypothesis import strategies as st

from mcitui.common import settings
from mcitui.common.decoding import decode
from mcitui.common.errors import McituiError
from mcitui.plans import describe, limits, loader, schema_errors
from mcitui.plans.schema import Plan

STARTER = (loader.BUILT_IN / "starter.txt").read_text(encoding="utf-8")
ACCENTED = STARTER.replace("Example General Hospital", "Hôpital St. Luke’s – Peña")
BUILT_IN = ["generic", "brown-county", "iowa-county", "nps", "polk-county", "san-benito"]


def keep(name, text):
    path = settings.plans_folder() / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "cp1252"),
    ],
)
def test_a_plan_saved_by_notepad_reads_as_a_clean_one(mark, encoding, newline):
    keep("clean.toml", ACCENTED)
    keep("saved.toml", mark + ACCENTED.replace("\n", newline).encode(encoding))
    assert loader.load("saved") == loader.load("clean")
    assert loader.load("saved").hospitals[0].name == "Hôpital St. Luke’s – Peña"


def test_damaged_utf8_is_refused_rather_than_garbled():
    with pytest.raises(McituiError, match="Line 2"):
        decode("Nguyễn Peña\nRuiz ".encode() + b"\xff")


def test_the_start_screen_lists_the_built_in_plans_by_their_own_names():
    listings = loader.available()
    assert [each.key for each in listings] == BUILT_IN
    assert [each.name for each in listings] == [loader.load(key).name for key in BUILT_IN]


def test_a_users_plans_are_listed_and_a_broken_one_says_why():
    keep("Ours.toml.txt", STARTER)
    keep("broken.toml", "nme = 1")
    keep("._Ours.toml", b"\0\5")
    keep("notes.txt", "not a plan")
    listings = {each.key: each for each in loader.available()[len(BUILT_IN) :]}
    assert listings.keys() == {"ours", "broken"}
    assert (listings["ours"].name, listings["ours"].trouble) == ("My plan", "")
    assert 'Did you mean "name"' in listings["broken"].trouble
    assert loader.load("OURS").name == "My plan"


def test_a_users_file_never_stands_in_for_a_built_in_plan():
    keep("nps.toml", STARTER.replace("My plan", "National Park Service"))
    theirs = loader.available()[-1]
    assert theirs.name == "National Park Service (nps.toml)"
    assert loader.load(theirs.key).id == "my-plan"
    assert loader.load("nps").id == "nps"


@pytest.mark.parametrize("name", ["", ".", "no\0such", "x" * 5000, "starter"], ids=lambda n: n[:2])
def test_a_name_that_is_no_plan_is_refused(name):
    with pytest.raises(McituiError, match="There is no plan"):
        loader.load(name)


def test_a_near_name_is_offered():
    with pytest.raises(McituiError, match="Did you mean iowa-county"):
        loader.load("iowa county")


def test_a_plan_of_exactly_1_mb_is_read():
    keep("big.toml", STARTER.encode().ljust(limits.MAX_BYTES, b"#"))
    assert loader.load("big").id == "my-plan"


def test_a_plan_needs_only_an_id_and_a_name():
    keep("bare.toml", 'id = "bare"\nname = "Bare"')
    plan, generic = loader.load("bare"), loader.load("generic")
    for part in ("routes", "positions", "questions", "reports"):
        assert getattr(plan, part) == getattr(generic, part) != ()


def test_a_plans_text_is_only_text():
    keep("loud.toml", 'id = "x"\nname = " \\u001b[31m[RED]\\nCounty "')
    assert loader.load("loud").name == "[RED] County"


def assert_usable_or_refused(data):
    path = keep("fuzzed.toml", data)
    try:
        plan = loader.read(path)
    except McituiError as error:
        assert str(path) in str(error)
        assert "$." not in str(error)  # msgspec's own wording
    else:
        assert msgspec.json.decode(msgspec.json.encode(plan), type=Plan) == plan
        assert next(describe.lines(plan)).startswith(plan.name)


LINES = [line for line in STARTER.splitlines() if line and not line.startswith("#")]
VALUES = [
    *(
        "0",
        "-1",
        "1.5",
        "nan",
        "1e400",
        "0x" + "f" * 4000,
        "true",
        '""',
        '"red"',
        '"{"',
        '"\\u0000"',
    ),
    *("[]", "[[]]", "[1]", '["red", {}]', "[{}]", "{}", "{ a = 1 }", "2026-03-07", "12:00:00"),
]


@trials(max_examples=200)
@given(st.data())
def test_any_edit_of_a_plan_is_usable_or_refused(data):
    lines, anywhere = list(LINES), st.integers(0, len(LINES) - 1)
    for at in data.draw(st.lists(anywhere, min_size=1, max_size=3)):
        key = lines[at].partition("=")[0].strip("[] ")
        changed = st.sampled_from(VALUES).map(lambda value, key=key: f"{key} = {value}")
        lines[at] = data.draw(changed | st.sampled_from(["", *LINES]))
    assert_usable_or_refused("\n".join(lines))


@given(st.integers(0, len(STARTER)), st.binary(max_size=12), st.booleans())
def test_any_damage_to_a_plan_is_usable_or_refused(at, noise, cut):
    data = STARTER.encode()
    assert_usable_or_refused(data[:at] + noise + (b"" if cut else data[at:]))


@pytest.mark.parametrize("key", BUILT_IN)
def test_the_error_finder_passes_what_the_schema_passes(key):
    assert list(schema_errors.errors(tomllib.loads(loader.text_of(loader.locate(key))))) == []


def test_colors_may_be_spelled_the_british_way_but_not_both_ways(tmp_path):
    american, british, both = (tmp_path / f"{name}.toml" for name in ("us", "uk", "both"))
    american.write_text(STARTER, encoding="utf-8")
    british.write_text(STARTER.replace("\ncolors =", "\ncolours ="), encoding="utf-8")
    both.write_text(STARTER.replace("\ncolors =", "\ncolours = []\ncolors ="), encoding="utf-8")
    assert loader.read(american) == loader.read(british)
    with pytest.raises(McituiError, match="both colors and colours"):
        loader.read(both)
