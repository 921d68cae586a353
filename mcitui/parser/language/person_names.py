"""A patient's name typed in passing, as in `102 red 16f Emma Schultz head injury`."""

import re

from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import Clause, Kind, Span

# Capitals alone would also take `Ford Explorer`. A name that is missed stays in the complaint.
_GIVEN_NAMES = """
    aaron abby abigail adam ahmed aiden alan albert alejandro alex alexander alexis ali alice alicia
    allison alyssa amanda amber amelia amy ana andrea andrew andy angela ann anna anne anthony
    antonio arthur ashley ava barb barbara ben benjamin beth betty beverly bill billy bob bobby
    bonnie brad brandon brenda brian brianna brittany bruce bryan caleb carl carla carlos carmen
    carol carolyn catherine cathy chad charles charlie charlotte cheryl chloe chris christina
    christine christopher cindy cody connie connor craig crystal cynthia dale dan daniel danielle
    danny dave david dawn debbie deborah debra denise dennis derek diana diane diego don donald
    donna doris dorothy doug douglas dylan earl ed eduardo edward elena eli elijah elizabeth ella
    ellen emily emma eric erica erin ethan eugene eva evan evelyn fatima frances francisco frank
    fred gabriel gary george gerald gloria grace greg gregory hannah harold harry heather helen
    henry holly ian irene isaac isabel isabella jack jackie jacob jake james jamie jan jane janet
    janice jasmine jason javier jean jeff jeffrey jen jennifer jenny jeremy jerry jesse jessica
    jesus jill jim jimmy joan joe joel john johnny jon jonathan jordan jorge jose josé joseph josh
    joshua joyce juan judith judy julia julie justin karen kate katherine kathleen kathy katie kayla
    keith kelly ken kenneth kevin kim kimberly kyle larry laura lauren lawrence lee leo leslie liam
    lily linda lisa liz logan lori louis lucas lucy luis luke lynn maddie madison manuel marcus
    margaret maria maría marie marilyn mark martha martin mary mason matt matthew max maya megan
    melissa mia michael michelle miguel mike mohammed molly monica muhammad nancy natalie nathan
    nicholas nick nicole noah nora oliver olivia omar oscar owen pam pamela pat patricia patrick
    paul paula pedro peggy pete peter phil philip priya rachel ralph randy ray raymond rebecca
    ricardo richard rick rita rob robert roberto robin roger ron ronald rosa roy russell ruth ryan
    sally sam samantha samuel sandra sandy sara sarah scott sean sharon shawn shirley sofia sophia
    stephanie stephen steve steven sue susan tammy taylor ted teresa terry theresa thomas tiffany
    tim timothy tina todd tom tommy tony tracy travis tyler valerie vanessa victor victoria vincent
    walter wanda wayne wei wendy william willie zach zachary zoe
"""
_GIVEN = frozenset(_GIVEN_NAMES.split())
_ALSO_WORDS = clinical.words(
    "amber bill bob crystal dawn ed frank jack jean mark max pat ray rob sue"
)
_CAPITALIZED = re.compile(r"(?:[A-Z]['\u2019])?[^\W\d_a-z][^\W\d_]+(?:-[^\W\d_]+)?")
_SOMEONE_ELSE = clinical.OTHERS | clinical.words(
    "dr doctor officer deputy trooper nurse rn emt medic chief captain st saint per by with from to"
)
_RANKS = clinical.words("chief captain capt cpt lieutenant lt sergeant sgt sheriff dr")
_NOT_SURNAMES = clinical.CLINICAL | clinical.STREETS | {"deere"}
_COLOR_SURNAMES = {"green", "black", "gray", "grey"}
_ROLES = clinical.words("driver passenger child kid teacher")  # they may be the patient's own


def take_name(attempt: Attempt, clause: Clause) -> str:
    """The name, if the clause has just one and nothing says that it is someone else's."""
    if labeled := _labeled_name(clause):
        return labeled
    firsts = [span for span in clause if span.word in _GIVEN]
    pairs = [(first, last) for first in firsts if (last := _surname(first))]
    if len(pairs) != 1 or not pairs[0][0].is_a(Kind.WORD):
        return ""
    first, last = pairs[0]
    nearby = [*first.earlier(until=frozenset())][:3]
    if any(span.word in _SOMEONE_ELSE - _ROLES for span in nearby):
        return ""
    is_the_only_color = clause.every(Kind.CATEGORY) == [last]
    if is_the_only_color and not attempt.confirm(f'Is "{last.text}" a last name?', last.text):
        return ""
    between = [last.next] if last.next.next is first else []
    label = [span for span in (first.previous, last.previous) if span.word in ("name", "named")]
    for span in (first, last, *between, *label):
        span.become(Kind.FILLER)
        span.used = True
    name = f"{first.text} {last.text}"
    return name if _is_capitalized(first) else name.title()


def is_person(name: str) -> bool:
    """`Chief Miller` or `Ann Boyd`, but not `Main Street`."""
    first, *rest = name.lower().replace(".", "").split()
    return first in _GIVEN | _RANKS and clinical.DESCRIPTION.isdisjoint(rest)


def _labeled_name(clause: Clause) -> str:
    """`last name Nguyen first name Linh`, in either order."""
    parts = {}
    for label in clause:
        which, value = label.previous, label.after()
        if label.word == "name" and which.word in ("first", "last") and value.text.isalpha():
            parts[which.word] = value.text if not value.text.islower() else value.text.title()
            for span in (which, label, value):
                span.become(Kind.FILLER)
                span.used = True
    return " ".join(parts[which] for which in ("first", "last") if which in parts)


def _surname(first: Span) -> Span | None:
    """`Emma Schultz`, or `Schultz, Emma`."""
    if not _is_capitalized(first):
        return first.next if _is_uncapitalized_name(first, first.next) else None
    before_comma = [first.previous.previous] if first.previous.word == "," else []
    for span in (first.next, *before_comma):
        is_respelled = span.word != span.text.lower()  # Tran is no slip for `trans`
        is_unknown = (span.is_a(Kind.WORD) or is_respelled) and span.word not in _NOT_SURNAMES
        is_place = span.next.word in clinical.STREETS
        if _is_capitalized(span) and (is_unknown or span.word in _COLOR_SURNAMES) and not is_place:
            return span
    return None


def _is_uncapitalized_name(first: Span, last: Span) -> bool:
    """With no capitals to go by, neither word may be one of ours, or look like a verb."""
    is_unknown = last.is_a(Kind.WORD) and last.word.isalpha() and len(last.word) > 2
    is_ordinary = last.word in clinical.DESCRIPTION or last.word.endswith(("ed", "ing"))
    is_placed = not first.previous.is_text or not last.next.is_text
    is_road = last.next.word in clinical.STREETS
    return is_unknown and is_placed and not (is_ordinary or is_road or first.word in _ALSO_WORDS)


def _is_capitalized(span: Span) -> bool:
    return bool(_CAPITALIZED.fullmatch(span.text)) and not span.text.isupper()
