"""What can be found wrong with survey files and their settings before any long step runs."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd

from crabstock.config.base import suggestion
from crabstock.config.schema import Config
from crabstock.config.surveys import BeamTrawl, Observers, Recreational, SizeConversion
from crabstock.preparation.observers import used_tallies
from crabstock.preparation.survey_audit import SurveyAudit
from crabstock.preparation.survey_tows import crabs_in, used_tows
from crabstock.tables.names import fold, match_names
from crabstock.tables.problems import quoted, rows_problem

Tables = Mapping[str, pd.DataFrame]

# How alike two names must be, from 0 to 1, for one to pass for a misspelling of the other.
ALIKE = 0.8
MM_PER_CM = 10


def survey_problems(config: Config, tables: Tables) -> list[str]:
    """A message, with its remedy, for each problem. Tables that are absent are not checked."""
    problems = list(_missing_parts(config, tables))
    if config.recreational and "recreational" in tables:
        problems += _recreational(config, config.recreational, tables["recreational"])
    if config.beam_trawl and "beam_trawl" in tables:
        problems += _beam_trawl_settings(config, config.beam_trawl)
        problems += _tows(config, config.beam_trawl, tables)
    if config.observers and "observers" in tables:
        problems += _observers(config, config.observers, tables["observers"])
    return problems


def _missing_parts(config: Config, tables: Tables) -> Iterator[str]:
    for name in ("recreational", "beam_trawl", "observers"):
        if name in tables and getattr(config, name) is None:
            yield f"Config: data.{name} needs a `{name}` section. Add one, or remove data.{name}."
    for name, needed in (
        ("recreational", "logbook"),
        ("beam_trawl", "beam_trawl_crabs"),
        ("beam_trawl_crabs", "beam_trawl"),
    ):
        if name in tables and getattr(config.data, needed) is None:
            yield f"Config: data.{name} needs data.{needed}. Add it, or remove data.{name}."


def _recreational(config: Config, settings: Recreational, surveys: pd.DataFrame) -> Iterator[str]:
    yield from _unknown_entry("recreational.fleet", settings.fleet, "fleets", config.fleets)
    programmes = surveys["programme"]
    reference = [settings.reference_programme] if settings.reference_programme else []
    yield from _absent("recreational.reference_programme", reference, programmes, surveys)
    yield from _absent(
        "recreational.biased_programmes", settings.biased_programmes, programmes, surveys
    )
    surveys = surveys[surveys["fishing_year"].isin(config.years.all)]
    if surveys.empty:
        yield (
            f"data.recreational has no survey in the fishing years {config.years.first} to "
            f"{config.years.last}. Widen `years`, or remove data.recreational."
        )
    yield from _misspelt(
        surveys,
        "programme",
        [*settings.biased_programmes, *reference],
        settings.other_programmes,
        "recreational.other_programmes",
    )
    identified = surveys["target_kept"] + surveys["other_kept"]
    yield from rows_problem(
        surveys[(identified == 0) & (surveys["unspecified_kept"] > 0)],
        "unspecified_kept",
        lambda row: "no crab was identified, so these cannot be shared between species",
        "Share them between target_kept and other_kept yourself.",
    )


def _beam_trawl_settings(config: Config, settings: BeamTrawl) -> Iterator[str]:
    if settings.index is None and settings.sample is None:
        yield "Config: beam_trawl names no index or sample. Name one, or remove data.beam_trawl."
    if settings.index and config.data.indices is None:
        yield from _unknown_entry("beam_trawl.index", settings.index, "indices", config.indices)
        index = config.indices.get(settings.index)
        if index and (index.measure, index.crabs) != ("numbers", "caught"):
            yield (
                f"Config: the tows count all crabs caught, so indices.{settings.index} needs "
                "`measure: numbers` and `crabs: caught`."
            )
    if settings.sample and config.data.size_compositions is None:
        yield from _unknown_entry("beam_trawl.sample", settings.sample, "samples", config.samples)


def _tows(config: Config, settings: BeamTrawl, tables: Tables) -> Iterator[str]:
    tows = tables["beam_trawl"]
    yield from _absent("beam_trawl.sites", settings.sites, tows["site"], tows)
    year = config.years.fishing_year(tows["date"].dt.year, tows["date"].dt.month)
    yield from _misspelt(
        tows[year.isin(config.years.all)],
        "site",
        settings.sites,
        settings.ignored_sites,
        "beam_trawl.ignored_sites",
    )
    if "beam_trawl_crabs" not in tables:
        return
    crabs = tables["beam_trawl_crabs"]
    yield from rows_problem(
        crabs[match_names(crabs["tow"], tows["tow"].dropna()).isna()],
        "tow",
        lambda row: f"data.beam_trawl has no tow {quoted(row['tow'])}",
        "Correct the tow, or add it to that table.",
    )
    tows = used_tows(tows.dropna(), settings, config.years, SurveyAudit())
    crabs = crabs_in(tows, crabs, SurveyAudit())
    yield from _sizes(
        config, crabs, crabs["size_mm"], "size_mm", "beam_trawl_crabs", settings.size_conversion
    )
    yield from _sexes(config, crabs, settings.sample)


def _observers(config: Config, settings: Observers, tallies: pd.DataFrame) -> Iterator[str]:
    for region, sample in settings.region_samples.items():
        key = f"observers.region_samples.{region}"
        yield from _unknown_entry(key, sample, "samples", config.samples)
    known = [*settings.region_samples, *settings.ignored_regions]
    assessed = config.years.fishing_year(tallies["year"], tallies["month"]).isin(config.years.all)
    yield from rows_problem(
        tallies[assessed & match_names(tallies["region"], known).isna()],
        "region",
        lambda row: f"the config has no sample for {quoted(row['region'])}",
        "Correct it, or add it to observers.region_samples or observers.ignored_regions.",
    )
    tallies = used_tallies(tallies, settings, config.years, SurveyAudit())
    yield from _class_edges(tallies)
    yield from _observer_indices(config, settings, tallies)
    tallies = tallies[tallies["count"] > 0]
    middle_mm = (tallies["size_from_mm"] + tallies["size_to_mm"]) / 2
    yield from _sizes(
        config, tallies, middle_mm, "size_from_mm", "observers", settings.size_conversion
    )
    for name, rows in tallies.groupby("sample"):
        yield from _sexes(config, rows, str(name))


def _observer_indices(config: Config, settings: Observers, tallies: pd.DataFrame) -> Iterator[str]:
    for region, name in settings.region_indices.items():
        key = f"observers.region_indices.{region}"
        yield from _unknown_entry(key, region, "observers.region_samples", settings.region_samples)
        yield from _unknown_entry(key, name, "indices", config.indices)
        index = config.indices.get(name)
        if index and (index.crabs, index.measure, index.below_size_mm) != ("caught", "numbers", {}):
            yield (
                f"Config: observers count all crabs in the pots, so indices.{name} needs "
                "`crabs: caught`, `measure: numbers` and no below_size_mm."
            )
    rows = tallies[match_names(tallies["region"], settings.region_indices).notna()]
    first = rows.groupby(["region", "year", "month"])["pot_lifts"].transform("first")
    yield from rows_problem(
        rows[rows["pot_lifts"].isna() | (rows["pot_lifts"] != first)],
        "pot_lifts",
        lambda _: "the value is missing, or differs from others of its region and month",
        "Give each row the pots sampled in its region and month.",
    )


def _class_edges(tallies: pd.DataFrame) -> Iterator[str]:
    def span(row: pd.Series) -> str:
        return f"the class from {row['size_from_mm']:g} to {row['size_to_mm']:g} mm"

    tallies = tallies.sort_values("size_from_mm", kind="stable")
    yield from rows_problem(
        tallies[tallies["size_to_mm"] <= tallies["size_from_mm"]].sort_index(),
        "size_to_mm",
        lambda row: f"{span(row)} is empty",
        "Give each class's lower and upper edge.",
    )
    previous_mm = tallies.groupby(["year", "month", "region", "sex"])["size_to_mm"].shift()
    gap_mm = (tallies["size_from_mm"] - previous_mm).round(6).sort_index()
    tallies = tallies.sort_index()
    yield from rows_problem(
        tallies[gap_mm < 0],
        "size_from_mm",
        lambda row: f"{span(row)} overlaps the one below",
        "Give classes that do not overlap within a month, region and sex.",
    )
    if (gap_mm == 1).sum() > len(tallies) / 2:
        yield from rows_problem(
            tallies[gap_mm == 1],
            "size_from_mm",
            lambda row: f"{span(row)} starts 1 mm above the end of the one below",
            "Give edges that meet: write 140–144 as 140 to 145, or as 139.5 to 144.5 if sizes "
            "were rounded to the nearest mm.",
        )


def _sizes(
    config: Config,
    rows: pd.DataFrame,
    measured_mm: pd.Series,
    column: str,
    source: str,
    conversion: SizeConversion,
) -> list[str]:
    if rows.empty:
        return []
    lowest, *_, highest = config.sizes.edges_mm
    size_mm = conversion.to_model_mm(measured_mm)
    classes = f"the model's classes run from {lowest:g} to {highest:g} mm"
    too_small = conversion.to_model_mm(np.quantile(measured_mm, 0.99) * MM_PER_CM) <= highest
    if too_small or size_mm.median() > highest:
        first = rows.iloc[0]
        return [
            f"{first['file']}, line {first['line']}, column '{column}': the sizes look like the "
            f"wrong unit. Their median is {measured_mm.median():g} mm, and {classes}. Set "
            f"data.{source}.size_unit to the file's unit, mm or cm."
        ]
    return rows_problem(
        rows.assign(model_mm=size_mm)[~size_mm.between(lowest, highest)],
        column,
        lambda row: f"the size is {row['model_mm']:.4g} mm in the model's measure",
        f"Correct it, or widen `sizes`: {classes}.",
    )


def _sexes(config: Config, rows: pd.DataFrame, sample: str | None) -> list[str]:
    if sample not in config.samples:
        return []
    gear = config.samples[sample].gear
    caught = {**config.fleets, **config.surveys}[gear].selectivity
    return rows_problem(
        rows[~rows["sex"].isin([*caught, "unknown"])],
        "sex",
        lambda row: f"the config gives {gear} no {row['sex']} selectivity",
        "Add one, or leave that sex out of the file.",
    )


def _unknown_entry(key: str, name: str, section: str, known: Mapping[str, object]) -> Iterator[str]:
    if name not in known:
        yield f"Config: {key} is '{name}', which `{section}` lacks. {suggestion(name, known)}"


def _absent(key: str, names: Sequence[str], found: pd.Series, rows: pd.DataFrame) -> Iterator[str]:
    """Names in the config that a file's column never has."""
    distinct = sorted(found.dropna().unique())
    for name in names:
        if fold(name) not in map(fold, distinct):
            yield (
                f"Config: {key} has '{name}', which is not in column '{found.name}' of "
                f"{', '.join(rows['file'].unique())}. {suggestion(name, distinct)}"
            )


def _misspelt(
    rows: pd.DataFrame, column: str, listed: Sequence[str], others: Sequence[str], others_key: str
) -> list[str]:
    """Rows whose name is nearly a listed one, and so would silently be treated as unlisted."""
    spelling = {fold(name): name for name in listed}
    names = rows[column].dropna()
    unlisted = names[match_names(names, [*listed, *others]).isna()].unique()
    meant = {
        name: spelling[close]
        for name in unlisted
        for close in get_close_matches(fold(name), spelling, n=1, cutoff=ALIKE)
    }
    return rows_problem(
        rows[rows[column].isin(meant)],
        column,
        lambda row: f"{quoted(row[column])} looks like a misspelling of '{meant[row[column]]}'",
        f"Correct it, or add it to {others_key} if it is a different {column}.",
    )
