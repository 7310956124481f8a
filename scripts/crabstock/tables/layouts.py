"""The layout of each table under `data` in the config."""

from dataclasses import replace

from crabstock.config.companions import CatchCurve
from crabstock.tables.layout import Column, Layout

YEAR = Column("year", "year")
FISHING_YEAR = Column("fishing_year", "fishing_year", aliases=("year",))
MONTH = Column("month", "month")
SEX = Column("sex", "sex")
COUNT = Column(
    "count",
    "number",
    optional=True,
    minimum=0,
    aliases=("counts", "frequency", "freq", "tally", "number", "numbers", "n"),
    hint=r"count|freq|tally|^(n|no|num|numbers?)$",
    if_absent="each row counts as one animal",
    shows_in_rows=True,
)
FROM_YEAR = Column(
    "from_year", "fishing_year", optional=True, hint="year", if_absent="its rows serve all years"
)
ANY_SEX = Column("sex", "sex", optional=True, hint="sex|gender", if_absent="the sexes are pooled")

# Default headers are those of a CFISH extract.
_LABEL = Column("", "text", missing_ok=True, optional=True)
_AMOUNT = Column("", "number", missing_ok=True, optional=True, minimum=0)
LOGBOOK = Layout(
    "logbook",
    (
        replace(_LABEL, name="fisher", header="AuthorityChainNumber"),
        Column("boat", "text", "BoatMark", True, alternative="fisher", aliases=("vessel",)),
        Column("date", "date", "FishingStartDate"),
        replace(_LABEL, name="grid", header="GridDerived"),
        Column(
            "species",
            "text",
            "CAABSpeciesCommonName",
            optional=True,
            hint="species|^spp?$|taxon|commonname|scientific|^caab|^fao",
            if_absent="every row counts as the assessed species",
        ),
        replace(
            _LABEL,
            name="method",
            header="FishingMethodTypeDescription",
            hint="method|^gear(type|code|name)?$",
            if_absent="all gears share one catch rate",
        ),
        Column(
            "weight_kg",
            "weight",
            "RetainedWholeWeightDerived",
            missing_ok=True,
            alternative="number",
            aliases=("catch_kg",),
            hint="weight|kg|lb|landed|landing|catch",
            if_absent="weights come from numbers",
        ),
        replace(_AMOUNT, name="number", header="RetainedNumber"),
        replace(
            _AMOUNT,
            name="days",
            header="MaximumFishingDayCount",
            hint="days|nights",
            if_absent="each row counts as at most one day's catch",
        ),
        replace(
            _AMOUNT,
            name="pots",
            header="PotLifts",
            hint="pots|traps|lifts|hauls|effort|hours",
            if_absent="catch rates may ignore a change in effort",
        ),
        replace(_LABEL, name="region"),
    ),
)

FISHING_POWER = Layout(
    "fishing_power",
    (
        FISHING_YEAR,
        Column("region", "text", optional=True),
        Column("power", "number", positive=True),
    ),
    key=("fishing_year", "region"),
    observed="power",
)

REGIONS = Layout(
    "regions",
    (
        Column("grid", "text"),
        Column("region", "text"),
        replace(_LABEL, name="latitude"),
        replace(_LABEL, name="longitude"),
    ),
    key=("grid",),
)

POT_COUNTS = Layout(
    "pot_counts",
    (Column("date", "date"), Column("region", "text"), Column("pots", "number", minimum=0)),
)

RECREATIONAL = Layout(
    "recreational",
    (
        Column("programme", "text"),
        FISHING_YEAR,
        Column("target_kept", "number", minimum=0),
        Column("other_kept", "number", minimum=0),
        Column("unspecified_kept", "number", minimum=0),
    ),
    key=("programme", "fishing_year"),
)

BEAM_TRAWL = Layout(
    "beam_trawl",
    (
        Column("tow", "text"),
        Column("date", "date"),
        Column("site", "text"),
        Column("area_swept_ha", "number", positive=True),
    ),
    key=("tow",),
)

BEAM_TRAWL_CRABS = Layout(
    "beam_trawl_crabs",
    (
        Column("tow", "text"),
        Column("sex", "sex", missing_ok=True),
        Column("size_mm", "size", positive=True),
        replace(COUNT, kind="integer", maximum=100_000),
    ),
)

OBSERVERS = Layout(
    "observers",
    (
        YEAR,
        MONTH,
        Column("region", "text"),
        SEX,
        Column("size_from_mm", "size"),
        Column("size_to_mm", "size", positive=True),
        COUNT,
        Column("pot_lifts", "number", missing_ok=True, optional=True, positive=True),
    ),
    key=("year", "month", "region", "sex", "size_from_mm"),
    sums=("count",),
)

HARVEST = Layout(
    "harvest",
    (
        YEAR,
        MONTH,
        Column("fleet", "text"),
        Column("sector", "text", optional=True),
        Column("harvest_kg", "weight", missing_ok=True, alternative="harvest_number"),
        Column("harvest_number", "number", missing_ok=True, optional=True, minimum=0),
    ),
    key=("year", "month", "fleet", "sector"),
    sums=("harvest_kg", "harvest_number"),
)

OTHER_HARVEST = Layout(
    "other_harvest",
    (
        replace(YEAR, alternative="fishing_year"),
        Column("fishing_year", "fishing_year", optional=True),
        Column("month", "month", optional=True),
        Column(
            "fleet", "text", optional=True, hint="fleet", if_absent="all is the default fleet's"
        ),
        Column("sector", "text", optional=True),
        Column("harvest_kg", "weight", aliases=("catch_kg", "landings_kg", "weight_kg")),
    ),
    key=("year", "fishing_year", "month", "fleet", "sector"),
    sums=("harvest_kg",),
    observed="harvest_kg",
)

INDICES = Layout(
    "indices",
    (
        Column("index", "text"),
        YEAR,
        MONTH,
        Column("value", "number", minimum=0),
        Column("cv", "number", missing_ok=True, optional=True, minimum=0, hint="^cv|cv$"),
    ),
    key=("index", "year", "month"),
    observed="value",
)

SIZE_COMPOSITIONS = Layout(
    "size_compositions",
    (
        Column("sample", "text"),
        YEAR,
        MONTH,
        SEX,
        Column("size_mm", "size"),
        COUNT,
        Column(
            "sample_size",
            "number",
            missing_ok=True,
            optional=True,
            positive=True,
            hint="^(nsamp|neff|ess|hauls|tows)$",
            if_absent="the crabs counted are the sample size",
        ),
        Column("old_shell", "number", missing_ok=True, optional=True, minimum=0),
    ),
    key=("sample", "year", "month", "sex", "size_mm"),
    empty_ok=True,
    sums=("count",),
)

BIOLOGY_AT_SIZE = Layout(
    "biology_at_size",
    (
        Column("size_mm", "size"),
        ANY_SEX,
        Column("weight_kg", "weight", missing_ok=True, optional=True),
        Column("mature", "number", missing_ok=True, optional=True, minimum=0, maximum=1),
        Column("recruit_share", "number", missing_ok=True, optional=True, minimum=0, maximum=1),
        Column("immature_weight_kg", "weight", missing_ok=True, optional=True),
        Column("spawning_weight_kg", "weight", missing_ok=True, optional=True),
        FROM_YEAR,
    ),
    key=("from_year", "sex", "size_mm"),
)

GROWTH_TRANSITION = Layout(
    "growth_transition",
    (
        Column("from_mm", "size"),
        Column("to_mm", "size"),
        Column("probability", "number", minimum=0, maximum=1),
        ANY_SEX,
        FROM_YEAR,
    ),
    key=("from_year", "sex", "from_mm", "to_mm"),
)

_SOME_SEX = replace(ANY_SEX, missing_ok=True, if_absent="all are of the one sex that is modelled")
_TALLY = replace(COUNT, aliases=("counts", "frequency", "freq", "tally"), shows_in_rows=False)
TAGS = Layout(
    "tags",
    (
        _SOME_SEX,
        Column("release_date", "date", missing_ok=True, optional=True),
        Column("release_size_mm", "size", positive=True),
        Column("recapture_date", "date", missing_ok=True, optional=True),
        Column("recapture_size_mm", "size", positive=True),
        *(
            replace(_AMOUNT, name=f"{unit}_at_liberty", aliases=(f"{unit}_at_large",))
            for unit in ("days", "months", "years")
        ),
        Column("fishing_year", "fishing_year", missing_ok=True, optional=True),
        _TALLY,
    ),
)

MOULTS = Layout(
    "moults",
    (
        _SOME_SEX,
        Column("premoult_size_mm", "size", positive=True, aliases=("premolt_size_mm",)),
        Column("postmoult_size_mm", "size", positive=True, aliases=("postmolt_size_mm",)),
        Column("log_sd", "number", missing_ok=True, optional=True, positive=True),
        _TALLY,
    ),
)

SPECIMENS = Layout(
    "specimens",
    (
        _SOME_SEX,
        Column("size_mm", "size", positive=True),
        Column("weight_kg", "weight", missing_ok=True, optional=True, positive=True),
        Column("mature", "yes_or_no", missing_ok=True, optional=True),
    ),
)

RECRUITMENT_COVARIATE = Layout(
    "recruitment_covariate",
    (FISHING_YEAR, Column("value", "number", positive=True)),
    key=("fishing_year",),
    observed="value",
)

COVARIATES = Layout(
    "covariates",
    (
        Column("covariate", "text", aliases=("series", "variable")),
        replace(YEAR, alternative="fishing_year"),
        Column("fishing_year", "fishing_year", optional=True),
        Column("month", "month", optional=True),
        Column("value", "number"),
    ),
    key=("covariate", "year", "fishing_year", "month"),
    observed="value",
)

COMPARISON = Layout(
    "comparison",
    (
        Column("assessment", "text"),
        FISHING_YEAR,
        Column("spawning_biomass_kg", "weight"),
        replace(_AMOUNT, name="recruits"),
        replace(_AMOUNT, name="f_per_year"),
    ),
    key=("assessment", "fishing_year"),
    observed="spawning_biomass_kg",
)

PAST_LIMITS = Layout(
    "past_limits",
    (
        FISHING_YEAR,
        Column(
            "overfishing_limit_kg", "weight", missing_ok=True, alternative="acceptable_catch_kg"
        ),
        Column("acceptable_catch_kg", "weight", missing_ok=True, optional=True),
        Column("threshold_kg", "weight", missing_ok=True, optional=True),
    ),
    key=("fishing_year",),
)

COMPARISON_VALUES = Layout(
    "comparison_values",
    (*(Column(name, "text") for name in ("assessment", "kind", "name")), Column("value", "number")),
    key=("assessment", "kind", "name"),
)

CATCH_EFFORT = Layout(
    "catch_effort",
    (
        Column("year", "fishing_year", aliases=("fishing_year",)),
        Column("month", "month", optional=True),
        Column("catch_kg", "weight"),
        Column("effort", "number", minimum=0),
    ),
    key=("year", "month"),
    sums=("catch_kg", "effort"),
)

SIZE_FREQUENCIES = Layout(
    "size_frequencies",
    (
        Column("date", "date"),
        replace(ANY_SEX, missing_ok=True),
        Column("size_mm", "size", positive=True),
        COUNT,
    ),
)

AGED_ANIMALS = Layout(
    "aged_animals",
    (
        Column(
            "year",
            "fishing_year",
            optional=True,
            aliases=("fishing_year",),
            hint="year|^yr$|season",
            if_absent="all rows are one sample",
        ),
        Column("age", "age", minimum=0, maximum=100),
        Column("size_mm", "size", optional=True, positive=True),
        COUNT,
    ),
)

PARTLY_AGED_ANIMALS = AGED_ANIMALS.with_columns(
    Column("age", "age", missing_ok=True, minimum=0, maximum=100),
    Column(
        "otolith_weight",
        "number",
        missing_ok=True,
        optional=True,
        positive=True,
        aliases=("otolith_weight_g", "otolith_weight_mg"),
        hint="^oto.*(weight|wt|mass)",
        if_absent="growth rests on sizes alone",
    ),
)

CATCH_CURVE_INDEX = Layout(
    "catch_curve_index",
    (
        Column("year", "fishing_year", aliases=("fishing_year",)),
        Column("value", "number", positive=True),
        Column("cv", "number", minimum=0, maximum=1),
        Column(
            "mean_weight_kg",
            "weight",
            optional=True,
            positive=True,
            hint="weight|wt",
            if_absent="the index is taken to count animals",
        ),
    ),
    key=("year",),
    observed="value",
)

LAYOUTS = {
    layout.name: layout
    for layout in (
        LOGBOOK,
        REGIONS,
        FISHING_POWER,
        POT_COUNTS,
        RECREATIONAL,
        BEAM_TRAWL,
        BEAM_TRAWL_CRABS,
        OBSERVERS,
        HARVEST,
        OTHER_HARVEST,
        INDICES,
        SIZE_COMPOSITIONS,
        BIOLOGY_AT_SIZE,
        GROWTH_TRANSITION,
        TAGS,
        MOULTS,
        SPECIMENS,
        RECRUITMENT_COVARIATE,
        COVARIATES,
        COMPARISON,
        COMPARISON_VALUES,
        PAST_LIMITS,
        CATCH_EFFORT,
        SIZE_FREQUENCIES,
        AGED_ANIMALS,
        CATCH_CURVE_INDEX,
    )
}


def companion_layout(key: str, catch_curve: CatchCurve | None) -> Layout:
    """Only catch-curve models 1 and 2 allow a missing age, and read otolith weights."""
    is_partly_aged = key == AGED_ANIMALS.name and catch_curve and catch_curve.model != 3
    return PARTLY_AGED_ANIMALS if is_partly_aged else LAYOUTS[key]
