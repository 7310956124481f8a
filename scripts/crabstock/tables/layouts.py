"""The layout of each table under `data` in the config."""

from crabstock.tables.layout import Column, Layout

YEAR = Column("year", "year")
MONTH = Column("month", "month")
SEX = Column("sex", "sex")
COUNT = Column("count", "number", minimum=0)
FROM_YEAR = Column("from_year", "fishing_year", optional=True)

# Default headers are those of a CFISH extract.
LOGBOOK = Layout(
    "logbook",
    (
        Column("fisher", "text", "AuthorityChainNumber", missing_ok=True),
        Column("boat", "text", "BoatMark", missing_ok=True),
        Column("date", "date", "FishingStartDate"),
        Column("grid", "text", "GridDerived", missing_ok=True),
        Column("species", "text", "CAABSpeciesCommonName"),
        Column("method", "text", "FishingMethodTypeDescription", missing_ok=True),
        Column("weight_kg", "weight", "RetainedWholeWeightDerived", missing_ok=True),
        Column("number", "number", "RetainedNumber", missing_ok=True, optional=True, minimum=0),
        Column(
            "days", "number", "MaximumFishingDayCount", missing_ok=True, optional=True, minimum=0
        ),
        Column("pots", "number", "PotLifts", missing_ok=True, optional=True, minimum=0),
    ),
)

REGIONS = Layout("regions", (Column("grid", "text"), Column("region", "text")), key=("grid",))

POT_COUNTS = Layout(
    "pot_counts",
    (Column("date", "date"), Column("region", "text"), Column("pots", "number", minimum=0)),
)

RECREATIONAL = Layout(
    "recreational",
    (
        Column("programme", "text"),
        Column("fishing_year", "fishing_year"),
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
)

HARVEST = Layout(
    "harvest",
    (
        YEAR,
        MONTH,
        Column("fleet", "text"),
        Column("sector", "text", optional=True),
        Column("harvest_kg", "weight", alternative="harvest_number"),
        Column("harvest_number", "number", missing_ok=True, optional=True, minimum=0),
    ),
    key=("year", "month", "fleet", "sector"),
)

INDICES = Layout(
    "indices",
    (
        Column("index", "text"),
        YEAR,
        MONTH,
        Column("value", "number", positive=True),
        Column("cv", "number", missing_ok=True, optional=True, minimum=0),
    ),
    key=("index", "year", "month"),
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
        Column("sample_size", "number", missing_ok=True, optional=True, positive=True),
    ),
    key=("sample", "year", "month", "sex", "size_mm"),
    empty_ok=True,
)

BIOLOGY_AT_SIZE = Layout(
    "biology_at_size",
    (
        Column("size_mm", "size"),
        Column("sex", "sex", optional=True),
        Column("weight_kg", "weight", missing_ok=True, optional=True),
        Column("mature", "number", missing_ok=True, optional=True, minimum=0, maximum=1),
        Column("recruit_share", "number", missing_ok=True, optional=True, minimum=0, maximum=1),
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
        Column("sex", "sex", optional=True),
        FROM_YEAR,
    ),
    key=("from_year", "sex", "from_mm", "to_mm"),
)

RECRUITMENT_COVARIATE = Layout(
    "recruitment_covariate",
    (Column("fishing_year", "fishing_year"), Column("value", "number", positive=True)),
    key=("fishing_year",),
)

COMPARISON = Layout(
    "comparison",
    (
        Column("assessment", "text"),
        Column("fishing_year", "fishing_year"),
        Column("spawning_biomass_kg", "weight"),
    ),
    key=("assessment", "fishing_year"),
)

# Without this column, each row is one animal.
OPTIONAL_COUNT = Column("count", "number", optional=True, minimum=0)

CATCH_EFFORT = Layout(
    "catch_effort",
    (
        YEAR,
        Column("month", "month", optional=True),
        Column("catch_kg", "weight"),
        Column("effort", "number", minimum=0),
    ),
    key=("year", "month"),
)

SIZE_FREQUENCIES = Layout(
    "size_frequencies",
    (
        Column("date", "date"),
        Column("sex", "sex", missing_ok=True, optional=True),
        Column("size_mm", "size", positive=True),
        OPTIONAL_COUNT,
    ),
)

AGED_ANIMALS = Layout(
    "aged_animals",
    (
        YEAR,
        Column("age", "integer", minimum=0, maximum=100),
        Column("size_mm", "size", optional=True, positive=True),
        OPTIONAL_COUNT,
    ),
)

LAYOUTS = {
    layout.name: layout
    for layout in (
        LOGBOOK,
        REGIONS,
        POT_COUNTS,
        RECREATIONAL,
        BEAM_TRAWL,
        BEAM_TRAWL_CRABS,
        OBSERVERS,
        HARVEST,
        INDICES,
        SIZE_COMPOSITIONS,
        BIOLOGY_AT_SIZE,
        GROWTH_TRANSITION,
        RECRUITMENT_COVARIATE,
        COMPARISON,
        CATCH_EFFORT,
        SIZE_FREQUENCIES,
        AGED_ANIMALS,
    )
}
