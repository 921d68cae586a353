"""`/import` and `/reconcile`: a list is read out of the way, shown, and recorded on `/apply`."""

from functools import partial

from msgspec import Struct

from mcitui import intake
from mcitui.common.errors import InputError
from mcitui.common.text import quote
from mcitui.panes.controller import ScreenController
from mcitui.panes.paths import read_path
from mcitui.panes.selection import PaneSelection
from mcitui.parser.commands.spec import Values
from mcitui.session import IncidentSession
from mcitui.worksheets.sheet import Sheet


class Review(Struct, eq=False):
    """A list, set against the incident as it stands whenever it is asked."""

    session: IncidentSession
    command: str
    values: Values
    table: intake.Table
    _made: tuple[int, intake.Import | intake.Reconciliation] | None = None

    @property
    def result(self) -> intake.Import | intake.Reconciliation:
        entries = len(self.session.file.entries)
        if self._made is None or self._made[0] != entries:
            self._made = entries, self._compare()
        return self._made[1]

    @property
    def sheet(self) -> Sheet:
        return self.result.sheet

    def apply(self) -> str:
        result = self.result
        if not result.events:
            raise InputError(f"There is nothing to record. {result.summary}.")
        self.session.record(result.events, f"/{self.command} {quote(self.table.name)}")
        return (result if isinstance(result, intake.Import) else result.once_applied()).summary

    def _compare(self) -> intake.Import | intake.Reconciliation:
        session, values = self.session, self.values
        mapping = intake.parse_mapping([values.get("map", "")])
        skip_bad, tab = values.get("skip-bad") == "yes", values.get("sheet", "")
        if self.command == "import":
            compare = partial(
                intake.plan_import, self.table, session.incident, session.builder.station_id
            )
            return compare(session.now(), mapping=mapping, skip_bad=skip_bad, tab=tab)
        match = partial(
            intake.reconcile, self.table, session.incident, hospital=values.get("hospital", "")
        )
        return match(session.now(), mapping=mapping, skip_bad=skip_bad, tab=tab)


def start_review(controller: ScreenController, command: str, values: Values) -> None:
    def show(table: intake.Table) -> None:
        review = Review(controller.session, command, values, table)
        result = review.result
        controller.selection = PaneSelection(
            command, order=controller.selection.order, review=review
        )
        advice = "Fix the list, or add +skip-bad" if result.refused else "Nothing to record"
        controller.set_status(
            f"{result.summary}. {'/apply records it' if result.events else advice}."
        )

    controller.set_status(f"Reading {values['file']}. Carry on typing.", tone="quiet")
    controller.host.in_background(partial(intake.read_table, read_path(values["file"])), show)
