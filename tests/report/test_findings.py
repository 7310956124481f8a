"""Which findings a reader is told, and in what words."""

import json
import re
import runpy
import subprocess
import sys
from dataclasses import asdict, replace

import pytest

from crabstock.advice.settings import NameSettings, SummarySettings
from crabstock.config.excerpt import part_of
from crabstock.config.load import load_config
from crabstock.errors import InputError
from crabstock.findings import WARNINGS, Finding, Kind, note, noting
from crabstock.gathering import gather
from crabstock.paths import SCRIPTS, WORKFLOW
from crabstock.report.sections import warnings
from crabstock.tables.write import read_json, write_json
from crabstock.workflow.job import Job

HUGE = Finding(Kind.OUTLIER, "A landing is huge.", "logbook", "A landing (9,510 kg) is huge.")
GAP = Finding(Kind.GAP, "May is missing.", "Big Pots")
STUCK = Finding(Kind.NOT_CONVERGED, "The fit did not converge.", "gradient")
POOLED = {
    "scenarios": {"low": {"label": "Low M"}, "high": {}, "apart": {}},
    "ensemble": {"members": {"base": 1, "low": 1, "high": 1}},
}


def test_a_finding_is_noted_once_and_logged_in_full(noted, caplog):
    note(HUGE, HUGE)
    with noting() as inner:
        note(GAP)
    assert noted == [HUGE] and inner == [GAP]
    assert caplog.messages[0] == "A landing (9,510 kg) is huge. [outlier.logbook]"


def test_the_warnings_section_notes_the_settings_findings_from_plain_data(section, noted):
    section.details = json.loads(json.dumps({"of_settings": [asdict(GAP)]}))
    warnings.draw(section, None)
    assert noted == [GAP] and noted[0].kind is Kind.GAP


def test_a_result_file_holds_public_sentences(tmp_path):
    write_json({"problems": [HUGE, GAP, STUCK]}, tmp_path / "fit.json")
    assert read_json(tmp_path / "fit.json")["problems"] == [
        "A landing is huge. [outlier.logbook]",
        "May is missing. [gap.big_pots]",
        "The fit did not converge.",
    ]


def test_each_is_told_once_and_the_gravest_first(queensland):
    earlier = replace(GAP, text="April is missing.")
    told = gather([GAP, HUGE, earlier, GAP, STUCK, replace(STUCK, subject="other")], queensland)
    assert told.problems == [STUCK, HUGE, GAP, earlier]
    assert told.sentence(HUGE, private=True) == "A landing (9,510 kg) is huge. [outlier.logbook]"


@pytest.mark.parametrize("settings", [None, NameSettings, SummarySettings])
def test_a_member_adds_only_what_the_base_lacks(settings):
    config = load_config([], POOLED)
    of_variants = [
        replace(finding, model=model)
        for model in ("low", "high", "apart", "peel_1")
        for finding in (GAP, STUCK)
    ]
    told = gather([*of_variants, GAP], part_of(config, settings) if settings else config)
    assert told.for_summary()["problems"] == [
        "In the ensemble's member “Low M”: The fit did not converge.",
        "In the ensemble's member “high”: The fit did not converge.",
        "May is missing. [gap.big_pots]",
    ]
    assert [found["model"] for found in told.for_summary()["findings"]] == ["low", "high", "base"]


@pytest.mark.parametrize(
    ("names", "accepted"),
    [(["outlier"], [HUGE]), (["outlier.logbook"], [HUGE]), (["outlier.harvest", "gap"], [GAP])],
)
def test_a_warning_is_accepted_by_its_name_or_its_kind(names, accepted):
    told = gather([HUGE, GAP], load_config([], {"accept_warnings": names}))
    assert told.accepted == accepted and {*told.problems} == {HUGE, GAP} - {*accepted}


def test_a_failed_check_cannot_be_accepted():
    with pytest.raises(InputError, match="no warning called not_converged"):
        load_config([], {"accept_warnings": ["not_converged"]})


def test_the_summary_has_a_record_for_each_sentence_and_nothing_private(tmp_path):
    config = load_config([WORKFLOW / "config/companions.yaml"], {"accept_warnings": ["outlier"]})
    assert gather([HUGE], config).accepted == [HUGE]
    job = Job({}, {"summary": tmp_path / "summary.json"}, {}, {}, False, [HUGE, STUCK])
    run = runpy.run_path(SCRIPTS / "companions/summarise_companions.py")["run"]
    run(part_of(config, NameSettings), job)
    summary = read_json(tmp_path / "summary.json")
    assert summary["problems"] == ["The fit did not converge."]
    assert summary["accepted_warnings"] == ["A landing is huge. [outlier.logbook]"]
    keys = "kind", "subject", "text", "model", "accepted"
    assert summary["findings"] == [
        dict(zip(keys, ("not_converged", "gradient", STUCK.text, "base", False), strict=True)),
        dict(zip(keys, ("outlier", "logbook", HUGE.text, "base", True), strict=True)),
    ]


def test_only_a_users_own_text_may_publish_nan(queensland):
    assert gather([replace(GAP, text="The fleet nan has a gap.")], queensland).for_summary()
    with pytest.raises(ValueError, match="quotes a missing number"):
        gather([replace(STUCK, text="Its gradient is nan.")], queensland).for_summary()


def test_the_manual_lists_every_kind_under_its_heading():
    parts = (WORKFLOW / "docs/checks.md").read_text("utf-8").split("\n## ")
    cells = {p.partition("\n")[0]: re.findall(r"^\| (`.*?) \|", p, re.M) for p in parts}
    listed = {heading: sorted(re.findall(r"\w+", " ".join(own))) for heading, own in cells.items()}
    assert listed["Warnings"] == sorted(WARNINGS)
    assert listed["Failed checks"] == sorted({*Kind} - {*WARNINGS})


@pytest.mark.parametrize(
    ("module", "heavy"), [("findings", "pydantic"), ("findings", "numpy"), ("gathering", "numpy")]
)
def test_findings_are_light_to_import(module, heavy):
    code = f"import sys, crabstock.{module}; sys.exit({heavy!r} in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=SCRIPTS, check=True)
