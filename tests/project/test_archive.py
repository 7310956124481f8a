"""An archive says truly what can be rebuilt from it."""

from zipfile import ZipFile

import pytest

from crabstock.cli import TEMPLATES
from crabstock.config.load import load_config
from crabstock.config.sources import sources_in_use
from crabstock.paths import WORKFLOW
from crabstock.record.archive import rebuild_config, write_archive


@pytest.mark.parametrize("template", TEMPLATES)
def test_each_template_gets_a_config_that_loads_and_a_readme_that_fits(tmp_path, template):
    config = load_config([WORKFLOW / f"data/templates/{template}.yaml"])
    keys = {*sources_in_use(config), *(["harvest", "indices"] if config.has_model else [])}
    own = {key: f"inputs/{key}.csv" for key in keys - {"logbook"}}
    tables = dict.fromkeys(["base", *config.scenarios], own) if own else {}
    write_archive(tmp_path / "a.zip", rebuild_config(config, tables, None, True), {})
    with ZipFile(tmp_path / "a.zip") as archive:
        rebuilt = load_config([archive.extract("config.yaml", tmp_path)])
        needs_the_logbook = b"cannot be rebuilt" in archive.read("README.txt")
    assert needs_the_logbook == bool(rebuilt.data.logbook) == (template == "catch-rates")
    if needs_the_logbook:
        assert rebuilt.data.logbook.path == ["logbook.csv"]
        assert rebuilt.catch_rates.effort == "pots"
