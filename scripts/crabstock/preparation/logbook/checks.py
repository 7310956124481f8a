"""What can be found wrong with a logbook and its settings before any long step runs."""

from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from crabstock.config.base import suggestion
from crabstock.config.logbook import STANDARD_VARIABLES, CatchRates, Logbook, term_variables
from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Kind, note, noting, warn
from crabstock.preparation.catch_rates.pot_offset import regions_without_pots, usable_counts
from crabstock.preparation.catch_rates.power_offset import power_problems
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.harvest import commercial_harvest
from crabstock.preparation.logbook.other_harvest import with_fishing_years
from crabstock.preparation.logbook.rows import (
    canonical_rows,
    classify_rows,
    effort_column,
    has_days,
    method_sectors,
    own_regions,
    regions_of,
    with_effort,
)
from crabstock.preparation.model_tables.checks import REPLACES
from crabstock.preparation.settings import CheckSettings
from crabstock.tables.names import fold
from crabstock.tables.problems import rows_problem

MOST_NAMES_SHOWN = 12


def logbook_problems(config: CheckSettings, tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """A message, with its remedy, for each problem. A table that is absent goes unchecked."""
    data = config.data
    if data.logbook is None or (data.harvest is not None and data.indices is not None):
        return []
    assert config.logbook is not None
    problems = [
        *_section_problems(config, config.logbook),
        *_fleet_problems(config, config.logbook),
    ]
    if config.catch_rates is not None:
        problems += _index_problems(config, config.catch_rates)
        problems += _term_problems(config.catch_rates, config.logbook)
    if "regions" in tables or (data.regions is None and "logbook" in tables):
        problems += _region_problems(config, config.logbook, tables)
    if "logbook" in tables:
        problems += _row_problems(config, config.logbook, tables)
    return problems


def try_the_logbook(config: CheckSettings, tables: Mapping[str, pd.DataFrame]) -> None:
    """Sum and clean a sound logbook, for the warnings that those steps give."""
    source, settings, rates = config.data.logbook, config.logbook, config.catch_rates
    assert source and settings
    effort, regions, targeting = rates and rates.effort, tables.get("regions"), config.targeting
    rows = canonical_rows(with_effort(tables["logbook"], source, settings.extra_columns, effort))
    with noting() as doubts:
        summed = commercial_harvest(
            rows, regions, config.years, settings, tables.get("other_harvest")
        )
    if config.data.harvest is None:
        note(*doubts, *summed.notes["warnings"])
    elif "harvest" in tables:
        _compare_harvests(tables["harvest"], summed.harvest, config.years)
    if _needs_catch_rates(config):
        cleaned = clean_logbook(
            rows,
            regions,
            config.years,
            settings,
            cutoff=targeting.cutoff if targeting else None,
            other_weight=targeting.other_species_weight if targeting else None,
            rates=rates,
            has_pot_offset=config.pot_offset is not None,
        )
        note(*cleaned.notes["warnings"])


def _compare_harvests(given: pd.DataFrame, logged: pd.DataFrame, years: Years) -> None:
    given_kg, logged_kg = (
        t["harvest_kg"].groupby(years.fishing_year(t["year"], t["month"])).sum(skipna=False)
        for t in (given, logged)
    )
    short = logged_kg.index[given_kg.reindex(logged_kg.index) < 0.8 * logged_kg]
    if len(short):
        when = _listed(map(years.label, short))
        warn(
            Kind.LEFT_OUT,
            f"The logbook lands more than data.harvest in {when}.{REPLACES}",
            "logbook",
        )


def species_problems(settings: Logbook, table: pd.DataFrame) -> Iterator[str]:
    """Species in the config that no row has. The table may hold faulty values as NA."""
    species = sorted(table["species"].dropna().unique())
    where = f"column 'species' of {_files(table)}"
    if len(species) > 1 and not settings.species:
        yield f"Config: {where} has {_listed(species)}. List those assessed under logbook.species."
    for key in ("species", "other_species", "trawl_species")[not species :]:
        yield from _unmatched(f"logbook.{key}", getattr(settings, key), species, where)


def _files(table: pd.DataFrame) -> str:
    return _listed(table["file"].unique())


def _needs_catch_rates(config: CheckSettings) -> bool:
    data = config.data
    return config.catch_rates is not None and (
        data.indices is None or data.recreational is not None
    )


def _section_problems(config: CheckSettings, settings: Logbook) -> Iterator[str]:
    data = config.data
    if config.catch_rates is None and data.harvest is None and data.recreational is not None:
        yield "Config: data.recreational needs commercial catch rates. Add a `catch_rates` section."
    if data.regions is None and config.pot_offset and _needs_catch_rates(config):
        yield "Config: pot_offset needs data.regions, a table of grid and region. Add one."
    if config.catch_rates and config.catch_rates.effort and config.pot_offset:
        yield "Config: catch_rates.effort and pot_offset would both allow for effort. Remove one."
    if config.targeting is not None and not settings.other_species:
        yield "Config: targeting needs logbook.other_species. List them, or set targeting to null."
    if config.targeting is None and settings.other_species and _needs_catch_rates(config):
        yield "Config: logbook.other_species needs a `targeting` section. Add it or empty the list."


def _fleet_problems(config: CheckSettings, settings: Logbook) -> Iterator[str]:
    if config.data.harvest is None and config.fleets:
        yield from _unknown(
            "logbook.default_fleet", [settings.default_fleet], config.fleets, "fleets"
        )
        yield from _unknown(
            "logbook.region_fleets", settings.region_fleets.values(), config.fleets, "fleets"
        )
    if config.catch_rates is not None:
        fleets = [settings.default_fleet, *settings.region_fleets.values()]
        yield from _unknown(
            "catch_rates.fleet_indices",
            config.catch_rates.fleet_indices,
            fleets,
            "the logbook's fleets",
        )


def _unknown(key: str, names: Iterable[str], known: Iterable[str], where: str) -> Iterator[str]:
    known = list(known)
    for name in dict.fromkeys(names):
        if name not in known:
            yield f"Config: {key} names '{name}', not found in {where}. {suggestion(name, known)}"


def _unmatched(key: str, names: Iterable[str], known: list[str], where: str) -> Iterator[str]:
    """As `_unknown`, for names that match whatever their case."""
    folded = set(map(fold, known))
    return _unknown(key, (name for name in names if fold(name) not in folded), known, where)


def _index_problems(config: CheckSettings, rates: CatchRates) -> Iterator[str]:
    if config.data.indices is not None or config.indices is None:
        return
    yield from _unknown("catch_rates.index", filter(None, [rates.index]), config.indices, "indices")
    yield from _unknown(
        "catch_rates.fleet_indices", rates.fleet_indices.values(), config.indices, "indices"
    )
    for name in rates.index_names:
        index = config.indices.get(name)
        if index is not None and (index.measure, index.crabs) != ("weight", "kept"):
            yield (
                f"Config: indices.{name} comes from the weight of logged catches. Set its measure "
                "to weight and its crabs to kept."
            )


def _term_problems(rates: CatchRates, settings: Logbook) -> Iterator[str]:
    numbers = ["pots", *(name for name, kind in settings.extra_columns.items() if kind == "number")]
    texts = [name for name, kind in settings.extra_columns.items() if kind == "text"]
    fixed = [*STANDARD_VARIABLES, "method", *settings.extra_columns]
    fixed += (f"log({name})" for name in numbers)
    for key, names, known in (
        ("extra_fixed_terms", term_variables(rates.extra_fixed_terms), fixed),
        ("extra_random_terms", rates.extra_random_terms, ["grid", "fisher", *texts]),
    ):
        yield from _unknown(
            f"catch_rates.{key}", names, known, "its standard variables or logbook.extra_columns"
        )


def _region_problems(
    config: CheckSettings, settings: Logbook, tables: Mapping[str, pd.DataFrame]
) -> Iterator[str]:
    lookup = tables.get("regions")
    listing = own_regions(tables["logbook"], None) if lookup is None else lookup["region"]
    regions = sorted(listing.dropna().unique())
    named: dict[str, Iterable[str]] = {"logbook.region_fleets": settings.region_fleets}
    rates, offset = config.catch_rates, config.pot_offset
    if rates is not None:
        named["catch_rates.separate_boats_in"] = rates.separate_boats_in
        named["catch_rates.region_weights"] = rates.region_weights
        weighted = set(map(fold, rates.region_weights))
        if weighted and (absent := [name for name in regions if fold(name) not in weighted]):
            yield f"Config: catch_rates.region_weights lacks {_listed(absent)}. Add a weight."
        if rates.reference_year is not None and rates.reference_year not in config.years.all:
            yield "Config: catch_rates.reference_year is not an assessed year. Choose one that is."
    if offset is not None:
        named["pot_offset.anchors"] = [anchor.region for anchor in offset.anchors]
        named["pot_offset.borrow"] = [*offset.borrow, *offset.borrow.values()]
    if "fishing_power" in tables:
        named["data.fishing_power"] = tables["fishing_power"]["region"].dropna().unique()
        yield from power_problems(tables["fishing_power"], regions)
    for key, names in named.items():
        yield from _unmatched(
            key, names, regions, "the logbook" if lookup is None else "data.regions"
        )
    readable = "pot_counts" in tables or config.data.pot_counts is None
    if offset is not None and _needs_catch_rates(config) and readable:
        counts, _ = usable_counts(tables.get("pot_counts"), regions, config.years)
        yield from regions_without_pots(counts, regions, offset)


def _row_problems(
    config: CheckSettings, settings: Logbook, tables: Mapping[str, pd.DataFrame]
) -> Iterator[str]:
    table = tables["logbook"]
    yield from species_problems(settings, table)
    rows = classify_rows(table, config.years, settings)
    if not (rows["role"] == "target").any():
        return
    landed = {*rows.loc[(rows["role"] == "target") & ~rows["unrecorded"], "fishing_year"].unique()}
    is_needed = config.fleets or landed.isdisjoint(config.years.all)
    if (other := tables.get("other_harvest")) is not None:
        landed |= set(with_fishing_years(other, config.years)["fishing_year"])
        fleets = config.fleets or other["fleet"].dropna()
        yield from _unmatched("data.other_harvest", other["fleet"].dropna(), [*fleets], "fleets")
    absent = [config.years.label(year) for year in config.years.all if year not in landed]
    if absent and is_needed and config.data.harvest is None:
        yield (
            f"{_files(table)}, column 'date': there are no landings in {_listed(absent)}. Add the "
            "missing rows, give those years' totals as data.other_harvest, or change `years`. For "
            "a year with no fishing, add a row of weight 0."
        )
    rows = rows[rows["fishing_year"].between(config.years.first, config.years.last)]
    rows = rows[rows["role"] != "unrelated"]
    if settings.mean_weight_kg is None:
        yield from rows_problem(
            rows[(rows["role"] == "target") & (rows["number"] > 0) & ~(rows["weight_kg"] > 0)],
            "weight_kg",
            lambda _: "the row has a number and no weight",
            "Set logbook.mean_weight_kg.",
        )
    if config.targeting and not has_days(rows):
        yield "Config: targeting compares the species of a day, so every logbook date needs a day."
    for method in sorted(rows["method"].dropna().unique()):
        if len(method_sectors(method, settings)) > 1:
            yield (
                f"The logbook's method '{method}' is both a pot and a trawl method. Add its whole "
                "name to logbook.pot_methods or logbook.trawl_methods."
            )
    if _needs_catch_rates(config) and not rows.empty:
        yield from _pot_row_problems(config, rows, tables.get("regions"))


def _pot_row_problems(
    config: CheckSettings, rows: pd.DataFrame, regions: pd.DataFrame | None
) -> Iterator[str]:
    pots = rows[(rows["sector"] == "pot") & (rows["role"] == "target")]
    if pots.empty:
        yield (
            "Config: logbook.pot_methods matches no landing of the assessed species. Add a word "
            f"from the logbook's methods: {_listed(sorted(rows['method'].dropna().unique()))}."
        )
        return
    source, settings, rates = config.data.logbook, config.logbook, config.catch_rates
    assert source and settings and rates
    if pots["boat"].isna().all() and pots["fisher"].isna().all():
        yield "No pot row has a boat, which catch rates need. Check data.logbook.columns."
    if (regions is not None or "grid" in rates.extra_random_terms) and pots["grid"].isna().all():
        yield "No pot row has a grid. Name its column under data.logbook.columns, or do without."
    if rates.effort:
        effort = pots[effort_column(source, settings.extra_columns, rates.effort)]
        if effort.dtype.kind not in "if" or not (effort > 0).any():
            yield (
                f"Config: catch_rates.effort is '{rates.effort}', and no pot row has a number "
                "there. Give the header of the logbook's column of effort."
            )
    if not has_days(rows) and {"lunar", "lunar_advanced"} & set(
        term_variables(rates.extra_fixed_terms)
    ):
        yield "Config: a lunar term needs a day in every logbook date. Remove it."
    grids = pots["grid"].dropna().drop_duplicates()
    if regions is not None and len(grids) and regions_of(grids, regions).isna().all():
        yield f"data.regions has none of the logbook's grids: {_listed(sorted(grids))}. Add them."


def _listed(names: Iterable[str]) -> str:
    return listed(list(names), MOST_NAMES_SHOWN) or "none"
