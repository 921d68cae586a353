"""Measure the installed command beside its baselines, and print a Markdown table."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

import mcitui
from benchmarks import commands, figure, footprint, imports, screen
from benchmarks.bench import Bench

MEASURES = {
    measure.__name__: measure
    for measure in (
        screen.saving,
        screen.echo,
        screen.launch,
        screen.panes,
        footprint.memory,
        footprint.idle,
        commands.packet,
        commands.enter,
        commands.rehearsal,
        imports.imports,
        screen.sharing,
    )
}


def main():
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(MEASURES)}; default: all")
    parser.add_argument(
        "--window", nargs=2, type=int, default=(120, 30), metavar=("COLUMNS", "ROWS")
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(MEASURES):
        parser.error(f"no such measure: {', '.join(sorted(unknown))}")
    columns, rows = options.window
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, a {columns}x{rows} terminal, "
        f"load {os.getloadavg()[0]:.1f} at the start.\n\n{figure.HEADING}"
    )
    # As pip does for a wheel, and has done for Textual. An editable install may lack bytecode.
    compileall.compile_dir(Path(mcitui.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory(prefix="mcitui-benchmark-") as scratch:
        os.environ["MCITUI_HOME"] = str(Path(scratch, "home"))
        bench = Bench(Path(scratch), (columns, rows))
        for name in options.names or MEASURES:
            for row in MEASURES[name](bench):
                print(row, flush=True)


main()
