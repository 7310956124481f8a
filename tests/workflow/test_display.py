"""What the screen shows, from the events of made-up runs."""

import io
import logging
from types import SimpleNamespace

import pytest

from crabstock.config.load import load_config
from crabstock.log import logger
from crabstock.screen.display import Display, take_over_the_screen
from crabstock.screen.headlines import headlines
from crabstock.workflow.job_log import DISPLAYED, logging_to


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setenv(DISPLAYED, "1")

    def shown(*events, stream=None):
        snakemake, screen = (
            logging.Logger("snakemake"),
            logging.StreamHandler(stream or io.StringIO()),
        )
        display = Display(screen, lambda: True, lambda is_finished: ["The end."] * is_finished)
        snakemake.handlers = [screen, display]
        start = [{"event": "workflow_started"}, {"event": "run_info", "stats": {"total": 1}}]
        start.append({"event": "job_info", "jobid": 1, "rule_name": "fit_model", "wildcards": {}})
        for event in (*start, *events):
            if isinstance(event, str):
                snakemake.error(event)
            else:
                snakemake.info("Snakemake's own words", extra=event)
        display.close()
        return screen.stream.getvalue()

    return shown


def test_a_terminal_gets_one_bar_and_a_file_gets_plain_lines(shown):
    done = {"event": "progress", "done": 1, "total": 1}
    plain, terminal = shown(done), shown(done, stream=Terminal())
    assert plain.splitlines()[0].endswith("0 of 1 jobs done. Now: fit_model")
    assert plain.endswith("\nThe end.\n") and "own words" not in plain + terminal
    assert "1/1 jobs" in terminal and terminal.count("\n") == 1


def test_a_jobs_error_comes_last_and_cannot_drive_the_terminal(shown, tmp_path):
    with logging_to(log := tmp_path / "fit.log", "fit"):
        logger.warning("Beside the point.")
        logger.error("2 problems:\n- one\n- \x1b[2Jtwo")
    failure = {"event": "job_error", "jobid": 1, "rule_name": "fit_model", "log": [str(log)]}
    text = shown("RuleException", failure, "At least one job did not complete successfully.")
    assert text.endswith("2 problems:\n- one\n-  [2Jtwo\n") and "RuleException" not in text


def test_an_error_of_snakemakes_own_is_not_hidden(shown):
    assert shown("MissingOutputException").endswith("MissingOutputException\n")


def test_a_full_disk_is_one_line(shown):
    text = shown("Traceback\nCommand 'python start_job.py' returned non-zero exit status 28.")
    assert text.splitlines()[-1].startswith("The disk is full.") and "Traceback" not in text


def test_snakemakes_own_log_is_left_alone_if_its_handler_is_not_found():
    output = SimpleNamespace(quiet=None, verbose=False, printshellcmds=False, debug_dag=False)
    assert not take_over_the_screen(output, list)
    assert not logging.getLogger("snakemake.logging").handlers


def test_the_headlines_with_a_proxy():
    points = {"proxy": "natural_mortality", "years": [2000, 2010]}
    config = load_config()
    points = config.reference_points.model_copy(update=points)
    config = config.model_copy(update={"reference_points": points})
    tonnes = {"estimate": 1200, "median": 1234.4, "lower": 0.5, "upper": None}
    summary = {"stock": "Crab", "simulated_data": False}
    summary |= dict.fromkeys(("overfishing_limit_t", "recommended_harvest_t"), tonnes)
    summary["biomass_over_proxy"] = dict.fromkeys(tonnes, 0.8)
    summary["projected_biomass_over_proxy"] = dict.fromkeys(tonnes, 0.7)
    text = "\n".join(headlines(config, summary | {"overfished": True, "overfishing": False}))
    assert "is overfished, but there was no overfishing in 2018–19" in text
    assert "rests on the biomass projected for 2019–20, 70% of its proxy" in text
    assert "in 2018–19 was 80% of its proxy" in text
    assert "limit for 2019–20 is 1,234 t (95% interval 0.50 t to unknown, best fit 1,200 t)" in text
