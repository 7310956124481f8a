"""The tables of tags, moults and specimens."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from crabstock.config.data import Source
from crabstock.config.load import merge
from crabstock.errors import InputError
from crabstock.population.specimens import fitted_maturity, fitted_weight
from crabstock.preparation.model_tables.assemble import model_table
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table
from stocks import biology_of, small_config

DATED = "sex,release_date,release_size_mm,recapture_date,recapture_size_mm\n"
GOOD = "M,2005-01-31,100,2005-11-01,131.5\n"
MOULTS = "premoult_size_mm,postmoult_size_mm\n100,115\n"
MALE = {"growth": {"increment_mm": 15}, "weight": "fitted", "maturity": "fitted"}
EVERY_TABLE = {
    "data": dict.fromkeys(("tags", "moults", "specimens"), "any.csv"),
    "tags": {"gear": "pot"},
    "biology": {"sexes": {"male": MALE}, "growth_months": [4]},
}


@pytest.fixture
def read(tmp_path):
    def read(name, text, changes=None, **options):
        (file := tmp_path / f"{name}.csv").write_text(text)
        needs = Needs.of(small_config(merge(EVERY_TABLE, changes or {})))
        return model_table(
            name, read_table(Source(path=[str(file)], **options), LAYOUTS[name]), needs
        )

    return read


@pytest.mark.parametrize(
    "text",
    [
        DATED + GOOD,
        "Release date;Release size (cm);Recapture date;Recapture size "
        "(cm)\n31/01/2005;10,0;01/11/2005;13,15\n",
        "release_date,release_size_mm,days_at_liberty,recapture_size_mm\n2005-01-31,100,274,131.5\n",
        "recapture_date,release_size_mm,days_at_large,recapture_size_mm,count\n2005-11-01,100,274,131.5,1\n",
    ],
)
def test_forms_of_one_tag(read, text):
    columns = [
        "sex",
        "year",
        "month",
        "months_at_liberty",
        "release_size_mm",
        "recapture_size_mm",
        "count",
    ]
    assert read("tags", text)[columns].to_numpy().tolist() == [["male", 2005, 1, 10, 100, 131.5, 1]]


def test_a_time_at_liberty_needs_no_dates(read, noted):
    text = "release_size_mm,recapture_size_mm,years_at_liberty\n100,130,2\n"
    assert read("tags", text).months_at_liberty.tolist() == [24] and not noted
    assert read("tags", text + "100,110,0.5\n").year.isna().all()
    assert [finding.name for finding in noted] == ["filled.tag_dates"]


def test_every_row_that_is_left_out_is_kept_with_its_reason(read, noted):
    rows = [
        "F,2005-01-31,100,2005-11-01,131\n",
        "M,2005-01-02,100,2005-01-30,99\n",
        "M,2005-01-31,20,2005-11-01,80\n",
        "M,2014-06-01,100,2015-01-01,120\n",
    ]
    table = read("tags", DATED + GOOD + "".join(rows))
    assert (len(table), table.left_out.nunique(), table.left_out.isna().sum()) == (5, 4, 1)
    assert [finding.name for finding in noted] == ["left_out.tags"] * 4


SOUND_MOULTS = MOULTS + "".join(f"{n},{n + 22 - n // 15 + n % 5}\n" for n in range(70, 140, 2))


@pytest.mark.parametrize(
    ("name", "text", "names"),
    [
        ("moults", SOUND_MOULTS, []),
        ("moults", SOUND_MOULTS + "110,170\n", ["outlier.moults"]),
        ("moults", SOUND_MOULTS + "11,12.6\n9,10.8\n10,11.7\n", ["outlier.moults"]),
        ("tags", DATED + GOOD + "M,2005-03-01,120,2006-03-01,1520\n", ["outlier.tags"]),
        ("tags", DATED + GOOD + "M,2005-03-01,125,2005-05-01,120.7\n", []),
        ("tags", f"Tag no,{DATED}7,{GOOD}", []),
        ("tags", f"years_at_liberty,{DATED}1,{GOOD}", []),
        ("tags", f"days_at_liberty,{DATED}674,{GOOD}", ["unit.tags"]),
    ],
)
def test_warnings(read, noted, name, text, names):
    read(name, text)
    assert [finding.name for finding in noted] == names


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "tags",
            DATED + GOOD + "M,2006-03-01,100,2005-03-01,120\n",
            "line 3: the recapture on 2005-03-01 is before",
        ),
        (
            "tags",
            DATED + GOOD + "M,2005-03-01,120,2006-03-01,110\n",
            "line 3: the crab shrank from 120 to 110",
        ),
        ("tags", DATED + GOOD + "M,2005-03-01,120,,130\n", "line 3: the tag has neither"),
        ("tags", DATED + "M,2005-03-01,10.5,2006-03-01,14\n", "set data.tags.size_unit to cm"),
        ("tags", DATED + "F,2005-03-01,105,2006-03-01,140\n", "no row can be used"),
        ("tags", "release_size_mm,recapture_size_mm,years_at_liberty\n100,130,365\n", "365 years"),
        ("moults", MOULTS + "120,118\n", "line 3: the crab shrank"),
        ("moults", MOULTS + "12,135\n", "line 3: the crab went from 12 to 135"),
        ("moults", "premolt_size_mm,postmolt_size_mm\n10,11.5\n", "size_unit to cm"),
        ("specimens", "size_mm,weight_kg,mature\n100,0.1,maybe\n", "'maybe' is not a yes or no"),
        ("specimens", "size_mm,weight_kg\n100,0.1\n", "only 0 have `mature`"),
    ],
)
def test_refusals(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read(name, text)


def specimens(count=4000):
    rng = np.random.default_rng(0)
    size_mm = rng.uniform(60, 170, count)
    grams = 2e-4 * size_mm**2.9 * rng.lognormal(-0.02, 0.2, count)
    is_mature = rng.random(count) < expit(-12 + 0.1 * size_mm)
    return pd.DataFrame(
        {"size_mm": size_mm, "weight_g": grams, "mature": np.where(is_mature, "yes", "no")}
    )


def test_fitted_curves_give_the_mean_weight_and_the_share_mature(read):
    table = read("specimens", specimens().to_csv(index=False))
    weight, maturity = fitted_weight(table, "male"), fitted_maturity(table, "male")
    assert weight.a * 110**weight.b == pytest.approx(2e-4 * 110**2.9, rel=0.008)
    assert (maturity.intercept, maturity.slope_per_mm) == pytest.approx((-12, 0.1), rel=0.08)
    biology = biology_of(small_config(EVERY_TABLE), specimens=table)
    assert biology.weight_kg[0, 7] == pytest.approx(weight.a * 115**weight.b / 1000)
    assert biology.maturity[0].known[7] == pytest.approx(expit(-0.5), abs=0.03)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.rename(columns={"weight_g": "weight_kg"}), "check data.specimens.weight_unit"),
        (lambda t: t.assign(mature=t.size_mm > 120), "sizes that overlap"),
        (lambda t: t.assign(mature=t.mature == "no"), "the larger are less often mature"),
    ],
)
def test_curves_that_cannot_be_fitted(read, change, message):
    with pytest.raises(InputError, match=message):
        read("specimens", change(specimens(200)).to_csv(index=False))


def test_a_weight_far_from_the_curve_is_warned_of(read, noted):
    crabs = specimens(200)
    crabs.loc[7, "weight_g"] *= 10
    read("specimens", crabs.to_csv(index=False))
    assert [(f.name, "line 9" in f.text) for f in noted] == [("outlier.specimens", True)]
