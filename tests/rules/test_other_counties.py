"""Rules that no built-in plan has, each written as an invented county's plan file."""

import pytest

from mcitui.common.errors import McituiError
from mcitui.parser.result import NeedsAnswer
from mcitui.plans import describe, loader
from mcitui.rules.alarms import assess, deadlines_in_force, reports_in_force
from mcitui.rules.loads import next_load, queue
from mcitui.rules.plan_warnings import likely_mistakes
from tests.rules.scenes import advice, scene, send

HOSPITALS = """
hospitals = [
  { code = "GEN", name = "General" },
  { code = "HRT", name = "Heart" },
  { code = "TC", name = "Trauma", trauma = 1 },
]
"""
LEVELS = """
levels = [
  { name = "One", number = 1, min_patients = 5 },
  { name = "Two", number = 2, min_patients = 20, min_units = 4 },
]
"""
FLAGS = """
flags = [
  { key = "stemi", name = "Heart attack", first = true },
  { key = "trauma" },
  { key = "decon", hold = true },
]
"""
ROUTES = """
routes = [
  { colors = ["red", "yellow"], flags = ["stemi"], to = ["HRT"], why = "heart center" },
  { colors = ["red", "yellow", "green"], flags = ["trauma"], to = ["TC"] },
  { colors = ["red", "yellow", "green"], to = ["GEN"] },
]
"""
METHOD = """
triage = ["ours"]
[[methods]]
key = "ours"
name = "Wren triage"
findings = [{ key = "bleed", question = "Is there major bleeding?" }]
steps = [
  { when = "bleed=yes", category = "red", why = "major bleeding" },
  { when = "walk=yes", category = "green" },
  { when = "rr<10", category = "red", why = "slow breathing" },
  { when = "avpu=p|px|u", category = "red" },
  { category = "yellow" },
]
"""


@pytest.fixture
def county(tmp_path):
    def plan_of(*parts):
        path = tmp_path / "wren.toml"
        path.write_text("\n".join(['id = "wren"', 'name = "Wren"', HOSPITALS, *parts]))
        return loader.read(path)

    return plan_of


def test_a_flag_routes_a_patient_of_any_listed_color(county):
    drill = scene(county(FLAGS, ROUTES))
    patients = ("y +stemi", "g +stemi", "g +trauma", "r")
    assert [advice(drill, patient).hospital for patient in patients] == ["HRT", "GEN", "TC", "GEN"]


def test_a_specialty_that_is_lost_is_warned_of(county):
    drill = scene(county(FLAGS, ROUTES), "101 y +stemi", "102 r", "103 y +stemi")
    assert "send 101 to Heart" in " ".join(drill.type("101,102 > m1").warnings)
    drill.type("/divert HRT")
    assert "no heart center" in " ".join(drill.type("103 > m2").warnings)


def test_a_specialty_that_was_not_polled_comes_before_a_known_bed_elsewhere(county):
    drill = scene(county(FLAGS, ROUTES, "routing.polled_only = true"), "/beds GEN 5 5 5")
    found = advice(drill, "r +stemi")
    assert (found.hospital, "call first" in found.reason) == ("HRT", True)


def test_a_flag_sets_the_order_within_a_color(county):
    drill = scene(county(FLAGS), "101 r", "102 y +stemi", "103 r +stemi")
    assert [patient.tag for patient in queue(drill.incident)] == ["103", "101", "102"]


def test_a_held_patient_is_passed_over_until_cleared(county):
    drill = scene(county(FLAGS), "/unit M1 als", "101 r +decon")
    assert (next_load(drill.incident).line, "-decon" in next_load(drill.incident).needs) == (
        "",
        True,
    )
    drill.type("102 r")
    assert next_load(drill.incident).line.startswith("102 >")
    drill.type("101 -decon")
    assert next_load(drill.incident).line.startswith("101 >")


def test_aircraft_can_be_kept_for_reds(county):
    drill = scene(county('loads.by_air = ["red"]'), "/unit H1 air", "101 y")
    assert next_load(drill.incident).unit is None
    assert "flies only red" in " ".join(drill.type("101 > h1").warnings)


@pytest.mark.parametrize(
    ("setting", "order"),
    [("", "102 101"), ("loads.gray_last = true", "101 102"), ('triage = ["salt"]', "101 102")],
)
def test_gray_goes_last_under_salt_or_where_the_plan_says(county, setting, order):
    drill = scene(county(setting), "101 g", "102 gray")
    assert [patient.tag for patient in queue(drill.incident)] == order.split()


def test_a_flags_beds_are_on_top_of_the_colors(county):
    pools = """default_beds = [
      { hospitals = ["TC"], colors = ["red"], beds = 2 },
      { hospitals = ["TC"], colors = ["red"], flags = ["trauma"], beds = 1 },
    ]"""
    plan = county(FLAGS, pools, 'routes = [{ colors = ["red"], to = ["TC"], then = [["GEN"]] }]')
    assert send(scene(plan), "r +trauma", 4) == ["TC", "TC", "TC", "GEN"]
    drill = scene(plan)
    assert send(drill, "r", 3) + send(drill, "r +trauma", 2) == ["TC", "TC", "GEN", "TC", "GEN"]
    drill.type("/beds TC 0 0 0 extra=trauma:1")
    assert send(drill, "r") + send(drill, "r +trauma", 2) == ["GEN", "TC", "GEN"]


def test_two_pools_for_one_flag_add_up(county):
    pool = '{ hospitals = ["TC"], colors = ["red"], flags = ["burn"], beds = 1 }'
    route = 'routes = [{ colors = ["red"], to = ["TC"], then = [["GEN"]] }]'
    drill = scene(county(f"default_beds = [{pool}, {pool}]", route))
    assert send(drill, "r +burn", 3) == ["TC", "TC", "GEN"]


def test_a_poll_given_as_one_number_is_shared_by_every_color(county):
    drill = scene(county(FLAGS, ROUTES), "/beds GEN total=2")
    assert send(drill, "r") + send(drill, "g") == ["GEN", "GEN"]
    assert advice(drill, "y").hospital != "GEN"


def test_beds_reports_and_deadlines_open_at_a_level(county):
    plan = county(
        LEVELS,
        'default_beds = [{ hospitals = ["all"], colors = ["red"], beds = 9, from_level = 2 },',
        '  { hospitals = ["all"], colors = ["red"], beds = 1 }]',
        'reports = [{ key = "state", title = "State", lines = ["{counts}"], from_level = 2 }]',
        'deadlines = [{ what = "Review", hours = 72, from_level = 2 }]',
    )
    drill = scene(plan)
    for size_up, beds, opened in ((19, 1, False), (20, 9, True)):
        drill.type(f"/estimate {size_up}")
        assert f"{beds} red bed" in advice(drill, "r").reason
        assert any(report.key == "state" for report in reports_in_force(drill.incident)) is opened
        assert bool(deadlines_in_force(drill.incident)) is opened


@pytest.mark.parametrize(
    ("stage", "reached"),
    [("arrived", [False, False]), ("responding", [False, True]), ("requested", [True, True])],
)
def test_a_level_can_go_by_ambulances_that_have_not_arrived(county, stage, reached):
    plan = county(LEVELS, f'mci.units_count = "{stage}"')
    scenes = (["/request 4 als"], [f"/unit M{n} als eta=9" for n in range(4)])
    assert [bool(assess(scene(plan, *lines).incident).level) for lines in scenes] == reached


def test_a_plans_own_words_can_be_typed(county):
    plan = county('labels = { green = "MINIMAL", black = "EXPECTANT", words.red = ["t1"] }')
    drill = scene(plan, "101 minimal", "102 expectant", "103 t1")
    assert [patient.category for patient in drill.incident.patients] == ["green", "black", "red"]


def test_a_long_tag_can_go_by_its_last_three_digits(county):
    drill = scene(county("short_tag_digits = 3"), "E10004869 y", "869 r")
    assert [(p.tag, p.category) for p in drill.incident.patients] == [("E10004869", "red")]


def test_a_plans_own_method_asks_its_own_questions(county):
    drill = scene(county(METHOD))
    with pytest.raises(NeedsAnswer, match="major bleeding") as asked:
        drill.type("/triage 101")
    with pytest.raises(NeedsAnswer, match="walk") as again:
        drill.type(asked.value.line + "n")
    assert "Wren triage: slow breathing" in drill.type(again.value.line + "no rr=8").text
    drill.type("/triage 102 ours bleed=no walk=no rr=20 avpu=p")
    assert drill["101"].category == drill["102"].category == "red"


def test_plan_show_tells_of_them(county):
    shown = "\n".join(describe.lines(county(FLAGS, ROUTES, METHOD)))
    assert "red, yellow (+stemi): evenly over HRT" in shown
    assert "+decon, held until cleared" in shown
    assert "rr<10: red" in shown


@pytest.mark.parametrize(
    ("right", "wrong", "error"),
    [
        ('flags = ["stemi"]', 'flags = ["stemy"]', 'Did you mean "stemi"'),
        ('flags = ["trauma"], to', "to", "3 is never used"),
        ('flags = ["trauma"], to', "burn = true, to", "list it in [[flags]]"),
        ('triage = ["ours"]', 'triage = ["our"]', 'Did you mean "ours"'),
        ("rr<10", "rr < 10", "with no spaces"),
        ("rr<10", "rr<slow", "rr=0-150"),
        ("rr<10", "hr<10", "not a finding"),
        ("walk=yes", "walk=yep", "walk=yes|no|never"),
        ('{ category = "yellow" },', "", "no category"),
        ('when = "walk=yes", ', "", "later steps are never used"),
        ('key = "bleed"', 'key = "rr"', "is a number"),
        ('triage = ["ours"]', 'labels.words = { red = ["t1"], green = ["T1"] }', "means red"),
        ('triage = ["ours"]', 'deadlines = [{ what = "x", hours = 1, from_level = 3 }]', "level"),
    ],
)
def test_an_error_in_one_is_refused_with_its_fix(county, right, wrong, error):
    with pytest.raises(McituiError) as refused:
        county((FLAGS + ROUTES + METHOD).replace(right, wrong))
    assert error in str(refused.value)
    assert "under [[hospitals]]" not in str(refused.value)


ANY = 'routes = [{{ colors = ["red", "yellow", "green"], to = ["all"], {} }}]'
POOL = '{ hospitals = ["all"], colors = ["red"], beds = 4 }'


@pytest.mark.parametrize(
    ("parts", "warning"),
    [
        (
            [ANY.format('order = "nearest"'), "routing.farthest_after_first_wave = true"],
            "overrides",
        ),
        ([ANY.format('order = "nearest", ties = "farthest"')], "ties does nothing"),
        ([ANY.format('then = [["GEN"]]')], "then does nothing"),
        ([f"default_beds = [{POOL}, {POOL.replace('all', 'TC')}]"], "red beds are never used"),
        (['levels = [{ name = "A", ambulances = 3 }]', "ambulances.red = 1"], "formula overrides"),
        (['levels = [{ name = "A", or_more = true }]'], "or_more does nothing"),
        (['labels = { red = "URGENT", yellow = "Urgent" }'], "typing that means red"),
        (['mci.units_count = "requested"'], "units_count does nothing"),
        ([METHOD.replace('triage = ["ours"]', "")], "never offered"),
    ],
)
def test_a_key_that_does_nothing_is_warned_of(county, parts, warning):
    (found,) = likely_mistakes(county(*parts))
    assert warning in found


def test_a_pool_for_some_hospitals_may_come_before_one_for_all(county):
    plan = county(f"default_beds = [{POOL.replace('all', 'TC')}, {POOL}]")
    assert list(likely_mistakes(plan)) == []


def test_where_three_digits_do_not_stand_for_a_tag_they_are_asked_about(county):
    drill = scene(county(), "E10004869 y")
    with pytest.raises(McituiError, match="E10004869"):
        drill.type("869 r")
