"""Name, age and sex from the barcode on a driver's license or state ID (AAMVA PDF417)."""

import re
from collections import Counter
from datetime import date

from msgspec import Struct

from mcitui.common.text import clean, quote
from mcitui.model import Sex

_HEADER = re.compile(r"(?:ANSI ?|AAMVA)[0-9]{8}")
_SUBFILE_TABLE = re.compile(r"[0-9]*(?:[A-Z]{2}[0-9]{8})*[\s\x1c-\x1e]*(?:DL|ID|EN)?")
# Some scanners drop the line ends. An element is then known by its id and how its value starts.
_ELEMENT_START = re.compile(
    r"D(?:A[ACDGHIQ]|B[GNS]|C[ABDFIJKSTU])(?=\w)|DB[ABD](?=\d{8})|DBC(?=[129MF])|DD[EFG](?=[NTU]D)"
    r"|DA[KUWX](?=\d)|DAJ(?=[A-Z]{2}D)|DA[YZ](?=B[ALR][KLNOU]|GR[NY]|HAZ|RED|WHI|UNK)"
    r"|DCG(?=USA|CAN)|DDA(?=[FN]D)|DD[B-DH-L](?=\d)"
)
_NO_NAME = {"", "NONE", "UNAVL", "UNAVAIL", "FNU"}
_SEXES: dict[str, Sex] = {"1": "M", "M": "M", "2": "F", "F": "F"}
_OLDEST = 120


class Cardholder(Struct, frozen=True):
    """All that is kept from a card."""

    name: str
    age: int | None
    sex: Sex | None
    certain: bool  # false if the name could be split from its neighbors in more than one way

    @property
    def details(self) -> str:
        """As the rest of a patient line."""
        values = {"name": self.name and quote(self.name), "age": self.age, "sex": self.sex}
        return " ".join(f"{key}={value}" for key, value in values.items() if value)


def starts_license(burst: str) -> bool:
    """True from a card's first line end, so that a pause in the rest of it can be waited out."""
    return bool(re.match(r"\x02?(\]L\d)?@[\r\n\x1c-\x1e]", burst) or _HEADER.search(burst[:40]))


def read_license(burst: str, today: date) -> Cardholder | None:
    """None if no name can be read from it."""
    if not (header := _HEADER.search(burst)):
        return None
    body = _SUBFILE_TABLE.sub("", burst[header.end() :], count=1).strip()
    lines = re.split(r"[\r\n\t\x1c-\x1e]+", body)
    elements, certain = (lines, True) if len(lines) > 3 else _split_at_ids(lines[0])
    values = {element[:3]: clean(element[3:]).strip() for element in reversed(elements)}
    if not (name := _name(values)):
        return None
    age = _age(values.get("DBB", ""), today)
    return Cardholder(name, age, _SEXES.get(values.get("DBC", "")[:1]), certain)


def _split_at_ids(text: str) -> tuple[list[str], bool]:
    starts: list[int] = []
    for match in _ELEMENT_START.finditer(text):
        if not starts or match.start() > starts[-1] + 3:
            starts.append(match.start())
    elements = [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False)]
    # A name such as HADDAD holds an id, which then occurs twice.
    return elements, max(Counter(element[:3] for element in elements).values(), default=0) == 1


def _name(values: dict[str, str]) -> str:
    family, _, given = values.get("DAA", "").replace("$", ",").partition(",")
    family = values.get("DCS") or values.get("DAB") or family
    given = values.get("DAC") or values.get("DCT") or given
    parts = (given.split(",")[0].strip(), family.strip())
    name = " ".join(part for part in parts if part.upper() not in _NO_NAME)
    return re.sub(r"\bMc(\w)", lambda match: f"Mc{match[1].upper()}", name.title())


def _age(digits: str, today: date) -> int | None:
    digits = re.sub("[^0-9]", "", digits)
    # The US puts the year last. Canada and the first version put it first; no month is 19 or 20.
    year_first = digits.startswith(("19", "20"))
    try:
        born = date.fromisoformat(digits if year_first else digits[4:] + digits[:4])
    except ValueError:
        return None
    age = today.year - born.year - ((today.month, today.day) < (born.month, born.day))
    return age if 0 < age <= _OLDEST else None
