"""What the plan's trailers carry, and how much of it has been issued."""

import re
from collections import Counter
from itertools import pairwise

from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.plans.schema import Plan, Stock


def items_matching(plan: Plan, typed: str) -> list[str]:
    """The stocked items that these words could mean: `backboards`, or `adult collars`."""
    items = list(dict.fromkeys(shelf.item for shelf in plan.stock))
    exact = [item for item in items if normalize_name(item) == normalize_name(typed)]
    wanted = [word.upper().removesuffix("S") for word in re.findall(r"[^\W_]+", typed)]
    if exact or not any(wanted):
        return exact
    return [item for item in items if _names(item).issuperset(wanted)]


def stores_matching(plan: Plan, typed: str) -> list[str]:
    stores = dict.fromkeys(shelf.store for shelf in plan.stock)
    return [store for store in stores if normalize_name(store) == normalize_name(typed)]


def issued(incident: Incident) -> Counter[Stock]:
    """An issue that names no store comes from the first that still has the item."""
    plan, counts = incident.plan, Counter[Stock]()
    for fact in incident.scene.every(ev.SupplyIssued):
        items, store = items_matching(plan, fact.event.item), fact.event.store
        stores = stores_matching(plan, store)
        shelves = [
            shelf
            for shelf in plan.stock
            if [shelf.item] == items and shelf.quantity and (not store or shelf.store in stores)
        ]
        rest = fact.event.count
        for shelf in shelves:
            taken = rest if shelf is shelves[-1] else min(rest, shelf.quantity - counts[shelf])
            counts[shelf] += max(0, taken)
            rest -= max(0, taken)
    return counts


def _names(item: str) -> set[str]:
    """Each word of an item, and each pair of neighbors as one word, in the singular."""
    words = re.findall(r"[^\W_]+", item.upper())
    joined = (first + second for first, second in pairwise(words))
    return {word.removesuffix("S") for word in (*words, *joined)}
