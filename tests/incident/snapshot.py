"""All that an Incident knows, as plain values that can be compared."""

from collections import Counter
from copy import copy

from msgspec.structs import replace

from mcitui.model import Status


def snapshot(incident):
    return {
        "patients": list(incident.patients),
        "counts": (+incident.counts, +incident.on_scene, incident.uninjured),
        "hospitals": list(incident.hospitals.values()),
        "census": {code: _fields(each) for code, each in incident.census.items() if each.patients},
        "units": {
            name: replace(unit, trips=[_fields(trip) for trip in unit.trips])
            for name, unit in incident.units.items()
        },
        "requests": list(incident.requests),
        "timeline": list(incident.ledger.timeline),
        "stations": incident.ledger.by_station,
        "last id": incident.tags.last_number,
    }


def _fields(counters):
    return {name: copy(each) for name, each in vars(counters).items() if not name.startswith("_")}


def check_everyone_is_counted_once(incident):
    """The running counters, against a count of heads."""
    everyone = incident.patients
    injured = [each for each in everyone if not each.uninjured]
    tags = [tag for each in everyone for tag in (each.tag, *each.other_tags)]
    assert len(tags) == len(set(tags))
    assert all(incident.find(tag) is p for p in everyone for tag in (p.tag, *p.other_tags))
    assert incident.counts == Counter(each.category for each in injured)
    assert incident.on_scene == Counter(p.category for p in injured if p.status is Status.ON_SCENE)
    for code, census in incident.census.items():
        assert set(census.patients) == {each.id for each in everyone if each.destination == code}
    for each in everyone:
        gone = each.status in (Status.EN_ROUTE, Status.ARRIVED)
        assert each.legs if gone else each.status is not Status.ON_SCENE or not each.legs
        if each.status is Status.EN_ROUTE and each.unit:
            assert incident.trip_of(each).aboard[each.id] is each
