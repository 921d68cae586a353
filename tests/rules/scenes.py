"""Short ways to set a scene."""

from mcitui.rules.routing import suggest
from tests.scenario import Scenario


def scene(plan, *lines):
    drill = Scenario(plan)
    for line in lines:
        drill.type(line)
    return drill


def send(drill, patient, count=1):
    """Tally so many like `r 30f`, send each by suggestion in its own unit, and say where."""
    codes = []
    for _ in range(count):
        tag = str(7000 + len(drill.incident.patients))
        drill.type(f"{tag} {patient} > m{tag}")
        codes.append(drill[tag].destination)
    return codes


def advice(drill, patient, by_air=False):
    """Tally one patient, and return the suggestion for them."""
    tag = str(7000 + len(drill.incident.patients))
    drill.type(f"{tag} {patient}")
    return suggest(drill.incident, [drill[tag]], by_air)
