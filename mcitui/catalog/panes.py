"""Every pane: its F-key, its worksheet and the command that shows it."""

from msgspec import Struct

# Each F-key's label, and a shorter one for 80 columns.
TABS = {
    "f1": ("Help", "Help"),
    "f2": ("Tally", "Tally"),
    "f3": ("Hospitals", "Hospitals"),
    "f4": ("Command", "Cmd"),
    "f5": ("Treatment", "Treat"),
    "f6": ("Units", "Units"),
    "f7": ("Jobs", "Jobs"),
    "f8": ("Log", "Log"),
    "f9": ("Demob", "Demob"),
}


class Pane(Struct, frozen=True):
    key: str  # pressed again, it goes on to the next pane that has it
    label: str
    worksheet: str  # a function under `mcitui.worksheets`
    help: str = ""
    keywords: str = ""  # other words that find its command
    tip: str = ""  # the command most often typed here


# By the command that shows each.
PANES = {
    "help": Pane("f1", "Help", "handouts.help.sheet", "What to type"),
    "tally": Pane(
        "f2", "Tally", "operations.tally.sheet", "Who is waiting, and who has left", "patients list"
    ),
    "routing": Pane(
        "f3",
        "Hospitals",
        "operations.routing.sheet",
        "Hospitals, and who should go next",
        tip="/poll",
    ),
    "command": Pane(
        "f4",
        "Command",
        "operations.command.sheet",
        "The command worksheet",
        "phone directory",
        "/estimate",
    ),
    "treatment": Pane(
        "f5",
        "Treatment",
        "operations.treatment.sheet",
        "The treatment count",
        "reassess",
        "/count",
    ),
    "staging": Pane(
        "f6",
        "Units",
        "operations.staging.sheet",
        "Units, staged and away",
        "ambulances units roster",
        "/unit",
    ),
    "resources": Pane(
        "f6", "Requests", "operations.resources.sheet", "Requests and supplies", tip="/request"
    ),
    "jobs": Pane(
        "f7",
        "Jobs",
        "operations.checklists.sheet",
        "Each position's checklist",
        tip="/me",
    ),
    "radio": Pane(
        "f7",
        "Radio reports",
        "operations.radio.sheet",
        "Reports ready to read aloud",
        "can page-out",
        "/set",
    ),
    "activity": Pane(
        "f8", "Activity log", "activity.log.activity", "The activity log", "214", "/log"
    ),
    "entries": Pane(
        "f8",
        "Every line typed",
        "activity.log.entries",
        "Every line typed, to strike one",
        tip="/undo",
    ),
    "demob": Pane(
        "f9",
        "Demob",
        "closeout.demob.sheet",
        "What is not yet accounted for",
        "audit problems",
        "/close",
    ),
    "review": Pane(
        "f9",
        "After action",
        "closeout.after_action.sheet",
        "The After-Action Checklist",
        "after aar",
        "/lesson",
    ),
    "summary": Pane(
        "f9", "Summary", "closeout.summary.sheet", "The incident in figures", "statistics chart"
    ),
    "history": Pane("", "History", "operations.history.sheet", "All that is recorded of a patient"),
    "inbound": Pane(
        "", "Inbound", "operations.inbound.sheet", "Who is coming to a hospital", "phone manifest"
    ),
}


def panes_on(key: str) -> list[str]:
    return [name for name, pane in PANES.items() if pane.key == key]


def pane_after(current: str, key: str) -> str:
    """The pane that an F-key brings up."""
    names = panes_on(key)
    return names[(names.index(current) + 1) % len(names) if current in names else 0]
