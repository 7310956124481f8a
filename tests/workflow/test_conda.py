"""A template under `--sdm conda`, beside the same without."""

import json
import re
import shutil

import pytest

from crabstock.cache import user_cache
from crabstock.cli import init
from crabstock.paths import WORKFLOW
from crabstock.record.software import ENVIRONMENT
from runs import Checkout

pytestmark = pytest.mark.xdist_group("conda")
RUN = "--snakefile", WORKFLOW / "Snakefile", "--configfile", "config.yaml"


@pytest.mark.skipif(not shutil.which("conda"), reason="conda is not on the PATH")
def test_the_environment_gives_the_same_tables(tmp_path):
    init(tmp_path, "catch-rates")
    folder, results = Checkout(tmp_path), tmp_path / "results"
    folder.run(*RUN, "--sdm", "conda", "--conda-prefix", user_cache() / "crabstock-tests")
    folder.run("plain/summary.json", *RUN, "--config", "results_dir=plain")
    python = json.loads((results / "provenance.json").read_text())["versions"]["Python"]
    assert python == re.search(r"- python=(\S+)", ENVIRONMENT.read_text())[1]
    assert (results / "report.pdf").read_bytes().startswith(b"%PDF")
    tables = [results / "summary.json", *results.rglob("*.csv")]
    assert len(tables) > 15
    for file in tables:
        assert file.read_bytes() == (tmp_path / "plain" / file.relative_to(results)).read_bytes()
