"""What a launch leaves until it is needed. The benchmark measures how long the rest takes."""

import subprocess
import sys

LATE = (
    *("typer", "typst", "rapidfuzz", "python_calamine", "xlsxwriter"),
    *("mcitui.intake", "mcitui.rules.search", "mcitui.drill.simulator"),
    *("mcitui.parser.line", "mcitui.parser.language", "mcitui.parser.commands.units"),
)


def test_importing_the_app_leaves_the_parser_and_the_heavy_libraries_for_later():
    script = "import sys, mcitui.cli, mcitui.app; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "mcitui.app" in loaded
    assert [name for name in LATE if name in loaded] == []
