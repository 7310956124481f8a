"""Everything that can be found wrong with the inputs before any long step runs."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import pandas as pd

from crabstock.config.excerpt import part_of
from crabstock.config.schema import Config
from crabstock.config.stock import Years
from crabstock.config.surveys import SizeConversion
from crabstock.errors import InputError, listed
from crabstock.findings import Kind, warn
from crabstock.log import logger
from crabstock.preparation.logbook.checks import logbook_problems, species_problems, try_the_logbook
from crabstock.preparation.logbook.rows import logbook_layout
from crabstock.preparation.model_tables.assemble import model_table, row_problems, unsupplied
from crabstock.preparation.model_tables.needs import MODEL_TABLES, OBSERVATIONS, Needs
from crabstock.preparation.settings import CheckSettings
from crabstock.preparation.surveys.checks import survey_problems
from crabstock.preparation.surveys.doubts import warn_of_surveys
from crabstock.tables.layout import Layout
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.problems import counted, file_name
from crabstock.tables.read import FaultyValuesError, read_table

DATED = (*OBSERVATIONS, "logbook", "other_harvest", "observers", "beam_trawl")


def check_inputs(
    config: CheckSettings,
    needs: Needs | None,
    sources: Sequence[str],
    say: Callable[[str], None] = logger.info,
) -> dict[str, int]:
    """The number of rows in each of some keys under `data`, or InputError with every problem.

    `needs` is None for a stock that has no model. `say` is told which columns were read.
    """
    tables: dict[str, pd.DataFrame] = {}
    faulty: dict[str, pd.DataFrame] = {}
    needs = needs and needs.model_copy(update={"has_logbook": config.data.logbook is not None})
    problems = list(_supply_problems(config, needs)) if needs else []
    for name in sources:
        try:
            tables[name] = read_table(getattr(config.data, name), _layout(config, name), say)
            _tell_of_unused_years(name, tables[name], config.years, say)
            if needs and name in MODEL_TABLES:
                model_table(name, tables[name], needs)
        except FaultyValuesError as error:
            problems += error.problems
            faulty[name] = error.table
        except InputError as error:
            problems += error.problems
    problems += _further_problems(config, needs, faulty)
    for cross_check in (logbook_problems, survey_problems):
        try:
            problems += cross_check(config, tables | _checkable_surveys(faulty))
        except InputError as error:
            problems += error.problems
    if "size_compositions" in tables:
        _warn_of_unused_conversions(config, tables["size_compositions"])
    if problems:
        raise InputError(*dict.fromkeys(problems))
    warn_of_surveys(tables)
    if "logbook" in tables:
        try_the_logbook(config, tables)
    return {name: len(table) for name, table in tables.items()}


def problems_in_files(config: Config, sources: Sequence[str]) -> list[str]:
    """Every problem in some keys under `data`, for a whole config whose paths are located."""
    try:
        needs = Needs.of(config) if config.has_model else None
        check_inputs(part_of(config, CheckSettings), needs, sources)
    except InputError as error:
        return error.problems
    return []


def _tell_of_unused_years(
    name: str, table: pd.DataFrame, years: Years, say: Callable[[str], None]
) -> None:
    """A later year is warned of once it has most of the months that the year before it has."""
    if name not in DATED:
        return
    when = table["date"].dt if "date" in table else table
    steps = years.step(when.year, when.month)
    steps = steps.fillna(12 * (table.get("fishing_year", steps).fillna(when.year) - years.first))
    is_unused = ~steps.between(0, years.months - 1)
    year = (steps // 12).astype(int) + years.first
    if is_unused.any():
        labels = listed([years.label(own) for own in sorted(set(year[is_unused]))])
        say(f"  Left out: {counted(is_unused.sum(), 'row')} outside the years, in {labels}")
    months = steps.groupby([year, is_unused]).nunique()
    if len(months) > 1 and (newest := months[months.index >= (years.last + 1, True)]).any():
        used = months[months.index < newest.index[0]]
        if newest.max() >= 0.75 * used.tail(3).mean():
            warn(
                Kind.LEFT_OUT,
                f"data.{name} runs to {years.label(year.max())}, and the years after "
                f"{years.label(years.last)} are unused. To assess them, raise years.last.",
                f"later_{name}",
            )


def _further_problems(
    config: CheckSettings, needs: Needs | None, faulty: Mapping[str, pd.DataFrame]
) -> Iterator[str]:
    """What else is certainly wrong with tables that have faulty values."""
    for name, table in faulty.items():
        if needs and name in MODEL_TABLES:
            yield from row_problems(name, table, needs)
        elif name == "logbook" and config.logbook is not None:
            yield from species_problems(config.logbook, table)


def _checkable_surveys(faulty: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The sound rows of faulty surveys. A faulty tow stays, or its crabs would seem to lack one."""
    return {
        name: table if name == "beam_trawl" else table.dropna(subset=_required(name))
        for name, table in faulty.items()
        if name in ("beam_trawl", "beam_trawl_crabs", "observers")
    }


def _required(name: str) -> list[str]:
    return [column.name for column in LAYOUTS[name].columns if not column.optional]


def _warn_of_unused_conversions(config: CheckSettings, sizes: pd.DataFrame) -> None:
    """Sizes in another measure look like any others, so only the config can hint at them."""
    for key, section in (("beam_trawl", config.beam_trawl), ("observers", config.observers)):
        if section is not None and section.size_conversion != SizeConversion():
            files = ", ".join(map(file_name, sizes["file"].cat.categories))
            warn(
                Kind.SETTING,
                f"{key}.size_conversion does not apply to {files}, whose sizes must already be in "
                "stock.size_measure. If they are as measured, convert them before binning.",
                "size_conversion",
            )


def _layout(config: CheckSettings, name: str) -> Layout:
    if name == "logbook" and config.data.logbook and config.logbook:
        return logbook_layout(
            config.data.logbook,
            config.logbook.extra_columns,
            config.catch_rates and config.catch_rates.effort,
        )
    return LAYOUTS[name]


def _supply_problems(config: CheckSettings, needs: Needs) -> Iterator[str]:
    data = config.data
    if not (data.harvest or data.logbook):
        yield from unsupplied("harvest", needs)
    observed = data.observers and config.observers and config.observers.region_indices
    if not (data.indices or data.beam_trawl or observed or (data.logbook and config.catch_rates)):
        yield from unsupplied("indices", needs)
