import numpy as np
import pandas as pd
import pytest

from crabstock.config.stock import Sizes, Years
from crabstock.config.surveys import Observers
from crabstock.preparation.surveys.audit import SurveyAudit
from crabstock.preparation.surveys.observers import observer_sizes, used_tallies
from crabstock.preparation.surveys.size_classes import bin_sizes, compositions, rebin_tallies

SIZES = Sizes(first_midpoint_mm=10, width_mm=5, classes=4)  # edges 7.5 to 27.5
EDGES = ["size_from_mm", "size_to_mm", "count"]


def rebinned(*rows):
    tallies = rebin_tallies(pd.DataFrame(rows, columns=EDGES), SIZES)
    return tallies.groupby("size_mm")["count"].sum().to_dict()


def test_edges_belong_to_the_class_above_and_the_ends_take_the_tails():
    sizes_mm = np.array([1, 12.49, 12.5, 17.5 - 1e-12, 99])
    assert bin_sizes(sizes_mm, SIZES).tolist() == [10, 10, 15, 20, 25]


def test_tallies_are_shared_by_overlap():
    assert rebinned((10, 20, 8), (20, 40, 8)) == {10: 2, 15: 4, 20: 3, 25: 7}


def test_matching_edges_leave_no_slivers():
    assert rebinned((12.5 - 1e-13, 17.5 + 1e-13, 3)) == {15: 3}


def test_rebinning_conserves_counts():
    rng = np.random.default_rng(1)
    lower, width, count = rng.uniform(0.1, 30, (3, 200))
    result = rebinned(*zip(lower, lower + width, count, strict=True))
    assert sum(result.values()) == pytest.approx(count.sum())


def test_unsexed_crabs_are_shared_only_where_others_were_sexed():
    counts = pd.DataFrame(
        [(1, "unknown", 10, 4), (1, "male", 15, 1), (1, "female", 10, 1), (2, "unknown", 10, 4)],
        columns=["month", "sex", "size_mm", "count"],
    )
    result = compositions(counts.assign(sample="s", year=2000))
    assert result[counts.columns].to_numpy().tolist() == [
        [1, "female", 10, 3],
        [1, "male", 10, 2],
        [1, "male", 15, 1],
        [2, "unknown", 10, 4],
    ]


@pytest.mark.parametrize(("first", "counts"), [(2001, [2.5, 2.5]), (2010, [])])
def test_observers_regions_are_pooled_and_other_records_counted(first, counts):
    tallies = pd.DataFrame(
        [(2000, 7, "NORTH", 2), (2000, 7, "South", 3), (2000, 7, "Far", 9), (2000, 6, "South", 9)],
        columns=["year", "month", "region", "count"],
    ).assign(sex="male", size_from_mm=10.0, size_to_mm=15.0)
    settings = Observers(region_samples={"North": "pots", "South": "pots"}, ignored_regions=["far"])
    audit = SurveyAudit()
    used = used_tallies(tallies, settings, Years(first=first, last=2020, start_month=7), audit)
    assert observer_sizes(used, settings, SIZES)["count"].tolist() == counts
    assert audit.table()["records_dropped"].sum() == 4 - len(counts)
