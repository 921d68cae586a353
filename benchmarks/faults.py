"""The long fault run: kills during entry, simulated merges, and the tests of faults at length."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent

# Words in the names of tests and their files. Hypothesis marks each of its own as well.
_FAULTS = "faults fuzz machine fold convergence saving recovery clocks limits terminal"


def main():
    parser = argparse.ArgumentParser("python -m benchmarks.faults", description=__doc__)
    parser.add_argument("--kills", default="10000")
    parser.add_argument("--histories", default="10000")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--only", choices=("kills", "histories", "tests"))
    options = parser.parse_args()
    parts = {
        "kills": ("benchmarks.kills", "--kills", options.kills, "--seed", options.seed),
        "histories": ("benchmarks.histories", options.histories, "--seed", options.seed),
        "tests": ("pytest", "-n", "auto", "-k", " or ".join(["hypothesis", *_FAULTS.split()])),
    }
    steps = [parts[options.only]] if options.only else parts.values()
    long = os.environ | {"MCITUI_LONG": "1"}
    codes = [subprocess.call([sys.executable, "-m", *step], cwd=ROOT, env=long) for step in steps]
    return any(codes)


if __name__ == "__main__":
    sys.exit(main())
