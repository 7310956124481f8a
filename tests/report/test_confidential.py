"""What the report hides, and the ways round it that must stay closed."""

import json

import pandas as pd
import pytest

from crabstock.config.data import Source
from crabstock.config.load import load_config
from crabstock.config.logbook import Logbook
from crabstock.config.report import Privacy
from crabstock.config.stock import Years
from crabstock.findings import noting
from crabstock.preparation.logbook.audit import Audit
from crabstock.preparation.logbook.boats import boats_behind
from crabstock.preparation.logbook.grids import landings_by_grid
from crabstock.report.confidential import annual_harvest
from crabstock.report.document import Filler
from crabstock.report.logbook_cells import hide_months, mask_indices
from crabstock.report.privacy import is_private
from crabstock.report.record import read_record
from crabstock.report.section import Section
from crabstock.report.sections import cleaning, data, fits, harvest_map, influence, recreational
from crabstock.tables.layouts import REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.plan import Task
from plans import plan_of

YEARS = [2016, 2017, 2018, 2019]
HARVEST = pd.DataFrame(
    {"year": YEARS, "month": 1, "fleet": "inshore", "sector": "pot", "harvest_kg": 9e4}
)
RECREATIONAL = pd.DataFrame(
    {
        "fishing_year": YEARS,
        "surveyed": [True, False, False, False],
        "catch_rate": [40, 20, 30, 40],
        "catch_rate_filled": [False, False, True, False],
        "effort": 250,
        "harvest_kg": [1e4, 5e3, 7.5e3, 1e4],
    }
)


@pytest.fixture(scope="module")
def config(queensland):
    return queensland.model_copy(update={"years": Years(first=2016, last=2019, start_month=7)})


def section_of(folder, name="any", **contents):
    files = {}
    for key, content in contents.items():
        is_table = isinstance(content, pd.DataFrame)
        files[key] = folder / f"{key}.{'csv' if is_table else 'json'}"
        (write_table if is_table else write_json)(content, files[key])
    return Section(folder / name, files, is_simulated=False)


def drawn(module, folder, config, **contents):
    """A section's record, and its text."""
    name = module.__name__.rpartition(".")[2]
    section = section_of(folder, name, **contents)
    with noting() as found:
        module.draw(section, config)
    section.save()
    record = read_record(section.folder)
    return record, " ".join(
        Filler({name: record}, config, False, {}, findings=found).report.split()
    )


def months(boats, year=2019):
    rates = dict.fromkeys(["value", "lower", "upper", "nominal", "cv", "boat_days"], 30.0)
    return pd.DataFrame(
        {"year": year, "month": range(1, len(boats) + 1), "fishing_year": year, "boats": boats}
    ).assign(**rates)


def counts(rate_boats, harvest_boats):
    return {
        "boats": HARVEST.assign(period="year", fishing_year=YEARS, boats=harvest_boats),
        "annual_rates": pd.DataFrame({"fishing_year": [2016, 2017, 2019], "boats": rate_boats}),
        "recreational": RECREATIONAL,
    }


def test_a_hidden_month_takes_the_next_thinnest_of_its_year_with_it():
    monthly = pd.concat([months([9, 4, 20, 6]), months([5, 7], 2018)], ignore_index=True)
    shown = hide_months(monthly, Privacy())
    assert shown.value.isna().tolist() == [False, True, False, True, False, False]
    assert "boat_days" not in shown


def test_each_index_is_masked_by_its_own_boats(tmp_path, config):
    fleet = months([9, 8, 1]).assign(index="=1+1")
    section = section_of(tmp_path, monthly_rates=months([2, 8, 9]), fleet_rates=fleet)
    rows = pd.DataFrame({"index": ["commercial", "=1+1", "survey"]}).merge(
        months([0] * 3), how="cross"
    )
    shown = mask_indices(section, config, rows, ["value"]).dropna()
    assert shown.groupby("index").month.agg(list).to_dict() == {
        "commercial": [3],
        "=1+1": [1],
        "survey": [1, 2, 3],
    }


def test_users_own_tables_need_no_boat_counts():
    def read(**data):
        plan = plan_of(load_config([], {"data": data}), {})
        return {"boats", "monthly_rates"} & set(plan.inputs(Task(plan.sections["data"])))

    assert read() == {"boats", "monthly_rates"}
    assert read(indices="mine.csv") == {"boats"}
    assert read(harvest="mine.csv") == {"monthly_rates"}


def test_a_wholly_hidden_index_has_no_residual_summary(tmp_path, config):
    monthly = months([1, 2, 3]).assign(index="commercial")
    record, text = drawn(
        fits,
        tmp_path,
        config,
        index_fit=monthly.assign(observed=30, predicted=25, log_residual=0.18),
        size_fit=monthly[:0],
        fit={},
        monthly_rates=monthly,
        fleet_rates=monthly[:0],
    )
    (row,) = record.tables["indices"]
    assert (row["root_mean_square"], row["largest_residual"]) == (None, None)
    assert "leave out 3 values" in text


def test_pooling_takes_the_series_that_is_minor_over_all_years(config):
    rows = pd.DataFrame(
        {
            "year": [2018] * 3 + [2019] * 3,
            "sector": ["pot", "trawl", "other"] * 2,
            "harvest_kg": [3e4, 4e4, 1e3, 3e5, 4e4, 1e3],
        }
    ).assign(month=1, fleet="a")
    boats = rows.assign(period="year", fishing_year=rows.year, boats=[9, 9, 2] * 2)
    cells = annual_harvest(rows, boats, config.years, Privacy())
    assert cells[cells.status == "shown"].harvest_t.tolist() == [30, 300]
    assert cells[cells.status == "pooled"].harvest_t.tolist() == [41, 41]


@pytest.mark.parametrize(
    ("rate_boats", "boats", "tonnes", "share"),
    [
        ([9, 9, 9], 9, [10, 5, 7.5, 10], 32.5 / 392.5),
        ([9, 9, 9], [9, 2, 9, 9], [10, 5, 7.5, 10], None),
        ([2, 9, 2], 9, [10, 5, None, None], None),
    ],
)
def test_recreational_figures_give_away_no_rate_or_harvest(
    tmp_path, config, rate_boats, boats, tonnes, share
):
    survey = {"programme": "A", "fishing_year": 2016, "scale": 1}
    record, _ = drawn(
        recreational,
        tmp_path,
        config,
        annual=RECREATIONAL,
        surveys=pd.DataFrame([survey]).assign(raw_harvest_kg=1e4, adjusted_harvest_kg=1e4),
        audit=pd.DataFrame({"records_dropped": [0]}),
        commercial=HARVEST,
        **counts(rate_boats, boats),
    )
    assert [row["harvest_t"] for row in record.tables["annual"]] == tonnes
    assert record.facts["share"] == pytest.approx(share)
    assert not {"catch_rate", "effort"} & {*record.tables["annual"][0], *record.facts["last"]}


def test_the_total_goes_with_a_withheld_recreational_harvest(tmp_path, config):
    private = HARVEST.assign(sector="recreational", harvest_kg=RECREATIONAL.harvest_kg)
    monthly = months([1, 2]).assign(index="commercial")
    record, text = drawn(
        data,
        tmp_path,
        config,
        harvest=pd.concat([HARVEST, private]),
        indices=monthly,
        sizes=monthly.assign(sample="a", sex="male"),
        monthly_rates=monthly,
        fleet_rates=monthly[:0],
        **counts([9, 9, 2], 9),
    )
    assert [row["total_t"] for row in record.tables["harvest"]] == [100, 95, None, None]
    assert "recreational harvest is withheld in 2 years" in text
    assert "commercial harvest is withheld" not in text


def test_no_warning_or_tally_gives_a_hidden_weight(tmp_path, config):
    audit = pd.DataFrame({"rule": ["no grid", "no boat"], "boats_dropped": [2, 9]})
    tally = {"rows": 5, "kg": 7000, "boats": 9}
    notes = dict.fromkeys(["from_numbers", "no_region", "other_methods", "duplicates"], tally)
    counted = Audit(Logbook())
    rows = pd.DataFrame({"kg": [37, 63], "boat": [1, 2]}).eval("target_kg = kg")
    counted.drop(rows, rows.boat == 1, "no grid")
    warnings = counted.warnings
    record, _ = drawn(
        cleaning,
        tmp_path,
        config,
        landings_audit=audit.assign(records_in=50, records_dropped=5, kg_dropped=3000),
        landings=notes | {"warnings": warnings},
    )
    assert "37%" not in json.dumps(record.facts)
    assert "37%" in warnings[0].private and "37%" not in warnings[0].text
    assert [row["dropped_t"] for row in record.tables["landings_audit"]] == [None, 3]
    assert record.facts["landings"]["other_methods"] == {"rows": 5, "t": None}


def test_the_largest_boats_share_by_hand():
    rows = pd.DataFrame(
        {"cell": [*"aaaab"], "boat": ["x", "y", "x", None, "z"], "kg": [5, 1, 3, 1, 0]}
    )
    assert boats_behind(rows, ["cell"], "kg").to_numpy().tolist() == [[2, 0.8], [1, 0]]


@pytest.mark.parametrize(
    ("rule", "hidden"),
    [
        ({}, True),
        ({"max_boat_share": 1}, False),
        ({"min_boats": 1}, False),
        ({"min_boats": 1, "max_boat_share": 0.8}, True),
    ],
)
def test_a_cell_that_is_mostly_one_boats_is_private(rule, hidden):
    assert is_private({"boats": 20, "top_boat_share": 0.9}, Privacy(**rule)) == hidden


def test_a_month_that_is_mostly_one_boats_is_hidden_and_its_share_never_shown():
    shown = hide_months(months([9, 30, 20]).assign(top_boat_share=[0.2, 0.95, 0.2]), Privacy())
    assert shown.hidden.tolist() == [True, True, False] and "top_boat_share" not in shown


@pytest.mark.parametrize(
    ("tonnes", "shown", "pooled"),
    [([100, 2, 50, 60], [60], [152]), ([100, 2, 3, 4], [], [])],
)
def test_a_pool_grows_until_one_boat_no_longer_dominates_it(config, tonnes, shown, pooled):
    rows = pd.DataFrame({"sector": [*"abcd"], "harvest_kg": [1000 * t for t in tonnes]})
    rows = rows.assign(year=2019, month=1, fleet="f")
    boats = rows.assign(
        period="year", fishing_year=2019, boats=9, top_boat_share=[0.95, 0.2, 0.2, 0.2]
    )
    cells = annual_harvest(rows, boats, config.years, Privacy())
    assert cells[cells.status == "shown"].harvest_t.tolist() == shown
    assert cells[cells.status == "pooled"].harvest_t.tolist() == pooled


def mapped(folder, config, *rows, coordinates=True):
    """Each row is a year, fleet, grid, its boats, and the tonnes of each."""
    landed = pd.DataFrame(
        {
            "fishing_year": year,
            "fleet": fleet,
            "grid": grid,
            "boat": f"{grid}{n}",
            "kg": 1e3 * tonnes,
        }
        for year, fleet, grid, boats, tonnes in rows
        for n in range(boats)
    ).assign(sector="pot")
    regions = pd.DataFrame(
        {"grid": [*"ABCD"], "latitude": 52.25, "longitude": [179.25, 179.75, -179.75, -179.25]}
    )
    cell = ["fishing_year", "fleet", "sector"]
    harvest = landed.groupby(cell, as_index=False).agg(harvest_kg=("kg", "sum"))
    return drawn(
        harvest_map,
        folder,
        config,
        grids=landings_by_grid(landed, regions if coordinates else None),
        harvest=harvest.assign(year=harvest.fishing_year, month=1),
        boats=boats_behind(landed, cell, "kg").reset_index().assign(period="year"),
    )


def test_the_map_hides_a_private_grid_and_the_next_smallest_of_its_fleet(tmp_path, config):
    grids = ("f", "A", 2, 22), ("f", "B", 8, 11), ("f", "C", 8, 50), ("g", "D", 8, 1)
    record, text = mapped(tmp_path, config, *((2019, *grid) for grid in grids))
    assert [row["harvest_t"] for row in record.tables["grids"]] == [None, None, 100, 2]
    assert "largest harvests a year are in C (100 t) and D (2.0 t)" in text
    assert "180°" in (record.folder / "map.svg").read_text("utf-8")


@pytest.mark.parametrize(
    "thin", [[("f", "A", 2, 7)], [("f", "A", 2, 7), ("g", "D", 6, 1)]], ids=["withheld", "pooled"]
)
def test_the_map_leaves_out_a_year_that_its_total_would_give_away(tmp_path, config, thin):
    usual = [(year, "f", "A", 6, 1) for year in YEARS[1:]]
    record, text = mapped(tmp_path, config, *usual, *((2016, *row) for row in thin))
    assert [row["harvest_t"] for row in record.tables["grids"]] == [6]
    assert "It leaves out" in text and record.facts["left_out"] == [2016]


def test_grids_with_no_coordinates_give_no_map(tmp_path, config):
    assert "Figure" not in mapped(tmp_path, config, (2019, "f", "A", 6, 1), coordinates=False)[1]


def test_landings_are_summed_by_place_and_odd_coordinates_only_warned_of(tmp_path, noted):
    rows = "A;r;-27,25;153,25", "B;r;-27,25;153,25", "C;r;27°S;153", "D;r;-26;153", "E;r;26;153"
    (tmp_path / "grids.csv").write_text(
        "\n".join(["grid;region;Latitude;Longitude", *rows]), "utf-8"
    )
    regions = read_table(Source(path=str(tmp_path / "grids.csv")), REGIONS)
    landed = pd.DataFrame({"grid": [*"ABCDE"], "boat": "x", "kg": [1, 3, 5, 7, 9]})
    grids = landings_by_grid(landed.assign(fishing_year=2019, fleet="f", sector="s"), regions)
    grids = grids.fillna({"grid": "none"}).set_index("grid")
    assert grids.kg.to_dict() == {"none": 14, "A, B": 4, "D": 7}
    assert grids.latitude["A, B"] == -27.25
    texts = " ".join(found.text for found in noted if found.kind == "left_out")
    assert "line 4" in texts and "'27°S' cannot place its grid" in texts


def test_the_steps_of_the_standardisation_do_not_give_a_hidden_year_away(tmp_path, config):
    years = pd.DataFrame({"fishing_year": YEARS, "boats": [2, 9, 9, 9], "value": [1 / 8, 1, 2, 4]})
    record, _ = drawn(
        influence,
        tmp_path,
        config,
        steps=years.assign(step="year"),
        influence=years.assign(term="boat"),
    )
    assert [row["value"] for row in record.tables["steps"]] == pytest.approx([None, 0.5, 1, 2])
