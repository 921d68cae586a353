"""`/import` and `/reconcile`: a list is read in the background, shown, and saved on `/apply`."""

from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from mcitui import intake
from mcitui.common.errors import InputError
from mcitui.common.text import quote
from mcitui.intake.review import how_to_proceed
from mcitui.panes.controller import ScreenController
from mcitui.panes.paths import read_path
from mcitui.parser.commands.spec import Values
from mcitui.session import IncidentSession
from mcitui.worksheets.sheet import Sheet

Result = intake.Import | intake.Reconciliation


class Review(Struct, eq=False):
    """A list and how to read it. Its result follows the incident as entries are added."""

    session: IncidentSession
    command: str
    table: intake.TableFile
    mapping: dict[str, str]
    tab: str
    hospital: str
    skip_bad: bool
    _cached: tuple[int, Result] | None = None

    @property
    def result(self) -> Result:
        entries = len(self.session.file.entries)
        if self._cached is None or self._cached[0] != entries:
            self._cached = entries, self._compare()
        return self._cached[1]

    @property
    def sheet(self) -> Sheet:
        return self.result.sheet(in_app=True)

    def apply(self) -> str:
        result = self.result
        if not result.events:
            raise InputError(f"{result.summary}. {_next_step(result)}")
        self.session.record(result.events, f"/{self.command} {quote(self.table.name)}")
        return (result if isinstance(result, intake.Import) else result.once_applied()).summary

    def _compare(self) -> Result:
        session = self.session
        if self.command == "import":
            station = session.builder.station_id
            compare = partial(intake.plan_import, self.table, session.incident, station)
            return compare(
                session.now(), mapping=self.mapping, skip_bad=self.skip_bad, tab=self.tab
            )
        match = partial(intake.reconcile, self.table, session.incident, hospital=self.hospital)
        return match(session.now(), mapping=self.mapping, skip_bad=self.skip_bad, tab=self.tab)


def start_review(controller: ScreenController, command: str, values: Values) -> None:
    mapping = intake.parse_mapping([values.get("map", "")])
    options = values.get("sheet", ""), values.get("hospital", ""), values.get("skip-bad") == "yes"

    def show(table: intake.TableFile) -> None:
        _show(controller, Review(controller.session, command, table, mapping, *options))

    controller.set_status(f"Reading {values['file']}. You can keep typing.", tone="quiet")
    controller.host.in_background(partial(intake.read_table, read_path(values["file"])), show)


def reassign_column(controller: ScreenController, values: Values) -> None:
    review = _under_review(controller)
    mapping = review.mapping | {values["heading"]: values["field"]}
    _show(controller, replace(review, mapping=mapping, _cached=None))


def apply_review(controller: ScreenController, values: Values) -> None:
    review = _under_review(controller)
    if values.get("skip-bad") == "yes":
        review = replace(review, skip_bad=True, _cached=None)
    controller.set_status(f"Saved {review.apply()}.")
    if review.command == "import":
        controller.show("tally")
    else:
        controller.selection = replace(controller.selection, review=review)


def _under_review(controller: ScreenController) -> Review:
    if isinstance(review := controller.selection.review, Review):
        return review
    raise InputError("No list is showing. Start with /import FILE or /reconcile FILE.")


def _show(controller: ScreenController, review: Review) -> None:
    result = review.result  # first, so that a refusal leaves the screen as it was
    controller.selection = replace(
        controller.selection, name=review.command, about="", find="", review=review
    )
    controller.set_status(f"{result.summary}. {_next_step(result)}")


def _next_step(result: Result) -> str:
    if result.events:
        return "Type /apply to save."
    if result.refused:
        return how_to_proceed(result.layout, result.bad, in_app=True)
    return "There is nothing to save."
