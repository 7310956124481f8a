import numpy as np
import pandas as pd
import pytest

from crabstock.config.stock import Years
from crabstock.config.surveys import Recreational
from crabstock.errors import InputError
from crabstock.preparation.surveys.recreational import reconstruct_harvest

SETTINGS = Recreational(
    fleet="inshore", mean_weight_kg=0.5, biased_programmes=["phone"], reference_programme="Diary"
)
SURVEYS = pd.DataFrame(
    [
        ("Phone", 2001, 300, 100, 400),  # 300 + 400 × 3/4 = 600 crabs, or 300 kg
        ("Diary", 2002, 400, 0, 0),  # 200 kg, where the phone surveys imply 400
        ("Phone", 2004, 1000, 1000, 400),  # 1,200 crabs, or 600 kg
        ("Ramp", 2005, 200, 50, 0),  # 100 kg
    ],
    columns=["programme", "fishing_year", "target_kept", "other_kept", "unspecified_kept"],
)
RATES = pd.DataFrame({"fishing_year": range(2001, 2007), "value": [10.0, 10, 20, 12, 5, 8]})
COMMERCIAL = pd.DataFrame(
    [
        row
        for year in range(2001, 2007)
        for row in [
            (year - 1, 7, "inshore", "pot", 10.0),
            (year, 3, "offshore", "pot", 30.0),
            (year, 5, "inshore", "trawl", 500.0),
        ]
    ],
    columns=["year", "month", "fleet", "sector", "harvest_kg"],
)


def reconstruct(first=2001, last=2006, surveys=SURVEYS, rates=RATES, commercial=COMMERCIAL, **keys):
    years = Years(first=first, last=last, start_month=7)
    return reconstruct_harvest(surveys, rates, commercial, SETTINGS.model_copy(update=keys), years)


def test_hand_worked_reconstruction():
    result = reconstruct()
    assert result.surveys["raw_harvest_kg"].tolist() == [300, 200, 600, 100]
    assert result.surveys["adjusted_harvest_kg"].tolist() == [150, 200, 300, 100]
    # The efforts are 15, 20, 25 and 20, so unsurveyed years have 20 × their catch rate.
    assert result.annual["harvest_kg"].tolist() == pytest.approx([150, 200, 400, 300, 100, 160])
    monthly = result.monthly.set_index(["year", "month"])["harvest_kg"]
    assert (monthly[2002, 7], monthly[2003, 3], monthly[2003, 5]) == (100, 300, 0)
    assert monthly.sum() == pytest.approx(1310)


def test_records_outside_the_years_have_no_effect():
    peel = reconstruct(last=2003)
    alone = reconstruct(last=2003, surveys=SURVEYS[:2], rates=RATES[:3], commercial=COMMERCIAL[:9])
    pd.testing.assert_frame_equal(peel.monthly, alone.monthly)
    assert peel.surveys["scale"].tolist() == pytest.approx([200 / 300, 1])
    assert peel.audit["records_dropped"].tolist() == [2, 0]


def test_biased_surveys_are_left_out_when_the_reference_is_lost(noted):
    result = reconstruct(first=2003)
    assert result.surveys["programme"].tolist() == ["Ramp"]
    assert result.audit["records_dropped"].tolist() == [2, 1]
    assert any(f.kind == "left_out" and "no reference survey" in f.text for f in noted)


def test_no_usable_survey_is_explained():
    with pytest.raises(InputError, match="no usable survey"):
        reconstruct(first=1999, last=2001)


def test_nothing_is_scaled_without_a_biased_programme():
    result = reconstruct(biased_programmes=[], reference_programme=None)
    assert result.surveys["adjusted_harvest_kg"].tolist() == [300, 200, 600, 100]


def test_a_year_with_no_commercial_fishing_borrows_its_rate_and_season():
    commercial = COMMERCIAL.drop([6, 7, 8])
    result = reconstruct(rates=RATES.drop(2), commercial=commercial)
    assert np.flatnonzero(result.annual["catch_rate_filled"]).tolist() == [2]
    monthly = result.monthly.set_index(["year", "month"])["harvest_kg"]
    assert monthly[2003, 3] == pytest.approx(20 * 11 * 0.75)


@pytest.mark.parametrize("reference", [None, "PHONE"])
def test_biased_programmes_need_another_as_reference(reference):
    with pytest.raises(ValueError, match="reference_programme"):
        Recreational(**SETTINGS.model_dump() | {"reference_programme": reference})
