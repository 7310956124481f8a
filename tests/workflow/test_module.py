import json

import pytest

from crabstock.paths import WORKFLOW
from runs import Checkout
from stocks import write_small_stock

pytestmark = pytest.mark.slow

SNAKEFILE = """
module crabstock:
    snakefile: {snakefile!r}
    config: {{"extends": "config.yaml", "results_dir": "assessment"}}

use rule * from crabstock as crab_*

rule mine:
    input: "assessment/models/base/fit.json"
    output: "copy.json"
    shell: "cp {{input}} {{output}}"
"""


def test_the_workflow_is_a_module_of_another(tmp_path):
    write_small_stock(tmp_path)
    (tmp_path / "Snakefile").write_text(SNAKEFILE.format(snakefile=str(WORKFLOW / "Snakefile")))
    outer = Checkout(tmp_path)
    outer.run("mine")
    assert json.loads((tmp_path / "copy.json").read_text())["converged"]
    assert "crab_render_report" in outer.jobs("crab_all", "--dry-run")
