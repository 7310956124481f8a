"""A folder from `crabstock init --template`, as a user meets it."""

import json
import os

import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.cli import TEMPLATES, init
from crabstock.config.load import load_config
from crabstock.config.sources import is_simulated, locate_sources, sources_in_use
from crabstock.paths import WORKFLOW
from runs import Checkout

pytestmark = pytest.mark.xdist_group("templates")
RUN = "--snakefile", WORKFLOW / "Snakefile", "--configfile", "config.yaml"


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_is_whole_and_has_its_tables(tmp_path, template):
    init(tmp_path, template)
    assert "extends" not in (tmp_path / "config.yaml").read_text()
    config = locate_sources(load_config([tmp_path / "config.yaml"], {"data_dir": str(tmp_path)}))
    used = {file for name in sources_in_use(config) for file in getattr(config.data, name).path}
    assert used == set(map(str, tmp_path.glob("samples/*"))) and is_simulated(config)


def test_catch_rates_alone_from_a_slip_to_its_acceptance(tmp_path):
    init(tmp_path, "catch-rates")
    folder, results, file = (
        Checkout(tmp_path),
        tmp_path / "results",
        tmp_path / "samples/logbook.csv",
    )

    def summary():
        return json.loads((results / "summary.json").read_text())

    def pages():
        return " ".join(
            " ".join(p.extract_text() for p in PdfReader(results / "report.pdf").pages).split()
        )

    assert "Read: boat, date, weight_kg from 'Landed kg', pots" in folder.run("check", *RUN)
    assert (
        "Warning" not in folder.run("all", "results/preview/cleaning.pdf", *RUN)
        and summary()["problems"] == []
    )
    true = pd.read_csv(WORKFLOW / "data/templates/truth.csv").exploitable_ratio
    assert summary()["catch_rates"]["last_over_first"] == pytest.approx(
        true.iloc[-1] / true[0], rel=0.1
    )

    # The slip leaves the file's size and date as they were.
    stamp, lines = file.stat(), file.read_text().splitlines()
    line = next(n for n, text in enumerate(lines) if n > 99 and len(text.split(",")[-1]) == 4)
    lines[line] = lines[line][:-4] + "9510"
    file.write_text("\n".join(lines) + "\n")
    os.utime(file, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    (old := results / "report/scenarios").mkdir()
    (old / "section.json").write_text("{}")
    output = folder.run(*RUN)
    assert output.count("9,510 kg") == 1 and not old.exists()
    assert "results/preview/cleaning.pdf is out of date" in output
    (warning,) = summary()["problems"]
    assert f"logbook.csv, line {line + 1}" in warning and warning.endswith("[outlier.logbook]")
    assert f"logbook.csv, line {line + 1}" in pages() and "outlier.logbook" not in pages()
    assert "9,510" not in warning + pages()

    accept = "--config", "accept_warnings=[outlier.logbook]"
    assert "standardise_catch_rates" not in folder.jobs(*RUN, *accept)
    assert "Warning" not in folder.run(*RUN, *accept) and "Accepted warnings" in pages()
    assert (summary()["problems"], summary()["accepted_warnings"]) == ([], [warning])

    folder.run("dropped_rows", *RUN, "--config", "catch_rates={zero_catches: drop}")
    dropped = pd.read_csv(results / "inputs/confidential/dropped_rows.csv")
    assert (dropped.reason == "no catch").sum() == sum(text.endswith(",0.0") for text in lines)
