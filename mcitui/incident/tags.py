"""The tag that a patient's key shows as, and the ids of the untagged."""

import re
from collections import defaultdict

ENDING = 3  # the fewest last digits that a plan may let stand for a long tag
LONG_TAG = 8  # characters; a tag this long is often known by its last digits

_UNTAGGED = re.compile(r"U([1-9][0-9]{0,8})(?:-[0-9A-Z]+)?~.+|U([1-9][0-9]{0,4})(?:-[0-9A-Z]+)?")
_MARK = 2


def untagged_key(number: int, station: str, entry_id: str, *, marked: bool) -> str:
    """A key that no other station can issue, even one that we have never heard of."""
    mark = f"-{station[:_MARK].upper()}" if marked else ""
    return f"U{number}{mark}~{station}{entry_id}"


def abbreviates(short: str, long: str, digits: int = 4) -> bool:
    """Whether one tag may be just the last digits of another."""
    is_enough = short.isdigit() and len(short) >= digits
    return is_enough and len(long) >= LONG_TAG and long != short and long.endswith(short)


class Tags:
    def __init__(self) -> None:
        self._numbered: dict[int, set[str]] = defaultdict(set)
        self._marked: dict[str, str] = {}
        self.last_number = 0  # undone ones count, since the id may be written on someone

    def tag_of(self, key: str) -> str:
        return self._marked.get(key) or key.partition("~")[0]

    def keys_numbered(self, number: int) -> set[str]:
        return self._numbered.get(number, set())

    def note(self, key: str) -> set[str]:
        """Learn of a key. Returns the keys whose tags changed, so as not to collide with it."""
        match = _UNTAGGED.fullmatch(key)
        if not match:
            return set()
        number = int(match[1] or match[2])
        self.last_number = max(self.last_number, number)
        keys = self._numbered[number]
        keys.add(key)
        suffixes = {alike: alike.partition("~")[2].upper() for alike in keys if "~" in alike}
        if len(suffixes) < 2 and len({alike.partition("~")[0] for alike in keys}) == len(keys):
            return set()
        # Someone may copy an id from a patient's forehead before its entry reaches their laptop.
        typed_marks = [alike.partition("-")[2] for alike in keys - suffixes.keys()]
        for alike, suffix in suffixes.items():
            others = [mark for owner, mark in suffixes.items() if owner != alike] + typed_marks
            length = _MARK
            while length < len(suffix) and any(o.startswith(suffix[:length]) for o in others):
                length += 1
            self._marked[alike] = f"U{number}-{suffix[:length]}"
        return set(suffixes)
