import numpy as np
import pandas as pd
import pytest

from crabstock.companions import growth_results
from crabstock.companions.age_samples import age_samples
from crabstock.companions.catch_curve_results import analyse
from crabstock.companions.size_samples import size_samples
from crabstock.config.companions import CatchCurve, SeasonalGrowth
from crabstock.config.data import Source
from crabstock.tables.layouts import AGED_ANIMALS
from crabstock.tables.read import read_table


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("year,age,count\n2020,0,7\n2020,1,400\n2020,2,200\n2020,3,100\n", 0),
        ("age,Number\n1,400\n2,200\n3,100\n4+,100\n", 100),
        ("age,count\n0+,7\n1+,400\n2+,200\n3+,100\n", 0),
    ],
)
def test_one_sample_whose_numbers_halve(tmp_path, text, left_out):
    (file := tmp_path / "ages.csv").write_text(text)
    settings = CatchCurve(recruited_age=1, bootstraps=200)
    samples = age_samples(read_table(Source(path=str(file)), AGED_ANIMALS), settings)
    summary = analyse(samples, settings, 1)[1]
    assert summary["recent_survival"] == pytest.approx(0.5, rel=1e-5) and not summary["problems"]
    assert summary["animals_left_out"] == left_out
    # The variance of age is 26/49, so that of log survival is 49 / (26 × 700).
    interval = summary["intervals"]["recent_survival"]
    width = np.log(interval["upper"] / interval["lower"])
    assert width == pytest.approx(2 * 1.96 * (49 / 26 / 700) ** 0.5, rel=0.2)


@pytest.mark.parametrize(("cohorts", "is_flagged"), [(3, True), (6, False)])
def test_too_few_cohorts_for_a_long_lived_animal(cohorts, is_flagged):
    rng, parts = np.random.default_rng(0), []
    for month in range(1, 10):
        age = rng.geometric(1 - np.exp(-1), 3000) - 1 + (month - 1) / 12
        sizes = (800 - 550 * np.exp(-0.5 * age) + rng.normal(0, 18, len(age))) // 20 * 20 + 10
        parts.append(pd.DataFrame({"date": pd.Timestamp(2020, month, 15), "size_mm": sizes}))
    rows = pd.concat(parts).assign(count=np.nan, file=pd.Categorical(["a"] * 27_000))
    settings = SeasonalGrowth(months=range(1, 10), cohorts=cohorts, seasonal=False, bootstraps=20)
    groups = growth_results.fit_groups(size_samples(rows, settings), settings)
    summary = growth_results.headlines(
        groups, growth_results.interval_table(groups, settings, 1), 27_000
    )
    assert any(f.kind == "cohorts" for f in summary["problems"]) == is_flagged
