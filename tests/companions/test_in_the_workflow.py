import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.config.load import load_config
from crabstock.config.sources import locate_sources
from crabstock.config.variants import variants
from crabstock.errors import InputError
from crabstock.estimation.problem import Problem
from crabstock.paths import WORKFLOW
from runs import Checkout
from stocks import biology_of, growth_of, small_config, small_stock

pytestmark = pytest.mark.slow

COMPANIONS = WORKFLOW / "config" / "companions.yaml"
ESTIMATED = {
    "biology": {"sexes": {"male": {"growth": {"from": "seasonal_growth"}}}},
    "data": {"size_frequencies": "bundled:samples/size_frequencies.csv"},
    "seasonal_growth": {"months": list(range(1, 13))},
}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"years": {"first": 2000, "last": 2010}}, "or add sizes"),
        ({"data": {"catch_effort": None}}, "name it in data.catch_effort"),
        ({"data": {"harvest": "harvest.csv"}}, "only the length model uses data.harvest"),
        ({"mcmc": {"chains": 2}}, "only the length model uses mcmc"),
        ({"seasonal_growth": {"months": [3, 5, 4]}}, "in order"),
    ],
)
def test_a_config_that_is_partly_there_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        load_config([COMPANIONS], changes)


def test_estimated_growth_needs_its_stage():
    with pytest.raises(InputError, match="takes growth from seasonal_growth"):
        load_config([], {"biology": ESTIMATED["biology"]})


def test_estimated_growth_is_the_growth_of_the_model_and_its_peels():
    curve = {"asymptotic_size_mm": 160, "rate_per_year": 1.1, "season_cos": 2, "season_sin": 1}
    typed = load_config([], {"biology": {"sexes": {"male": {"growth": curve}}}})
    config = locate_sources(load_config([], ESTIMATED | {"scenarios": None}))
    table = pd.DataFrame([curve | {"sex": "all", "rate_per_year": 3}, curve | {"sex": "male"}])
    for variant in (config, variants(config)["peel_1"]):
        growth = growth_of(biology_of(variant, curves=table))
        np.testing.assert_array_equal(growth, growth_of(biology_of(typed)))
    assert not np.allclose(growth_of(biology_of(config, curves=table.head(1))), growth)


def test_estimated_growth_reaches_the_likelihood():
    typed, values = small_stock()
    curve = typed.config.biology.sexes["male"].growth.model_dump(exclude={"increment_scale_mm"})

    def objective(problem):
        return problem.objective().value(problem.space.free(values))

    def estimated(**changes):
        curves = pd.DataFrame([curve | changes | {"sex": "all"}])
        return Problem(small_config(ESTIMATED), replace(typed.tables, growth_curves=curves))

    assert objective(estimated()) == pytest.approx(objective(typed))
    assert objective(estimated(rate_per_year=1.2)) > objective(typed) + 1


def test_one_companion_alone_runs_to_a_report(tmp_path):
    output = Checkout(WORKFLOW).run(
        *("--configfile", COMPANIONS, "--directory", tmp_path),
        *("--config", "delay_difference=null", "seasonal_growth=null"),
    )
    assert "compile_kernel" not in output
    summary = json.loads((tmp_path / "results" / "summary.json").read_text())
    assert list(summary) == [
        "format_version",
        "simulated_data",
        "stock",
        "catch_curve",
        "trust",
        "problems",
        "accepted_warnings",
        "findings",
    ]
    text = " ".join(p.extract_text() for p in PdfReader(tmp_path / "results" / "report.pdf").pages)
    assert f"{summary['catch_curve']['recent_survival']:.2f}" in text and "SIMULATED" in text
    assert not re.search(r"\bnan\b", text, re.I)
