"""How many more patients of a color a hospital has said it can take."""

from collections.abc import Mapping

from msgspec import Struct

from mcitui.incident import Incident
from mcitui.model import Beds, Category, Destination, Hospital
from mcitui.plans.schema import Plan


class BedCapacity(Struct, frozen=True):
    beds: Beds
    taken: int  # since the poll, counting those assigned and not yet gone
    shared: tuple[Category, ...] = ()  # the colors that draw on these beds, if several do

    @property
    def left(self) -> int | None:
        """Below zero when overloaded; None when there is no limit that we know of."""
        return self.beds - self.taken if isinstance(self.beds, int) else None

    def holds(self, patients: int = 1) -> bool:
        return self.left is None or self.left >= patients


def room(incident: Incident, destination: Destination, color: Category) -> BedCapacity:
    taken = incident.census[destination.code].since_poll
    if destination.poll:
        return BedCapacity(destination.poll.beds[color], taken[color])
    for pool in incident.plan.default_beds:
        if (
            color in pool.colors
            and (not pool.incident_types or incident_type(incident) in pool.incident_types)
            and is_among(incident.plan, destination.hospital, pool.hospitals)
        ):
            shared = tuple(dict.fromkeys(map(Category, pool.colors)))
            return BedCapacity(pool.beds, sum(taken[each] for each in shared), shared)
    return BedCapacity(None, taken[color])


def has_beds(
    incident: Incident, destination: Destination, color: Category, load: Mapping[Category, int]
) -> bool:
    """Whether a load's patients of this color fit, with any who would share their beds."""
    space = room(incident, destination, color)
    return space.holds(sum(load.get(each, 0) for each in space.shared or (color,)))


def incident_type(incident: Incident) -> str:
    return incident.scene.detail("type") or "trauma"


def is_trauma_center(plan: Plan, hospital: Hospital) -> bool:
    rated = hospital.trauma is not None and hospital.trauma <= plan.routing.trauma_center_level
    return rated or hospital.trauma_center


def is_among(plan: Plan, hospital: Hospital, names: tuple[str, ...]) -> bool:
    """Whether a plan's list of codes and groups takes in this hospital."""
    for name in names:
        match name:
            case "all":
                found = True
            case "trauma-centers":
                found = is_trauma_center(plan, hospital)
            case "pediatric-trauma-centers":
                for_children = hospital.ped or hospital.children_only
                found = for_children and is_trauma_center(plan, hospital)
            case "any-trauma-level":
                found = hospital.trauma is not None or hospital.trauma_center
            case _:
                found = name == hospital.code or name in hospital.groups
        if found:
            return True
    return False
