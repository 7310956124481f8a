"""What users wrote for release 1, and stored with it, still works and gives the same answers."""

import hashlib
import json
import shutil
from zipfile import ZipFile

import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.advice.reference_points import reference_points
from crabstock.config.load import load_config
from crabstock.config.variants import variants
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import history_for_advice
from crabstock.paths import WORKFLOW
from runs import Checkout
from stocks import problem_of

RELEASE = WORKFLOW / "tests" / "release_1"
QUICK = [
    "mcmc={chains: 2, tune: 50, draws: 50, max_runs: 1}",
    "diagnostics={jitter_starts: 0, retrospective_peels: 0, profile_points: 0}",
]


def assert_same_best_fit(found, objective, summary):
    released = {k: v["estimate"] for k, v in summary.items() if k in found and isinstance(v, dict)}
    assert len(released) >= 9
    assert objective == pytest.approx(summary["fit"]["objective"], abs=1e-6)
    # The search for F at MSY stops within 1e-4.
    assert {name: found[name] for name in released} == pytest.approx(released, rel=2e-4)


def check_best_fit(problem, summary):
    fit = best_fit(problem)
    history = history_for_advice(problem.model, fit.values, problem.config)
    found = reference_points(history, problem.config.reference_points).iloc[0].to_dict()
    assert_same_best_fit(found, fit.minimum.value, json.loads(summary.read_text()))


def test_the_example_gives_the_same_best_fit():
    config = load_config([RELEASE / "config.yaml"])
    assert len(variants(config)) == 18
    tables = ModelTables.read({file.stem: str(file) for file in (RELEASE / "example").iterdir()})
    check_best_fit(Problem(config, tables), RELEASE / "example_summary.json")


def test_the_new_stock_gives_the_same_best_fit():
    check_best_fit(problem_of(RELEASE / "new_stock.yaml"), RELEASE / "previous" / "summary.json")


@pytest.mark.xdist_group("release_1")
def test_the_archive_rebuilds_and_the_results_serve_as_previous_results(tmp_path):
    checkout = Checkout.copy_to(tmp_path)
    with ZipFile(RELEASE / "archive.zip") as archive:
        archive.extractall(tmp_path)
    for line in (tmp_path / "SHA256SUMS").read_text().splitlines():
        digest, name = line.split("  ")
        assert hashlib.sha256((tmp_path / name).read_bytes()).hexdigest() == digest
    shutil.copytree(RELEASE / "previous", tmp_path / "last year")
    checkout.run("--configfile", "config.yaml", "--config", "previous_results=last year", *QUICK)

    results, archived = tmp_path / "results", tmp_path / "archived"
    old, new = (json.loads((folder / "summary.json").read_text()) for folder in (archived, results))
    found = {k: v["estimate"] for k, v in new.items() if isinstance(v, dict) and "estimate" in v}
    assert_same_best_fit(found, new["fit"]["objective"], old)
    assert old.keys() <= new.keys()
    for model in ("river_flow", "removal_after_growth"):
        before, after = (
            pd.read_csv(f / "models" / model / "trajectory.csv") for f in (archived, results)
        )
        pd.testing.assert_frame_equal(after[before.columns], before, rtol=1e-5, atol=1e-7)
    tables = [*archived.glob("models/base/*.csv"), *archived.glob("advice/*.csv")]
    for table in tables:
        columns = list(pd.read_csv(table, nrows=0))
        assert (
            list(pd.read_csv(results / table.relative_to(archived), nrows=0))[: len(columns)]
            == columns
        )
    pages = PdfReader(results / "report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "Mcmc: draws 1500 50" in text and "start step sd not set" not in text
    # Those earlier results were cut down to what release 2 read of them.
    assert "Its model needs the table biology_at_size.csv" in text
    earlier = f"previous_results={RELEASE / 'archive.zip'}"
    checkout.run("bridge", "--configfile", "config.yaml", "--config", earlier, *QUICK)
    (step,) = pd.read_csv(results / "bridge/steps.csv").itertuples()
    assert step.msy_t == pytest.approx(old["msy_t"]["estimate"], rel=2e-4)
