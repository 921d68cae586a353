"""The plain way to write this app: a stock Input and DataTable over stock TinyDB.

It keeps one document a patient, and reads `TAG COLOR AGE COMPLAINT` and `TAG > UNIT`.
"""

import sys
import time

from textual.app import App
from textual.widgets import DataTable, Input, Static
from tinydb import TinyDB

COLUMNS = ("tag", "category", "age", "complaint", "unit", "destination", "departed")


class PlainTally(App):
    AUTO_FOCUS = "Input"
    CSS = "DataTable { height: 1fr; }"

    def __init__(self, path):
        super().__init__()
        self.db = TinyDB(path)
        self.ids = {}

    def compose(self):
        yield DataTable()
        yield Input()
        yield Static()

    def on_mount(self):
        for column in COLUMNS:
            self.query_one(DataTable).add_column(column, key=column)
        for patient in self.db.all():
            self.add_row(patient, patient.doc_id)
        self.query_one(Static).update("ready")

    def add_row(self, patient, doc_id):
        self.ids[patient["tag"]] = doc_id
        self.query_one(DataTable).add_row(*map(patient.get, COLUMNS), key=patient["tag"])

    def on_input_submitted(self, event):
        table, (tag, *words) = self.query_one(DataTable), event.value.split(maxsplit=3)
        if words[0] == ">":
            sent = {"unit": words[1].upper(), "destination": "UIHC"}
            sent["departed"] = time.strftime("%H%M")
            self.db.update(sent, doc_ids=[self.ids[tag]])
            for column, value in sent.items():
                table.update_cell(tag, column, value)
        else:
            patient = dict(zip(COLUMNS, [tag, *words], strict=False))
            self.add_row(patient, self.db.insert(patient))
        table.move_cursor(row=table.get_row_index(tag))
        event.input.clear()
        self.query_one(Static).update(f"Saved {event.value}")


PlainTally(sys.argv[1]).run()
