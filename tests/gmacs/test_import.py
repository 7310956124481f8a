"""From a GMACS folder to a fitted stock."""

import shutil
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from crabstock import cli
from crabstock.advice.reference_points import reference_points
from crabstock.config.load import load_config
from crabstock.errors import InputError
from crabstock.estimation.fit import best_fit
from crabstock.estimation.stored import history_for_advice
from crabstock.gmacs.calendar import calendar_of
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.importer import import_run
from crabstock.gmacs.units import units_of
from gmacs_folders import FIRST, LAST, NEW_POTS, STOCK, write_run
from stocks import problem_of

pytestmark = pytest.mark.slow

KING_CRABS = ["golden_king_crab", "golden_king_crab_dirichlet", "st_matthew_king_crab"]
KING_CRABS += [
    "norton_sound_king_crab",
    pytest.param("bristol_bay_king_crab", marks=pytest.mark.long),
]


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    return write_run(tmp_path_factory.mktemp("gmacs"))


def assessed(folder, theirs_kg):
    problem = problem_of(folder / "config.yaml")
    fit = best_fit(problem)
    assert fit.converged
    history = history_for_advice(problem.model, fit.values, problem.config)
    points = reference_points(history, problem.config.reference_points).iloc[0]
    return history.spawning_kg[0] / theirs_kg - 1, points


def test_a_made_up_run_gives_back_its_true_stock(made_up, tmp_path):
    import_run(made_up, tmp_path)
    gaps, points = assessed(tmp_path, 1000 * np.array(list(STOCK.biomass.values())))
    assert np.median(np.abs(gaps)) < 0.15
    assert points.biomass_proxy_t == pytest.approx(STOCK.biomass_proxy, rel=0.15)
    assert points.overfishing_limit_t == pytest.approx(STOCK.overfishing_limit, rel=0.3)


def test_the_config_says_what_the_run_did(made_up, tmp_path):
    told = import_run(made_up, tmp_path)
    config = load_config([tmp_path / "config.yaml"])
    assert (config.years.first, config.years.last) == (FIRST + 1, LAST + 1)
    assert config.years.last_survey_month == 7
    assert config.periods[f"from_{NEW_POTS + 1}"].fleets["pot"].selectivity["male"].l50
    assert config.fleets["trawl"].retention == "none"
    assert config.fleets["trawl"].discard_mortality == 0.8
    assert config.indices["pot_caught_male_total"].kind == "catch"
    assert config.reference_points.proxy == "natural_mortality"
    assert all(" ".join(note.split()) in " ".join(told.split()) for note in config.report.notes)
    harvest = pd.read_csv(tmp_path / "harvest.csv").query("fleet == 'pot'")
    landed_t = sum(seen for (series, _), (seen, _) in STOCK.catches.items() if series == 1)
    assert harvest["harvest_kg"].sum() == pytest.approx(1000 * landed_t)


@pytest.mark.parametrize("version", ["2.20.14", "2.20.29", "2.20.32"])
def test_every_layout_gives_the_same_tables(made_up, tmp_path, version):
    import_run(made_up, tmp_path / "usual")
    (tmp_path / "run").mkdir()
    import_run(
        write_run(tmp_path / "run", version, new_format=version > "2.20.3"), tmp_path / "other"
    )
    for table in (tmp_path / "usual").glob("*.csv"):
        assert (tmp_path / "other" / table.name).read_text() == table.read_text()


def test_a_year_that_starts_in_january_keeps_its_name(made_up, tmp_path):
    import_run(made_up, tmp_path, start_month=1)
    years = load_config([tmp_path / "config.yaml"]).years
    assert (years.first, years.last, years.last_survey_month) == (FIRST, LAST, 1)


def test_seasons_keep_their_order_and_mating_its_date(made_up):
    calendar = calendar_of(read_run(made_up), 7)
    # Shares of 0.3, 0, 0.3 and 0.4: the pulse of fishing comes at 3.6 months.
    assert calendar.starts[4] == 7 and calendar.starts[5] == 12
    assert list(calendar.fishing_months(FIRST, 2)) == [3]


@pytest.mark.parametrize(
    ("weight", "numbers", "tonnes"),
    [
        ("t", "1000s", 1),
        ("1000_mt", "thousands", 1),
        ("kg", "UNKNOWN", 1),
        ("1000_lbs", "UNKNOWN", 0.45359237),
    ],
)
def test_a_label_that_gives_an_impossible_stock_is_overruled(made_up, weight, numbers, tonnes):
    run = read_run(made_up)
    labels = replace(run.inputs, weight_unit=weight, numbers_unit=numbers)
    units = units_of(replace(run, inputs=labels))
    assert (units.biomass_kg, units.crabs) == pytest.approx((1000 * tonnes, 1000))
    assert ("--tonnes-per-unit" in units.note) == (weight in ("1000_mt", "kg"))


def test_nothing_is_overwritten(made_up, tmp_path):
    (tmp_path / "harvest.csv").write_text("mine")
    with pytest.raises(InputError, match=r"harvest\.csv exists"):
        import_run(made_up, tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["harvest.csv"]


def test_the_command_refuses_without_a_traceback_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(
        sys, "argv", ["crabstock", "import-gmacs", str(tmp_path), str(tmp_path / "new")]
    )
    with pytest.raises(SystemExit, match="crabstock cannot import"):
        cli.main()
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("stock", KING_CRABS)
def test_the_inputs_alone_give_what_gmacs_gave(public_data, tmp_path, stock):
    """`make validate` has the snow and Tanner crabs, which take longer."""
    source = public_data / stock / "gmacs"
    shutil.copytree(source, tmp_path / "run", ignore=shutil.ignore_patterns("*.out", "*.par"))
    import_run(tmp_path / "run", tmp_path)
    run = read_run(source)
    kg = units_of(run).biomass_kg
    gaps, points = assessed(tmp_path, kg * run.output.mature_biomass.to_numpy())
    assert np.median(np.abs(gaps)) < 0.07 and abs(gaps[-1]) < 0.1
    limit_t = kg * run.output.reference_points.overfishing_limit / 1000
    assert points.overfishing_limit_t == pytest.approx(limit_t, rel=0.12)


@pytest.mark.long
def test_years_of_effort_alone_kill_about_as_many_as_in_gmacs(public_data, tmp_path):
    """Bristol Bay's Tanner crab fishery has effort and no catch until 1990. A catchability that is
    not tied to the later years kills 50 times too many."""
    import_run(source := public_data / "bristol_bay_king_crab" / "gmacs", tmp_path)
    problem, run = problem_of(tmp_path / "config.yaml"), read_run(source)
    history = history_for_advice(problem.model, best_fit(problem).values, problem.config)
    fleet = problem.model.fleets.index("bairdi_fishery_bycatch")
    rows = run.data.catches.assign(predicted=run.output.fits.catches["predicted"].to_numpy())
    rows = rows.query("fleet == 'Bairdi_Fishery_Bycatch' and year <= 1990")
    theirs_t = (rows["predicted"] * rows["discard_mortality"]).sum()
    ours_t = history.months.fleet_removed_kg[0, : 1991 - 1975, :, fleet].sum() / 1000
    assert ours_t == pytest.approx(theirs_t, rel=0.3)


def test_an_edited_growth_matrix_is_refused_and_an_edited_projection_noted(public_data, tmp_path):
    run = shutil.copytree(
        public_data / "st_matthew_king_crab" / "gmacs",
        tmp_path / "run",
        copy_function=shutil.copyfile,
    )
    assert read_run(run).notes == ()
    projection = (run / "sm24.prj").read_bytes()
    (run / "sm24.prj").write_bytes(projection.replace(b"1978 2023", b"1996 2023", 1))
    assert "do not follow from sm24.prj" in read_run(run).notes[0]
    control = (run / "sm24.ctl").read_bytes()
    (run / "sm24.ctl").write_bytes(
        control.replace(b"0.7052", b"0.6052").replace(b"0.1761", b"0.2761")
    )
    with pytest.raises(InputError, match="growth of males in class 1"):
        read_run(run)
