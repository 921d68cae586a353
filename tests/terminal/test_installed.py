"""What a package could lack: plans, templates, a dependency. `.ci/installs` runs this on each."""

from pypdf import PdfReader

from mcitui.plans import loader
from tests.terminal.driver import READY, mcitui


def test_the_demo_runs_and_exports_its_packet(launch, tmp_path):
    demo = launch("demo")
    demo.wait_for(READY, "I-80 bus rollover", "DRILL")
    demo.enter("4890 r 52m crush injury", "RED 4890", "Saved")
    demo.enter("4890 > m18", "Saved", "in M18 to")
    demo.enter("/export packet", "Wrote")
    assert demo.quit() == 0
    (pdf,) = (tmp_path / "exports").glob("*.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(pdf).pages)
    assert "4890" in text
    assert "ICS 214" in text


def test_a_workbook_is_written_and_read_back(file, tmp_path):
    mcitui("enter", file, "4869 r 34f chest wound")
    book = mcitui("export", file, "tracking", "--format", "xlsx", "--out", tmp_path).strip()
    mcitui("new", tmp_path / "other.json")
    assert "1 new patient" in mcitui("import", tmp_path / "other.json", book)


def test_every_plan_and_the_starter_are_there():
    mcitui("plan", "new", "ours")
    report = mcitui("plan", "check")
    assert all(f"OK {key}:" in report for key in [*loader.built_in(), "ours"])
