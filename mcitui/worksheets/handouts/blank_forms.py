"""Paper for when the laptop dies: the plan's forms, with nothing from the record."""

from datetime import datetime

from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.model import COLORS, Category
from mcitui.plans.schema import Labels, Plan
from mcitui.worksheets import agency
from mcitui.worksheets.closeout import tracking
from mcitui.worksheets.handouts import transfer
from mcitui.worksheets.loader import build_forms
from mcitui.worksheets.sheet import ActivityLog, Block, Fields, Form, Sheet, Table

_ALWAYS = ("routing", "staging", "treatment")
_IF_THE_AGENCY_HAS_ONE = ("triage", "treatment-log", "resources")
_TRACKING_ROWS = 19  # what fills one page of either paper size


def forms(incident: Incident, now: datetime) -> list[Form]:
    plan = incident.plan
    unused = Incident(replace(incident.header, name=""))
    log = Table(
        f"Categories: {_categories(plan)}", tracking.ON_PAPER, [], blank_rows=_TRACKING_ROWS
    )
    sheets = [agency.as_agency_form(unused, Sheet("tracking", tracking.TITLE, [log], True))]
    for name in (*_ALWAYS, *(n for n in _IF_THE_AGENCY_HAS_ONE if agency.form_for(plan, n))):
        sheets += [form for form in build_forms(name, unused, now, {}) if isinstance(form, Sheet)]
    sheets += [transfer.blank(plan, refusal=False), transfer.blank(plan, refusal=True)]
    return [
        *map(_emptied, sheets),
        ActivityLog("blank-ics214", "", None, None, "", "", "", "", [], [], "", "", None),
    ]


def _categories(plan: Plan) -> str:
    """Gray is listed only by a plan that has its own word for it."""
    gray = [Category.GRAY] if plan.labels.gray != Labels().gray else []
    return ", ".join(dict.fromkeys(map(plan.label, (*COLORS, *gray, Category.BLACK))))


def _emptied(sheet: Sheet) -> Sheet:
    blocks: list[Block] = []
    for block in sheet.blocks:
        if isinstance(block, Fields):
            blocks.append(replace(block, fields=[replace(f, value="") for f in block.fields]))
        elif not (isinstance(block, Table) and block.rows and not block.to_write_in):
            blocks.append(block)
    return replace(
        sheet, name=f"blank-{sheet.name}", blocks=blocks, shares_page=False, one_page=True
    )
