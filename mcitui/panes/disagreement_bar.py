"""The first thing that two laptops disagree on, with a key for each answer."""

from collections.abc import Sequence

from mcitui.incident import Incident
from mcitui.panes.footer import Footer
from mcitui.panes.toolkit.canvas import Line, justify, paragraph, truncate
from mcitui.rules.disagreements import Disagreement

# The first keeps what stands. No scanner sends these.
ANSWER_KEYS = ("ctrl+y", "ctrl+r", "ctrl+l")


def disagreement_lines(
    incident: Incident, found: Sequence[Disagreement], footer: Footer, width: int
) -> list[Line]:
    if not found:
        return []
    styles, first = footer.text_styles, found[0]
    more = f" ({len(found) - 1} more in F9)" if len(found) > 1 else ""
    patient = incident.find(first.tags[0]) if len(first.tags) == 1 else None
    about = (
        f". Complaint: {truncate(patient.complaint, 50)}" if patient and patient.complaint else ""
    )
    lines = paragraph(f"! {first.text}{about}{more}", width, styles.attention)
    keys = [
        (key.title(), truncate(answer.label, width - 12))
        for key, answer in zip(ANSWER_KEYS, first.answers, strict=False)
    ]
    on_one_line = sum(len(key) + len(label) + 3 for key, label in keys) <= width
    lines += [footer.keys(row, width) for row in ([keys] if on_one_line else zip(keys))]
    return [justify(line, [], width, styles.bar) for line in lines]
