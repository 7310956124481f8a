"""The table of environmental series, and the screen of them."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from crabstock.config.data import Source
from crabstock.diagnostics.covariates import screen
from crabstock.errors import InputError
from crabstock.findings import noting
from crabstock.preparation.model_tables.assemble import model_table
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.layouts import COVARIATES
from crabstock.tables.read import read_table
from stocks import small_config

YEARS = np.arange(1991, 2021)


def with_memory(rng, rho):
    return signal.lfilter([1], [1, -rho], rng.standard_normal(130))[100:]


def screened(x, y, lags=3):
    table = pd.DataFrame({"covariate": "flow", "fishing_year": YEARS, "value": x})
    return screen(table, {("recruitment", None): pd.Series(y, YEARS)}, lags)


def test_series_with_no_memory_get_pearsons_test():
    x, y = np.tile([1, 0, -1, 0.5, -2], 6), np.random.default_rng(0).standard_normal(30).cumsum()
    (row,) = screened(x, y, 0).itertuples()
    assert (row.correlation, row.p) == pytest.approx(tuple(stats.pearsonr(x, y)))
    assert row.effective_years == 30


def test_an_effect_is_found_at_its_own_lag():
    rng = np.random.default_rng(0)
    flow = with_memory(rng, 0.3)
    table = screened(flow, np.roll(flow, 2) + rng.normal(0, 0.7, 30))
    assert table.lag[table.adjusted_p < 0.05].tolist() == [2]
    assert table.adjusted_p[2] == pytest.approx(4 * table.p[2]) and table.years[2] == 28


@pytest.mark.parametrize("rho", [0, 0.8])
def test_unrelated_series_are_seldom_found_related(rho):
    rng, found, naive = np.random.default_rng(1), [], []
    for _ in range(200):
        table = screened(with_memory(rng, rho), with_memory(rng, rho))
        found.append(table.adjusted_p.min() < 0.05)
        naive.append(table.correlation.abs().max() > 0.37)
    assert np.mean(found) < 0.08 < 0.12 < np.mean(naive)


def assembled(tmp_path, rows, **changes):
    rows.to_csv(file := tmp_path / "sea.csv", index=False)
    needs = Needs.of(small_config({"data": {"covariates": str(file)}} | changes))
    return model_table("covariates", read_table(Source(path=str(file)), COVARIATES), needs)


def test_months_are_averaged_by_fishing_year_and_part_years_left_out(tmp_path):
    rows = pd.DataFrame(
        {"year": np.repeat([2001, 2002, 2003, 2004], 12), "month": [*range(1, 13)] * 4}
    )
    with noting() as findings:
        table = assembled(
            tmp_path, rows.assign(covariate="sst", value=range(48)), years={"start_month": 7}
        )
    assert table.to_numpy().tolist() == [
        ["sst", 2002, 11.5],
        ["sst", 2003, 23.5],
        ["sst", 2004, 35.5],
    ]
    assert [found.name for found in findings] == ["left_out.covariates"]


def test_a_code_for_unknown_is_warned_of(tmp_path):
    rows = pd.DataFrame({"covariate": "sst", "year": YEARS, "value": np.sin(YEARS) + 20})
    with noting() as findings:
        assembled(tmp_path, rows.assign(value=rows.value.mask(rows.year == 2000, -999)))
    assert [found.name for found in findings] == ["outlier.covariates"]


@pytest.mark.parametrize(("name", "lag", "words"), [("ssst", 0, "mean 'sst'"), ("SST", 11, "1990")])
def test_a_driver_needs_every_year(tmp_path, name, lag, words):
    rows = pd.DataFrame({"covariate": "sst", "year": YEARS, "value": np.sin(YEARS)})
    entry = {"parameter": "l50", "form": "covariate", "covariate": name, "lag": lag}
    with pytest.raises(InputError, match=words):
        assembled(tmp_path, rows, varying={"warm": entry})
