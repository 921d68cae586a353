"""What a scanner typed: triage tags, entry lines, or a barcode of some other kind."""

import re

from mcitui.parser.words import as_tag

_SEPARATORS = re.compile(r"[\r\n\t\x02\x03\x04]+")
_SYMBOLOGY_PREFIX = re.compile(r"^\][A-Za-z][0-9A-Za-z]")
_OTHER_BARCODE = re.compile(
    r"""
    [{\[<%] | \(\d\d+\)             # JSON, XML, a card's stripe, a product code
    | [A-Za-z_]{2,}:\S              # a web address, a contact card, ID:4870
    | [\w.-]+\.[A-Za-z]{2,}(/|$)    # a web address with no scheme
    | [^\s"]*[|^;&]\S               # fields, as in 4871|RED|34|F
    | \w+,(\w*,)*[A-Z]+(,\S*)?$     # the same with commas
    | [A-Z]{1,2}(\ \d+)*\ \d{4,}$   # Code 39 allows spaces, and a tag does not
    | .*[\x1c-\x1e]                 # field separators that no keyboard has
    """,
    re.VERBOSE,
)
_LABELED = re.compile(r"(?i)(?<![a-z])(?:triage_?)?(?:tag|id|t)(?:_?id)?\W{1,4}([\w-]+)")


def lines_of(burst: str) -> list[str]:
    lines = (_SYMBOLOGY_PREFIX.sub("", line.strip(" ")) for line in _SEPARATORS.split(burst))
    return [line for line in lines if line]


def is_tag_barcode(text: str) -> bool:
    """Whether this can only be a tag. `34f` and `M12` are more likely the rest of a line."""
    digits = len(re.findall("[0-9]", text))
    is_word = re.fullmatch(r"\*?[A-Za-z0-9][\w.$/+%-]*\*?", text) and ".." not in text
    enough = digits >= 4 or (digits == 3 and not re.search("[a-z]|[MF]$", text))
    return bool(is_word and enough and as_tag(text) and not _OTHER_BARCODE.match(text))


def looks_typed(line: str) -> bool:
    """Keys can also bunch up from a paste or a slow connection. Barcodes have capitals."""
    return line.islower() and not _OTHER_BARCODE.match(line)


def is_other_barcode(burst: str) -> bool:
    """False for tags and entry lines, of which a burst may hold any number."""
    lines = lines_of(burst)
    if any(_OTHER_BARCODE.match(line) for line in lines):
        return True
    return len(lines) > 1 and 3 * sum(not _starts_an_entry(line) for line in lines) > len(lines)


def tag_within(burst: str) -> str | None:
    """The tag that another kind of barcode holds, if only one thing in it could be."""
    text = "\n".join(lines_of(burst))
    if re.fullmatch(r"[A-Z]{1,2}[ 0-9]+", text):
        return as_tag(text.replace(" ", ""))
    if re.match(r"(?i)BEGIN:V|MECARD:|WIFI:|TEL:|SMSTO:", text):
        return None
    for words in (_LABELED.findall(text), re.findall(r"[\w-]+", text)):
        tags = {str(word).upper() for word in words if is_tag_barcode(word)}
        if len(tags) == 1:
            return tags.pop()
    return None


def _starts_an_entry(line: str) -> bool:
    first = line.split(" ")[0]
    return looks_typed(line) or line.isdigit() or first[0] in "/?@!>" or is_tag_barcode(first)
