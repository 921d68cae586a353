import pytest

from mcitui import store
from mcitui.common import settings
from mcitui.common.errors import NotSaved
from mcitui.session import IncidentSession
from mcitui.store import IncidentFile
from tests.scenario import built_in, tags


async def test_the_first_start_shows_each_plans_hospitals_and_enter_alone_picks_none(laptop):
    async with laptop(plan=None) as it:
        await it.press("enter", "enter", "enter")
        await it.type("4869 r", "county")
        assert "Brown County, Wisconsin Hospitals: Aurora, Bellin" in it.text
        assert not list(settings.incidents_folder().glob("*.json"))
        await it.type("1")
        assert it.incident.plan.name == "Brown County"


@pytest.mark.parametrize(
    ("typed", "plan"),
    [("iowa", "Iowa County"), ("california", "San Benito County"), ("bellin", "Brown County")],
)
async def test_a_plan_is_picked_by_its_name_state_or_hospital(laptop, typed, plan):
    async with laptop(plan=None) as it:
        await it.type("", typed)
        assert f"The plan is {plan}. Not yours? Type /plan." in it.text


async def test_the_plan_last_used_starts_with_one_key(laptop):
    settings.remember(plan="polk-county")
    async with laptop(plan=None) as it:
        await it.press("enter")
        assert it.incident.plan.name == "Polk County"


async def test_a_false_start_is_not_what_enter_resumes(laptop):
    for day in (1, 2):
        path = settings.incidents_folder() / f"2026-03-0{day}-140000-incident.json"
        with IncidentSession.create(path, built_in("generic")) as session:
            if day == 2:
                session.enter("/close")
    async with laptop(plan=None) as it:
        assert it.row_with(" > ").startswith("> Start a REAL incident")


def test_a_change_of_plan_that_cannot_be_saved_leaves_the_incident_as_it_was(tmp_path, monkeypatch):
    def fail(*_):
        raise NotSaved("The disk is full.")

    with IncidentSession.create(tmp_path / "a.json", built_in("nps")) as session:
        session.enter("4869 r")
        monkeypatch.setattr(IncidentFile, "create", fail)
        with pytest.raises(NotSaved):
            session.change_plan(built_in("iowa-county"))
        session.enter("4870 y")
    record = store.read(tmp_path / "a.json")
    assert (record.header.plan.id, len(record.entries)) == ("nps", 2)


async def test_the_plan_is_changed_and_everything_typed_so_far_stays(laptop):
    lines = "/estimate 9", "/unit Medic 12 als", "4869 r 34f", "4870 g"
    async with laptop(*lines, plan="nps") as it:
        path = it.app.controller.session.file.path
        await it.type("/plan", "2")
        assert "Saved: the plan is now Iowa County" in it.text
        assert it.row_with("Ctrl+N sends").startswith("Next RED 4869 in Medic 12 to UIHC")
        await it.type("/undo")
        assert tags(it) == ["4869"]
    record = store.read(path)
    assert (record.header.plan.id, record.header.name) == ("iowa-county", "I-80 bus")
    assert [entry.line for entry in record.entries] == [*lines, "/undo"]
    assert store.read(path.with_name("bus.json.old-plan-1")).header.plan.id == "nps"
    assert settings.load().plan == "iowa-county"


async def test_a_change_of_plan_never_moves_a_patient_to_another_hospital(laptop):
    async with laptop("4869 g > m1 wch", "4870 g > m2 uihc") as it:
        await it.type("/plan benito")
        assert "WCH is Washington here, but Watsonville in that plan" in it.text
        await it.type("/plan brown")
        assert "this plan lacks the hospital of 4869, 4870" in it.text
        assert it.incident.find("4869").destination == "WCH"


async def test_a_plan_that_other_laptops_share_is_not_changed(laptop):
    async with laptop() as it:
        await it.hear("4869 r")
        await it.type("/plan polk")
        assert "Other laptops hold this incident" in it.text
        assert it.incident.plan.id == "iowa-county"
