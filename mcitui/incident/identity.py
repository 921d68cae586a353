"""Which of some linked tags are one person.

A link stands unless it joins a record that its station had not seen, or would hide what another
station recorded meanwhile. Then the records stay two people until someone decides.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from mcitui.incident import events as ev
from mcitui.incident.conflicts import Since, in_one_line
from mcitui.incident.record import Entry, Fact, Facts

Link = Fact[ev.Linked]


class Person(Struct, frozen=True):
    keys: frozenset[str]
    facts: Facts


def keys_in(event: ev.PatientEvent) -> tuple[str, ...]:
    return (event.patient, event.other) if isinstance(event, ev.Linked) else (event.patient,)


def joined_with(key: str, links: Iterable[Link]) -> set[str]:
    pairs, found = [set(keys_in(link.event)) for link in links], {key}
    while more := set[str]().union(*(pair for pair in pairs if pair & found)) - found:
        found |= more
    return found


def linked_groups(keys: frozenset[str], facts: Facts) -> list[tuple[frozenset[str], Facts]]:
    """The keys that standing links join, and their facts."""
    if len(keys) == 1:
        return [(keys, facts)] if facts else []
    links = [fact for fact in facts if isinstance(fact.event, ev.Linked)]
    groups = {frozenset(joined_with(fact.event.patient, links)) for fact in facts}
    return [(group, [fact for fact in facts if fact.event.patient in group]) for group in groups]


def people_in(
    facts: Facts,
    keys: frozenset[str],
    hides: Callable[[Facts, Facts], bool],
    since: Since,
    rulings: Sequence[Entry],
) -> tuple[list[Person], list[Link]]:
    """The people, and the links that are in dispute.

    `hides` says whether joining two records would hide something in either. `since` gives the
    entry from which another has stood: a record that was struck at the time was not seen.
    `rulings` are the entries that struck or overruled any of their facts.
    """
    changes = [*(since(fact.entry) for fact in facts), *rulings]
    if len(keys) == 1 or (in_one_line(changes) and all(since(f.entry) is f.entry for f in facts)):
        return [Person(keys, facts)], []
    by_order = {fact.order: fact for fact in facts}
    links = [fact for fact in facts if isinstance(fact.event, ev.Linked)]
    origins = _origins(facts, links)
    accepted: list[Link] = []
    disputed: list[Link] = []
    for order in sorted((link.order for link in links), key=lambda order: order[1:]):
        link = by_order[order]
        groups = [joined_with(key, accepted) for key in keys_in(link.event)]
        joins_two = groups[0] != groups[1] and all(group & origins.keys() for group in groups)
        if joins_two and (
            _joins_a_stranger(link, groups[0] | groups[1], origins, links, since)
            or (
                any(map(link.entry.crossed, changes))
                and _hides(link, groups, list(by_order.values()), hides)
            )
        ):
            disputed.append(by_order.pop(order))
            by_order |= _under_old_tag(link, list(by_order.values()))
        else:
            accepted.append(link)
    people = [
        Person(group, [fact for fact in by_order.values() if fact.event.patient in group])
        for group in {frozenset(joined_with(key, accepted)) for key in keys}
    ]
    still_two = [d for d in disputed if d.event.other not in joined_with(d.event.patient, accepted)]
    return [person for person in people if person.facts], still_two


def _origins(facts: Facts, links: Sequence[Link]) -> dict[str, list[Entry]]:
    """For each key that began as a person of its own, the entries that took it for one."""
    origins = defaultdict(list)
    for fact in facts:
        key = fact.event.patient
        if not any(key == link.event.other and fact.entry.saw(link.entry) for link in links):
            origins[key].append(fact.entry)
    return origins


def _joins_a_stranger(
    link: Link,
    keys: set[str],
    origins: dict[str, list[Entry]],
    links: Sequence[Link],
    since: Since,
) -> bool:
    meant = joined_with(link.event.patient, (o for o in links if link.entry.saw(o.entry)))
    return any(
        key not in meant or not any(since(link.entry).saw(since(entry)) for entry in origins[key])
        for key in keys & origins.keys()
    )


def _hides(
    link: Link, groups: Sequence[set[str]], facts: Facts, hides: Callable[[Facts, Facts], bool]
) -> bool:
    unaware = [fact for fact in facts if not fact.entry.saw(link.entry)]
    first, second = ([f for f in unaware if f.event.patient in group] for group in groups)
    return bool(first and second) and hides(first, second)


def _under_old_tag(link: Link, facts: Facts) -> dict[Any, Fact[Any]]:
    """What was typed about a new tag by those who knew it only as the retagged patient's."""
    old, new = keys_in(link.event)
    if link.event.reason != "retag":
        return {}
    about = [fact for fact in facts if new in keys_in(fact.event)]
    others = [fact.entry for fact in about if not fact.entry.saw(link.entry)]
    return {
        fact.order: fact.with_event(_renamed(fact.event, new, old))
        for fact in about
        if not any(map(fact.entry.saw, others))
    }


def _renamed(event: Any, key: str, to: str) -> Any:
    names = (name for name in ("patient", "other") if getattr(event, name, None) == key)
    return replace(event, **dict.fromkeys(names, to))
