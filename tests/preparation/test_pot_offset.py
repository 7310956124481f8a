import numpy as np
import pandas as pd
import pytest

from crabstock.config.logbook import PotOffset
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.catch_rates.pot_offset import pots_by_year, usable_counts

YEARS = Years(first=2000, last=2006)


def estimate(counts, regions=("Bay", "Coast"), **settings):
    table = pd.DataFrame(counts, columns=["date", "region", "pots"])
    table["date"] = pd.to_datetime(table["date"].astype(str), format="%Y")
    used, tally = usable_counts(table, regions, YEARS)
    pots = pots_by_year(used, list(regions), YEARS, PotOffset(standard_pots=50, **settings))
    return pots.set_index(["region", "fishing_year"]), tally


def test_a_full_table_gives_row_total_times_column_total():
    pots, _ = estimate(
        [(2003, "Bay", 40), (2003, "coast", 60), (2005, "Bay", 40), (2005, "Coast", 260)]
    )
    assert list(pots.pots["Bay"]) == pytest.approx([20, 20, 20, 20, 40, 60, 60])
    assert pots.offset["Coast", 2005] == pytest.approx(np.log(320 * 300 / 400 / 50))


def test_anchors_interpolation_and_borrowing():
    pots, tally = estimate(
        [(2004, "Coast", 80), (2004, "Coast", 0), (2007, "Coast", 999), (2004, "Lake", 5)],
        anchors=[{"region": "coast", "until_year": 2001, "pots": 50}],
        borrow={"BAY": "Coast"},
    )
    assert list(pots.pots["Coast"]) == pytest.approx([50, 50, 60, 70, 80, 80, 80])
    assert list(pots.basis["Coast"][[2001, 2002, 2004, 2005]]) == [
        "anchor",
        "interpolated",
        "counts",
        "held",
    ]
    assert list(pots.pots["Bay"]) == list(pots.pots["Coast"])
    assert tally == {"used": 1, "outside_years": 1, "outside_regions": 1, "no_pots": 1}


def test_regions_never_counted_in_the_same_year_share_no_trend():
    pots, _ = estimate([(2001, "Bay", 40), (2005, "Coast", 90)])
    assert np.allclose(pots.pots["Bay"], 40) and np.allclose(pots.pots["Coast"], 90)


def test_anchors_alone_are_enough():
    anchors = [
        {"region": "Bay", "until_year": year, "pots": pots}
        for year, pots in [(2003, 70), (2001, 50)]
    ]
    pots, _ = estimate([], regions=["Bay"], anchors=anchors)
    assert list(pots.pots) == [50, 50, 70, 70, 70, 70, 70]


def test_a_region_with_no_value_is_refused():
    with pytest.raises(InputError, match="no count for Coast"):
        estimate([(2001, "Bay", 40)])
