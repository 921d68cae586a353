"""What the record says about each treatment area, for the screen and for paper."""

from msgspec import UNSET

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import Category


def areas_reported(incident: Incident) -> set[Category]:
    """The areas that have given a head count, a manager or their needs."""
    counted = {fact.event.category for fact in incident.scene.every(ev.HeadsCounted)}
    return counted | {fact.event.category for fact in incident.scene.every(ev.AreaDescribed)}


def head_counts(incident: Incident, area: Category) -> list[Fact[ev.HeadsCounted]]:
    """Oldest first."""
    return [fact for fact in incident.scene.every(ev.HeadsCounted) if fact.event.category is area]


def manager_and_needs(incident: Incident, area: Category) -> tuple[str, str]:
    """The latest of each. An entry may give one and leave the other unchanged."""
    manager = needs = ""
    for event in (fact.event for fact in incident.scene.every(ev.AreaDescribed)):
        if event.category is area:
            manager = manager if event.manager is UNSET else event.manager
            needs = needs if event.needs is UNSET else event.needs
    return manager, needs
