"""Remakes exports/sample-* from the demo: `python -m tests.output.sample_exports`."""

import tempfile
from pathlib import Path

from msgspec.structs import replace

from mcitui.drill import demo, progress
from mcitui.drill.practice import Practice
from mcitui.output import export
from mcitui.session import IncidentSession
from tests.scenario import START, Scenario

EXPORTS = Path(__file__).parents[2] / "exports"
SHEETS = ("ics214", "tracking", "after-action", "packet")

# What follows the demo's last radio call, each group of lines five minutes after the one before.
ENDING = (
    ["/mci terminated", '/lesson "Stock more pediatric collars" owner="J. Ortiz"'],
    ["/answer size-up yes", "/answer declared yes", "/answer triage yes"],
    ["/answer well Every red left within minutes of a unit being free", "/release all"],
    ["/close! Dispatch will make the remaining calls"],
)


def finished_demo():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "demo.json"
        demo.create(path, START + demo.HEAD_START)
        with IncidentSession.open(path, clock=lambda: START) as session:
            practice = Practice(session, progress.load(path))
            while not practice.ended:
                practice.play()
    drill = Scenario("iowa-county", station=session.builder.station_id)
    drill.header = replace(drill.header, name=demo.NAME, agency="Iowa County EMS")
    drill.incident.add(session.file.entries)
    drill.now = session.now()
    for lines in ENDING:
        drill.wait(5)
        drill.type(*lines)
    return drill


def remake(folder):
    drill = finished_demo()
    folder.mkdir(exist_ok=True)
    # An export never replaces a file, so these are made aside and then moved into place.
    with tempfile.TemporaryDirectory(dir=folder) as aside:
        made = export.export(drill.header, drill.entries, drill.now, SHEETS, folder=Path(aside))
        pairs = zip(SHEETS, made, strict=True)
        return [pdf.replace(folder / f"sample-{sheet}.pdf") for sheet, pdf in pairs]


if __name__ == "__main__":
    print(*remake(EXPORTS), sep="\n")
