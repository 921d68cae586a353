"""Commands that read other people's lists. The app acts on them."""

from mcitui.parser.commands.params import hospital_codes
from mcitui.parser.commands.spec import Group, Param, flag, key

GROUP = Group("Lists from other people")

# What a column of a patient list can hold, the commonest first.
COLUMN_FIELDS = (
    *("tag", "category", "name", "age", "sex", "complaint", "unit", "destination"),
    *("left", "arrived", "status", "notes", "ignore", "initial", "retriage", "dob"),
    *("age-months", "age-weeks", "age-days", "age-unit", "eta"),
    *("first-name", "last-name", "tallied", "date", "disposition", "release"),
    *("other-tags", "family", "band", "flags", "drill", "triage-history", "ride-history"),
)

_FILE = Param("file", "The spreadsheet", "list.xlsx", "name")
_MAP = key("map", "What a column holds", "Their heading=tag")
_SHEET = key("sheet", "Which sheet of a workbook, or all", "Page 2")
_SKIP_BAD = flag("skip-bad", "Leave out bad rows and take the rest")

GROUP.action(
    "/import list.xlsx",
    "Review a spreadsheet of patients before adding them",
    _FILE,
    _MAP,
    _SHEET,
    _SKIP_BAD,
    keywords="excel csv",
)
GROUP.action(
    "/reconcile list.xlsx",
    "Compare the tally with a hospital's list",
    _FILE,
    key("hospital", "Whose list it is", "UIHC", hospital_codes),
    _MAP,
    _SHEET,
    _SKIP_BAD,
)
GROUP.action(
    "/column Karte tag",
    "Reread the list under review, with this column as that field",
    Param("heading", "Their heading", "Karte", "name"),
    Param("field", "What it holds", "tag", choices=COLUMN_FIELDS),
    keywords="map reassign",
)
GROUP.action("/apply", "Save the import or the arrivals under review", _SKIP_BAD)
