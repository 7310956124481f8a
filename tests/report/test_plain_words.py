"""What the report says in place of the model's and the config's own terms."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml

from crabstock.config.load import EXAMPLE_CONFIG, load_config
from crabstock.config.parameters import model_parameters
from crabstock.findings import Finding, Kind, warn
from crabstock.gathering import gather
from crabstock.paths import WORKFLOW
from crabstock.plain import plain
from crabstock.report.concerns import concerns
from crabstock.report.document import TEMPLATES
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import in_plain_units
from crabstock.report.record import read_record

MEANINGS = yaml.safe_load((TEMPLATES / "concerns.yaml").read_text("utf-8"))
THIN = (
    "MCMC gave fewer than 1,000 effective draws for xi, so intervals are rough. Raise mcmc.draws."
)


def test_the_summary_has_the_meaning_and_a_later_section_the_detail(fill):
    warn(Kind.FEW_DRAWS, THIN)
    html = fill("<p>Text</p>")
    summary, later = html[html.index("<main>") :].split("Reliability", 1)
    assert "Use these results with caution" in summary and "ranges and the risks" in summary
    assert "effective draws for “Steepness”" in later and "mcmc.draws" not in html


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("On a bound: l50_pot, gamma. Fix it under `parameters`.", "On a bound: “Size”, “R0”."),
        ("a_b.csv, line 3: 1.5 is odd. It matters.", "a_b.csv, line 3: 1.5 is odd. It matters."),
        ("biology.growth_months is odd. Use --frozen-growth.", "biology growth months is odd."),
        (
            "Few for slope, l50_pot. On a bound: slope.",
            "Few for “Slope”, “Size”. On a bound: “Slope”.",
        ),
        ("Its slope is 0.5 (parameters.l50_pot).", "Its slope is 0.5 (“Size”)."),
    ],
)
def test_readers_get_no_config_names_or_commands(text, expected):
    assert plain(text, {"l50_pot": "Size", "gamma": "R0", "slope": "Slope"}) == expected


def test_there_is_one_judgement_and_it_follows_the_gravest_check():
    thin, apart = Finding(Kind.FEW_DRAWS, THIN), Finding(Kind.CHAINS_DISAGREE, "They disagree.")
    judged = [gather(own, load_config()).trust for own in ([], [thin], [thin, apart])]
    assert judged == ["no_doubts", "caution", "unreliable"]


def test_checks_of_a_kind_are_told_once_and_the_gravest_first():
    findings = [
        Finding(Kind.FEW_DRAWS, THIN, model="B"),
        Finding(Kind.GROWTH_FIT, "Something new happened. Raise a.key."),
        Finding(Kind.DIVERGENCES, "3 of 90 MCMC draws diverged.", model="A"),
        Finding(Kind.NOT_CONVERGED, "The fit did not converge."),
    ]
    pooled = {"scenarios": {"A": {}, "B": {}}, "ensemble": {"members": {"A": 1, "B": 1}}}
    fit, draws, other = concerns(gather(findings, load_config([], pooled)).problems, MEANINGS)
    assert "did not finish" in fit.text and not fit.members
    assert draws.members == ["B", "A"]
    assert other.text.startswith("Something new happened. Treat") and "a.key" not in other.text


def test_every_kind_has_one_meaning():
    assert sorted(kind for entry in MEANINGS for kind in entry["kinds"]) == sorted(Kind)


@pytest.mark.parametrize("name", ["config", "published", "king_prawn", "golden_king_crab"])
def test_every_parameter_has_a_label_of_its_own(name):
    config = load_config([WORKFLOW / "config" / f"{name}.yaml"])
    labels = parameter_labels(config)
    own = [labels[parameter.name] for parameter in model_parameters(config)]
    assert len(set(own)) == len(own)
    assert not re.search(r"\b(xi|gamma|zeta_\d+|l50\w*)\b", " ".join(own))


def test_a_curve_that_changes_is_labelled_by_its_years():
    curve = {"selectivity": {"male": {"l50": "later", "slope": "delta"}}}
    period = {"periods": {"new": {"first": 2004, "fleets": {"inshore": curve}}}}
    labels = parameter_labels(load_config([EXAMPLE_CONFIG], period))
    assert labels["later"] == "Size at 50% selection (cm): inshore males, from 2003–04"
    assert labels["l50_inshore_male"].endswith("inshore males, 1988–89 to 2002–03")


def test_steepness_and_recruits_by_hand():
    """h = (1 + e^ξ) / (5 + e^ξ), whose slope is 4 e^ξ / (5 + e^ξ)², and R0 = 100 e^γ million."""
    rows = {"parameter": ["xi", "gamma", "mu"], "estimate": [np.log(3), np.log(0.2), 4]}
    plain = in_plain_units(pd.DataFrame(rows).assign(standard_error=0.1), ["estimate"])
    assert plain.estimate.tolist() == pytest.approx([0.5, 20, 4])
    assert plain.standard_error.tolist() == pytest.approx([0.1 * 12 / 64, 2, 0.1])


def test_only_the_works_cited_and_the_terms_used_are_listed(fill):
    html = fill('<p>Steepness {{ cite("mohn") }}.</p>')
    assert "Mohn R (1999)" in html and "Francis RICC" not in html
    assert "<b>Steepness.</b>" in html and "Bycatch" not in html
    works = yaml.safe_load((TEMPLATES / "references.yaml").read_text("utf-8"))
    templates = " ".join(file.read_text("utf-8") for file in TEMPLATES.rglob("*.j2"))
    cited = re.findall(r"\w+", " ".join(re.findall(r"cite\((.*?)\)", templates)))
    assert set(cited) == set(works)


def test_alternative_text_tells_what_was_plotted_and_not_what_was_hidden(section):
    with section.panels("two", ["North", "South"]) as (north, south):
        north.bar([1, 2, 3], [5, 8, 6], label="pots")
        north.axhline(7, label="Target")
        south.plot([1, 2, 3], [np.nan, 2, 3], "o")
        for ax in (north, south):
            ax.set(xlabel="Year", ylabel="Harvest (t)")
    section.save()
    assert read_record(section.folder).figures["two"]["shows"] == (
        "2 panels. Harvest (t) by year. North. Pots: from 5 in 1 to 6 in 3, with a high of 8 in 2. "
        "Target: 7. South. The points: 2 values, the lowest 2 in 2 and the highest 3 in 3."
    )
