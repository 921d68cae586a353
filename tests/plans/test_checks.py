"""A wrong plan file names the file, the key and the fix."""

import pytest

from mcitui.common.errors import McituiError
from mcitui.plans import loader

STARTER = (loader.BUILT_IN / "starter.txt").read_text(encoding="utf-8")
CORE = "".join(
    f'[[positions]]\nkey = "{key}"\ntitle = "{key}"\n' for key in ("ic", "triage", "treatment")
)
TRANSPORT = CORE + '[[positions]]\nkey = "transport"\ntitle = "Transport"\n'
REPORT = '[[reports]]\nkey = "r"\ntitle = "R"\n'
BOX = '[[boxes]]\nnumber = 1\nareas = ["Town"]\n'


@pytest.fixture
def fault(tmp_path):
    def fault_in(text):
        path = tmp_path / "ours.toml"
        path.write_text(text, encoding="utf-8")
        with pytest.raises(McituiError) as refused:
            loader.load(str(path))
        heading, _, faults = str(refused.value).partition("\n")
        assert str(path) in heading
        return faults

    return fault_in


@pytest.mark.parametrize(
    ("right", "wrong", "where", "fix"),
    [
        ("agency =", "agancy =", '"agancy"', 'Did you mean "agency"?'),
        ("reds = 3", "rds = 3", "[mci]", 'Did you mean "reds"?'),
        ('\ncolors = ["red"]', '\ncolor = ["red"]', "[[routes]] 1", 'Did you mean "colors"?'),
        ("[timers]", "[timer]", '"timer"', 'Did you mean "timers"?'),
        ("[timers]", "[[timers]]", "timers", "single brackets"),
        ("[[directory]]", "[directory]", "directory", "double brackets"),
        ("reds = 3", "secondary_triage = true", "[mci]", "at the top"),
        ("reds = 3", "child_under = 12", "[mci]", "under [routing]"),
        ("reds = 3", 'reds = "3"', "[mci]: reds", "no quotes"),
        ("reds = 3", "reds = -3", "[mci]: reds", "from 1 to"),
        ("trauma = 2", "trauma = 7", '[[hospitals]] 1 ("EGH"): trauma', "from 1 to 5"),
        ("helipad = true", 'helipad = "yes"', "helipad", "true or false"),
        ('phone = "555-0100"', "phone = 5550100", "phone", "text in quotes"),
        ('code = "ECH"\n', "", "[[hospitals]] 2", "code is missing"),
        ('to = ["local"]', 'to = "local"', "[[routes]] 2: to", "a list"),
        ('then = [["all"]]', 'then = ["all"]', "then", "a list of lists"),
        ('["yellow", "green"]', '["yelow"]', "colors", 'Did you mean "yellow"?'),
        ('kind = "ambulance"', 'kind = "boat"', "kind", "ambulance, bus, other"),
        ('agency = ""', "format = 2", "format", "newer mcitui"),
        ('to = ["local"]', 'to = ["EGHH"]', "[[routes]] 2: to", 'Did you mean "EGH"?'),
        ('then = [["all"]]', 'then = [["zz"]]', "[[routes]] 2: then", "EGH, local, ECH"),
        ('to = ["local"]', "to = []", "[[routes]] 2: to", "List one or more"),
        ('["yellow", "green"]', '["red"]', "[[routes]] 2 is never used", "Move it above"),
        ("min_patients = 11", "min_patients = 10", "overlap at 10", "max_patients 9"),
        ("min_patients = 11", "min_patients = 12", "gap at 11", "min_patients 11"),
        ("min_patients = 11", "min_patients = 2", "Level 2", "least to most severe"),
        ("max_patients = 10", "max_patients = 4", "Level 1", "min_patients of 4 or less"),
        ("ambulances = 8", "max_patients = 20", "over 20", "Remove its max_patients"),
        ("number = 2", "number = 1", "[[levels]] 2: number", "Give each its own"),
        ("from_level = 2", "from_level = 3", "from_level is 3", "Use one of: 1, 2"),
        ('code = "ECH"', 'code = "EGH"', "taken by [[hospitals]] 1", "Give each its own"),
        ('short = "Community"', 'aliases = ["egh"]', '"egh" is taken', "Give each its own"),
        ('code = "ECH"', 'code = "e ch"', "code", 'Write it as "ECH"'),
        ('code = "ECH"', 'code = "PD"', "a police car", "Choose another"),
        ('short = "Community"\ngroups = ["local"]', 'groups = ["all"]', "groups", "remove it"),
        ('key = "manager"', 'key = "The boss"', "[[notifications]] 2", "one word"),
        ('name = "My plan"', 'name = " "', "name is empty", "Give the plan one"),
        ('name = "My plan"', "name = My plan", "Line 13", '"quotes"'),
        ('name = "My plan"', "name = “My plan”", "Line 13", "curly"),
        ('name = "My plan"', 'name\xa0= "My plan"', "Line 13", "no-break space"),
        ('name = "My plan"', r'name = "C:\plans"', "Line 13", "backslash"),
        ("reds = 3", "patients = 3", "patients = 3", "given twice"),
    ],
)
def test_a_slip_in_the_starter_is_named_with_its_fix(fault, right, wrong, where, fix):
    assert right in STARTER
    said = fault(STARTER.replace(right, wrong, 1))
    assert where in said
    assert fix in said


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (CORE, 'key of "transport"'),
        (TRANSPORT + 'reports_to = "icc"', 'Did you mean "ic"?'),
        (TRANSPORT + 'reports_to = "transport"', "circle"),
        (
            TRANSPORT
            + 'reports_to = "a"\n[[positions]]\nkey="a"\ntitle="A"\nreports_to="transport"',
            "circle",
        ),
        (TRANSPORT + 'aliases = ["IC"]', "is taken"),
        (REPORT + 'lines = ["{locaton}"]', 'Did you mean "location"?'),
        (REPORT + 'lines = ["{tag}"]', 'It needs per = "patient"'),
        (REPORT + 'per = "patient"\nlines = ["{name}"]', 'unknown blank "name"'),
        (REPORT + 'lines = ["{location"]', "unmatched brace"),
        (
            '[[questions]]\nkey = "q"\ntext = "?"\nevidence = ["notified:dispach"]',
            '"notified:dispatch"',
        ),
        (
            '[[default_beds]]\nhospitals = ["EC"]\ncolors = ["red"]\nbeds = 2',
            'Did you mean "ECH"?',
        ),
        (BOX + "alarms = [{ level = 7 }]", "level is 7"),
        (BOX + "alarms = [{ levle = 1 }]", '[[boxes]] 1 (1), [[alarms]] 1: "levle"'),
        (BOX + "miles = [9, 2]\nalarms = [{ level = 1 }]", "lower marker first"),
        (BOX + "miles = [nan, inf]\nalarms = [{ level = 1 }]", "two numbers"),
        ('[ambulances]\npicks_level = true\n[[levels]]\nname = "Top"', "picks_level depends on it"),
    ],
)
def test_a_slip_in_an_added_table_is_named(fault, tables, said):
    assert said in fault(f"{STARTER}\n{tables}\n")


def test_a_misspelt_required_key_is_one_fault_not_two(fault):
    assert len(fault(STARTER.replace("who =", "whoo =", 1)).splitlines()) == 1


def test_faults_come_ten_at_a_time(fault):
    lines = fault("".join(f"wrong{n} = 1\n" for n in range(500))).splitlines()
    assert len(lines) == 11
    assert "more" in lines[-1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "empty"),
        ("# only a note", "empty"),
        ("\0" * 64, "not text"),
        ("a = " + "[" * 50_000, "right file"),
        ("a = " + "9" * 50_000, "right file"),
        (STARTER + "#" * loader.MAX_BYTES, "1 MB"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_a_file_that_is_no_plan_is_refused(fault, text, said):
    assert said in fault(text)


def test_a_fault_never_repeats_an_escape_code(fault):
    assert "\x1b" not in fault('"\\u001b[2Jid" = 1') + fault("\x1b[2J")
