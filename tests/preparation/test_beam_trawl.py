import numpy as np
import pandas as pd
import pytest

from crabstock.preparation.surveys.beam_trawl import analyse_survey

TOWS = [
    ("A", "2010-11-03", "Wynnum", 0.5),
    ("B", "2010-11-03", "wynnum", 0.5),
    ("C", "2010-11-04", "Wynnum", 0.5),
    ("D", "2010-12-01", "Wynnum", 0.25),
    ("E", "2010-12-01", "Wynnum", 0.25),
]
CRABS = [("A", 64), ("a", 65), ("B", 30), ("C", 84), ("D", 84), ("D", 85), ("E", 64)]


@pytest.fixture
def analyse(queensland):
    def run(tows=TOWS, crabs=CRABS, **keys):
        tows = pd.DataFrame(tows, columns=["tow", "date", "site", "area_swept_ha"])
        return analyse_survey(
            tows.assign(date=pd.to_datetime(tows["date"])),
            pd.DataFrame(crabs, columns=["tow", "size_mm"]).assign(sex="unknown"),
            queensland.beam_trawl.model_copy(update=keys),
            queensland.indices,
            queensland.years,
            queensland.sizes,
        )

    return run


def test_crabs_at_the_cut_off_do_not_count_and_empty_tows_do(analyse):
    result = analyse()
    assert result.summary["crabs"].tolist() == [2, 2]
    np.testing.assert_allclose(result.indices["value"], [2 / 3 * 2, 4], rtol=1e-6)


def test_all_crabs_are_converted_and_then_binned(analyse):
    counts = analyse().sizes.set_index(["month", "size_mm"])["count"].to_dict()
    # Notch widths of 30, 64, 65, 84 and 85 mm are 49.0, 85.3, 86.4, 106.6 and 107.7 tip to tip.
    assert counts == {
        (11, 50): 1,
        (11, 85): 2,
        (11, 105): 1,
        (12, 85): 1,
        (12, 105): 1,
        (12, 110): 1,
    }


def test_other_years_other_sites_and_row_order_have_no_effect(analyse):
    extra = [("F", "2019-11-01", "Wynnum", 0.5), ("G", "2010-11-03", "Urangan", 0.5)]
    result = analyse((TOWS + extra)[::-1], [("F", 30), ("G", 30), *CRABS[::-1]])
    pd.testing.assert_frame_equal(result.indices, analyse().indices, check_exact=True)
    pd.testing.assert_frame_equal(result.sizes, analyse().sizes, check_exact=True)
    assert result.audit["records_dropped"].tolist() == [1, 1, 2, 0, 0]


def test_months_with_no_catch_or_no_cut_off_are_left_out_and_counted(analyse, noted):
    extra = [("F", "2011-11-01", "Wynnum", 0.5), ("G", "2011-10-31", "Wynnum", 0.5)]
    result = analyse(TOWS + extra, [*CRABS, ("G", 30)])
    assert result.indices["year"].tolist() == [2010, 2010]
    assert result.audit["records_dropped"].tolist() == [0, 0, 0, 1, 1]
    assert any(f.name == "left_out.empty_surveys" and "2011-11" in f.text for f in noted)
    assert any(f.kind == "left_out" and "no size for month 10" in f.text for f in noted)


def test_no_tows_give_empty_tables(analyse):
    result = analyse(sites=["Redcliffe"])
    assert result.indices.empty
    assert result.sizes.empty


def test_the_index_and_the_sample_are_each_optional(analyse):
    assert analyse(index=None).indices.empty
    assert analyse(sample=None).sizes.empty
