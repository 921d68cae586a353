"""A typed time, as the moment that it must mean."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from mcitui.common.errors import InputError

AHEAD = timedelta(minutes=5)  # watches differ
BEFORE_START = timedelta(hours=6)

_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):?([0-5][0-9])")
_DATED = re.compile(r"2[01][0-9]{2}-[0-9]{2}-[0-9]{2}[Tt ][0-9]{2}:?[0-9]{2}.*")


def read_time(word: str, now: datetime, started: datetime, zone: tzinfo | None) -> datetime:
    """`zone` is the laptop's own when None."""
    typed = word.removeprefix("@")
    if _DATED.fullmatch(typed):
        return _dated(word, now, zone)
    clock = _CLOCK.fullmatch(typed)
    if clock is None:
        raise _no_time(word)
    hour_and_minute = time(int(clock[1]), int(clock[2]))
    if not _when_clocks_read(now.date(), hour_and_minute, zone) and hour_and_minute < now.time():
        raise _skipped(word)
    days = (now.date() + timedelta(days=step) for step in (-2, -1, 0, 1))
    moment = max(
        moment
        for day in days
        for moment in _when_clocks_read(day, hour_and_minute, zone)
        if moment <= now + AHEAD
    )
    if moment < started - BEFORE_START:
        raise InputError(
            f"It is now {now:%H%M}, so {word} would be {moment:%m/%d %H%M}, long before the "
            f"incident began. If that is right, type @{moment:%Y-%m-%dT%H:%M}.",
            word=word,
        )
    return moment


def as_typed(moment: datetime, now: datetime) -> str:
    """What `read_time` would take for this moment."""
    plain = moment.date() == now.date() and moment.utcoffset() == now.utcoffset()
    return f"@{moment:%H%M}" if plain else f"@{moment.isoformat(timespec='minutes')}"


def with_fixed_offset(moment: datetime) -> datetime:
    """With its offset in place of its zone, so that sums across a clock change come out right."""
    return moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta()), fold=0)


def _dated(word: str, now: datetime, zone: tzinfo | None) -> datetime:
    try:
        moment = datetime.fromisoformat(word.removeprefix("@").upper())
    except ValueError as error:
        raise _no_time(word) from error
    if (offset := moment.utcoffset()) is not None:
        if offset % timedelta(minutes=1):
            raise _no_time(word)
        return moment
    moments = _when_clocks_read(moment.date(), moment.time(), zone)
    if not moments:
        raise _skipped(word)
    return max((moment for moment in moments if moment <= now + AHEAD), default=moments[0])


def _when_clocks_read(day: date, clock: time, zone: tzinfo | None) -> list[datetime]:
    """Twice in the hour that repeats in fall, and never in the hour that spring skips."""
    wall = datetime.combine(day, clock)
    stamps = {wall.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1)}
    moments = (datetime.fromtimestamp(stamp, UTC).astimezone(zone) for stamp in stamps)
    return sorted(
        with_fixed_offset(moment) for moment in moments if moment.replace(tzinfo=None) == wall
    )


def _skipped(word: str) -> InputError:
    advice = "A watch that was not set ahead is an hour behind: its 0230 is @0330."
    return InputError(f'The clocks skipped "{word}" that night. {advice}', word=word)


def _no_time(word: str) -> InputError:
    return InputError(
        f'"{word}" is not a time. Type @1402, @14:02 or @2026-03-07T23:55.', word=word
    )
