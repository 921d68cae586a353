"""The plan's phone directory, and its hospitals."""

from collections.abc import Iterator
from datetime import datetime

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Hospital
from mcitui.worksheets.cells import trimmed
from mcitui.worksheets.formatting import line
from mcitui.worksheets.sheet import Column, Prose, Row, Sheet, Table

TITLES = {
    "ambulance": "Ambulance services",
    "air": "Air services",
    "bus": "Buses and vans",
    "other": "Other resources",
}


def sheet(incident: Incident, now: datetime) -> Sheet:
    services = (_services(incident, kind) for kind in TITLES)
    blocks = [_hospitals(incident), *(table for table in services if table.rows)]
    notice = [Prose("About this plan", [incident.plan.notice])] if incident.plan.notice else []
    return Sheet("directory", "Phone Directory", [*blocks, *notice])


def _hospitals(incident: Incident) -> Table:
    hospitals = [destination.hospital for destination in incident.hospitals.values()]
    rows = [
        Row(
            f"directory:hospital:{hospital.code}",
            [
                hospital.code,
                hospital.name,
                hospital.phone,
                joined(*_abilities(hospital)),
                hospital.address,
            ],
            edit=line("/hospital", hospital.code),
        )
        for hospital in hospitals
    ]
    columns = [
        Column("Code"),
        Column("Hospital", wraps=True),
        Column("Phone"),
        Column("Has", wraps=True),
        Column("Address", wraps=True, optional=True),
    ]
    empty = "No hospitals yet. Add one: /hospital MGH Mercy General phone=555-0100"
    return trimmed(Table("Hospital directory", columns, rows, empty), "Has", "Address")


def _abilities(hospital: Hospital) -> Iterator[str]:
    if hospital.trauma or hospital.trauma_center:
        yield f"trauma level {hospital.trauma}" if hospital.trauma else "trauma center"
    words = {
        "children only": hospital.children_only,
        "pediatrics": hospital.ped and not hospital.children_only,
        "burns": hospital.burn,
        "helipad": hospital.helipad,
        "no helipad": hospital.helipad is False,
        "base hospital": hospital.base,
        "collection point": hospital.shelter,
        f"{hospital.minutes} min away": hospital.minutes is not None,
    }
    yield from (word for word, holds in words.items() if holds)


def _services(incident: Incident, kind: str) -> Table:
    answers = incident.scene.last_by(ev.ServiceCalled, lambda event: event.service)
    rows = []
    for service in (s for s in incident.plan.directory if s.kind == kind):
        called, unavailable = line("/called", service.name), line("/unavailable", service.name)
        status, do, edit = "", called, unavailable
        if answer := answers.get(service.name):
            word, edit = ("called", unavailable) if answer.event.coming else ("cannot come", called)
            status, do = f"{word} {incident.clock(answer.at)}", ""
        units = "" if service.units is None else str(service.units)
        notes = joined(service.care, service.note, by=". ")
        cells = [service.name, service.phone, units, status, notes]
        rows.append(Row(f"directory:{kind}:{service.name}", cells, do=do, edit=edit))
    columns = [
        Column("Name", wraps=True),
        Column("Phone"),
        Column("Units", number=True),
        Column("Status"),
        Column("Notes", wraps=True),
    ]
    return trimmed(Table(TITLES[kind], columns, rows), "Phone", "Units", "Status", "Notes")
