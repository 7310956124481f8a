"""Selectivity, retention, the harvest's units and their periods, against the plain model."""

from itertools import cycle

import numpy as np
import pytest

from crabstock.errors import InputError
from varied_stocks import BYCATCH, assert_as_the_plain_model, legal, logistic, varied_stock

DOME = {"l50_rising": "rising", "l_diff": "width", "l50_falling": "falling", "asymptote": "floor"}
NO_LOGISTIC = {"l50": None, "slope": None}
SMOOTH = {"by_class": ["a", "b", "c", 0.8, "d", 1], "step_sd": 0.5}
CURVE = {"offset": "offset", "slope": "keen"}


def pot(**settings):
    return {"fleets": {"pot": settings}}


def trawl(**curves):
    return {"surveys": {"trawl": {"selectivity": curves}}}


SELECTIVITIES = {
    "by class": pot(selectivity={"male": NO_LOGISTIC | {"by_class": [0, "a", "a", 0.4, "b", 1]}}),
    "smoothed and shared": trawl(male=NO_LOGISTIC | SMOOTH, female=NO_LOGISTIC | SMOOTH),
    "full at a size": pot(selectivity={"male": {"full_at_mm": 130}}),
    "a dome, full at a size": trawl(female=NO_LOGISTIC | DOME | {"full_at_mm": 96}),
    "a level for females": pot(selectivity={"female": logistic("pot", level="shy")}),
    "within another gear": trawl(male={"within": "pot", "level": "part"}),
    "a fleet within a survey": pot(selectivity={"male": {"within": "trawl"}}),
}


@pytest.mark.parametrize("form", SELECTIVITIES)
def test_selectivity(form):
    assert_as_the_plain_model(varied_stock(SELECTIVITIES[form]))


RETENTIONS = {
    "by class": {"retention": {"male": {"by_class": [0, 0, 0, 0, 0, 0.5, "most", 0.9]}}},
    "a curve, by class": {"retention": {"male": {"curve": CURVE, "by_class": ["most"]}}},
    "none": BYCATCH,
    "none, and none die": {
        "fleets": {"net": BYCATCH["fleets"]["net"] | {"discard_mortality": 0}},
        "periods": {"rough": {"first": 2007, "fleets": {"net": {"discard_mortality": 0.5}}}},
    },
    "the fleet's own": {
        "fleets": {
            "net": BYCATCH["fleets"]["net"]
            | {"retention": {"female": legal(100)}, "harvest": "kept"}
        }
    },
}


@pytest.mark.parametrize("form", RETENTIONS)
def test_retention(form):
    assert_as_the_plain_model(varied_stock(RETENTIONS[form]))


def in_crabs(rows):
    def convert(table):
        chosen = table.eval(rows)
        return table.assign(
            harvest_kg=table.harvest_kg.mask(chosen),
            harvest_number=4 * table.harvest_kg.where(chosen),
        )

    return convert


@pytest.mark.parametrize(
    ("crabs", "rows"),
    [
        ("kept", "year > 0"),
        ("caught", "fleet == 'net' or year > 2004"),
        ("discarded", "year > 2004"),
    ],
)
def test_what_the_harvest_counts(crabs, rows):
    harvest = in_crabs(rows)
    case = varied_stock(BYCATCH, pot(harvest=crabs), known={"gamma": -2.5}, harvest=harvest)
    assert_as_the_plain_model(case)


def test_a_harvest_of_caught_crabs_is_more_than_is_kept():
    kept, caught = (varied_stock(pot(harvest=crabs)) for crabs in ("kept", "caught"))
    landed_kg = kept.problem.tables.harvest.harvest_kg.sum()
    assert kept.history().months.harvest_kg.sum() == pytest.approx(landed_kg)
    assert 0.7 * landed_kg < caught.history().months.harvest_kg.sum() < 0.97 * landed_kg


@pytest.mark.parametrize("rows", ["year < 0", "fleet == 'net'"])
def test_bycatch_driven_by_effort(rows):
    effort = {"fleets": {"net": {"effort": {2002: 1, 2005: 2}}}}
    known = {"net_log_catchability": -5.0}
    assert_as_the_plain_model(varied_stock(BYCATCH, effort, known=known, harvest=in_crabs(rows)))


def test_weights_and_numbers_cannot_share_a_month_of_the_fished_start():
    with pytest.raises(InputError, match=r"pot has harvests by both .* in the first 3 years"):
        varied_stock(harvest=in_crabs("year > 2001"))


LATER_SIZES = [{"size_mm": 100}, {"size_mm": 120, "from_year": 2003, "from_month": 11}]
CHANGES = {
    "fleet selectivity": pot(selectivity={"male": logistic("other")}),
    "a newly selected sex": pot(selectivity={"female": logistic("other")}),
    "survey selectivity": trawl(female=DOME),
    "retention": {"retention": {"male": {"legal_sizes": LATER_SIZES, "curve": CURVE}}},
    "the fleet's retention": pot(retention={"male": legal(120)}),
    "discard mortality": pot(discard_mortality=0),
    "harvest": pot(harvest="caught"),
}


@pytest.mark.parametrize(
    ("change", "years"), list(zip(CHANGES, cycle([{"last": 2002}, {"first": 2004}]))), ids=str
)
def test_periods(change, years):
    assert_as_the_plain_model(varied_stock({"periods": {"other": years | CHANGES[change]}}))


def test_where_periods_overlap_the_later_entry_wins():
    periods = {
        "wide": {"first": 2002, "last": 2005} | pot(discard_mortality=0.5, harvest="caught"),
        "narrow": {"first": 2003, "last": 2003} | pot(discard_mortality=1),
    }
    case = varied_stock({"periods": periods})
    fleets = [case.config.in_year(year).fleets["pot"] for year in range(2001, 2008)]
    assert [fleet.discard_mortality for fleet in fleets] == [0.2, 0.5, 1, 0.5, 0.5, 0.2, 0.2]
    assert np.flatnonzero([fleet.harvest == "caught" for fleet in fleets]).tolist() == [1, 2, 3, 4]
    assert_as_the_plain_model(case)
