"""Bad input stops the run with a clear message, before any long step."""

import pytest

from runs import Checkout
from stocks import write_small_stock

pytestmark = pytest.mark.slow


def test_a_missing_file_does_not_hide_faults_in_the_others(tmp_path):
    checkout = Checkout.copy_to(tmp_path)
    write_small_stock(tmp_path)
    (tmp_path / "indices.csv").unlink()
    checkout.edit("harvest.csv", "2001,1,pot,", "2001,1,pot,-")
    output = checkout.run("check", "--configfile", "config.yaml", cores=1, check=False)
    assert "no such file" in output and "harvest.csv, line 2, column 'harvest_kg'" in output


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("config.yaml", "draws: 100", "drows: 100", "mcmc.drows is not a known key"),
        ("config.yaml", "chains: 2", "chains: 2\n  chains: 3", "mcmc.chains is a duplicate"),
        ("config.yaml", "chains: 2", "chains: -2", "mcmc.chains is -2"),
        ("config.yaml", "indices.csv", "gone.csv", "gone.csv, and there is no such file"),
        (
            "config.yaml",
            "mcmc:",
            "report: {logo: gone.png}\nmcmc:",
            "gone.png, and there is no such",
        ),
        ("harvest.csv", "harvest_kg", "harvest_kilos", "harvest_kg"),
    ],
)
def test_the_run_stops_early(tmp_path, file, old, new, message):
    checkout = Checkout.copy_to(tmp_path)
    write_small_stock(tmp_path)
    checkout.edit(file, old, new)
    output = checkout.run("--configfile", "config.yaml", cores=8, check=False)
    assert message in output.splitlines()[-1] and "Traceback" not in output
    assert not (tmp_path / "results/models").exists()


def test_a_target_that_the_config_lacks_is_refused(tmp_path):
    checkout = Checkout.copy_to(tmp_path)
    output = checkout.run("fit", "--configfile", "config/spanner_crab.yaml", cores=1, check=False)
    assert output.splitlines()[-1].startswith("This config has no target fit.")
