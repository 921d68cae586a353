"""One key may act only on what the user has had time to read."""

from mcitui.panes.toolkit.keystrokes import key_clock

READING_SECONDS = 1.5  # after another laptop has changed it
_DOUBLE_PRESS_SECONDS = 0.7


class KeyTarget:
    """What a key would act on now: the next load, the picked row, or a disagreement."""

    def __init__(self) -> None:
        self.shown: object = None
        self._entries_from_others: int | None = None
        self._readable_at = self._used_at = float("-inf")

    @property
    def just_used(self) -> bool:
        return key_clock() - self._used_at < _DOUBLE_PRESS_SECONDS

    @property
    def was_read(self) -> bool:
        return key_clock() >= self._readable_at and not self.just_used

    def show(self, target: object, entries_from_others: int) -> None:
        if target != self.shown and self._entries_from_others not in (None, entries_from_others):
            self._readable_at = key_clock() + READING_SECONDS
        self.shown, self._entries_from_others = target, entries_from_others

    def mark_used(self) -> None:
        """Another takes its place immediately, which a double press must not act on."""
        self._used_at = key_clock()
