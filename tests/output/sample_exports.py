"""Remakes exports/sample-* from the demo: `python -m tests.output.sample_exports`."""

import tempfile
from pathlib import Path

from msgspec.structs import replace

from mcitui.drill import demo
from mcitui.output import export
from tests.scenario import Scenario

EXPORTS = Path(__file__).parents[2] / "exports"
SHEETS = ("ics214", "tracking", "after-action")

# The demo stops in mid-flow. This sees it to the end, by the minute as it does.
ENDING = {
    33: ["4870 > m17 eta=25", "4869 > m18 eta=25", "/arrived A22"],
    36: ["4868 > a21", "/unit A23 bls", "/unit A24 bls", "/unit A25 bls"],
    38: ["U1 > a23", "4883,4884 > a24", "/arrived M12"],
    42: ["4879..4882 > a25", "/arrived M14", "/arrived M15", "/arrived B1"],
    50: ["/mci terminated", '/lesson "Stock more pediatric collars" owner="J. Ortiz"'],
    55: ["/answer size-up yes", "/answer declared yes", "/answer triage yes"],
    58: ["/answer well Every red left within minutes of a unit being free", "/release all"],
    60: ["/close! Dispatch will make the remaining calls"],
}


def finished_demo():
    drill = Scenario("iowa-county")
    drill.header = replace(drill.header, name=demo.NAME, agency="Iowa County EMS")
    before = 0
    for minute, lines in (demo.SCRIPT | ENDING).items():
        drill.wait(minute - before)
        drill.type(*lines)
        before = minute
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
