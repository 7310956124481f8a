"""A lobster whose parameters change over time, from the command to the report."""

import re

import numpy as np
import pandas as pd
import pytest

import documents
from crabstock.config.stock import Stock
from crabstock.report.animals import renamed
from runs import Checkout
from stocks import write_small_stock

pytestmark = pytest.mark.xdist_group("varying")

SETTINGS = {
    "stock": {"name": "Eastern stock", "animal": "lobster"},
    "data": {"covariates": "sea.csv"},
    "population": {"fishing": "instantaneous", "deviations": "independent"}
    | {"last_deviation_year": 2013},
    "retention": {"male": {"seasons": [{"months": [6, 7], "kept_share": 0.8}]}},
    "indices": {"pots": {"catchability": "q", "hyperstability": 0.95, "label": "Crab pots"}},
    "periods": {
        "unsure": {"first": 2005, "last": 2006, "fleets": {"pot": {"harvest_multiplier": "h"}}}
    },
    "varying": {
        "drift": {"parameter": "natural_mortality", "form": "walk", "first": 2010},
        "warm": {"parameter": "q", "form": "covariate", "covariate": "<b>sea</b>"},
    },
    "reference_points": {"draws": 100},
    "mcmc": {"chains": 2, "tune": 100, "draws": 100, "max_runs": 1},
    "diagnostics": {"retrospective_peels": 1, "jitter_starts": 0, "profile_points": 0},
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    checkout, years = Checkout.copy_to(tmp_path_factory.mktemp("varying")), np.arange(1995, 2015)
    sea = pd.DataFrame({"covariate": "<b>sea</b>", "year": years, "value": np.sin(years)})
    sea.to_csv(checkout.root / "sea.csv", index=False)
    write_small_stock(checkout.root, SETTINGS)
    checkout.run("--configfile", "config.yaml")
    return checkout.root / "results"


def test_each_changing_parameter_has_its_interval_and_its_future(results):
    bands = pd.read_csv(results / "models/base/varying_bands.csv")
    best = pd.read_csv(results / "models/base/varying.csv")
    assert best.estimate.tolist() == pytest.approx(bands.estimate.tolist())
    m = bands[bands.parameter == "natural_mortality"]
    assert ((m.lower < m.upper) == (m.fishing_year.fillna(2015) >= 2010)).all()
    assert m.estimate.iloc[-1] == m.estimate.iloc[-2] != m.estimate.iloc[0]
    assert len(pd.read_csv(results / "diagnostics/covariate_screen.csv").dropna(subset="p")) == 8
    assert pd.read_csv(results / "diagnostics/peels.csv").failure.isna().all()


def test_the_report_speaks_of_the_animal_and_leaves_users_words_alone(results):
    text = documents.pdf_text(results / "report.pdf")
    assert "Changes over time" in text and "<b>sea</b>" in text and "lobsters" in text
    assert set(re.findall(r"(?i)\w+ \bcrabs?\b(?! pots)", text)) == {"swimmer crab"}
    assert "Crab pots" in text


def test_the_animals_name_takes_its_article_and_plural():
    stock = Stock(name="Stock", animal="abalone", animals="abalone")
    text = "A crab, or a king crab. Crabs count: set `crabs: caught` in crabstock."
    assert renamed(text, stock) == text.replace("A crab", "An abalone").replace("Crabs", "Abalone")
