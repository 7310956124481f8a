"""What is hidden, and the ways round it that must stay closed."""

import numpy as np
import pandas as pd
import pytest

from crabstock.config.data import Source
from crabstock.config.load import load_config
from crabstock.config.logbook import Logbook
from crabstock.config.report import Privacy
from crabstock.config.stock import Years
from crabstock.gate.files import screen_of
from crabstock.gate.gate import Gate
from crabstock.gate.hidden_harvest import exposes_a_boat, harvest_map, hidden_harvest
from crabstock.gate.hidden_rates import hidden_rates, scaled_from_hidden
from crabstock.gate.rounding import rounded
from crabstock.gate.rule import hidden_cells, is_private
from crabstock.gate.settings import GateSettings
from crabstock.paths import LIBRARY
from crabstock.preparation.logbook.audit import Audit
from crabstock.preparation.logbook.boats import boats_behind
from crabstock.preparation.logbook.grids import landings_by_grid
from crabstock.report.harvest_figures import annual_totals
from crabstock.tables.layouts import REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.plan import Task
from plans import plan_of

YEARS = Years(first=2016, last=2019)


@pytest.fixture
def read(tmp_path):
    """A file through the gate, with some cells hidden."""

    def read(file, content, **hidden):
        is_table = isinstance(content, pd.DataFrame)
        (write_table if is_table else write_json)(content, tmp_path / file)
        given = {"rule": {}, "years": YEARS.model_dump(), "shows_season": True}
        write_json(given | {"recent_earnings": False} | hidden, tmp_path / "hidden.json")
        return Gate({"file": tmp_path / file, "hidden": tmp_path / "hidden.json"}).read("file")

    return read


def test_a_file_that_the_gate_does_not_know_is_refused(read, tmp_path):
    table = pd.DataFrame({"fishing_year": [2019], "boats": 1, "value": 3.0})
    with pytest.raises(PermissionError, match="not among"):
        read("inputs/regional_monthly_catch_rates.csv", table)
    write_table(table, file := tmp_path / "inputs/annual_catch_rates.csv")
    with pytest.raises(PermissionError, match="without its hidden cells"):
        Gate({"rates": file}).read("rates")


def test_every_section_reads_known_files_and_only_through_the_gate():
    plan = plan_of(load_config([], {"previous_results": "earlier"}))
    for name, stage in plan.stages.items():
        if name.startswith("draw_section.") and name != "draw_section.warnings":
            files = stage.reads(plan.base) if callable(stage.reads) else stage.reads
            paths = [getattr(file, "file", file) for key, file in files.items() if key != "hidden"]
            screens = [screen_of(getattr(path, "file", path)) for path in paths]
            assert None not in screens, name
            assert ("hidden" in files) >= any(screen.cells for screen in screens), name
    for file in (LIBRARY / "report" / "sections").glob("*.py"):
        assert not any(
            w in file.read_text("utf-8") for w in ("read_result", "read_json", "read_csv")
        )


def test_a_users_own_index_is_not_taken_for_the_logbooks():
    def indices(**data):
        plan = plan_of(load_config([], {"data": data}), {})
        return plan.job(Task(plan.stages["find_hidden_cells"])).details["indices"]

    assert (indices(), indices(indices="mine.csv")) == (["commercial"], [])


def records(*cells):
    """Each cell is a region, a month of 2019, its boats, and the kg of the first boat."""
    return pd.DataFrame(
        {
            "region": region,
            "date": pd.Timestamp(2019, month, 1),
            "boat": f"{region}{n}",
            "target_kg": first_kg if n == 0 else 10.0,
        }
        for region, month, boats, first_kg in cells
        for n in range(boats)
    ).assign(fishing_year=2019)


def hidden_in(*cells, **region_fleets):
    series = {"index": "all", "min_boat_days": 1}
    series["fleet_indices"] = {fleet: f"of {fleet}" for fleet in region_fleets.values()}
    fleets = {"region_fleets": region_fleets, "default_fleet": "rest"}
    config = GateSettings(years=YEARS, report={}, logbook=fleets, catch_rates=series)
    found = hidden_rates(records(*cells), config)
    months = found["months"].groupby("index").month.agg(sorted).to_dict()
    return months, sorted(found["regions"].region)


@pytest.mark.parametrize(("boats", "first_kg"), [(4, 10), (30, 2000)])
def test_a_private_month_takes_the_next_thinnest_of_its_year_with_it(boats, first_kg):
    cells = ("A", 1, 19, 10), ("A", 2, boats, first_kg), ("A", 3, 20, 10), ("A", 4, 16, 10)
    assert hidden_in(*cells)[0] == {"": [2, 4], "all": [2, 4]}


def test_a_private_region_takes_the_least_of_the_others_with_it():
    cells = ("Reef", 1, 1, 10), ("Bay", 1, 6, 10), ("Cove", 1, 9, 10)
    assert hidden_in(*cells) == ({}, ["Bay", "Reef"])


def test_cover_is_no_cover_if_its_fleets_series_gives_it():
    cells = ("Reef", 1, 1, 10), ("Bay", 1, 6, 10), ("Cove", 1, 9, 10)
    assert hidden_in(*cells, Bay="bay") == ({}, ["Cove", "Reef"])


def test_a_fleet_is_hidden_where_the_rest_would_follow_from_it_and_then_needs_cover_itself():
    cells = [("Bay", month, 5 + month, 10) for month in (1, 2, 3)]
    cells += [("Reef", 1, 8, 10), ("Reef", 2, 8, 10), ("Reef", 3, 1, 10)]
    assert hidden_in(*cells, Bay="bay") == ({"of bay": [1, 3]}, [])


@pytest.mark.parametrize("seed", range(20))
def test_no_hidden_cell_of_a_table_follows_from_its_margins(seed):
    rng = np.random.default_rng(seed)
    cells = pd.DataFrame({"boats": rng.choice([1, 9], 30, p=[0.1, 0.9]), "kg": rng.random(30)})
    places = np.arange(30).reshape(5, 6)
    sums = [pd.Index(parts) for parts in (*places, *places.T)]
    hidden = hidden_cells(cells.assign(top_boat_share=1 / cells.boats), sums, Privacy())
    assert hidden[cells.boats == 1].all() and not hidden.all()
    for parts in sums:
        assert not hidden[parts].any() or (
            hidden[parts].sum() > 1 and cells.boats[parts][hidden[parts]].max() == 9
        )


def test_a_hidden_month_is_blank_in_every_table_that_has_it_and_the_rest_are_rounded(read):
    rows = pd.DataFrame({"index": ["=1+1", "=1+1", "survey"], "year": 2019, "month": [1, 2, 1]})
    hidden = {"indices": ["=1+1"], "months": rows[:1]}
    fits = read(
        "models/base/index_fit.csv", rows.assign(observed=1 / 3, log_residual=1.0), **hidden
    )
    assert fits.observed.tolist()[1:] == [0.3333, 1 / 3] and fits.iloc[0].isna().sum() == 2
    rates = rows[:2].assign(nominal=1 / 3, boats=9, boat_days=30, top_boat_share=0.2)
    rates = read("inputs/fleet_catch_rates.csv", rates, **hidden)
    assert rates.hidden.tolist() == [True, False] and rates.nominal[1] == 0.333
    assert not {"boat_days", "top_boat_share"} & set(rates)


def test_rounding_keeps_the_digits_that_the_report_prints():
    assert rounded(pd.Series([12345.678, 4.90731, 0]), "harvest_t").tolist() == [12345.68, 4.907, 0]


def landings(*rows):
    """Each row is a year, fleet, sector or grid, its boats, and the tonnes of each."""
    return pd.DataFrame(
        {"fishing_year": year, "fleet": fleet, "sector": part, "boat": f"{part}{n}", "kg": 1e3 * t}
        for year, fleet, part, boats, tonnes in rows
        for n, t in enumerate(np.broadcast_to(tonnes, boats))
    )


def published(read, landed, **hidden):
    cells = landed.groupby(["fishing_year", "fleet", "sector"], as_index=False).kg.sum()
    harvest = cells.rename(columns={"fishing_year": "year", "kg": "harvest_kg"}).assign(month=1)
    of_logbook = landed[landed.sector != "recreational"]
    hidden["harvest"] = hidden_harvest(of_logbook, Privacy())
    return read("inputs/harvest.csv", harvest, **hidden)


def test_pooling_takes_the_series_that_is_minor_over_all_years(read):
    minor = [
        (year, "a", *cell) for year in (2018, 2019) for cell in (("trawl", 8, 5), ("net", 2, 1))
    ]
    rows = published(read, landings((2018, "a", "pot", 6, 5), (2019, "a", "pot", 6, 50), *minor))
    assert rows[rows.status == "shown"].harvest_kg.tolist() == [3e4, 3e5]
    assert rows[rows.status == "pooled"].harvest_kg.tolist() == [21e3] * 4


@pytest.mark.parametrize(
    ("others", "shown", "total"), [((10, 12), [60], 212), ((1, 1), [], np.nan)]
)
def test_a_pool_grows_until_one_boat_no_longer_dominates_it(read, others, shown, total):
    cells = ("a", 6, [99, *[0.2] * 5]), ("b", 5, 0.4), ("c", 5, others[0]), ("d", 5, others[1])
    rows = published(read, landings(*((2019, "f", *cell) for cell in cells)))
    assert (rows[rows.status == "shown"].harvest_kg / 1000).tolist() == shown
    assert annual_totals(rows, YEARS)[2019] == pytest.approx(total, nan_ok=True)


def test_a_year_with_too_few_boats_in_every_cell_has_no_total(read):
    cells = ("a", "pot", 3, 3), ("b", "pot", 3, 1), ("a", "recreational", 1, 7)
    rows = published(read, landings(*((2019, *cell) for cell in cells)))
    assert rows.harvest_kg.dropna().tolist() == [7000] and annual_totals(rows, YEARS).isna().all()


def test_a_year_with_no_record_is_unknown_and_one_with_no_catch_is_zero(read):
    rows = published(
        read, landings((2018, "f", "pot", 6, 0), (2019, "f", "pot", 6, 1)).query("kg > 0")
    )
    rows = pd.concat([rows, rows.assign(year=2018, harvest_kg=0.0)], ignore_index=True)
    assert annual_totals(rows, YEARS).tolist() == pytest.approx([np.nan, np.nan, 0, 6], nan_ok=True)


def test_a_recreational_harvest_that_is_scaled_from_a_hidden_rate_goes_with_its_total(read):
    annual = pd.DataFrame({"fishing_year": YEARS.all, "surveyed": [True, False, False, False]})
    rates = pd.DataFrame({"fishing_year": [2016, 2017, 2019], "boats": [2, 9, 2], "value": 1})
    years = scaled_from_hidden(annual, rates, Privacy())
    assert years == [2018, 2019]
    cells = [(year, "f", sector, 9, 1) for year in YEARS.all for sector in ("pot", "recreational")]
    rows = published(read, landings(*cells), recreational=years)
    assert annual_totals(rows, YEARS).isna().tolist() == [False, False, True, True]
    annual = annual.assign(harvest_kg=5.0, catch_rate=1.0, effort=5.0)
    shown = read("inputs/recreational_annual.csv", annual, recreational=years)
    assert shown.harvest_kg.count() == 2 and not {"catch_rate", "effort"} & set(shown)


def test_the_models_copies_of_a_withheld_harvest_are_blank(read):
    cells = hidden_harvest(landings((2019, "f", "pot", 2, 1), (2018, "f", "pot", 9, 1)), Privacy())
    years = pd.DataFrame({"fishing_year": [2018, 2019]})
    bands = years.merge(pd.DataFrame({"quantity": ["harvest_t", "recruits"]}), how="cross")
    shown = read("ensemble/trajectory_bands.csv", bands.assign(median=1 / 3), harvest=cells)
    assert shown["median"].fillna(0).tolist() == [0.3333, 1 / 3, 0, 1 / 3]
    for file, column in (("advice/trajectory.csv", "removed_t"), ("base/catches.csv", "kept_t")):
        shown = read(f"models/{file}", years.assign(fleet="f", **{column: 2.0}), harvest=cells)
        assert shown[column].isna().tolist() == [False, True]


def test_boat_days_would_give_a_recent_hidden_harvest(read):
    for nets, is_exposed in ((["net", "net"], True), (["net", "seine"], False)):
        cells = [(year, "f", "pot", 9, 1) for year in (2018, 2019)]
        landed = landings(*cells, *((2018 + i, "f", net, 3, 1) for i, net in enumerate(nets)))
        hidden = hidden_harvest(landed, Privacy())
        assert exposes_a_boat(landed, hidden, "pot", 2018, Privacy()) == is_exposed
    fleets = pd.DataFrame({"price_case": "base", "recent_boat_days": [1234.5, 100], "boats": 9})
    assert read("advice/fleet_economics.csv", fleets).recent_boat_days.tolist() == [1230, 100]
    shown = read("advice/fleet_economics.csv", fleets, recent_earnings=True)
    assert shown.recent_boat_days.isna().all() and shown.all_boat_days[0] == 1300


def test_no_warning_or_tally_gives_a_hidden_weight(read):
    counted = Audit(Logbook())
    rows = pd.DataFrame({"kg": [37] + [7] * 9, "boat": range(10), "fishing_year": 2019})
    rows = counted.drop(rows.eval("target_kg = kg"), rows.boat == 0, "no grid")
    counted.drop(rows, rows.boat > 0, "not a pot method", "expected")
    (warning,) = counted.warnings
    assert "37%" in warning.private and "37%" not in warning.text
    notes = {"from_numbers": {"rows": 5, "kg": 7000, "boats": 9}, "warnings": [warning]}
    cells = hidden_harvest(landings((2019, "f", "pot", 2, 1)), Privacy())
    for hidden, kg, tonnes in (([], 63, 7), (cells, 0, None)):
        audit = read("inputs/cleaning_audit.csv", counted.table(), harvest=hidden)
        assert audit.kg_dropped.fillna(0).tolist() == [0, kg] and "kg_in" not in audit
        shown = read("inputs/landings.json", notes, harvest=hidden)
        assert shown == {"from_numbers": {"rows": 5, "t": tonnes}}


def test_a_years_count_of_records_is_never_published(read):
    counts = {"records": 29, "records_in": 697, "kg": 1, "kg_in": 9, "effect": 0.1}
    steps = pd.DataFrame([counts]).assign(step="no effort", is_dropped=True, fishing_year=2019)
    shown = read("inputs/cleaning_by_year.csv", steps)
    assert shown.share[0] == 0.042 and set(shown) & set(counts) == {"effect"}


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


def mapped(*rows):
    landed = landings(*rows).rename(columns={"sector": "grid"}).assign(sector="pot")
    regions = pd.DataFrame({"grid": [*"ABCD"], "latitude": 52.25, "longitude": [1, 2, 3, 4]})
    landed = landings_by_grid(landed, regions)
    found = harvest_map(landed, hidden_harvest(landed, Privacy()), YEARS, Privacy())
    return found["grids"].harvest_t.fillna(0).tolist(), found["left_out"]


def test_the_map_hides_a_private_grid_and_the_next_smallest_of_its_fleet():
    grids = ("f", "A", 2, 22), ("f", "B", 8, 11), ("f", "C", 8, 50), ("g", "D", 8, 1)
    assert mapped(*((2019, *grid) for grid in grids)) == ([0, 0, 400, 8], [])


@pytest.mark.parametrize(
    "thin", [[("f", "A", 2, 7)], [("f", "A", 2, 7), ("g", "D", 6, 1)]], ids=["withheld", "pooled"]
)
def test_the_map_leaves_out_a_year_that_its_total_would_give_away(thin):
    usual = [(year, "f", "A", 6, 1) for year in (2016, 2018, 2019)]
    assert mapped(*usual, *((2017, *row) for row in thin)) == ([6], [2017])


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


def test_ratios_do_not_give_a_hidden_year_away(read):
    years = pd.DataFrame({"fishing_year": YEARS.all, "boats": [2, 9, 9, 9]})
    steps = read("inputs/catch_rate_steps.csv", years.assign(step="year", value=[1 / 8, 1, 2, 4]))
    assert steps.value.fillna(0).tolist() == [0, 0.5, 1, 2]
    ratios = dict.fromkeys(
        ["relative_power", "from_boats", "from_gear", "lower", "upper"], (1.0, 3, 6, 9)
    )
    power = read(
        "inputs/fishing_power.csv", years.assign(region="A", reference_year=2016, **ratios)
    )
    assert power.relative_power.fillna(0).tolist() == [0, 1, 2, 3] and power.upper.isna().all()
