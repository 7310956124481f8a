"""The end of the control file: how indices, fishing and compositions are fitted, and penalties."""

from dataclasses import dataclass
from typing import Literal

from crabstock.gmacs.files.data import Data
from crabstock.gmacs.files.estimates import Family
from crabstock.gmacs.files.parameter_rows import Changes, ParameterRows
from crabstock.gmacs.files.parameters import Parameter, Varying

Likelihood = Literal["none", "multinomial", "robust_normal", "dirichlet", "dirichlet_multinomial"]
LIKELIHOODS: dict[int, Likelihood] = {
    0: "none",
    1: "multinomial",
    2: "robust_normal",
    5: "dirichlet",
    6: "dirichlet_multinomial",
}


@dataclass(frozen=True)
class IndexFit:
    catchability: Varying | None
    """None when it mirrors another index's, and the same for `extra_cv`."""
    catchability_mirrors: int | None
    is_analytic: bool
    extra_cv: Varying | None
    extra_cv_mirrors: int | None
    precision_multiplier: float
    """GMACS's lambda, which divides the variance that comes from the data's CV."""
    emphasis: float


@dataclass(frozen=True)
class Fishing:
    """Bounds are on the log scale."""

    initial_rate: float
    initial_female_ratio: float
    early_penalty_sd: float
    late_penalty_sd: float
    is_estimated: bool
    estimates_females: bool
    """If not, the females' rate stays at its starting ratio to the males'."""
    mean_bounds: tuple[float, float]
    deviation_bounds: tuple[float, float]
    female_offset_bounds: tuple[float, float]


@dataclass(frozen=True)
class CompositionPart:
    series: int
    is_catch_like: bool
    """Whether the prediction allows for deaths during the season."""
    tail_share: float | None
    """Tails of less than this share are pooled."""
    catchability_of: int | None
    """The index whose catchability scales this part's prediction."""


@dataclass(frozen=True)
class CompositionFit:
    """Compositions set side by side, and fitted as one."""

    parts: tuple[CompositionPart, ...]
    likelihood: Likelihood
    sample_size_multiplier: float
    """GMACS's lambda."""
    dispersion: Parameter
    """A second multiplier of the sample size, or the Dirichlet-multinomial's θ."""
    emphasis: float


@dataclass(frozen=True)
class FleetEmphasis:
    mean_deviation: float
    mean_female_deviation: float
    deviations: float
    female_deviations: float


@dataclass(frozen=True)
class Emphasis:
    """Multipliers of the terms of the objective."""

    tagging: float
    catches: dict[int, float]
    by_fleet: dict[str, FleetEmphasis]
    mean_fishing_deviation: float
    mean_fishing: float
    recruit_smoothness: float
    sex_ratio: float
    moult_smoothness: float
    selectivity_smoothness: float
    initial_smoothness: float
    fishing_deviations: float
    female_fishing_deviations: float
    yearly_parameters: float


def read_index_fits(rows: ParameterRows, count: int) -> dict[int, IndexFit]:
    tokens = rows.tokens
    weights, settings = [], []
    for _ in range(count):
        weights.append(tokens.numbers(3, "an index's weighting", 0).tolist())
        if not weights[-1][1]:
            tokens.refuse("an index's lambda should be above 0")
        settings.append(read_sharing(rows, "catchability", count))
    catchabilities = read_shared(rows, "catchability", "catchability", settings)
    cv_settings = [read_sharing(rows, "extra CV", count) for _ in range(count)]
    extra_cvs = read_shared(rows, "extra CV", "extra_cv", cv_settings)
    return {
        row + 1: IndexFit(
            catchability=catchabilities[row],
            catchability_mirrors=settings[row][0],
            is_analytic=analytic == 1,
            extra_cv=extra_cvs[row],
            extra_cv_mirrors=cv_settings[row][0],
            precision_multiplier=precision_multiplier,
            emphasis=emphasis,
        )
        for row, (analytic, precision_multiplier, emphasis) in enumerate(weights)
    }


def read_sharing(rows: ParameterRows, what: str, count: int) -> tuple[int | None, Changes]:
    mirrors = rows.tokens.integer(f"the index whose {what} is mirrored", 0, count)
    return mirrors or None, rows.changes(what, has_block_effect=False)


def read_shared(
    rows: ParameterRows, what: str, family: Family, settings: list[tuple[int | None, Changes]]
) -> list[Varying | None]:
    logged, mirrored = family == "extra_cv", {mirrors for mirrors, _ in settings if mirrors}
    if any(settings[number - 1][0] for number in mirrored):
        rows.tokens.refuse(f"an index mirrors the {what} of one that is itself a mirror")
    return [
        None
        if mirrors
        else rows.varying(what, rows.parameter(what, family, logged), changes, family, logged)
        for mirrors, changes in settings
    ]


def read_fishing(rows: ParameterRows) -> dict[str, Fishing]:
    fishing = {}
    for fleet in rows.dimensions.fleets:
        row = rows.tokens.numbers(12, f"a fishing mortality setting of {fleet}").tolist()
        fishing[fleet] = Fishing(
            initial_rate=row[0],
            initial_female_ratio=row[1],
            early_penalty_sd=row[2],
            late_penalty_sd=row[3],
            is_estimated=rows.is_active(row[4]),
            estimates_females=rows.is_active(row[5]),
            mean_bounds=(row[6], row[7]),
            deviation_bounds=(row[8], row[9]),
            female_offset_bounds=(row[10], row[11]),
        )
    return fishing


def read_composition_fits(rows: ParameterRows, data: Data) -> dict[int, CompositionFit]:
    tokens, layout, count = rows.tokens, rows.layout, len(data.compositions)
    likelihoods = [tokens.code(LIKELIHOODS, "a composition's likelihood") for _ in range(count)]
    is_compressed = tokens.settings(count, "a tail compression setting")
    tails = [tokens.number("a tail share") if layout.has_tail_share else 0.0 for _ in range(count)]
    joined = [tokens.integer("a composition's aggregator code", 1) for _ in range(count)]
    predictions = tokens.settings(count, "a composition's type of prediction")
    multipliers = tokens.numbers(count, "a composition's lambda", 0).tolist()
    emphases = tokens.numbers(count, "a composition's emphasis", 0).tolist()
    indices = [
        tokens.integer("the index that scales a composition", 0, data.index_series)
        if layout.has_composition_catchability
        else 0
        for _ in range(count)
    ]
    fits = {}
    for number in range(1, max(joined, default=0) + 1):
        # A code that no composition uses still has its row.
        dispersion = rows.parameter("a composition's dispersion", "dispersion", logged=True)
        members = [column for column in range(count) if joined[column] == number]
        if not members:
            continue
        parts = tuple(
            CompositionPart(
                series=column + 1,
                is_catch_like=predictions[column] == 1,
                tail_share=tails[column] if is_compressed[column] == 1 else None,
                catchability_of=indices[column] or None,
            )
            for column in members
        )
        last = members[-1]
        fits[number] = CompositionFit(
            parts, likelihoods[last], multipliers[last], dispersion, emphases[last]
        )
    return fits


def read_emphasis(rows: ParameterRows, catch_series: int) -> Emphasis:
    tokens = rows.tokens
    tagging = tokens.number("the emphasis on tagging", 0)
    catches = dict(enumerate(tokens.numbers(catch_series, "an emphasis on catch", 0).tolist(), 1))
    by_fleet = {
        fleet: FleetEmphasis(*tokens.numbers(4, f"a penalty weight of {fleet}").tolist())
        for fleet in rows.dimensions.fleets
    }
    what = "one of the 13 penalty weights"
    of_fishing = tokens.numbers(2, what, 0).tolist()
    tokens.idle(3, what)  # GMACS ignores these, though older files still give them names.
    return Emphasis(tagging, catches, by_fleet, *of_fishing, *tokens.numbers(8, what, 0).tolist())
