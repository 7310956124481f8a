import numpy as np
import pandas as pd
import pytest

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.config.surveys import Observers
from crabstock.preparation.catch_rates.influence import influence, steps
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.surveys.observers import observer_indices


def test_better_boats_show_as_the_boat_terms_influence_and_step():
    """The stock never changes. Boats twice as good replace half of the fleet, then all of it."""
    rng = np.random.default_rng(0)
    fleets = {2001: range(20), 2002: range(10, 30), 2003: range(20, 40)}
    records = pd.concat(
        pd.DataFrame({"boat": boat, "date": pd.date_range(f"{year}-01-01", periods=60)})
        for year, boats in fleets.items()
        for boat in boats
    ).reset_index(drop=True)
    records["target_kg"] = (1 + (records.boat >= 20)) * rng.lognormal(3, 0.05, len(records))
    records = records.assign(fishing_year=records.date.dt.year, region="Bay")
    frame = model_frame(
        records.astype({"boat": "category", "region": "category"}), None, CatchRates()
    )
    series, fit = steps(frame, Years(first=2001, last=2003), CatchRates())
    by_step = series.groupby("step", sort=False).value.agg(list)
    rising = [2**-0.5, 1, 2**0.5]
    assert by_step["year × month"] == pytest.approx(rising, rel=0.01)
    assert by_step["boat"] == pytest.approx([1, 1, 1], rel=0.01)
    by_term = influence(fit, frame).groupby("term").value.agg(list)
    assert by_term["boat"] == pytest.approx(rising, rel=0.01)
    assert by_term["region × lunar"] == pytest.approx([1, 1, 1], rel=0.01)


def test_the_observer_index_by_hand():
    tallies = pd.DataFrame(
        [
            ("Bay", 1, 30, 10),
            ("Bay", 1, 20, 10),
            ("Gulf", 1, 40, 20),
            ("Sea", 1, 99, 1),
            ("Bay", 2, 0, 5),
        ],
        columns=["region", "month", "count", "pot_lifts"],
    ).assign(year=2001)
    regions = dict.fromkeys(["Bay", "Gulf", "Sea"], "pots")
    settings = Observers(region_samples=regions, region_indices={"Bay": "seen", "gulf": "seen"})
    assert observer_indices(tallies, settings).drop(columns="cv").to_numpy().tolist() == [
        ["seen", 2001, 1, 3.0]
    ]
