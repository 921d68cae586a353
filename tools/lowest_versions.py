"""Print the lowest version of each dependency that pyproject.toml allows, for pip's -r."""

import re
import sys
import tomllib
from pathlib import Path


def lowest(requirement: str) -> str:
    bound = re.fullmatch(r"([\w.\[\],-]+)[>=]=([\w.]+)(?:,[^;]*)?(;.*)?", requirement)
    if not bound:
        sys.exit(f"{requirement} has no lower bound. Write it as NAME>=VERSION,<NEXT.")
    return f"{bound[1]}=={bound[2]}{bound[3] or ''}"


if __name__ == "__main__":
    pyproject = Path(__file__).resolve().parents[1] / "pyproject.toml"
    project = tomllib.loads(pyproject.read_text("utf-8"))["project"]
    print(*map(lowest, project["dependencies"]), sep="\n")
