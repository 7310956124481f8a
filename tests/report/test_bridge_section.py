"""What the summary and the brief say of the change since the last assessment."""

import pandas as pd

from report.made_up_results import YEARS, Report, crossed

STEPS = ["Last year’s model, refitted", "Harvest of 2019–20", "Natural mortality"]


def drawn(folder, limits_t):
    steps = pd.DataFrame({"step": STEPS, "overfishing_limit_t": limits_t, "failure": None})
    paths = crossed(step=STEPS, fishing_year=YEARS).assign(spawning_biomass_t=1000.0)
    return Report(
        folder,
        {"previous_results": "earlier"},
        steps=steps.assign(
            fishing_year=[2019, 2020, 2020],
            converged=steps.overfishing_limit_t.notna(),
            projected_biomass_over_proxy=0.7,
        ),
        trajectories=paths,
        revisions=pd.DataFrame(columns=["table", "series", "fishing_year"]),
        summary={"overfishing_limit_t": {"estimate": 600}, "simulated_data": False},
    ).draw("summary", "bridge")


def test_the_change_and_its_largest_steps_are_named(tmp_path):
    report = drawn(tmp_path, [600, 630, 550])
    change = "Since the last assessment, the overfishing limit has fallen by 50"
    assert change in report.text and change in " ".join(next(report.filler.briefs()).split())
    assert "largest step was “Natural mortality”, which took off 80 t. Next was" in report.text


def test_no_change_is_given_if_an_end_failed(tmp_path):
    assert "Since the last assessment" not in drawn(tmp_path, [600, 630, None]).text
