"""Numbers that can be read across a room. Textual's own Digits come in one small size."""

_FACE = (
    "###  #  ### ### # # ### ### ### ### ###",
    "# # ##    #   # # # #   #     # # # # #",
    "# #  #  ### ### ### ### ###   # ### ###",
    "# #  #  #     #   #   # # #   # # #   #",
    "### ### ### ###   # ### ###   # ### ###",
)
_PITCH = 4  # dots from one digit to the next
_HALVES = {"  ": " ", "# ": "▀", " #": "▄", "##": "█"}


def scale_to_fit(number: int, width: int, height: int) -> int:
    """The largest scale at which `numeral` fits in so many cells; 0 if none does."""
    return max(0, min(width // (_PITCH * len(str(number)) - 1), 2 * height // len(_FACE)))


def numeral(number: int, scale: int) -> list[str]:
    """Lines of blocks. A dot is `scale` cells wide and half as many high, so it looks square."""
    if not scale:
        return [str(number)]
    starts = [_PITCH * int(digit) for digit in str(number)]
    dots = (" ".join(row[start : start + _PITCH - 1] for start in starts) for row in _FACE)
    rows = ["".join(dot * scale for dot in row) for row in dots for _ in range(scale)]
    rows.append(" " * len(rows[0]))
    return [
        "".join(_HALVES[upper + lower] for upper, lower in zip(*pair, strict=True))
        for pair in zip(rows[::2], rows[1::2], strict=False)
    ]
