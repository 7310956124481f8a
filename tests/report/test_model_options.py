"""What the report says of each option of the model."""

import pandas as pd
import pytest

from crabstock.config.load import load_config
from crabstock.report.fishing import landings
from crabstock.report.sections import posterior
from crabstock.report.sections.fits import bin_edges_mm
from crabstock.report.sections.methods import prior_rows
from plans import plan_of
from report.made_up_results import KING, Report, parameters_table

pytestmark = pytest.mark.usefixtures("unsaved_figures")

NEW_SECTIONS = {"catchability", "catches", "comparison", "schedules"}


def missing(text, *sentences):
    return [sentence for sentence in sentences if sentence not in text]


def sections_of(changes):
    plan = plan_of(load_config([], changes), {})
    return NEW_SECTIONS & set(plan.sections)


def test_a_stock_gets_only_the_sections_of_its_options():
    assert sections_of({}) == set()
    assert sections_of(KING) == NEW_SECTIONS
    assert sections_of({"indices": {"commercial": {"scale": 1}}}) == {"catchability"}


def test_a_logbook_s_catch_is_never_shown_by_fleet():
    proxy = {"reference_points": {"proxy": "natural_mortality", "years": [2000, 2010]}}
    assert sections_of(proxy) == set()
    assert sections_of(proxy | {"data": {"harvest": "mine.csv"}}) == {"catches"}


def test_methods_say_what_the_config_does(tmp_path):
    text = Report(tmp_path).draw("methods").text
    assert not missing(
        text,
        "The base value of natural mortality M is estimated at 0.240 a year",
        "Males from 120 mm | All years | Sets M a year | 0.500 | Fixed |",
        "All | 2012–13 to 2013–14 | Multiplies M | 3.00 |",
        "chance of moulting is 0.1 × (120 − l). The mean increment is 16 − 0.02 l mm",
        "From 2015–16 | Selectivity of pot |",
        "at the start of February",
        "sum to zero over the 10 years from 2011–12 to 2020–21, so they are estimated as 9",
        "standard deviation of 2, around that of a fixed share of 50%",
        "pot | male | 2010–11 to 2014–15 | by class | – | 0.5 |",
        "within trawl",
        "knife edge at 110 mm, times these shares by class: 0.9. | 20% | kept |",
        "trawl | All years | Nothing | 80% | caught |",
        "or 1 for a harvest in numbers",
        r"e^{-M_l/2}\,N_l\,w_l\,v_{f,l}\,c_{f,l}",
        "The numbers at the start of 2010–11 are estimated for each sex and size class",
        "discards | pot | Weight of females discarded in a year | None |",
        "both | survey | Number caught, sexes jointly | Robust normal | 1 | 200 | 1 |",
        "Weight kept, in bins divided at 120 mm | Dirichlet-multinomial |",
        r"\dfrac{\Gamma(n + \theta n)}{\Gamma(\theta n)}",
        r"V_l = p_l\,(1 - p_l) + \dfrac{0.1}{K}",
        "σ that is fixed at 0.9",
        "the lowest of 3 searches by different routes. 2 of them ended within 0.05",
        "Natural mortality a year | 0.120 | 0.600 |",
        "Starting numbers, as logs over R0 |",
    )
    for untrue in ("von Bertalanffy", "Half of the recruits", r"\hat{\nu}", "zeta_2 "):
        assert untrue not in text


def test_methods_tell_published_options_from_the_others(tmp_path):
    dome = {key: key for key in ("l50_rising", "l_diff", "l50_falling", "asymptote")}
    changes = {
        "surveys": {"beam": {"selectivity": {"male": dome}}},
        "indices": {"survey": {"weighting": "cv", "weight": 2}},
        "samples": {
            "plain": {"gear": "beam", "crabs": "caught"},
            "counted": {"gear": "beam", "crabs": "caught", "likelihood": "multinomial"},
        },
        "population": {"sex_ratio_sd": None, "start": "unfished"},
        "parameters": {"male_share": {"start": 0.4}, "survey_extra_variance": {"fixed": 0.01}},
    }
    assert not missing(
        Report(tmp_path, changes).draw("methods").text,
        "Its peak is under 1, and the model does not raise it to 1",
        "plain | beam | Number caught | Published | – | – | 0.1 |",
        "Under the published likelihood, a size composition",
        r"n \sum_l p_l \ln(p_l / \hat{p}_l)",
        "| Estimated | CV plus fixed extra | 2 |",
        "under 0.05, unless it comes from a CV",
        "The male share of recruits is estimated at 40%",
        "starts 2010–11 at its unfished equilibrium",
    )


def test_growth_is_described_for_each_period(tmp_path):
    growth = {"asymptotic_size_mm": 170, "rate_per_year": 0.3, "increment_scale_mm": 2}
    period = {"last": 2012, "biology": {"sexes": {"male": {"growth": growth}}}}
    tabled = pd.DataFrame({"from_year": [None, 2015]})
    report = Report(tmp_path, {"periods": {"early": period}}, biology_at_size=tabled)
    assert not missing(
        report.draw("methods").text,
        "Male growth, 2010–11 to 2011–12 | L∞ = 170 mm",
        "Male growth, from 2012–13 | The logit",
        "Where growth is a curve, crabs grow along a von Bertalanffy curve",
        "table of biology at size gives new values from 2014–15",
    )


def test_a_series_is_one_row_but_for_its_exceptions():
    config = load_config([], KING | {"parameters": {"zeta_3": {"fixed": 0}}})
    *_, series, exception = prior_rows(parameters_table(config))
    assert series["label"].endswith("between years, but for those below")
    assert exception["parameter"] == "zeta_3"


def test_estimates_and_traces_collapse_series_and_give_m_a_year(tmp_path, monkeypatch):
    monkeypatch.setattr(posterior, "MOST_SERIES_TRACES", 3)
    text = Report(tmp_path).draw("stock", "posterior").text
    assert not missing(
        text,
        "Natural mortality a year | estimated | 0.240 | 0.012 | 0.240 | 0.120 | 0.480 |",
        "apart from recruitment deviations, yearly sex ratios and starting numbers",
        "Of their 28 parameters, these are 3",
        "deviations is 0.55. The likelihood and the projections use the fixed value of 0.90",
        "The recruits of 2010–11 are part of the starting numbers",
    )
    assert "start_male" not in text


def test_catchability_mortality_and_catches_are_tabled(tmp_path):
    report = Report(tmp_path).draw("catchability", "schedules", "catches")
    assert not missing(
        report.text,
        "survey | Absolute | 2018–19 | 2020–21 | 0.100 | 0.020 | Estimated |",
        "Males | 2010–11 to 2011–12 and from 2014–15 | Under 120 mm | 0.240 |",
        "Males | 2012–13 to 2013–14 | From 120 mm | 1.50 |",
        "fishing killed 250 t in 2019–20, and 210 t was kept",
        "Trawl | Bycatch | 0.0 | 20.0 |",
    )
    assert {row["gear"] for row in report.records["schedules"].tables["curves"]} == {"pot"}


def test_the_data_give_landings_and_say_whose_weights_they_are(tmp_path):
    assert not missing(
        Report(tmp_path).draw("summary", "data").text,
        "Landings in 2019–20 were 210 t, by the model’s estimate of their weight",
        "records of pot are numbers of crabs",
        "It leaves out the bycatch of trawl, of which nothing is kept",
        "Records of 2020–21 are used too, to the end of July 2020",
        "3 values of 1 abundance index, to 2 annual catch totals in 1 series and to 2 size comp",
        "discards | Catch total |",
    )


def test_recorded_landings_stay_as_recorded_beside_bycatch(tmp_path):
    report = Report(tmp_path)
    report.results["harvest"] = report.results["harvest"].assign(
        harvest_kg=2e5, harvest_number=None
    )
    text = report.draw("summary", "data").text
    assert "Landings in 2019–20 were 200 t." in text
    assert "model’s estimate" not in text


def test_rows_that_are_not_landings_share_the_model_s_weight():
    counting = {"first": 2020, "fleets": {"pot": {"harvest": "caught"}}}
    config = load_config([], KING | {"periods": {"counting": counting}})
    harvest = pd.DataFrame(
        [
            (2019, 1, 10_000, None),
            (2019, 2, None, 100),
            (2019, 3, None, 300),
            (2020, 1, 90_000, None),
            (2020, 7, 5000, None),  # After the last assessed year.
        ],
        columns=["year", "month", "harvest_kg", "harvest_number"],
    ).assign(fleet="pot", status="shown")
    catches = pd.DataFrame({"fishing_year": [2019, 2020], "fleet": "pot", "kept_t": [50, 60]})
    rows = landings(harvest, catches, config)
    assert rows.harvest_kg.tolist() == [10_000, 10_000, 30_000, 60_000]
    assert rows.is_modelled.tolist() == [False, True, True, True]


def test_fits_keep_joint_shares_coarse_bins_and_catches_as_they_are(tmp_path):
    report = Report(tmp_path).draw("fits")
    shares = pd.DataFrame(report.records["fits"].tables["sizes_by_year"])
    by_sex = shares[shares["sample"] == "both"].groupby("sex")["observed"].sum()
    assert by_sex.to_dict() == pytest.approx({"female": 0.2, "male": 0.8})
    assert bin_edges_mm(report.config, report.config.samples["graded"]) == [90, 120, 130]
    assert not missing(
        report.text,
        "both | both | Robust normal | 1 | 200 |",
        "The best fit to the annual catch totals “discards”",
        "it is the input size, and says nothing of the fit",
    )


def test_the_comparison_is_of_the_best_fit_in_the_years_that_both_cover(tmp_path):
    assert not missing(
        Report(tmp_path).draw("comparison").text,
        "Over 3 years, the best fit differs from “<b>Other</b>” by a median of 10.0%",
        "In 2018–19, the last year that both cover, it is 20.0% lower: 1,760 t against 2,200 t",
    )


def test_notes_stay_text(tmp_path):
    note = "<h1>Taken</h1> from {{ 7 * 7 }} & *GMACS*"
    report = Report(tmp_path, {"report": {"notes": [note]}}).draw("summary")
    assert "<h1>Taken" not in report.html
    assert not missing(report.text, note, "Section 1 has notes")
