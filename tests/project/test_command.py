import errno
import os
import signal
import subprocess
import sys

import pytest

from crabstock.cli import init, require_safe_start, snakemake_arguments
from crabstock.config.load import load_config
from crabstock.config.sources import locate_sources, sources_in_use
from crabstock.paths import SCRIPTS
from crabstock.preparation.model_tables.input_checks import problems_in_files


def test_init_writes_working_configs_and_overwrites_nothing(tmp_path):
    folder = tmp_path / "my stock"
    init(folder)
    assert load_config([folder / "config.yaml"]) == load_config()
    new = locate_sources(load_config([folder / "new_stock.yaml"], {"data_dir": str(folder)}))
    assert new.data.harvest.path == [str(folder / "samples/harvest.csv")]
    assert problems_in_files(new, sources_in_use(new)) == []
    (folder / "config.yaml").write_text("mine")
    with pytest.raises(SystemExit, match="will not overwrite"):
        init(folder)
    assert (folder / "config.yaml").read_text() == "mine"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("", "--configfile config.yaml --cores all"),
        ("check -c1", "check -c1 --configfile config.yaml"),
        ("--configfile mine.yaml --cores=4", "--configfile mine.yaml --cores=4"),
        ("--config seed=2 -- fit", "--config seed=2 --configfile config.yaml --cores all -- fit"),
    ],
)
def test_run_passes_its_arguments_on(tmp_path, monkeypatch, given, expected):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yaml").touch()
    command = snakemake_arguments(given.split())
    at = command.index("--snakefile")
    assert command[:at] + command[at + 2 :] == expected.split()


def test_run_without_a_config_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="crabstock init"):
        snakemake_arguments([])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (["--configfile=code.yaml"], "code.yaml, line 1: __use_yte__"),
        (["check", "--configfiles", "plain.yaml", "code.yaml", "-n"], "code.yaml, line 1"),
        (["-nC", "seed=1", "report=&a {title: *a}"], r"--config report, line 1: \*a"),
        (["--config", "seed=1", "check"], "--config check: .*targets before"),
        (["--config", "report.title=A"], "--config report.title: .*SECTION="),
        (["--direc", "plain.yaml/run"], "records in .*plain.yaml.*Make that folder writable"),
    ],
)
def test_what_would_harm_snakemake_is_refused_first(tmp_path, monkeypatch, given, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plain.yaml").write_text("seed: 1")
    (tmp_path / "code.yaml").write_text("__use_yte__: true")
    require_safe_start(["--configfile", "plain.yaml", "--config", "results_dir=*a: ["])
    with pytest.raises(SystemExit, match=message):
        require_safe_start(given)


def test_a_full_disk_is_named(tmp_path, monkeypatch):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.TemporaryFile", full)
    with pytest.raises(SystemExit, match=r"No space left.*Free some space"):
        require_safe_start(["--directory", str(tmp_path)])


def test_an_interrupt_while_starting_leaves_no_traceback(tmp_path):
    (tmp_path / "config.yaml").touch()
    (tmp_path / "snakemake.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    command = [sys.executable, "-c", "from crabstock.cli import main; main()", "run"]
    settings = os.environ | {"PYTHONPATH": str(SCRIPTS)}
    ended = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True)
    assert (ended.returncode, ended.stderr) == (-signal.SIGINT, b"")
