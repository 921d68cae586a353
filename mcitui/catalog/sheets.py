"""Every sheet that can be exported or printed, by the name that the user types."""

from msgspec import Struct


class SheetSpec(Struct, frozen=True):
    # A function under `mcitui.worksheets`. It takes the incident, the time and then the options.
    worksheet: str
    options: tuple[str, ...] = ()  # the export options that narrow it
    separate_files: bool = False  # each of its forms is for a different reader


SHEETS = {
    "packet": SheetSpec("closeout.packet.forms", ("position", "period")),
    "tracking": SheetSpec("closeout.tracking.sheet"),
    "ics214": SheetSpec("activity.ics214.logs", ("position", "period")),
    "after-action": SheetSpec("closeout.after_action.form"),
    "routing": SheetSpec("operations.routing.sheet"),
    "command": SheetSpec("operations.command.sheet"),
    "treatment": SheetSpec("operations.treatment.sheet"),
    "resources": SheetSpec("operations.resources.sheet"),
    "staging": SheetSpec("operations.staging.sheet"),
    "checklists": SheetSpec("closeout.packet.position_checklists", ("position",)),
    "radio": SheetSpec("operations.radio.sheet"),
    "demob": SheetSpec("closeout.demob.form"),
    "summary": SheetSpec("closeout.summary.sheet"),
    "manifest": SheetSpec("handouts.manifests.sheets", ("hospital",), separate_files=True),
    "transfer": SheetSpec("handouts.transfer.sheets", ("tag",)),
    "refusal": SheetSpec("handouts.transfer.refusals", ("tag",)),
    "briefing": SheetSpec("handouts.briefing.sheet"),
    "nemsis": SheetSpec("closeout.nemsis.sheet"),
    "blanks": SheetSpec("handouts.blank_forms.forms"),
    "keys": SheetSpec("handouts.key_card.sheet"),
}
