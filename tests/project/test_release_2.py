"""A folder that release 2 ran goes on working, and what it stored still opens."""

import json
import shutil
import tarfile
from zipfile import ZipFile

import pandas as pd
import pytest

from crabstock.paths import WORKFLOW
from runs import Checkout

pytestmark = pytest.mark.xdist_group("release_2")
RUN = "--snakefile", WORKFLOW / "Snakefile", "--configfile", "config.yaml"
DROPPED = "--config", "scenarios={high_mortality: null}", "legal_size=null"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Run again without a scenario and an analysis, and with its old results as last year's."""
    folder = tmp_path_factory.mktemp("release 2")
    with tarfile.open(WORKFLOW / "tests/release_2/project.tar.xz") as stored:
        stored.extractall(folder, filter="data")
    shutil.copytree(folder / "results", folder / "old")
    with ZipFile(folder / "old/archive.zip") as archive:
        archive.extractall(folder / "unpacked")
    Checkout(folder).run(*RUN, *DROPPED, "previous_results=old")
    return folder


def names_in(folder):
    files = (file.relative_to(folder) for file in folder.rglob("*.*") if file.is_file())
    return {file.as_posix() for file in files if file.parts[0] != "logs"}


def assert_same_table(old, new):
    before, after = pd.read_csv(old), pd.read_csv(new)
    pd.testing.assert_frame_equal(after[before.columns], before, rtol=1e-4, atol=1e-6)


def test_only_what_the_config_dropped_is_gone(project):
    old, new = names_in(project / "old"), names_in(project / "results")
    of_dropped = {name for name in old if "high_mortality" in name or "legal_size" in name}
    carried_warnings = {name for name in old if "/confidential/warnings/" in name}
    assert of_dropped and old - new == of_dropped | carried_warnings
    assert not (project / "results/models/high_mortality").exists()


def test_the_best_fits_are_the_same(project):
    for model in ("base", "low_steepness", "peel_1"):
        assert_same_table(
            *(project / f"{at}/models/{model}/trajectory.csv" for at in ("old", "results"))
        )
    old, new = (
        json.loads((project / at / "summary.json").read_text()) for at in ("old", "results")
    )
    assert old.keys() < new.keys()
    for name in ("exploitable_ratio", "msy_t", "recommended_harvest_t"):
        assert new[name]["estimate"] == pytest.approx(old[name]["estimate"], rel=2e-4)


def test_its_results_and_its_archive_serve_as_previous_results(project):
    headlines = project / "results/report/changes/headlines.csv"
    of_results = pd.read_csv(headlines).set_index("quantity")
    old = json.loads((project / "old/summary.json").read_text())
    assert of_results.median_before["msy_t"] == pytest.approx(old["msy_t"]["median"])
    assert pd.read_csv(project / "results/report/changes/tables.csv").revised.sum() == 0
    (step,) = pd.read_csv(project / "results/bridge/steps.csv").itertuples()
    assert step.msy_t == pytest.approx(old["msy_t"]["estimate"], rel=2e-4)
    terms = pd.read_csv(project / "results/report/likelihoods/terms.csv", index_col=0)
    assert terms.drop("Total").sum().tolist() == pytest.approx(terms.loc["Total"].tolist())
    headlines.unlink()
    earlier = "previous_results=unpacked/archived"
    Checkout(project).run("results/report/changes", *RUN, *DROPPED, earlier)
    pd.testing.assert_frame_equal(pd.read_csv(headlines).set_index("quantity"), of_results)


def test_its_archive_rebuilds(project):
    Checkout(folder := project / "unpacked").run("fit", *RUN)
    assert_same_table(
        *(folder / at / "models/base/trajectory.csv" for at in ("archived", "results"))
    )
