"""The terms of the objective and the named parameters, for the base and each scenario."""

import pandas as pd

from crabstock.failure import failure_in
from crabstock.report.figures import even_batches
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import in_config_units, in_plain_units, is_in_series
from crabstock.report.section import Section
from crabstock.report.settings import ScenarioPage
from crabstock.report.terms import plain_name, scenario_labels, source_label

FITS_PER_TABLE = 6


def draw(section: Section, config: ScenarioPage) -> None:
    labels = scenario_labels(config)
    names = [name for name in labels if not failure_in(section.files[f"{name}/status"])]
    fits = {name: section.read(f"{name}/fit") for name in names}
    terms = pd.DataFrame({name: pd.Series(fit["likelihood"]) for name, fit in fits.items()})
    terms = terms.reindex(
        list(dict.fromkeys(t for fit in fits.values() for t in fit["likelihood"]))
    )
    terms = terms[terms.fillna(0).any(axis="columns")].rename(lambda t: source_label(config, t))
    terms.loc["Total"] = [fit["objective"] for fit in fits.values()]
    estimates = {name: _estimates(section.read(f"{name}/parameters"), config) for name in names}
    own = parameter_labels(config)
    values = pd.concat(estimates, axis="columns").rename(lambda n: own.get(n, plain_name(n)))
    # No scenario's name has a space, so the first column cannot clash with one.
    for name, table in (("terms", terms), ("parameters", values)):
        section.table(name, table.rename_axis("row label").reset_index())
    fitted = [{"name": name, "label": labels[name]} for name in names]
    section.facts(batches=[fitted[places] for places in even_batches(len(names), FITS_PER_TABLE)])


def _estimates(table: pd.DataFrame, config: ScenarioPage) -> pd.Series:
    table = in_config_units(table[~is_in_series(table)], config, ["estimate"])
    return in_plain_units(table, ["estimate"]).set_index("parameter").estimate
