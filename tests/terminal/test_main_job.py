import re

from pypdf import PdfReader

from mcitui import store
from tests.terminal.driver import CTRL_Q, DOWN, ENTER, READY, UP, mcitui, patients_in


def saved(tag):
    return lambda screen: re.search(rf"Saved \d+: .*{tag}", screen)


def test_an_incident_outlives_a_kill_and_every_tag_reaches_the_paper(app, launch, file, tmp_path):
    tags = [str(tag) for tag in range(4801, 4831)]
    lines = [f"{tag} {'ryg'[n % 3]} {20 + n}f injury {n}" for n, tag in enumerate(tags)]
    sendings = [f"{tag} > m{n}" for n, tag in enumerate(tags[:4], 11)]
    for tag, line in zip(tags, lines[:10], strict=False):
        app.type(line + ENTER)
        app.wait_until(saved(tag))
    for n, line in enumerate(sendings, 11):
        app.type(line + ENTER)
        app.wait_until(saved(f"in M{n}"))
    app.type("".join(line + ENTER for line in lines[10:]))
    app.wait_until(saved(tags[-1]))
    app.kill()

    again = launch("open", file, size=(120, 50))
    again.wait_for("30 in all", *tags)
    assert [each.line for each in store.read(file).entries] == lines[:10] + sendings + lines[10:]
    again.enter("/export tracking ics214", "Wrote")
    assert again.quit() == 0

    from_the_app = next((tmp_path / "exports").glob("*tracking*.pdf"))
    for pdf in (from_the_app, mcitui("export", file, "--out", tmp_path / "packet").strip()):
        text = " ".join(page.extract_text() for page in PdfReader(pdf).pages)
        assert [tag for tag in tags if tag not in text] == []


def test_the_start_screen_makes_an_incident_and_then_resumes_it_with_enter(launch, tmp_path):
    first = launch()
    first.wait_for("Start a REAL incident", "You pick the plan next")
    first.type(UP + "Amana EMS" + UP + "Barn fire" + ENTER + DOWN)
    first.wait_for(">  Start a DRILL", "Barn fire")
    first.enter("", "Whose plan")
    first.enter("polk", READY, "Barn fire", "DRILL")
    first.enter("4869 r 34f", "Saved")
    assert first.quit() == 0

    (file,) = (tmp_path / "home" / "incidents").glob("*.json")
    header = store.read(file).header
    assert (header.name, header.agency, header.drill) == ("Barn fire", "Amana EMS", True)
    assert header.plan.name == "Polk County"

    second = launch()
    second.wait_for(">  Resume Barn fire (DRILL)", "1 patient", "Plan: Polk County", "Amana EMS")
    second.enter("", READY, "4869")
    second.enter("4870 y", "2 in all")
    assert list(patients_in(file)) == ["4869", "4870"]


def test_a_second_writer_is_turned_away_and_the_first_carries_on(app, launch, file):
    app.enter("4869 r", "Saved")
    second = launch("open", file, size=(400, 24))
    assert second.exit_code() == 1
    assert "already open in another mcitui" in second.text
    assert "Traceback" not in second.text
    app.enter("4870 y", "2 in all")
    assert list(patients_in(file)) == ["4869", "4870"]


def test_quitting_over_a_half_typed_line_takes_a_second_ctrl_q(app, file):
    app.type("4869 r 34f" + CTRL_Q)
    app.wait_for("Ctrl+Q again quits anyway", "> 4869 r 34f")
    assert app.quit() == 0
    assert "The incident is in" in app.text
    assert patients_in(file) == {}
