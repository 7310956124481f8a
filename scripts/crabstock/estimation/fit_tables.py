"""The best fit as result tables."""

import numpy as np
import pandas as pd

from crabstock.config.model_parameter import ModelParameter
from crabstock.config.parameters import entry_keys
from crabstock.estimation.fit import Fit
from crabstock.estimation.kernel.likelihoods import LEAST_SIZE
from crabstock.estimation.observed_sizes import JOINT
from crabstock.estimation.problem import Problem
from crabstock.population.history import History

MORTALITIES = ("mortality", "mortality_multiple")


def parameter_table(fit: Fit) -> pd.DataFrame:
    """The estimated parameters, and any that the config fixes under `parameters`."""
    space, errors = fit.problem.space, np.sqrt(np.diag(fit.covariance))
    on_bound = np.array(space.names)[fit.minimum.on_bound]
    rows, changed = [], entry_keys(fit.problem.config)
    for parameter, value, error in zip(space.parameters, fit.values, errors, strict=True):
        is_listed = parameter.tuned or parameter.name in changed or parameter.role in MORTALITIES
        if parameter.fixed and not is_listed:
            continue
        status = "on bound" if parameter.name in on_bound else "estimated"
        status = "tuned" if parameter.tuned else "fixed" if parameter.fixed else status
        description = parameter.description
        if parameter.at_least:
            description += f", at least {parameter.at_least}"
        rows.append(
            {
                "parameter": parameter.name,
                "estimate": value,
                "standard_error": error if status == "estimated" else np.nan,
                "status": status,
                "lower_bound": parameter.lower,
                "upper_bound": parameter.upper,
                "prior": _prior_text(fit.problem, parameter),
                "description": description,
                "role": parameter.role,
            }
        )
    return pd.DataFrame(rows)


def _prior_text(problem: Problem, parameter: ModelParameter) -> str:
    prior = problem.space.prior(parameter)
    if parameter.tuned:
        return "none: tuned"
    if prior is None:
        return "none" if parameter.fixed else "uniform" + " on its log" * parameter.in_logs
    text = f"N({prior.mean:.3g}, {prior.sd:.3g}²)" if prior.sd else ""
    text = text or f"lognormal({prior.median:.3g}, {prior.log_sd:.3g}²)"
    if parameter.prior_scale.name:
        text += f" on {parameter.prior_scale.name.replace('_', ' ')}"
    if problem.space.is_polar(parameter.name):
        text += " on κ cos and κ sin"
    return text + (", MCMC only" if prior.sampling_only else "")


def trajectory_table(history: History) -> pd.DataFrame:
    columns = {name: values[0] for name, values in history.annual().items()}
    return pd.DataFrame({"fishing_year": history.stocks.model.years.all, **columns})


def monthly_table(history: History) -> pd.DataFrame:
    years = history.stocks.model.years
    year, month = years.calendar(np.arange(12 * years.count))
    return pd.DataFrame(
        {
            "year": year,
            "month": month,
            "fishing_year": years.fishing_year(year, month),
            "exploitable_ratio": history.monthly_exploitable_ratio()[0],
            "exploitable_biomass_t": history.months.exploitable_kg[0].ravel() / 1000,
            "harvest_t": history.months.harvest_kg[0].sum(axis=-1).ravel() / 1000,
            "fishing_mortality": history.stocks.total_f(history.fishing_mortality)[0].ravel(),
        }
    )


def catch_table(history: History) -> pd.DataFrame:
    """What each fleet kept and killed in each year."""
    model, months = history.stocks.model, history.months
    keys = pd.MultiIndex.from_product(
        [model.years.all, model.fleets], names=["fishing_year", "fleet"]
    )
    return keys.to_frame(index=False).assign(
        kept_t=months.harvest_kg[0].sum(axis=1).ravel() / 1000,
        removed_t=months.fleet_removed_kg[0].sum(axis=1).ravel() / 1000,
        fishing_mortality_per_year=(
            history.fishing_mortality[0].sum(axis=1) * history.stocks.f_weights[0]
        ).ravel(),
    )


def index_fit_table(fit: Fit) -> pd.DataFrame:
    observations, work = fit.problem.observations, fit.objective.work
    fit.objective.value(fit.minimum.position)
    table = observations.indices
    predicted = observations.predicted_indices(work)
    return table[["index", "year", "month"]].assign(
        fishing_year=fit.problem.model.years.fishing_year(table["year"], table["month"]),
        observed=table["value"],
        predicted=predicted,
        log_residual=np.log(table["value"] / predicted),
        sd=observations.index_sd(work),
    )


def catchability_table(fit: Fit) -> pd.DataFrame:
    """A row for each abundance index and each catchability that it has. For an absolute index it
    is the share of fully selected crabs that the index counts."""
    problem, work = fit.problem, fit.objective.work
    fit.objective.value(fit.minimum.position)
    table, rows = problem.observations.indices, []
    years = problem.model.years.fishing_year(table["year"], table["month"])
    errors = np.sqrt(np.diag(fit.covariance))
    keys = [table["index"], problem.catchability_names().fillna("")]
    for (name, parameter), own in years.groupby(keys, sort=False):
        index, slot = problem.config.indices[name], problem.model.slot_of.get(parameter)
        value, error = (
            np.exp(work.log_catchability[problem.observations.index_names.index(name)]),
            np.nan,
        )
        basis = "best fit"
        if slot is not None:
            given = problem.space.parameters[slot]
            basis = "fixed" if given.fixed else "prior" if given.prior else "estimated"
            value, error = fit.values[slot], np.nan if given.fixed else errors[slot]
        if index.kind == "abundance":
            span = {"first_year": own.min(), "last_year": own.max()}
            about = {
                "basis": basis,
                "parameter": parameter or None,
                "is_absolute": bool(index.per_unit),
            }
            rows.append(
                {"index": name} | span | {"catchability": value, "standard_error": error} | about
            )
    return pd.DataFrame(rows)


def composition_table(fit: Fit) -> pd.DataFrame:
    """Each composition's input and effective sizes."""
    sizes, years = fit.problem.observations.sizes, fit.problem.config.years
    fit.objective.value(fit.minimum.position)
    table, effective = sizes.compositions, fit.objective.work.effective_size
    effective = np.where(sizes.is_published, np.maximum(effective, LEAST_SIZE), effective)
    return table.assign(
        fishing_year=years.fishing_year(table["year"], table["month"]),
        effective_size=effective,
        weighted_effective_size=effective * sizes.weights,
        is_joint=table["sex"] == JOINT,
        worth=sizes.worth(fit.objective.work),
    )


def size_fit_table(fit: Fit) -> pd.DataFrame:
    """A joint composition's proportions sum to one over both sexes."""
    table, sizes = composition_table(fit).drop(columns="sex"), fit.problem.observations.sizes
    cells = sizes.by_size(observed=sizes.proportions, predicted=sizes.predicted(fit.objective.run))
    cells = cells.join(table, on="composition")
    first = ["sample", "year", "month", "fishing_year", "sex", "size_mm", "observed", "predicted"]
    sample_sizes = ["crabs", "effective_size", "weighted_effective_size", "input_size"]
    return cells[[*first, *sample_sizes, "is_joint", "worth", *cells.filter(like="old_shell")]]
