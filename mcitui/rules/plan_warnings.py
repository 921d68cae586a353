"""What a usable plan says that its writer probably did not mean.

These are warnings, not errors, because a plan that once loaded must always load.
"""

from collections.abc import Iterator
from itertools import pairwise

from mcitui.common.text import listed
from mcitui.model import COLORS, Category, Hospital
from mcitui.plans.error_text import place, shown
from mcitui.plans.schema import DefaultBeds, Plan, Route
from mcitui.plans.triage_methods import BUILT_IN_METHODS
from mcitui.rules.beds import is_among
from mcitui.rules.eligibility import looks_like_va


def likely_mistakes(plan: Plan) -> Iterator[str]:
    checks = (_routes, _colors_without_routes, _hospitals, _beds, _levels, _labels, _settings)
    for check in checks:
        yield from check(plan)


def _routes(plan: Plan) -> Iterator[str]:
    for number, route in enumerate(plan.routes, start=1):
        problems = (*_first_choices(plan, route), *_idle_route_keys(plan, route))
        yield from (f"{place('routes', number)}: {problem}" for problem in problems)


def _first_choices(plan: Plan, route: Route) -> Iterator[str]:
    if not plan.hospitals:  # they are added at the incident
        return
    named = _among(plan, route.to)
    if not named:
        advice = "Name others, or add such a hospital."
        if "trauma-centers" in route.to:
            advice = (
                f"A trauma center has trauma = {plan.routing.trauma_center_level} or better. "
                "Name others, or set trauma_center_level under [routing]."
            )
        yield (
            f"no hospital in the plan is among {listed(map(shown, route.to))}, "
            f"so its patients get no first choice. {advice}"
        )
        return
    for_children = route.children or route.flags == ("ped",)
    ruled_out = {
        "takes only adults": for_children and all(h.adults_only for h in named),
        "takes only children": not for_children and all(h.children_only for h in named),
        "has no helipad": route.by_air and all(h.helipad is False for h in named),
        "is a shelter": all(h.shelter for h in named),
    }
    for why in filter(ruled_out.get, ruled_out):
        yield f"every hospital in to {why}, so its patients cannot go there. Name others."


def _idle_route_keys(plan: Plan, route: Route) -> Iterator[str]:
    order = f"order = {shown(route.order)}"
    if route.order != "evenly" and plan.routing.farthest_after_first_wave:
        yield f"{order} overrides farthest_after_first_wave, which does nothing here. Keep one."
    if route.ties and route.order != "evenly":
        yield f"ties does nothing with {order}. Keep one."
    if route.ties == "nearest" and plan.routing.farthest_after_first_wave:
        yield 'ties = "nearest" overrides farthest_after_first_wave. Keep one.'
    if route.spare_those_with_reds and route.order == "far-then-inward":
        yield f"spare_those_with_reds does nothing with {order}. Keep one."
    elif route.spare_those_with_reds and set(route.colors) == {"red"}:
        yield "spare_those_with_reds does nothing on a route for reds. Remove it."
    if "all" in route.to and route.then and not route.before_poll:
        yield 'then does nothing, because to has "all". Remove it.'
    if route.by_air and set(route.colors).isdisjoint(plan.loads.by_air):
        yield "it is for aircraft, but by_air under [loads] flies none of its colors. Change one."


def _colors_without_routes(plan: Plan) -> Iterator[str]:
    for color in COLORS:
        routes = [route for route in plan.routes if color in route.colors]
        if all(map(_is_narrowed, routes)):
            yield (
                f"[[routes]]: none fits {'every' if routes else 'a'} {color} patient, so they "
                f"may be sent to any hospital. Add one with colors = [{shown(color.value)}]."
            )


def _is_narrowed(route: Route) -> bool:
    return route.is_specialty or route.unstable or route.by_air or bool(route.incident_types)


def _hospitals(plan: Plan) -> Iterator[str]:
    for number, hospital in enumerate(plan.hospitals, start=1):
        where = place("hospitals", number, hospital.code)
        if looks_like_va(hospital.name) and not (hospital.adults_only or hospital.ped):
            yield f"{where}: children may be sent here. If it takes none, add adults_only = true."
        if hospital.shelter and (hospital.trauma or hospital.trauma_center or hospital.burn):
            yield f"{where}: shelter = true keeps every injured patient away. Remove it."


def _beds(plan: Plan) -> Iterator[str]:
    """Only the first pool that fits a color counts. A flag's pools add up, so all of them do."""
    pools = [(n, pool) for n, pool in enumerate(plan.default_beds, start=1) if not pool.flags]
    codes = {n: {h.code for h in _among(plan, p.hospitals)} or {*p.hospitals} for n, p in pools}
    for index, (number, pool) in enumerate(pools):
        for color in pool.colors:
            earlier = [
                (n, other)
                for n, other in pools[:index]
                if color in other.colors
                and codes[n] & codes[number]
                and _is_open(plan, other, pool)
            ]
            if earlier and codes[number] <= set().union(*(codes[n] for n, _ in earlier)):
                yield (
                    f"{place('default_beds', number)}: its {color} beds are never used, because "
                    f"{place('default_beds', earlier[0][0])} fits first. Add them to that one, "
                    "move it above that one, or give it flags to count on top."
                )


def _is_open(plan: Plan, pool: DefaultBeds, other: DefaultBeds) -> bool:
    """Whether the first pool is open whenever the other is."""
    order = [None, *(level.number for level in plan.levels)]
    types, other_types = set(pool.incident_types), set(other.incident_types)
    by_type = not types or (bool(other_types) and other_types <= types)
    return by_type and order.index(pool.from_level) <= order.index(other.from_level)


def _levels(plan: Plan) -> Iterator[str]:
    levels = [(place("levels", n, level.name), level) for n, level in enumerate(plan.levels, 1)]
    counts = [(where, level.ambulances) for where, level in levels if level.ambulances is not None]
    for (before, more), (where, fewer) in pairwise(counts):
        if fewer < more:
            yield (
                f"{where}: ambulances is {fewer}, below the {more} of {before}. "
                "Give the total, with those of the lower levels."
            )
    if counts and plan.ambulances and not plan.ambulances.picks_level:
        yield f"{counts[0][0]}: the [ambulances] formula overrides its ambulances. Keep one."
    for where, level in levels:
        if level.or_more and level.ambulances is None:
            yield f"{where}: or_more does nothing without ambulances. Add a number."


def _labels(plan: Plan) -> Iterator[str]:
    typed = {category.value: category for category in Category} | plan.category_words()
    for category in (*COLORS, Category.GRAY, Category.BLACK):
        means = typed.get(plan.label(category).lower(), category)
        # Many plans use one word for the dead and the expectant. `distinct_label` handles that.
        if means is not category and {means, category} != {Category.GRAY, Category.BLACK}:
            label = shown(plan.label(category))
            yield f"[labels]: {category} is {label}, but typing that means {means}. Change one."


def _settings(plan: Plan) -> Iterator[str]:
    formula = plan.ambulances
    if formula and not (formula.red or formula.yellow or formula.green or formula.untriaged):
        yield "[ambulances]: it counts no patients. Give a share for a color, as in red = 0.5."
    if formula and formula.picks_level and not plan.levels:
        yield "[ambulances]: picks_level does nothing without [[levels]]. Add them."
    by_units = plan.mci.units or any(level.min_units for level in plan.levels)
    if plan.mci.units_count != "arrived" and not by_units:
        yield "[mci]: units_count does nothing without units, or a level's min_units. Add one."
    for number, report in enumerate(plan.reports, start=1):
        if report.before_transport and report.per != "patient":
            yield f'{place("reports", number, report.key)}: before_transport needs per = "patient".'
    for number, method in enumerate(plan.methods, start=1):
        if method.key not in (*plan.triage, *BUILT_IN_METHODS):
            where = place("methods", number, method.key)
            yield f"{where} is never offered. Add it to triage = [...], at the top of the file."


def _among(plan: Plan, names: tuple[str, ...]) -> list[Hospital]:
    return [hospital for hospital in plan.hospitals if is_among(plan, hospital, names)]
