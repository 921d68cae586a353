"""`/import` and `/reconcile`: a list is read out of the way, shown, and recorded on `/apply`."""

from functools import partial

from msgspec import Struct

from mcitui import intake
from mcitui.entry.command import Values
from mcitui.errors import Refusal
from mcitui.panes.catalog import Showing
from mcitui.panes.desk import Desk
from mcitui.panes.paths import read_path
from mcitui.post import Post
from mcitui.text import quote
from mcitui.worksheets.sheet import Sheet


class Review(Struct, eq=False):
    """A list, set against the incident as it stands whenever it is asked."""

    post: Post
    command: str
    values: Values
    table: intake.Table
    _made: tuple[int, intake.Import | intake.Reconciliation] | None = None

    @property
    def result(self) -> intake.Import | intake.Reconciliation:
        entries = len(self.post.file.entries)
        if self._made is None or self._made[0] != entries:
            self._made = entries, self._compare()
        return self._made[1]

    @property
    def sheet(self) -> Sheet:
        return self.result.sheet

    def apply(self) -> str:
        result = self.result
        if not result.events:
            raise Refusal(f"There is nothing to record. {result.summary}.")
        self.post.record(result.events, f"/{self.command} {quote(self.table.name)}")
        return (result if isinstance(result, intake.Import) else result.once_applied()).summary

    def _compare(self) -> intake.Import | intake.Reconciliation:
        post, values = self.post, self.values
        mapping = intake.parse_mapping([values.get("map", "")])
        skip_bad, tab = values.get("skip-bad") == "yes", values.get("sheet", "")
        if self.command == "import":
            compare = partial(intake.plan_import, self.table, post.incident, post.station.id)
            return compare(post.now(), mapping=mapping, skip_bad=skip_bad, tab=tab)
        match = partial(
            intake.reconcile, self.table, post.incident, hospital=values.get("hospital", "")
        )
        return match(post.now(), mapping=mapping, skip_bad=skip_bad, tab=tab)


def look_over(desk: Desk, command: str, values: Values) -> None:
    def show(table: intake.Table) -> None:
        review = Review(desk.post, command, values, table)
        result = review.result
        desk.showing = Showing(command, order=desk.showing.order, review=review)
        advice = "Mend the list, or add +skip-bad" if result.refused else "Nothing to record"
        desk.say(f"{result.summary}. {'/apply records it' if result.events else advice}.")

    desk.say(f"Reading {values['file']}. Carry on typing.", tone="quiet")
    desk.host.in_background(partial(intake.read_table, read_path(values["file"])), show)
