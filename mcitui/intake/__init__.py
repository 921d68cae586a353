"""Other people's lists, read as they really come.

`read_table` does all the I/O and may run in a worker thread. The rest is pure: it returns events
for the caller to record, with a sheet for the user to check first.
"""

from mcitui.intake.files.tables import TableFile, read_table
from mcitui.intake.importer import plan_import
from mcitui.intake.layout.finder import parse_mapping
from mcitui.intake.reconciler import Reconciliation, reconcile
from mcitui.intake.review import Import

__all__ = [
    "Import",
    "Reconciliation",
    "TableFile",
    "parse_mapping",
    "plan_import",
    "read_table",
    "reconcile",
]
