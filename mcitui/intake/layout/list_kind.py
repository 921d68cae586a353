"""What the search for a list needs to know about its subject: patients, or hospitals."""

from abc import ABC, abstractmethod

from mcitui.intake.layout.blocks import Block
from mcitui.intake.layout.headings import Headings, ListColumn
from mcitui.intake.notes import Note


class ListKind(ABC):
    noun: str
    key: str  # the one field that makes a list on its own
    headings: Headings

    @abstractmethod
    def label(self, text: str) -> dict[str, str]:
        """What a section row or a sheet's name says of every row under it, by field."""

    @abstractmethod
    def is_key(self, text: str) -> bool:
        """Whether a row with this in its key column is surely a record."""

    @abstractmethod
    def could_stand_alone(self, column: ListColumn, text: str) -> bool:
        """Whether a row with no other cell could be a record."""

    def group_of(self, text: str) -> str:
        """The color or hospital that a cell names, in one spelling, for checking totals."""
        return ""

    def is_check_heading(self, heading: str) -> bool:
        """Whether the heading is itself a value, as Red is over a column of check marks."""
        return False

    def settle_columns(self, block: Block, label: dict[str, str]) -> list[Note]:
        """Confirm or change each column's field, by its values. `label` is the sheet's own."""
        return []
