"""What a step found doubtful in its inputs or its results."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum, auto

from crabstock.log import logger

BASE = "base"
BEST_FIT = "best_fit"
"""The subject of a finding that gives way to the posterior's of the same kind, which says more."""


class Kind(StrEnum):
    """Gravest first. Users' configs and scripts hold these names, so none may change."""

    NOT_CONVERGED = auto()
    BETTER_OPTIMUM = auto()
    SHORTFALL = auto()
    IMPOSSIBLE_RATES = auto()
    OPEN_SCALE = auto()
    HEAVY_FISHING = auto()
    WILD_RECRUITMENT = auto()
    OTHER_ASSESSMENT = auto()
    CLASS_WIDTH = auto()
    CHAINS_DISAGREE = auto()
    NO_MAXIMUM_YIELD = auto()
    TARGET_OUT_OF_RANGE = auto()
    STARTING_STATE = auto()
    STARTING_BIOMASS = auto()
    MOVED_BASELINE = auto()
    AREA_UNDER_LIMIT = auto()
    RETROSPECTIVE_BIAS = auto()
    SELF_TEST = auto()
    RECOVERY = auto()
    MEDIAN_OVER_BEST_FIT = auto()
    CATCHABILITY = auto()
    BEST_FIT_IN_TAIL = auto()
    PRIOR_CONFLICT = auto()
    HARVEST_UNITS = auto()
    UNIT = auto()
    OUTLIER = auto()
    TOTAL = auto()
    DUPLICATES = auto()
    BIOLOGY = auto()
    LAST_CLASS = auto()
    LEGAL_SIZE = auto()
    COHORTS = auto()
    CONFOUNDED = auto()
    IGNORED_EFFORT = auto()
    REPEATED_EFFORT = auto()
    ZERO_CATCHES = auto()
    CUBE_ROOT = auto()
    SURVEY_ZEROS = auto()
    GAP = auto()
    UNRECORDED = auto()
    DROPPED_RECORDS = auto()
    LEFT_OUT = auto()
    FILLED = auto()
    UNREAD_COLUMN = auto()
    MORTALITY_PROFILE = auto()
    SIZE_SHIFT = auto()
    INFLATED_SIZES = auto()
    COARSE_SIZES = auto()
    RUNS_TEST = auto()
    PREDICTIVE_P = auto()
    PREDICTIVE_COVERAGE = auto()
    HINDCAST = auto()
    LONE_SEARCH = auto()
    JITTER = auto()
    ON_BOUND = auto()
    UNDETERMINED = auto()
    UNUSED_PARAMETER = auto()
    UNINFORMED = auto()
    CORRELATION = auto()
    FEW_DRAWS = auto()
    DIVERGENCES = auto()
    TREE_DEPTH = auto()
    FALSE_COMPETITION = auto()
    WARM_UP = auto()
    FAILED_SCENARIOS = auto()
    FAILED_PEELS = auto()
    FAILED_STEPS = auto()
    SETTING = auto()
    ENCODING = auto()
    DELAY_DIFFERENCE = auto()
    GROWTH_FIT = auto()
    CATCH_CURVE = auto()
    ARCHIVE = auto()


WARNINGS = (
    *(Kind.OUTLIER, Kind.TOTAL, Kind.GAP, Kind.DUPLICATES, Kind.UNRECORDED, Kind.DROPPED_RECORDS),
    *(Kind.LEFT_OUT, Kind.UNREAD_COLUMN, Kind.UNIT, Kind.ENCODING, Kind.IGNORED_EFFORT),
    *(Kind.REPEATED_EFFORT, Kind.ZERO_CATCHES, Kind.BIOLOGY, Kind.LAST_CLASS, Kind.COARSE_SIZES),
    *(Kind.LEGAL_SIZE, Kind.SETTING, Kind.FILLED, Kind.COHORTS, Kind.CUBE_ROOT, Kind.CONFOUNDED),
    Kind.MOVED_BASELINE,
)
"""The kinds that a config can accept. The others are failed checks."""
GRAVE = (
    *(Kind.NOT_CONVERGED, Kind.BETTER_OPTIMUM, Kind.SHORTFALL, Kind.IMPOSSIBLE_RATES),
    *(Kind.OPEN_SCALE, Kind.WILD_RECRUITMENT, Kind.CHAINS_DISAGREE),
)
"""With any of these, the numbers are not even what the model and its data imply."""


@dataclass(frozen=True)
class Finding:
    kind: Kind
    text: str
    """Fit to publish."""
    subject: str = ""
    """Kept as lower-case words joined by underscores."""
    private: str = ""
    """The text in full, if that could give away one boat's catch. For the screen and the log."""
    model: str = BASE

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", Kind(self.kind))  # A receipt holds it as text.
        object.__setattr__(self, "subject", re.sub(r"\W+", "_", self.subject.lower()).strip("_"))

    @property
    def name(self) -> str | None:
        """KIND or KIND.SUBJECT, by which a config can accept a warning."""
        if self.kind not in WARNINGS:
            return None
        return f"{self.kind}{'.' * bool(self.subject)}{self.subject}"

    def sentence(self, private: bool = False) -> str:
        text = self.private if private and self.private else self.text
        return f"{text} [{self.name}]" if self.name else text


_open: list[list[Finding]] = []


def note(*findings: Finding) -> None:
    """Keep findings for the receipt of the job under way, and log them."""
    for finding in findings:
        logger.warning("%s", finding.sentence(private=True))
        if _open and finding not in _open[-1]:
            _open[-1].append(finding)


def warn(kind: Kind, text: str, subject: str = "", private: str = "") -> None:
    note(Finding(kind, text, subject, private))


@contextmanager
def noting() -> Iterator[list[Finding]]:
    """A list that takes each finding that is noted meanwhile, once. Any outer one misses them."""
    _open.append([])
    try:
        yield _open[-1]
    finally:
        _open.pop()
