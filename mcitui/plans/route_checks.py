"""Errors in a plan's routes and default beds."""

from collections.abc import Iterator

from mcitui.plans.error_text import empty_lists, place, shown, suggest_value
from mcitui.plans.schema import BUILT_IN_GROUPS, Plan, Route

MAX_ROUTES = 500  # each is compared with all those before it


def route_errors(plan: Plan) -> Iterator[str]:
    if len(plan.routes) > MAX_ROUTES:
        yield f"[[routes]]: there are over {MAX_ROUTES}, the limit for a plan."
        return
    hospitals: list[tuple[str, str, tuple[str, ...]]] = []
    flags: list[tuple[str, tuple[str, ...]]] = []
    patients = [_Patients(route) for route in plan.routes]
    for number, route in enumerate(plan.routes, start=1):
        where = place("routes", number)
        yield from empty_lists(where, colors=route.colors, to=route.to)
        hospitals += [(where, "to", route.to), (where, "before_poll", route.before_poll)]
        hospitals += [(where, "then", tier) for tier in route.then]
        flags.append((where, route.flags))
        earlier = enumerate(patients[: number - 1], start=1)
        if first := next((n for n, other in earlier if other.include(patients[number - 1])), None):
            yield f"{where} is never used: {place('routes', first)} fits first. Move it above that."
    for number, pool in enumerate(plan.default_beds, start=1):
        where = place("default_beds", number)
        yield from empty_lists(where, colors=pool.colors, hospitals=pool.hospitals)
        hospitals.append((where, "hospitals", pool.hospitals))
        flags.append((where, pool.flags))
    names = (name for hospital in plan.hospitals for name in (hospital.code, *hospital.groups))
    known, known_flags = dict.fromkeys((*BUILT_IN_GROUPS, *names)), plan.flag_names()
    for where, key, named in hospitals:
        for name in (name for name in named if name not in known):
            yield (
                f"{where}: {key} has {shown(name)}, which is not a hospital's code or group. "
                f"{suggest_value(name, known)}"
            )
    for where, named in flags:
        for name in (name for name in named if name not in known_flags):
            yield (
                f"{where}: flags has {shown(name)}, which is not in the plan's [[flags]]. "
                f"{suggest_value(name, known_flags)}"
            )


class _Patients:
    """The patients that a route applies to."""

    def __init__(self, route: Route) -> None:
        self.switches = (route.children, route.unstable, route.by_air)
        self.lists = [
            set[str](names) for names in (route.colors, route.incident_types, route.flags)
        ]

    def include(self, other: "_Patients") -> bool:
        """An empty list sets no condition."""
        lists = zip(self.lists, other.lists, strict=True)
        switches = zip(self.switches, other.switches, strict=True)
        by_lists = all(not ours or (theirs and theirs <= ours) for ours, theirs in lists)
        return by_lists and all(theirs or not ours for ours, theirs in switches)
