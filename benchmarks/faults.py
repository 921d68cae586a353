"""The long fault run: kills during entry, then the tests of faults with many more examples."""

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
    parser.add_argument("--kills", default="1000")
    parser.add_argument("--seed", default="1", help="for the moments of the kills")
    options = parser.parse_args()
    steps = (
        ("benchmarks.kills", "--kills", options.kills, "--seed", options.seed),
        ("pytest", "-n", "auto", "-k", " or ".join(["hypothesis", *_FAULTS.split()])),
    )
    long = os.environ | {"MCITUI_LONG": "1"}
    codes = [subprocess.call([sys.executable, "-m", *step], cwd=ROOT, env=long) for step in steps]
    return any(codes)


if __name__ == "__main__":
    sys.exit(main())
