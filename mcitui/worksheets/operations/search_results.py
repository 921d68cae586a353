"""The patients that a search finds, and where each one is."""

from collections.abc import Sequence

from mcitui.common.text import joined, plural
from mcitui.incident import Incident
from mcitui.model import Patient
from mcitui.rules.search import search_patients, whereabouts
from mcitui.worksheets.cells import Cells, PatientRows, complaint_cell, patient_category_cell
from mcitui.worksheets.sheet import Column, Row, Table

_COLUMNS = (
    *map(Column, ("Tag", "Category", "Age")),
    Column("Name and complaint", wraps=True),
    Column("Where", wraps=True),
)


def tables(incident: Incident, query: str, others: Sequence[Table] = ()) -> list[Table]:
    """`others` are the rows of another pane that have the same words."""
    found = search_patients(incident, query)
    if found.exact:
        count = plural(len(found.exact), "patient matches", "patients match")
        exact = _table(incident, f'{count} "{query}"', found.exact)
        near = [_table(incident, "Close, but not exact", found.near)] if found.near else []
        return [exact, *near, *others]
    if found.near:
        return [*others, _table(incident, f'No exact match for "{query}". Nearest', found.near)]
    return [*others, Table(f'No patient matches "{query}"', _COLUMNS, [], _advice(incident))]


def _table(incident: Incident, title: str, patients: Sequence[Patient]) -> Table:
    def row(patient: Patient) -> Row:
        band = patient.band and f"band {patient.band}"
        cells: Cells = [
            patient.tag,
            patient_category_cell(incident.plan, patient),
            patient.profile,
            joined(patient.name, complaint_cell(patient), band, patient.notes, by=" · "),
            whereabouts(incident, patient),
        ]
        return Row(patient.id, cells, edit=f"/edit {patient.tag}", patient=patient.tag)

    return Table(title, _COLUMNS, PatientRows(patients, row))


def _advice(incident: Incident) -> str:
    """No match does not mean that they were not here."""
    unnamed = sum(not patient.name for patient in incident.patients)
    return joined(
        unnamed and f"No name is recorded for {plural(unnamed, 'patient')}, so they may be here.",
        "Try an age and sex, a tag, a unit or a hospital, as in 6 year old girl.",
        by="\n",
    )
