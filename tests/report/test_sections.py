import pandas as pd
import pytest

from crabstock.config.load import load_config
from crabstock.record.provenance import without_folders
from crabstock.report.record import read_record
from crabstock.report.section import Section
from crabstock.report.sections import recovery
from crabstock.report.sections.fits import pooled
from crabstock.report.sections.projections import decision_table
from crabstock.tables.write import write_table
from plans import plan_of


def test_compositions_are_pooled_in_proportion_to_their_input_sizes():
    sizes = pd.DataFrame(
        {
            "sex": "male",
            "size_mm": [10, 20, 10, 20],
            "input_size": [30, 30, 10, 10],
            "observed": [1, 0, 0, 1],
            "predicted": [0.5, 0.5, 0.1, 0.9],
        }
    )
    shares = pooled(sizes, ["sex"])
    assert shares.observed.tolist() == [0.75, 0.25]
    assert shares.predicted.tolist() == pytest.approx([0.4, 0.6])


def test_the_decision_table_takes_the_worst_year_for_risk_and_the_last_for_biomass():
    option = {"option": "100 t", "recruitment": "mean"}
    projections = pd.DataFrame(
        {"fishing_year": [2004, 2005] * 2, "median": [0.3, 0.5, 100, 90], "lower": 0.1, "upper": 1}
    ).assign(quantity=["exploitable_ratio"] * 2 + ["harvest_t"] * 2, **option)
    risk = pd.DataFrame({"fishing_year": [2004, 2005], **option}).assign(
        probability_below_limit=[0.2, 0.05],
        probability_above_target=[0.4, 0.3],
        probability_overfished=0,
    )
    (row,) = decision_table(
        projections, risk, pd.DataFrame([option]), "exploitable_ratio", 2004
    ).itertuples()
    assert (row.first_harvest_t, row.final_harvest_t, row.final_ratio_median) == (100, 90, 0.5)
    assert (row.highest_probability_below_limit, row.final_probability_above_target) == (0.2, 0.3)


@pytest.mark.parametrize(("truth", "inside"), [([0.4, 0.5, 0.9], 2), ([0.1, 0.5, 0.9], 1)])
def test_recovery_fails_unless_most_years_are_inside(tmp_path, queensland, noted, truth, inside):
    years = pd.DataFrame({"fishing_year": [2001, 2002, 2003]})
    bands = years.merge(pd.DataFrame({"quantity": list(recovery.QUANTITIES)}), how="cross")
    files = {
        "bands": tmp_path / "advice/trajectory_bands.csv",
        "truth": tmp_path / "example/truth.csv",
    }
    write_table(bands.assign(estimate=0.5, median=0.5, lower=0.3, upper=0.7), files["bands"])
    write_table(years.assign(exploitable_ratio=truth, spawning_ratio=0.5), files["truth"])
    section = Section(tmp_path, files, is_simulated=True)
    recovery.draw(section, queensland)
    section.save()
    record = read_record(tmp_path)
    assert record.facts["inside"] == {"exploitable_ratio": inside, "spawning_ratio": 3}
    assert [found.kind for found in noted] == ["recovery"] * (inside == 1)


@pytest.mark.parametrize(
    ("data", "has_truth"),
    [({}, True), ({"recreational": "mine.csv"}, False), ({"logbook": ["simulated", "a"]}, False)],
)
def test_recovery_is_checked_only_when_every_record_is_the_examples(data, has_truth):
    plan = plan_of(load_config([], {"data": data}), {})
    assert ("recovery" in plan.sections) == has_truth


def test_provenance_names_no_folder():
    settings = {"data": {"path": ["~/secret/a.csv"]}, "other": "/home/me/b.csv", "unit": "kg/day"}
    assert without_folders(settings) == {
        "data": {"path": ["a.csv"]},
        "other": "b.csv",
        "unit": "kg/day",
    }
