"""Five real runs, against their published figures and against GMACS's own arithmetic."""

from functools import cache

import numpy as np
import pytest

from crabstock.config.load import load_config
from crabstock.gmacs.files.parameters import Prior
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.recruitment import recruit_shares
from crabstock.gmacs.translate import translate
from crabstock.population.curves import selectivity
from crabstock.population.grid import Grid
from crabstock.population.growth import by_moult
from stocks import Known

# Version, tier, biomass proxy and overfishing limit, in each run's own units.
RUNS = {
    "golden_king_crab": ("2.20.17", 3, 6904, 2822),
    "st_matthew_king_crab": ("2.20.17", 4, 2935, 129.5),
    "norton_sound_king_crab": ("2.20.18", 4, 4297, 576.7),
    "bristol_bay_king_crab": ("2.20.17", 3, 18816, 5511),
    "snow_crab": ("2.20.19", 3, 177.35, 27.645),
}


@pytest.fixture(scope="module")
def runs(public_data):
    return cache(lambda stock: read_run(public_data / stock / "gmacs"))


@pytest.mark.parametrize("stock", RUNS)
def test_advice(runs, stock):
    run, (version, tier, *figures) = runs(stock), RUNS[stock]
    points = run.output.reference_points
    assert (run.version.name, run.projection.tier, run.notes) == (version, tier, ())
    assert [points.biomass_proxy, points.overfishing_limit] == pytest.approx(figures, rel=1e-3)


def survival(run, sex, maturity, year, season):
    output, seasons = run.output, run.dimensions.seasons
    natural = output.biology.mortality.loc[sex, maturity, year].to_numpy()
    deaths = captures = natural * seasons.mortality_shares.loc[year, season] + 1e-12
    catches = run.data.catches[run.data.catches.year == year]
    for fleet, dying in catches.groupby("fleet").discard_mortality.first().items():
        rate = output.fishing.loc[(sex, fleet, year), season]
        caught = rate * output.selectivity.loc[fleet, sex, year].to_numpy()
        kept = output.retention.loc[fleet, sex, year].to_numpy()
        kept = kept * run.control.gears[fleet, sex].is_kept
        deaths, captures = deaths + caught * (kept + (1 - kept) * dying), captures + caught
    if seasons.is_continuous[season]:
        return np.exp(-deaths)
    return 1 + deaths / captures * np.expm1(-captures)


def step(run, numbers, sex, year, season, sizes):
    biology, seasons = run.output.biology, run.dimensions.seasons
    numbers = {state: n * survival(run, sex, state, year, season) for state, n in numbers.items()}
    youngest = run.dimensions.maturities[-1]
    if season == seasons.moult:
        numbers[youngest] = numbers[youngest] @ biology.transition(sex, year)
        if run.control.general.has_terminal_moult:
            maturing = numbers["immature"] * biology.maturing.loc[sex, year].to_numpy()
            numbers["mature"] += maturing
            numbers["immature"] -= maturing
    if season == seasons.recruitment:
        numbers[youngest] += run.output.recruits.loc[year, sex] * sizes
    return numbers


@pytest.mark.parametrize("stock", RUNS)
def test_what_is_read_takes_gmacs_from_one_year_to_the_next(runs, stock):
    run = runs(stock)
    dimensions, start = run.dimensions, run.dimensions.seasons.numbers
    printed = run.output.numbers.groupby(["sex", "maturity", "year"]).sum()
    frozen = translate(run, 7, frozen_growth=True)
    for sex in dimensions.sexes:
        sizes = recruit_shares(frozen, sex)
        for year in dimensions.years[1:-1:4]:
            numbers = {m: printed.loc[sex, m, year].to_numpy() for m in dimensions.maturities}
            for later in range(start - 1, start - 1 + dimensions.seasons.count):
                years_on, season = divmod(later, dimensions.seasons.count)
                numbers = step(run, numbers, sex, year + years_on, season + 1, sizes)
            for state, ours in numbers.items():
                theirs = printed.loc[sex, state, year + 1].to_numpy()
                assert ours == pytest.approx(theirs, rel=1e-4, abs=1e-6 * theirs.sum())


def test_bristol_bay(runs):
    control = runs("bristol_bay_king_crab").control
    males, females = control.mortality.values()
    assert males.rate.base.prior == Prior("lognormal", 0.18, 0.04)
    assert males.rate.base.value == pytest.approx(0.23776116)
    assert [(b.years, b.effect) for b in males.rate.blocks] == [((1980, 1984), "multiplies_by_exp")]
    assert females.relative_to == females.changes_with == ("male", "all")
    matrices = control.growth.increase["female"].matrix_by_year
    assert [matrices[year] for year in (1982, 1983, 1994)] == [1, 2, 3]
    assert control.gears["NMFS_Trawl", "male"].within == "BSFRF"
    assert control.gears["NMFS_Trawl", "female"].selectivity.shape == "as_males"
    parts = control.compositions[7].parts
    assert [(part.series, part.catchability_of) for part in parts] == [(10, 1), (11, 1)]


def test_norton_sound(runs):
    control = runs("norton_sound_king_crab").control
    assert control.mortality["male", "all"].from_class[7].value == pytest.approx(0.58367107)
    assert control.gears["Subsistence", "male"].selectivity.mirrors == "Winter_Com"
    assert len(control.gears["Winter_Com", "male"].selectivity.parameters) == 5
    assert ("male", "all", "new", 1) not in control.start.log_numbers
    assert control.start.log_numbers["male", "all", "old", 1].value == -100


def test_a_logistic_curve_from_its_estimates(runs):
    run = runs("golden_king_crab")
    curve = run.control.gears["Directed_Fishery", "male"].selectivity
    middle, width = (each.block_in(2010).parameter.value for each in curve.parameters)
    ours = 1 / (1 + np.exp((middle - run.dimensions.midpoints) / width))
    printed = run.output.selectivity.loc["Directed_Fishery", "male", 2010].tolist()
    assert printed == pytest.approx(ours / ours[curve.one_at_class - 1], abs=1e-6)
    assert run.control.gears["GF_Bycatch", "male"].selectivity.shape == "one"
    assert run.output.selectivity.loc["GF_Bycatch", "male", 2010].min() == pytest.approx(1)


@pytest.mark.parametrize("stock", [stock for stock in RUNS if "matthew" not in stock])
def test_at_gmacs_estimates_our_growth_and_selectivity_are_its_own(runs, stock):
    run = runs(stock)
    draft = translate(run, 7)
    theirs = {name: value for (kind, name), value in draft.theirs.items() if kind == "parameter"}
    config, year = load_config([], draft.config), run.dimensions.last_year - 2
    fixed = {name: entry.fixed for name, entry in config.parameters.items()}
    tape, grid = Known(fixed | theirs), Grid(config)
    config = config.in_year(year + 1)
    for sex, own in config.biology.sexes.items():
        if own.growth == "table":
            continue
        moulting, matrix = by_moult(tape, grid, own.growth), np.zeros((grid.classes,) * 2)
        matrix[np.triu_indices(grid.classes)] = moulting.grown.rows[0].known
        last = run.dimensions.classes_by_sex[sex]
        printed = run.output.biology.transition(sex, year)[:last]
        assert (matrix + np.diag(moulting.unmoulted.known))[:last] == pytest.approx(
            printed, abs=2e-3
        )
    fleet = draft.fleets[0]
    if not config.varying:
        ours = selectivity(tape, config, grid, draft.names[fleet], "male").known
        printed = run.output.selectivity.loc[fleet, "male", year].to_numpy()
        assert ours == pytest.approx(printed, abs=1e-4)
