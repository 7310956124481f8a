"""Real tags and moults, against GMACS and an independent implementation."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from crabstock.config.growth import Moult
from crabstock.estimation.fit import best_fit
from crabstock.estimation.observed_moults import moult_term
from crabstock.gmacs.files.run import read_run
from crabstock.paths import WORKFLOW
from crabstock.population.tape import Tape
from stocks import design, problem_of, small_config, small_harvest

GOLDEN = WORKFLOW / "config/golden_king_crab.yaml"


def rows_like(folder, pattern):
    """Of a run's data file."""
    text = "\n".join(file.read_text(errors="replace") for file in folder.glob("*.dat"))
    section = text[re.search(r"#+\s*Growth data", text).start() :]
    return np.array(
        [line.split() for line in section.splitlines() if re.fullmatch(pattern, line.strip())],
        float,
    )


def tags_of(folder, midpoints_mm):
    first, _, last, years, _, fleet, year, count = rows_like(folder, r"(\d+\s+){7}\d+").T.astype(
        int
    )
    sizes = {
        "release_size_mm": midpoints_mm[first - 1],
        "recapture_size_mm": midpoints_mm[last - 1],
    }
    return pd.DataFrame(sizes | {"years_at_liberty": years, "count": count}), fleet[0], year[0]


@pytest.mark.parametrize(
    ("stock", "crabs", "term"),
    [("golden_king_crab", 1795, 2695.0374), ("norton_sound_king_crab", 1869, 1724.6651)],
)
def test_the_tag_term_at_gmacs_parameters(public_data, stock, crabs, term):
    run = read_run(folder := public_data / stock / "gmacs")
    growth, midpoints = run.control.growth, run.dimensions.midpoints
    values = (*growth.increase["male"].parameters, *growth.moulting["male"].parameters)
    intercept, slope, sd, half, cv = (each.base.value for each in values)
    tags, fleet, year = tags_of(folder, midpoints)
    selected = run.output.selectivity.loc[run.dimensions.fleets[fleet - 1], "male", year]
    moult = {"increment_mm": intercept, "increment_per_mm": -slope, "increment_sd_mm": sd}
    moult["moult_probability"] = {"l50_mm": half, "slope_per_mm": 1 / (half * cv)}
    config = small_config(
        {
            "sizes": {
                "first_midpoint_mm": midpoints[0],
                "width_mm": midpoints[1] - midpoints[0],
                "classes": len(midpoints),
            },
            "biology": {"sexes": {"male": {"growth": moult}}, "growth_months": [6]},
            "surveys": {"returns": {"selectivity": {"male": {"by_class": selected.tolist()}}}},
            "data": {"tags": "tags.csv"},
            "tags": {"gear": "returns", "in_classes": True},
        }
    )
    tags = tags.assign(
        sex="male",
        year=np.nan,
        month=np.nan,
        fishing_year=np.nan,
        months_at_liberty=12 * tags.years_at_liberty,
    )
    problem = design(config, small_harvest(config), tags=tags)
    objective = problem.objective()
    objective.value(problem.space.start)
    assert tags["count"].sum() == crabs
    assert objective.work.terms[problem.observations.term_names.index("tags")] == pytest.approx(
        term, abs=0.01
    )


@pytest.mark.slow
def test_golden_king_crab_growth_is_within_two_standard_errors_of_gmacs(public_data, tmp_path):
    folder = public_data / "golden_king_crab"
    tags, _, year = tags_of(folder / "gmacs", 103 + 5 * np.arange(17))
    tags.assign(fishing_year=year + 1).to_csv(tmp_path / "tags.csv", index=False)
    moult = {"increment_mm": "intercept", "increment_per_mm": "slope", "increment_sd_mm": "sd"}
    moult["moult_probability"] = {"l50_mm": "half", "slope_per_mm": "fall"}
    early = {"pot": {"selectivity": {"male": {"l50": "l50_early", "slope": "slope_early"}}}}
    changes = {
        "data_dir": str(folder),
        "data": {"tags": str(tmp_path / "tags.csv")},
        "tags": {"gear": "pot", "in_classes": True},
        "biology": {"sexes": {"male": {"growth": moult}}},
        "periods": {"early": {"last": 2005, "fleets": early}},  # As in GMACS's run.
    }
    fit = best_fit(problem_of(GOLDEN, changes))
    found = dict(zip(fit.problem.model.names, fit.values, strict=True))
    ours = (
        found["intercept"],
        -found["slope"],
        found["sd"],
        found["half"],
        1 / (found["half"] * found["fall"]),
    )
    theirs, errors = [22.803, 0.07152, 3.660, 140.99, 0.0877], [1.51, 0.0116, 0.097, 0.65, 0.0048]
    assert fit.converged and (np.abs(np.array(ours) - theirs) < 2 * np.array(errors)).all()


def fitted_moult(before_mm, increment_mm):
    rows = pd.DataFrame(
        {"premoult_size_mm": before_mm, "postmoult_size_mm": before_mm + increment_mm, "count": 1}
    )

    def term(x):
        moult = Moult(increment_mm=x[0], increment_per_mm=x[1], increment_scale_mm=np.exp(x[2]))
        return moult_term(Tape([]), moult, rows).known[0]

    best = minimize(
        term,
        [np.mean(increment_mm), 0, 0],
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10, "maxiter": 3000},
    ).x
    return best[0], best[1], np.exp(best[2])


@pytest.mark.parametrize(
    ("sex", "expected"), [(1, (2.025, 0.2263, 0.252)), (2, (-0.815, 0.3268, 0.133))]
)
def test_snow_crab_moults(public_data, sex, expected):
    rows = rows_like(public_data / "snow_crab/gmacs", r"[\d.]+\s+[12]\s+[\d.]+\s+0\.03")
    own = rows[rows[:, 1] == sex]
    assert len(rows) == 110
    assert fitted_moult(own[:, 0], own[:, 2]) == pytest.approx(expected, abs=6e-4)


def test_dungeness_crab_moults(public_data):
    moults = pd.read_csv(public_data / "dungeness_moults/moults.csv")
    found = fitted_moult(moults.presz, moults.postsz - moults.presz)
    assert found == pytest.approx((25.468, -0.0834, 0.297), abs=6e-4)
