"""A change reruns all that it affects, and nothing else."""

import json
import os
import re
import shutil
import signal
import subprocess
import time

import pandas as pd
import pytest
import yaml
from filelock import FileLock
from pypdf import PdfReader

from crabstock.population.kernel import compiled
from crabstock.population.kernel.compiled import cache_folder
from runs import Checkout
from stocks import write_small_stock

pytestmark = pytest.mark.xdist_group("reruns")

DOCUMENTS = {"render_report", "render_brief", "render_web_page"}
REPORT = {"draw_section", *DOCUMENTS}
ESTIMATION = {"fit_model", "sample_chain"}
STOCK = ("--configfile", "my stock/config.yaml")
COSTS = {"daily_costs": {"fuel": 100}, "days_per_boat": 100, "catch_rate_kg_per_day": 40}
ADVICE = {
    "economics": {"price_per_kg": 10, "price_cases": {"ruinous": 0.01}, "fleets": {"pot": COSTS}},
    "legal_size": {"sizes_mm": [130]},
    "procedures": {"replicates": 20, "years": 4, "candidates": {"rule": {"control_rule": True}}},
}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    checkout = Checkout.copy_to(tmp_path_factory.mktemp("reruns") / "a checkout")
    (checkout.root / "my stock").mkdir()
    write_small_stock(checkout.root / "my stock", ADVICE)
    assert checkout.jobs(*STOCK) >= ESTIMATION | REPORT
    return checkout


@pytest.fixture
def checkout(finished):
    """The finished run, put back as it was after each test."""
    saved = finished.root.with_name("saved")
    shutil.copytree(finished.root, saved)
    yield finished
    shutil.rmtree(finished.root)
    saved.rename(finished.root)


def read(checkout, name):
    return json.loads((checkout.root / "results" / name).read_text())


def test_the_run_writes_the_promised_results(checkout):
    summary = read(checkout, "summary.json")
    assert summary["format_version"] == 1 and summary["simulated_data"] is True
    assert summary["fit"]["max_gradient"] < 1e-4
    assert {"max_rhat", "min_ess_bulk", "divergences"} <= set(summary["mcmc"])
    statistics = {"mohns_rho", "hindcast_mase", "runs_test_p", "jitter_share_at_best"}
    assert all(isinstance(summary["diagnostics"][name], float) for name in statistics)
    for name in (
        "exploitable_ratio",
        "msy_t",
        "mey_t",
        "biomass_ratio_at_msy",
        "harvest_at_target_t",
        "recommended_harvest_t",
    ):
        assert list(summary[name]) == ["estimate", "median", "lower", "upper"]
        assert summary[name]["lower"] <= summary[name]["median"] <= summary[name]["upper"]
    assert (checkout.root / "results/report.pdf").read_bytes().startswith(b"%PDF")


def test_a_second_run_does_nothing_and_still_says_what_was_found(checkout):
    output, summary = checkout.run(*STOCK), read(checkout, "summary.json")
    assert "Nothing to be done" in output
    ending = output.splitlines()[-9:]
    assert "SIMULATED" in ending[0] and ending[-1] == "Report: results/report.pdf"
    assert f"was {summary['exploitable_ratio']['median']:.0%} of unfished" in ending[1]
    assert f"is {summary['recommended_harvest_t']['median']:.0f} t" in ending[4]
    assert summary["problems"] and all(output.count(p) == 1 for p in summary["problems"])


def test_fit_gives_the_status_and_advice_and_says_what_is_now_out_of_date(checkout):
    summary = read(checkout, "summary.json")
    file = checkout.root / "results/models/base/reference_points.csv"
    for name, estimate in pd.read_csv(file).set_index("quantity").estimate.items():
        assert estimate == pytest.approx(summary[name]["estimate"], rel=2e-4)
    assert "out of date" not in checkout.run("fit", *STOCK)
    output = checkout.run("fit", *STOCK, "--config", "biology={natural_mortality_per_month: 0.08}")
    points = pd.read_csv(file).set_index("quantity").estimate
    assert points["msy_t"] > summary["msy_t"]["estimate"]
    assert f"was {points['exploitable_ratio']:.0%} of unfished." in output
    assert f"is {points['recommended_harvest_t']:.0f} t." in output
    assert (
        "results/report.pdf is out of date" in output and read(checkout, "summary.json") == summary
    )


def test_renamed_results_stay_current_and_still_notice_a_new_setting(checkout):
    (checkout.root / "results").rename(checkout.root / "renamed")
    shutil.rmtree(checkout.root / ".snakemake")
    run = "--dry-run", *STOCK, "--config", "results_dir=renamed"
    assert checkout.jobs(*run) == set()
    assert checkout.jobs(*run, "biology={natural_mortality_per_month: 0.08}") >= ESTIMATION


def test_a_failed_run_sets_the_old_documents_aside(checkout):
    results = checkout.root / "results"
    report = (results / "report.pdf").read_bytes()
    checkout.edit("my stock/harvest.csv", "2001,1,pot,", "2001,1,pot,-")
    assert "were moved to results/out_of_date" in checkout.run(*STOCK, check=False)
    assert (results / "out_of_date/report.pdf").read_bytes() == report
    assert not [f for f in results.glob("*.*") if f.stem in ("report", "brief", "summary")]


def test_a_template_edit_reruns_only_the_report(checkout):
    with (checkout.root / "report_templates/sections/summary.html.j2").open("a") as template:
        template.write("<p>One more sentence.</p>")
    assert checkout.jobs("--dry-run", *STOCK) == DOCUMENTS


def test_a_projection_setting_reruns_neither_the_fit_nor_mcmc(checkout):
    jobs = checkout.jobs("--dry-run", *STOCK, "--config", "projections={years: 7}")
    assert jobs == REPORT | {"project_stock", "write_summary", "record_provenance"}


def test_a_price_reruns_only_the_economics_and_the_report(checkout):
    jobs = checkout.jobs("--dry-run", *STOCK, "--config", "economics={price_per_kg: 0.01}")
    economics = {"assess_economics", "value_legal_sizes", "value_procedures", "expect_catch_rates"}
    assert jobs == REPORT | economics | {"write_summary", "record_provenance"}


def test_adding_a_scenario_runs_only_its_own_jobs_and_the_report(checkout):
    scenario = "scenarios={mine: {biology: {natural_mortality_per_month: 0.08}}}"
    output = checkout.run("--dry-run", *STOCK, "--config", scenario)
    files = ", ".join(re.findall(r"^    output: (.*)", output, re.M)).split(", ")
    places = {re.match(r"results/(models/\w+|[\w.]+)", file)[1] for file in files}
    assert places == {
        "models/mine",
        "report",
        "report.pdf",
        "brief.pdf",
        "report.html",
        "provenance.json",
        "summary.json",
    }
    assert not any("inputs" in file for file in files)


def test_a_report_with_failed_scenarios_no_profit_and_an_earlier_run(checkout):
    """One run covers all three, because rendering is slow."""
    earlier = shutil.copytree(checkout.root / "results", checkout.root / "last year")
    summary = read(checkout, "summary.json")
    summary["msy_t"]["median"] = 4321
    (earlier / "summary.json").write_text(json.dumps(summary))
    harvest = pd.read_csv(earlier / "inputs/harvest.csv")
    harvest[:-12].to_csv(earlier / "inputs/harvest.csv", index=False)
    # A catchability that is left to fit best takes up any level of selection.
    idle = {
        "surveys": {"spare": {"selectivity": {"male": {"by_class": [1], "level": "idle"}}}},
        "indices": {"pots": {"gear": "spare"}},
    }
    scenarios = {
        "higher_m": {"label": "Higher M", "biology": {"natural_mortality_per_month": 0.08}},
        "unfit": idle,
        "no_data": {"years": {"first": 1990}},
    }
    with (checkout.root / STOCK[1]).open("a") as config:
        yaml.safe_dump({"scenarios": scenarios, "previous_results": "last year"}, config)
    output = checkout.run(*STOCK, "--config", "economics={price_per_kg: 0.01}")
    assert len(output.splitlines()) < 40 and "\r" not in output
    pages = PdfReader(checkout.root / "results/report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())

    assert read(checkout, "models/higher_m/fit.json")["natural_mortality_per_month"] == 0.08
    failed = {name: read(checkout, f"models/{name}/status.json")["failed"] for name in scenarios}
    assert failed == {"higher_m": False, "unfit": True, "no_data": True}
    left = {file.name for file in (checkout.root / "results/models/no_data").rglob("*.*")}
    assert left == {
        "status.json",
        "assemble_inputs.json",
        "fit_model.json",
        "summarise_scenario.json",
    }
    assert "Higher M" in text and "do not determine idle" in text and "no harvest rows" in text
    summary = read(checkout, "summary.json")
    assert summary["mey_t"]["upper"] == 0
    assert "failed_scenarios" in [finding["kind"] for finding in summary["findings"]]
    assert len(summary["findings"]) == len(summary["problems"]) == output.count("Warning: ")
    assert "the fishery cannot make a profit" in text
    procedures = pd.read_csv(checkout.root / "results/advice/procedures.csv")
    assert procedures.procedure.tolist() == ["rule"] and procedures.npv[0] < 0
    assert "Economics: price per kg 10.0 0.01" in text and "Why the advice moved" in text
    assert "4,321" in text and "Harvest 156 12 0 0" in text


def test_a_bug_in_a_scenario_fails_the_run_and_is_not_remembered(checkout):
    run = "results/models/mine/status.json", *STOCK, "--config", "scenarios={mine: {}}"
    script, sound = "scripts/variants/summarise_scenario.py", "    by_draw ="
    checkout.edit(script, sound, f"    [][0]\n{sound}")
    output = checkout.run(*run, check=False)
    assert "fault in crabstock" in output and "IndexError" in output.splitlines()[-1]
    assert not (checkout.root / run[0]).exists()


def test_a_failed_job_fails_again_though_later_results_exist(checkout):
    checkout.edit("scripts/advice/project_stock.py", "job.outputs", "job.no_such_thing")
    for _ in range(2):
        assert "project_stock failed" in checkout.run(*STOCK, check=False)


def test_an_interrupt_ends_running_and_waiting_jobs(checkout):
    run = "results/models/base/mcmc.json", *STOCK, "--config", "mcmc={chains: 6, draws: 1000000}"
    log = checkout.root / "results/logs/models/base"
    shutil.rmtree(log)
    command, output = checkout.command(*run, cores=6), subprocess.PIPE
    with subprocess.Popen(command, cwd=checkout.root, stderr=output, text=True) as process:
        while not any(log.glob("sample_chain_*.log")):
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].endswith("The same command carries on from here.\n")
    assert not any((checkout.root / "results/models/base/chains").glob("*.parquet"))


def test_a_variants_file_can_be_a_target(checkout):
    scenarios = "--config", "scenarios={mine: {seed: 2}, no_data: {years: {first: 1990}}}"
    files = "results/models/mine/fit.json", "results/models/no_data/fit.json"
    output = checkout.run(*files, "--keep-going", *STOCK, *scenarios, check=False)
    assert read(checkout, "models/mine/fit.json") == read(checkout, "models/base/fit.json")
    assert "because no_data failed" in output and not (checkout.root / files[1]).exists()


def test_a_users_own_script_still_runs_in_its_own_process(checkout):
    rule = 'rule mine:\n    output: "mine.txt"\n    script: "mine.py"\n\n\nonstart:'
    checkout.edit("Snakefile", "onstart:", rule)
    script = "open(snakemake.output[0], 'w').write(snakemake.rule)\n"
    (checkout.root / "mine.py").write_text(script)
    checkout.run("mine", *STOCK)
    assert (checkout.root / "mine.txt").read_text() == "mine"


def test_an_input_replaced_by_an_older_file_is_noticed(checkout):
    checkout.edit("my stock/harvest.csv", "2500.0", "2600.0")
    os.utime(checkout.root / "my stock/harvest.csv", (1e9, 1e9))
    assert checkout.jobs("--dry-run", *STOCK) >= ESTIMATION


@pytest.mark.long
def test_a_killed_run_resumes_to_the_same_summary_with_other_cores(checkout):
    run = ("again/summary.json", *STOCK, "--config", "results_dir=again")
    # Each is the first of its job's outputs, so the kill leaves that job half done.
    for file in (
        "models/base/parameters.csv",
        "models/base/chains/1.parquet",
        "advice/reference_points.csv",
    ):
        checkout.kill_when_written(f"again/{file}", *run, cores=3)
    checkout.run(*run, cores=1)
    again = checkout.root / "again"
    files = [file for suffix in ("csv", "json", "parquet") for file in again.rglob(f"*.{suffix}")]
    assert again / "summary.json" in files and len(files) > 40
    for file in files:
        assert (
            file.read_bytes() == (checkout.root / "results" / file.relative_to(again)).read_bytes()
        )


def test_two_runs_cannot_share_a_results_folder(checkout):
    with FileLock(checkout.root / "results/.lock"):
        output = checkout.run(*STOCK, "--forcerun", "write_summary", check=False)
    assert "Another run is writing to results" in output and "Traceback" not in output


KERNEL_EDIT = (
    "scripts/crabstock/population/kernel/matrices.py",
    "before + (even + odd)",
    "before + 0.99 * (even + odd)",
)
"""In a file that the compiled entry points only call into."""


def test_a_kernel_edit_dates_the_fit_and_the_compiled_code(checkout, monkeypatch):
    checkout.edit(*KERNEL_EDIT)
    try:
        assert checkout.jobs("results/models/base/mcmc.json", "-n", *STOCK) >= ESTIMATION
        before = cache_folder()
        monkeypatch.setattr(compiled, "LIBRARY", checkout.root / "scripts/crabstock")
        assert cache_folder() != before
    finally:
        checkout.edit(KERNEL_EDIT[0], *KERNEL_EDIT[:0:-1])


@pytest.mark.long
def test_a_kernel_edit_reruns_the_fit_and_mcmc_and_gives_the_new_answer(checkout, monkeypatch):
    before, posterior = read(checkout, "models/base/fit.json"), median_gamma(checkout)
    checkout.edit(*KERNEL_EDIT)
    monkeypatch.setenv("CRABSTOCK_CACHE_DIR", str(cache_with_the_old_kernel(checkout)))
    assert checkout.jobs("results/models/base/mcmc.json", *STOCK) >= ESTIMATION
    after = read(checkout, "models/base/fit.json")
    assert after["unfished_recruits"] > 1.1 * before["unfished_recruits"]
    assert median_gamma(checkout) > posterior + 0.1


def median_gamma(checkout):
    return pd.read_csv(checkout.root / "results/models/base/posterior.csv")["gamma"].median()


def cache_with_the_old_kernel(checkout):
    return shutil.copytree(cache_folder(), checkout.root / "cache" / cache_folder().name).parent
