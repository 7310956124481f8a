"""What counts as a change since a run of an earlier version."""

import pandas as pd
import pytest

from crabstock.record.changes import changed_rows, changed_settings
from crabstock.record.provenance import plain_settings


def test_a_new_key_is_a_change_only_if_it_is_not_at_its_default(queensland):
    before, after = plain_settings(queensland), plain_settings(queensland)
    del before["periods"], before["report"]["notes"], before["biology"]["male_share"]
    del before["fleets"]["inshore"]["harvest"], before["indices"]["commercial"]["weight"]
    del before["reference_points"]["beta"], before["self_test"]
    assert changed_settings(before, after).empty

    after["indices"]["commercial"]["weight"] = 2.0
    before["reference_points"]["alpha"] = 0.05
    assert changed_settings(before, after).to_numpy().tolist() == [
        ["indices.commercial.weight", "not set", "2.0"],
        ["reference_points.alpha", "0.05", "0.1"],
    ]


def test_a_harvest_in_numbers_is_revised_only_if_it_differs():
    rows = pd.DataFrame({"year": [1, 2, 3], "month": 1, "fleet": "pot", "sector": "all"})
    before = rows.assign(harvest_kg=[None, None, 5], harvest_number=[10, 80, None])
    after = rows.assign(harvest_kg=None, harvest_number=[10, 100, 5])
    found = changed_rows("harvest", before, after)
    assert (found["revised"], found["largest_revision"]) == (2, pytest.approx(0.2))
