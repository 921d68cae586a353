"""What a usable plan says that its writer probably did not mean."""

from collections.abc import Iterator
from itertools import pairwise

from mcitui.common.text import listed
from mcitui.model import COLORS
from mcitui.plans.error_text import place, shown
from mcitui.plans.schema import Plan, Route
from mcitui.rules.beds import is_among


def gaps(plan: Plan) -> Iterator[str]:
    for check in (_routes_to_nowhere, _colors_without_routes, _shrinking_levels):
        yield from check(plan)


def _routes_to_nowhere(plan: Plan) -> Iterator[str]:
    if not plan.hospitals:  # they are added at the incident
        return
    for number, route in enumerate(plan.routes, start=1):
        if not any(is_among(plan, hospital, route.to) for hospital in plan.hospitals):
            advice = "Name others, or add such a hospital."
            if "trauma-centers" in route.to:
                advice = (
                    f"A trauma center has trauma = {plan.routing.trauma_center_level} or better. "
                    "Name others, or set trauma_center_level under [routing]."
                )
            yield (
                f"{place('routes', number)}: no hospital of the plan is among "
                f"{listed(map(shown, route.to))}, so its patients get no first choice. {advice}"
            )


def _colors_without_routes(plan: Plan) -> Iterator[str]:
    for color in COLORS:
        routes = [route for route in plan.routes if color in route.colors]
        if all(map(_is_narrowed, routes)):
            yield (
                f"[[routes]]: none fits {'every' if routes else 'a'} {color} patient, so they "
                f"may be sent to any hospital. Add one with colors = [{shown(color.value)}]."
            )


def _is_narrowed(route: Route) -> bool:
    return route.children or route.unstable or route.by_air or bool(route.incident_types)


def _shrinking_levels(plan: Plan) -> Iterator[str]:
    counts = [
        (place("levels", number, level.name), level.ambulances)
        for number, level in enumerate(plan.levels, start=1)
        if level.ambulances is not None
    ]
    for (before, more), (where, fewer) in pairwise(counts):
        if fewer < more:
            yield (
                f"{where}: ambulances is {fewer}, below the {more} of {before}. "
                "Give the number in all, with those of the lower levels."
            )
