"""Everything that can be found wrong with the inputs before any long step runs."""

from collections.abc import Iterator, Sequence

import pandas as pd

from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.preparation.logbook_checks import logbook_problems
from crabstock.preparation.logbook_rows import logbook_layout
from crabstock.preparation.model_tables import model_table, unsupplied
from crabstock.preparation.model_tables_needs import MODEL_TABLES, Needs
from crabstock.preparation.survey_checks import survey_problems
from crabstock.tables.layout import Layout
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table


def check_inputs(config: Config, needs: Needs, sources: Sequence[str]) -> dict[str, int]:
    """The number of rows in each of some keys under `data`, or InputError with every problem."""
    tables: dict[str, pd.DataFrame] = {}
    problems = list(_supply_problems(config, needs))
    for name in sources:
        try:
            tables[name] = read_table(getattr(config.data, name), _layout(config, name))
            if name in MODEL_TABLES:
                model_table(name, tables[name], needs)
        except InputError as error:
            problems += error.problems
    for cross_check in (logbook_problems, survey_problems):
        try:
            problems += cross_check(config, tables)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return {name: len(table) for name, table in tables.items()}


def _layout(config: Config, name: str) -> Layout:
    if name == "logbook" and config.logbook is not None:
        return logbook_layout(config.logbook.extra_columns)
    return LAYOUTS[name]


def _supply_problems(config: Config, needs: Needs) -> Iterator[str]:
    data = config.data
    if not (data.harvest or data.logbook):
        yield from unsupplied("harvest", needs)
    if not (data.indices or data.beam_trawl or (data.logbook and config.catch_rates)):
        yield from unsupplied("indices", needs)
