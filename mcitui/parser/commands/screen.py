"""Commands that work the app. Laptops hide their F-keys, so each key has one."""

from mcitui.catalog.panes import PANES, panes_on
from mcitui.catalog.sheets import SHEETS
from mcitui.parser.commands.params import hospital_codes, position_keys
from mcitui.parser.commands.spec import Group, Param, flag, key

GROUP = Group("Screen, printing and files")

_WHICH = (
    Param(
        "sheets",
        "Sheets (blank: the packet)",
        "tracking ics214",
        "name",
        optional=True,
        choices=tuple(SHEETS),
    ),
    flag("no-names", "Leave out names"),
    key("position", "ICS 214 for which position", "transport", position_keys),
    key("period", "ICS 214 for which period", "1"),
    key("hospital", "Manifest for which hospital", "UIHC", hospital_codes),
    key("tag", "Transfer form for which tag", "4869"),
    key("out", "Folder", "exports"),
)

# The panes that can be narrowed to one subject.
_PANE_PARAMS = {
    "help": Param("word", "A word", "beds", "name", optional=True),
    "jobs": Param("position", "The position", "triage", optional=True, choices=position_keys),
    "history": Param("tag", "The tag", "4869"),
    "inbound": Param("hospital", "The hospital", "UIHC", "name", choices=hospital_codes),
}


def _add_pane_command(name: str) -> None:
    pane, params = PANES[name], [_PANE_PARAMS[name]] if name in _PANE_PARAMS else []
    example = " ".join([f"/{name}", *(param.example for param in params if not param.optional)])
    again = "" if panes_on(pane.key)[0] == name else " again"
    shortcut = f" ({pane.key.upper()}{again})" if pane.key else ""
    GROUP.action(example, pane.help + shortcut, *params, keywords=pane.keywords)


for _name in PANES:
    _add_pane_command(_name)
GROUP.action(
    "/find 6 year old girl",
    "Find a patient by tag, name, description, unit or hospital (Ctrl+F)",
    Param("words", "What you know", "6 year old girl", "name", optional=True),
    keywords="search where filter phone",
)
GROUP.action(
    "/sort tag",
    "Sort the tally",
    Param(
        "by",
        "The order",
        "tag",
        choices=("priority", "tag", "time", "category", "destination", "unit"),
    ),
)
GROUP.action(
    "/next",
    "Put the next load in the entry line; on the tally, Ctrl+N sends it",
    keywords="ambulance suggest transport",
)
GROUP.action("/poll", "Bed poll: type every hospital's beds down one column", keywords="hospitals")
GROUP.action(
    "/print",
    "Print the packet, or the sheets named; the PDF is saved first",
    *_WHICH,
    key("printer", "Printer (blank: the usual one)", "Office"),
    keywords="paper packet 214 tracking",
)
GROUP.action(
    "/export",
    "Save the packet, or the sheets named, as PDF; or add csv, xlsx or txt",
    *_WHICH,
    key("format", "Format", "pdf", ("pdf", "csv", "xlsx", "txt", "winlink")),
    keywords="pdf csv excel spreadsheet packet 214 tracking",
)
GROUP.action(
    "/paper a4", "The paper size", Param("size", "The size", "a4", choices=("letter", "a4"))
)
GROUP.action(
    "/share E:/mci",
    "Keep a copy on a stick or in a shared folder; /share off stops",
    Param("folder", "The folder", "E:/mci", "name"),
    keywords="backup usb sync laptops",
)
GROUP.action("/station Staging", "Name this laptop", Param("name", "The name", "Staging", "name"))
GROUP.action(
    "/saveas E:/bus.json",
    "Continue in a new file somewhere else",
    Param("file", "The new file", "E:/bus.json", "name"),
    keywords="disk full move",
)
GROUP.action(
    "/plan iowa",
    "Change to another agency's plan, keeping all that is recorded",
    Param("plan", "The plan", "iowa", "name", optional=True),
    keywords="county wrong switch",
)
GROUP.action("/theme", "Switch between dark and daylight", keywords="colors light sun")
GROUP.action("/quit", "Quit; everything is already saved (Ctrl+Q)", keywords="exit")
