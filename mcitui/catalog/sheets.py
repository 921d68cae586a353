"""Every sheet that can be exported or printed, by the name that the user types."""

from msgspec import Struct


class SheetSpec(Struct, frozen=True):
    # A function under `mcitui.worksheets`. It takes the incident, the time and then the options.
    worksheet: str
    options: tuple[str, ...] = ()  # the export options that narrow it
    in_packet: bool = False
    # In the packet it is called with `brief=True`, to leave out what was not used.
    brief: bool = False
    separate_files: bool = False  # each of its forms is for a different reader
    for_radio: bool = False


def _if_used(worksheet: str, *options: str) -> SheetSpec:
    return SheetSpec(worksheet, options, in_packet=True, brief=True)


# The packet has its sheets in this order.
SHEETS = {
    "packet": SheetSpec("", ("position", "period")),
    "overview": SheetSpec("closeout.overview.sheet", in_packet=True),
    "tracking": SheetSpec("closeout.tracking.sheet", in_packet=True),
    "ics214": SheetSpec("activity.ics214.logs", ("position", "period"), in_packet=True),
    "after-action": _if_used("closeout.after_action.form"),
    "summary": _if_used("closeout.summary.sheet"),
    "routing": _if_used("printed.routing.sheet"),
    "command": _if_used("printed.command.sheet"),
    "triage": _if_used("printed.treatment.triage"),
    "treatment": _if_used("printed.treatment.counts"),
    "treatment-log": _if_used("printed.treatment.log"),
    "resources": _if_used("printed.resources.requests"),
    "staging": _if_used("printed.resources.staging"),
    "checklists": _if_used("printed.checklists.sheet", "position"),
    "demob": _if_used("printed.demob.sheet"),
    "radio": SheetSpec("operations.radio.sheet", for_radio=True),
    "manifest": SheetSpec("handouts.manifests.sheets", ("hospital",), separate_files=True),
    "transfer": SheetSpec("handouts.transfer.sheets", ("tag",)),
    "refusal": SheetSpec("handouts.transfer.refusals", ("tag",)),
    "briefing": SheetSpec("handouts.briefing.sheet"),
    "nemsis": SheetSpec("closeout.nemsis.sheet"),
    "blanks": SheetSpec("handouts.blank_forms.forms"),
    "keys": SheetSpec("handouts.key_card.sheet"),
}

PACKET = tuple(name for name, spec in SHEETS.items() if spec.in_packet)
