"""The least that a Textual app can take to echo a key."""

from textual.app import App
from textual.widgets import Input


class Echo(App):
    def compose(self):
        yield Input(placeholder="ready")


Echo().run()
