"""What a plan file may say. docs/plan-keys.md explains every key."""

from typing import Annotated, Literal

from msgspec import Meta, field

from mcitui.model import Category, Count, Hospital, IncidentType
from mcitui.plans.forms import AgencyForm
from mcitui.plans.plan_table import PlanTable, Positive
from mcitui.plans.triage_methods import BUILT_IN_METHODS, Method

Color = Literal["red", "yellow", "green"]
Share = Annotated[float, Meta(ge=0, le=10)]
Mile = Annotated[float, Meta(ge=0, le=9_999)]

ALL_COLORS: tuple[Color, ...] = ("red", "yellow", "green")

# Incident files spell `colors` this way. A plan file may use either spelling.
STORED_COLORS_KEY = "colours"

BUILT_IN_FLAGS = {"ped": "Child", "burn": "Burn", "unstable": "Unstable", "decon": "Contaminated"}

# Groups that every plan has, worked out from each hospital's attributes.
BUILT_IN_GROUPS = ("all", "trauma-centers", "pediatric-trauma-centers", "any-trauma-level")

# The positions that the forms name, which every plan must have.
CORE_POSITIONS = ("ic", "triage", "treatment", "transport")

# What the record can show toward an after-action question. `notified:KEY` and `assigned:KEY`
# also do, for a notification and a position of the plan.
EVIDENCE = (
    *("declared", "size-up", "requests", "bed-poll", "areas", "staging", "hazards"),
    *("positions", "triage", "retriage", "destinations", "accounted"),
)


class Ruling(PlanTable, frozen=True):
    """Where the agency's text is unclear, what this file does. Ours, not the agency's."""

    unclear: str
    ruling: str


class PlanFlag(PlanTable, frozen=True):
    """A condition that is typed as `+key`. Listing a built-in flag adds to what it does."""

    key: str
    name: str = ""
    first: bool = False  # goes ahead of the others of its color
    hold: bool = False  # stays on scene until the flag is cleared


class CategoryWords(PlanTable, frozen=True):
    """More words that can be typed for each category."""

    red: tuple[str, ...] = ()
    yellow: tuple[str, ...] = ()
    green: tuple[str, ...] = ()
    gray: tuple[str, ...] = ()
    black: tuple[str, ...] = ()


class Labels(PlanTable, frozen=True):
    red: str = "RED"
    yellow: str = "YELLOW"
    green: str = "GREEN"
    gray: str = "GRAY"
    black: str = "BLACK"
    letters: bool = False  # tags read I/D/M/X, so a lone `m` is Minor
    words: CategoryWords = field(default_factory=CategoryWords)


class MciCriteria(PlanTable, frozen=True):
    """Any one of these makes an MCI. With none, it takes the commander's word."""

    patients: Positive | None = None
    reds: Positive | None = None
    units: Positive | None = None
    units_count: Literal["arrived", "responding", "requested"] = "arrived"  # for levels too


class Level(PlanTable, frozen=True):
    """An alarm level. A plan lists them from least to most severe, whatever their numbers."""

    name: str
    number: Count | None = None
    min_patients: Count | None = None
    max_patients: Count | None = None
    min_reds: Positive | None = None
    min_units: Positive | None = None
    on_declaration: bool = False  # the level that declaring an MCI brings
    ambulances: Count | None = None  # in all, with those of the lower levels
    or_more: bool = False
    engines: Count | None = None
    calls_for: tuple[str, ...] = ()


class AmbulanceFormula(PlanTable, frozen=True):
    """Ambulances for each patient of a color: summed, rounded up, then `plus`."""

    red: Share = 0
    yellow: Share = 0
    green: Share = 0
    untriaged: Share = 0
    plus: Count = 0
    team: Positive = 1  # round up to whole teams of this many
    picks_level: bool = False  # the level is the first that sends enough
    estimate: bool = False  # ours, not the agency's, and labeled so
    size_up_max: Positive | None = None  # the most to call before anyone is tallied


class Route(PlanTable, frozen=True):
    """Where a kind of patient goes. The first route that fits the patient decides."""

    colors: tuple[Color, ...] = field(name=STORED_COLORS_KEY)
    to: tuple[str, ...]  # hospital codes and groups
    why: str = ""
    children: bool = False  # these five limit who the route applies to
    unstable: bool = False
    by_air: bool = False
    incident_types: tuple[IncidentType, ...] = ()
    flags: tuple[str, ...] = ()  # any one of them
    then: tuple[tuple[str, ...], ...] = ()  # the next tiers, in order
    stay_when_full: bool = False  # overload a trauma center before going elsewhere
    order: Literal["evenly", "nearest", "far-then-inward"] = "evenly"
    ties: Literal["nearest", "farthest"] | None = None  # among those with the fewest
    spare_those_with_reds: bool = False
    before_poll: tuple[str, ...] = ()  # in place of `to` until a bed poll is in

    @property
    def is_specialty(self) -> bool:
        """Whether its hospitals are chosen for what they can treat."""
        return self.children or bool(self.flags)


class Routing(PlanTable, frozen=True):
    child_under: Positive = 15
    trauma_center_level: Annotated[int, Meta(ge=1, le=5)] = 2  # this level or better
    polled_only: bool = False  # once a poll is in, an unpolled hospital has no beds
    farthest_after_first_wave: bool = False
    base_hospital_directs: bool = False
    max_extra_minutes: Positive = 30  # how far a red may go past a nearer bed


class DefaultBeds(PlanTable, frozen=True):
    """Beds that each of these hospitals has until it is polled, shared between `colors`."""

    hospitals: tuple[str, ...]
    colors: tuple[Color, ...] = field(name=STORED_COLORS_KEY)
    beds: Count
    incident_types: tuple[IncidentType, ...] = ()
    flags: tuple[str, ...] = ()  # only for these patients, on top of their color's beds
    from_level: Count | None = None


class Loads(PlanTable, frozen=True):
    red_alone: bool = False
    red_needs_paramedic: bool = False
    one_yellow: bool = False  # alone if unstable; a stable one may take one green
    patients: Positive | None = None  # to an ambulance
    band: str = ""  # the tracking band that a patient must wear before leaving
    by_air: tuple[Color, ...] = ALL_COLORS  # who may be flown
    gray_last: bool | None = None  # unless stated, only under SALT


class Service(PlanTable, frozen=True):
    """A line of the plan's phone directory."""

    name: str
    kind: Literal["ambulance", "air", "bus", "other"] = "other"
    phone: str = ""
    units: Count | None = None
    care: str = ""
    note: str = ""


class BoxAlarm(PlanTable, frozen=True):
    """A row of a box card. A final `*` on a name means by the commander's request."""

    level: Count
    ambulances: tuple[str, ...] = ()  # a directory name brings its phone number
    qrs: tuple[str, ...] = ()
    equipment: tuple[str, ...] = ()
    quarters: tuple[str, ...] = ()


class Box(PlanTable, frozen=True):
    number: Count
    areas: tuple[str, ...]
    alarms: tuple[BoxAlarm, ...]
    highway: str = ""
    miles: tuple[Mile, Mile] | None = None


class Position(PlanTable, frozen=True):
    key: str
    title: str
    aliases: tuple[str, ...] = ()
    reports_to: str = ""
    duties: tuple[str, ...] = ()
    incident_types: tuple[IncidentType, ...] = ()  # in these, its checklist is brought forward


class Notification(PlanTable, frozen=True):
    """Someone who must be told, once `when` has come and every threshold given is met."""

    key: str
    who: str
    by: str = ""  # whose duty it is: a position's title, or someone outside such as dispatch
    phone: str = ""
    when: Literal["potential", "declared", "cancelled", "terminated", "transport", "any"] = (
        "declared"
    )
    from_level: Count | None = None
    min_patients: Positive | None = None


class Timers(PlanTable, frozen=True):
    """In minutes."""

    reassess: Positive | None = None
    red_waiting: Positive = 10
    hospital_status: Positive = 15
    rehab: Positive | None = None


class Report(PlanTable, frozen=True):
    """A radio report, with `{blanks}` that the record fills."""

    key: str
    title: str
    lines: tuple[str, ...]
    per: Literal["incident", "hospital", "patient"] = "incident"
    every: Positive | None = None  # minutes
    from_level: Count | None = None
    before_transport: bool = False  # due while the patient waits


class Question(PlanTable, frozen=True):
    key: str
    text: str
    section: str = "Checklist"
    kind: Literal["yes-no", "text"] = "yes-no"
    evidence: tuple[str, ...] = ()  # a yes is proposed if all are shown


class Deadline(PlanTable, frozen=True):
    what: str
    hours: Positive
    from_level: Count | None = None


class Stock(PlanTable, frozen=True):
    item: str
    store: str
    quantity: Count
    unit: str = ""


class Plan(PlanTable, frozen=True):
    id: str
    name: str
    agency: str = ""
    title: str = ""
    edition: str = ""
    notice: str = ""
    format: Literal[1] = 1
    new_tag_on_retriage: bool = False
    secondary_triage: bool = False
    reconcile_before_closing: bool = False
    short_tag_digits: Annotated[int, Meta(ge=3, le=7)] = 4  # a long tag's last digits stand for it
    triage: tuple[str, ...] = ("start", "jumpstart")  # the first that fits the age is offered
    methods: tuple[Method, ...] = ()
    flags: tuple[PlanFlag, ...] = ()
    labels: Labels = field(default_factory=Labels)
    mci: MciCriteria = field(default_factory=MciCriteria)
    ambulances: AmbulanceFormula | None = None
    routing: Routing = field(default_factory=Routing)
    loads: Loads = field(default_factory=Loads)
    timers: Timers = field(default_factory=Timers)
    levels: tuple[Level, ...] = ()
    hospitals: tuple[Hospital, ...] = ()
    routes: tuple[Route, ...] = ()
    default_beds: tuple[DefaultBeds, ...] = ()
    directory: tuple[Service, ...] = ()
    boxes: tuple[Box, ...] = ()
    positions: tuple[Position, ...] = ()
    notifications: tuple[Notification, ...] = ()
    reports: tuple[Report, ...] = ()
    questions: tuple[Question, ...] = ()
    deadlines: tuple[Deadline, ...] = ()
    stock: tuple[Stock, ...] = ()
    forms: tuple[AgencyForm, ...] = ()
    rulings: tuple[Ruling, ...] = ()

    def label(self, category: Category) -> str:
        """The plan's own word for a category."""
        if category is Category.UNTRIAGED:
            return "UNTRIAGED"
        return str(getattr(self.labels, category))

    def distinct_label(self, category: Category) -> str:
        """Like `label`, but different for the dead and the expectant if they share a word."""
        meaning = {Category.GRAY: "expectant", Category.BLACK: "dead"}.get(category)
        shared = meaning and self.labels.gray == self.labels.black
        return f"{self.label(category)} ({meaning})" if shared else self.label(category)

    def category_words(self) -> dict[str, Category]:
        """The plan's own words, in lowercase. They override the usual words, except color names."""
        words: dict[str, Category] = {}
        for name in CategoryWords.__struct_fields__:
            for word in (getattr(self.labels, name), *getattr(self.labels.words, name)):
                # A word that two categories share means the first, so never the dead.
                words.setdefault(" ".join(word.lower().split()), Category(name))
        return {word: words[word] for word in words if word and word not in tuple(Category)}

    def flag_names(self) -> dict[str, str]:
        """Every flag that can be typed, by key."""
        own = {f.key: f.name or BUILT_IN_FLAGS.get(f.key, f.key) for f in self.flags}
        return BUILT_IN_FLAGS | own

    @property
    def gray_goes_last(self) -> bool:
        return "salt" in self.triage if self.loads.gray_last is None else self.loads.gray_last

    def all_methods(self) -> dict[str, Method]:
        return BUILT_IN_METHODS | {method.key: method for method in self.methods}

    def title_of(self, position: str) -> str:
        return next((p.title for p in self.positions if p.key == position), position)

    def level_named(self, name: str) -> Level | None:
        return next((level for level in self.levels if level.name == name), None)
