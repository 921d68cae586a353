"""A patient's name typed in passing, as in `102 red 16f Emma Schultz head injury`."""

import re

from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import Clause, Kind, Span

# Capitals alone would also take `Ford Explorer`. A name that is missed stays in the complaint.
_GIVEN_NAMES = """
    aaron abby abigail adam adriana ahmed aiden alan albert alberto alejandro alex alexander alexis
    alfredo ali alice alicia allison alma alyssa amanda amber amelia amy ana andrea andres andrew
    andy angela ann anna anne anthony antonio araceli armando arthur arturo ashley austin ava barb
    barbara ben benjamin beth betty beverly bill billy blanca bob bobby bonnie brad brandon brenda
    brian brianna brittany brooke bruce bryan caleb camila carl carla carlos carmen carol carolyn
    carter catherine cathy cesar chad charles charlie charlotte cheryl chloe chris christina
    christine christopher cindy cody colton connie connor craig cristina crystal cynthia dale dan
    daniel daniela danielle danny darlene dave david dawn debbie deborah debra denise dennis derek
    deshawn diana diane diego don donald donna doris dorothy doug douglas dylan earl ed eduardo
    edward elena eli elijah elizabeth ella ellen elsa emily emma enrique eric erica erin ernesto
    esperanza ethan eugene eva evan evelyn fatima felipe fernando frances francisco frank fred
    gabriel gabriela gary gavin george gerald gloria grace graciela greg gregory guadalupe guillermo
    gustavo hailey hannah harold harper harry heather hector helen henry holly ian irene isaac
    isabel isabella jack jackie jacob jake jamal james jamie jan jane janet janice jared jasmine
    jason javier javon jean jeff jeffrey jen jenna jennifer jenny jeremy jerry jesse jessica jesus
    jill jim jimmy joan joe joel john johnny jon jonathan jordan jorge jose josefina joseph josh
    joshua josé joyce juan juana judith judy julia julie justin kaitlyn karen kate katherine
    kathleen kathy katie kayla kayleigh keith kelly kelsey ken kenneth kevin kim kimberly kyle
    landon larry laura lauren lawrence lee leo leslie leticia levi liam lily linda lindsey lisa liz
    logan lori louis lucas lucia lucy luis luke luz lydia lynn maddie madison manuel marcus margaret
    maria marie marilyn mario marisol mark martha martin marvin mary maría mason mateo matt matthew
    maureen max maya megan melissa mia michael michelle miguel mike mohammed molly monica morgan
    muhammad nancy natalie nathan nicholas nick nicole noah nora norma oliver olivia omar oscar owen
    pablo paige pam pamela pat patricia patrick paul paula pedro peggy pete peter phil philip
    phyllis priya rachel rafael ralph ramon randy raul ray raymond rebecca ricardo richard rick rita
    rob robert roberto robin roger ron ronald rosa roy ruben russell ruth ryan sally salvador sam
    samantha samuel sandra sandy santiago sara sarah scott sean sergio seth sharon shawn shirley
    silvia sofia sophia stephanie stephen steve steven sue susan sydney tammy tanner tanya taylor
    ted teresa terry theresa thomas tiffany tim timothy tina todd tom tommy tony tracy travis trevor
    troy tyler valerie vanessa veronica victor victoria vincent walter wanda wayne wei wendy william
    willie wyatt ximena yesenia yolanda zach zachary zoe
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
    firsts = [span for span in clause if span.word in _GIVEN or _is_placed_as_a_name(span)]
    pairs = [(first, last) for first in firsts if (last := _surname(first))]
    if len(pairs) != 1 or not (pairs[0][0].is_a(Kind.WORD) or pairs[0][0].weak):
        return ""
    first, last = pairs[0]
    nearby = [*first.earlier(until=frozenset())][:3]
    if any(span.word in _SOMEONE_ELSE - _ROLES for span in nearby):
        return ""
    is_the_only_color = clause.every(Kind.CATEGORY) == [last]
    if is_the_only_color and not attempt.confirm(f'Is "{last.text}" a last name?', last.text):
        return ""
    between = [last.next] if last.next.next is first else []
    label = [span for span in (first.before(), last.previous) if span.word in ("name", "named")]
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


def _is_placed_as_a_name(first: Span) -> bool:
    """After `name`; or in capitals, at the end of a lower-case complaint or after `4869 is`."""
    before, last = first.previous, first.next
    complaint = before.previous if before.text == "," else before
    is_placed = complaint.text in clinical.CLINICAL and last.next.is_a(Kind.EDGE, Kind.ARROW)
    is_placed = is_placed or (before.word == "is" and before.previous.is_a(Kind.TAG))
    is_unknown = first.is_a(Kind.WORD) and first.word not in clinical.DESCRIPTION
    is_capitalized = _is_capitalized(first) and _is_capitalized(last)
    return is_unknown and (first.before().word == "name" or (is_placed and is_capitalized))


def _is_uncapitalized_name(first: Span, last: Span) -> bool:
    """With no capitals to go by, neither word may be one of ours, or look like a verb."""
    is_unknown = last.is_a(Kind.WORD) and last.word.isalpha() and len(last.word) > 2
    is_ordinary = last.word in clinical.DESCRIPTION or last.word.endswith(("ed", "ing"))
    is_placed = not first.previous.is_text or not last.next.is_text
    is_road = last.next.word in clinical.STREETS
    return is_unknown and is_placed and not (is_ordinary or is_road or first.word in _ALSO_WORDS)


def _is_capitalized(span: Span) -> bool:
    return bool(_CAPITALIZED.fullmatch(span.text)) and not span.text.isupper()
