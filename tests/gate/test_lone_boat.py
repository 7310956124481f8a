"""A lone boat's catch is planted, and looked for in everything that is published."""

import re

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.cli import init
from crabstock.paths import WORKFLOW
from runs import Checkout

pytestmark = pytest.mark.xdist_group("lone_boat")
KG = "Landed kg"
SETTINGS = """
mcmc: {chains: 2, tune: 40, draws: 40, max_runs: 1}
diagnostics: {jitter_starts: 0, retrospective_peels: 1, profile_points: 0, predictive_draws: 20}
"""


def numbers_in(results):
    files = [*(results / "report").rglob("*.csv"), *(results / "report").rglob("*.json")]
    texts = [file.read_text("utf-8") for file in (*files, results / "summary.json")]
    texts += [page.extract_text() for page in PdfReader(results / "report.pdf").pages]
    return np.array(re.findall(r"\d+\.\d+|\d+", " ".join(texts)), float)


def test_it_is_in_no_file_nor_a_total_less_the_parts_shown(tmp_path):
    init(tmp_path, "logbook")
    with (tmp_path / "config.yaml").open("a", encoding="utf-8") as config:
        config.write(SETTINGS)
    rows = pd.read_csv(file := tmp_path / "samples/logbook.csv")
    # It has a region to itself. In 2012 it alone trawls, and in 2020 nobody else fishes.
    year, is_lone = rows.date.str[:4].astype(int), rows.boat == "SIM5"
    rows = rows.assign(
        region=np.select([is_lone, rows.index % 2 == 0], ["Reef", "Bay"], "Cove"),
        method=np.where(is_lone & (year == 2012), "trawl", "pot"),
        **{KG: rows[KG] + 0.013 * is_lone},
    )[is_lone | (year < 2020)]
    rows.to_csv(file, index=False)
    Checkout(tmp_path).run("--snakefile", WORKFLOW / "Snakefile", "--configfile", "config.yaml")
    report, year = tmp_path / "results/report", year[rows.index]

    own_kg = rows[KG][is_lone].groupby(year).sum()
    published = numbers_in(report.parent)
    assert np.isclose(published, rows[KG][year == 2019].sum() / 1000, rtol=1e-3).any()
    # The model's own estimates are thousands of numbers, so only a close match means anything.
    for secret in (own_kg[2012], own_kg[2020], own_kg[2012] / 1000, own_kg[2020] / 1000):
        assert not np.isclose(published, secret, rtol=2e-6).any()
    for file in report.rglob("*.csv"):
        table = pd.read_csv(file)
        for when in (2012, 2020) if "fishing_year" in table else ():
            weights = table[table.fishing_year == when].filter(
                regex=r"harvest|removed|kept|\(t\)|total"
            )
            assert not np.isclose(weights.astype(float), own_kg[when] / 1000, rtol=0.01).any(), file

    harvest = pd.read_csv(report / "data/harvest.csv").set_index("fishing_year")
    left = harvest.pop("total_t") - harvest.filter(like="Commercial").sum(axis=1)
    assert np.isnan(left[2020]) and left[2012] > 5 * own_kg[2012] / 1000
    regions = pd.read_csv(report / "regional_catch_rates/regional_rates.csv").dropna(subset="value")
    shown = regions.groupby("fishing_year").region.agg(set)
    assert all(len(shown[when] - {"Reef"}) == len(shown[when]) == 1 for when in range(2016, 2020))
    assert (regions.nominal == regions.nominal.map("{:.3g}".format).astype(float)).all()
