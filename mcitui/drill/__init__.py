"""Simulated incidents: practice drills, rehearsals of a plan, and the demo.

`scenario` invents an incident from a seed, and `simulator` plays it as radio calls. `practice` and
`debrief` put a person at the keyboard; `rehearsal` takes every suggestion instead.
"""

from pathlib import Path

from mcitui.store import disk


def progress_file(incident_file: Path) -> Path:
    """Only a practice drill has one. It is here so that asking loads none of the simulator."""
    return disk.beside(incident_file, "progress")
