"""An incident under each plan, played by keys from size-up to last transport."""

from collections import Counter

import pytest

from mcitui.catalog.panes import PANES

# Tag, color, what is typed of them, unit, and which of the incident's two hospitals.
PATIENTS = [
    ("101", "r", "34f chest", "M1", 0),
    ("102", "r", "58m head", "M2", 1),
    ("103", "r", "40f pelvis", "M3", 0),
    ("104", "y", "61m femur", "A4", 1),
    ("105", "y", "29m wrist", "A5", 1),
    ("106", "g", "19f hand", "B6", 0),
    ("107", "g", "22m neck", "B6", 0),
]
KINDS = {"M": "als", "A": "bls", "B": "bus"}
WORDS = ("RED", "YELLOW", "GREEN")

# The plan's words for the three colors, and its level for seven patients of whom three are red.
PLANS = {
    "generic": (WORDS, None),
    "iowa-county": (WORDS, "3rd alarm"),
    "polk-county": (WORDS, "Alarm 4"),
    "san-benito": (("IMMEDIATE", "DELAYED", "MINOR"), "MCI"),
    "brown-county": (WORDS, "Box alarm"),
    "nps": (WORDS, "MCI"),
}


def starting(rows, start):
    return next(row.lstrip("!*> ") for row in rows if row.lstrip("!*> ").startswith(start))


@pytest.mark.parametrize("plan", PLANS)
async def test_every_pane_shows_the_incident_as_it_was_typed(laptop, plan):
    words, level = PLANS[plan]
    label = dict(zip("ryg", words, strict=True))
    colors = Counter(color for _, color, *_ in PATIENTS)
    units = list(dict.fromkeys(unit for *_, unit, _ in PATIENTS))
    async with laptop(plan=plan, size=(160, 50)) as it:

        async def pane(name):
            while it.app.controller.selection.name != name:
                await it.press(PANES[name].key)
            return await it.whole_pane()

        await it.type("/hospital HA Alder trauma=1", "/hospital HB Birch trauma=2")
        await it.type("/estimate 7 red=3 yellow=2", "/mci declared", "/me Ortiz")
        await it.type("/set staging Exit 220", "/request 4 als eta=10", "/tick transport 1")
        await it.type(*(f"/unit {unit} {KINDS[unit[0]]}" for unit in units))
        await it.type(*(f"{tag} {color} {about}" for tag, color, about, *_ in PATIENTS))
        await it.type("/beds HA 4 4 4", "/beds HB 2 3 5", "/count y 3")
        for color, count in colors.items():
            assert f"{label[color]} {count} ({count}" in it.row_with("in all")
        assert "staged ALS 3 BLS 2 BUS 1 · 7 in all" in it.text
        yellows = starting(await pane("treatment"), label["y"])
        assert yellows.startswith(f"{label['y']} 2 2 3 1400")

        it.wait(12)
        await it.type(*(f"{tag} > {unit} H{'AB'[to]}" for tag, _, _, unit, to in PATIENTS))
        tally = await pane("tally")
        for tag, color, about, unit, to in PATIENTS:
            told = f"{about[:2]} {about[2].upper()} {about[4:]} 1412 {unit}"
            assert starting(tally, tag).startswith(
                f"{tag} {label[color]} {told} to {('Alder', 'Birch')[to]}"
            )

        routing = await pane("routing")
        for to, (name, beds) in enumerate({"Alder": (4, 4, 4), "Birch": (2, 3, 5)}.items()):
            sent = Counter(color for _, color, _, _, where in PATIENTS if where == to)
            shares = " ".join(f"{sent[c]}/{n}" for c, n in zip("ryg", beds, strict=True))
            assert starting(routing, name).startswith(f"{name} open 12m {shares} {sent.total()}")

        command = await pane("command")
        assert starting(command, "MCI status") == "MCI status declared 1400"
        assert starting(command, "Staging Exit") == "Staging Exit 220"
        assert starting(command, "Last red gone").startswith("Last red gone 1412")
        assert level is None or level in starting(command, "Alarm level")
        assert "3 of 4 in, OVERDUE 2m" in starting(await pane("resources"), "1 1400 4 ALS")
        assert "to Alder" in starting(await pane("staging"), "B6")
        assert starting(await pane("jobs"), "[x]").startswith("[x] 1400 1")
        by_color = ", ".join(f"{count} {label[c].lower()}" for c, count in colors.items())
        assert any(by_color in row for row in await pane("radio"))
        assert any("106 and 107 left for Alder in B6" in row for row in await pane("activity"))
        assert starting(await pane("entries"), "1412").startswith("1412 107 > B6 HA")

        audit = " ".join(await pane("demob"))
        assert all(f"{unit} is not released" in audit for unit in units)
        assert "Arrival at Birch is not confirmed: 102, 104, 105" in audit
        assert "still on scene" not in audit
        assert any("yes?" in row for row in await pane("review"))
        summary = await pane("summary")
        assert starting(summary, "First red transport").endswith("1412, 12 min in")
        assert starting(summary, f"{label['r']} 3 3 3").endswith("12 12")
