"""How many more patients a hospital can take, by its poll or else by the plan's default beds."""

from collections import Counter
from collections.abc import Iterable

from msgspec import Struct

from mcitui.incident import Incident
from mcitui.model import COLORS, Beds, Category, Destination, Hospital, Patient
from mcitui.plans.schema import ALL_COLORS, DefaultBeds, Plan
from mcitui.rules.alarms import levels_in_force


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


class BedBoard:
    """Every hospital's beds, as the incident stands now."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        pools = incident.plan.default_beds
        by_level = any(pool.from_level is not None for pool in pools)
        levels = levels_in_force(incident) if by_level else set()
        self.pools = [
            pool
            for pool in pools
            if (not pool.incident_types or incident_type(incident) in pool.incident_types)
            and (pool.from_level is None or pool.from_level in levels)
        ]

    def room(
        self, destination: Destination, color: Category, flags: frozenset[str] = frozenset()
    ) -> BedCapacity:
        """The beds that are open to a patient of this color with these flags."""
        pools = self._pools_of(destination)
        taken = self.incident.census[destination.code].since_poll
        if not any(pool.flags for pool in pools):
            return _color_beds(destination, pools, color, taken)
        taken, used = self._fill_flag_beds(destination, pools)
        general = _color_beds(destination, pools, color, taken)
        own = [index for index, pool in enumerate(pools) if _is_for(pool, color, flags)]
        if not own or general.beds == "unlimited":
            return general
        beds = sum(pools[index].beds for index in own)
        free = beds - sum(used[index] for index in own)
        left = max(0, general.left or 0) + free if free else general.left or 0
        beds += general.beds or 0
        return BedCapacity(beds, beds - left, general.shared)

    def has_room(self, destination: Destination, load: Iterable[Patient]) -> bool:
        """True unless it is known to be full."""
        return not (destination.poll or self.pools) or not self.full_for(destination, load)

    def full_for(self, destination: Destination, load: Iterable[Patient]) -> list[Category]:
        """The colors of this load that do not fit. Someone assigned there already has a bed."""
        code = destination.code
        kinds = Counter((p.category.routed_as, p.flags) for p in load if p.destination != code)
        rooms = {kind: self.room(destination, *kind) for kind in kinds}
        needs: Counter[object] = Counter()
        for kind, beds in rooms.items():
            needs[beds, beds.shared or kind[0]] += kinds[kind]
        short = (
            color
            for (color, _), beds in rooms.items()
            if not beds.holds(needs[beds, beds.shared or color])
        )
        return list(dict.fromkeys(short))

    def _pools_of(self, destination: Destination) -> list[DefaultBeds]:
        if poll := destination.poll:
            return [DefaultBeds((), ALL_COLORS, n, flags=(f,)) for f, n in poll.flags.items()]
        plan, hospital = self.incident.plan, destination.hospital
        return [pool for pool in self.pools if is_among(plan, hospital, pool.hospitals)]

    def _fill_flag_beds(
        self, destination: Destination, pools: list[DefaultBeds]
    ) -> tuple[Counter[Category], list[int]]:
        """Fill the flags' beds first. Returns the patients left over, and each pool's use."""
        rest, used = Counter[Category](), [0] * len(pools)
        patients = self.incident.census[destination.code].since_poll_flagged
        for color, flags in sorted(patients, key=lambda kind: (kind[0].rank, sorted(kind[1]))):
            count = patients[color, flags]
            for index, pool in enumerate(pools):
                if _is_for(pool, color, flags):
                    placed = min(count, pool.beds - used[index])
                    used[index] += placed
                    count -= placed
            rest[color] += count
        return rest, used


def _is_for(pool: DefaultBeds, color: Category, flags: frozenset[str]) -> bool:
    return color in pool.colors and not flags.isdisjoint(pool.flags)


def _color_beds(
    destination: Destination, pools: list[DefaultBeds], color: Category, taken: Counter[Category]
) -> BedCapacity:
    if poll := destination.poll:
        own = BedCapacity(poll.beds[color], taken[color])
        if poll.total is None:
            return own
        total = BedCapacity(poll.total, taken.total(), COLORS)
        return total if own.holds(poll.total - total.taken) else own
    for pool in pools:
        if color in pool.colors and not pool.flags:
            shared = tuple(dict.fromkeys(map(Category, pool.colors)))
            return BedCapacity(pool.beds, sum(taken[sharer] for sharer in shared), shared)
    return BedCapacity(None, taken[color])


def room(incident: Incident, destination: Destination, color: Category) -> BedCapacity:
    return BedBoard(incident).room(destination, color)


def incident_type(incident: Incident) -> str:
    return incident.scene.detail("type") or "trauma"


def is_trauma_center(plan: Plan, hospital: Hospital) -> bool:
    rated = hospital.trauma is not None and hospital.trauma <= plan.routing.trauma_center_level
    return rated or hospital.trauma_center


def is_among(plan: Plan, hospital: Hospital, names: tuple[str, ...]) -> bool:
    """Whether a plan's list of codes and groups includes this hospital."""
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
