"""The inputs decide the model. The output, a pin file and the flags each do only their own part."""

import math
import random
import re

import pandas as pd
import pytest
import yaml

from crabstock.errors import InputError
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.importer import import_run
from gmacs_folders import FLEETS, LAST, STOCK, YEARS, edit, row, write_two_sexes


def imported(folder, target, **options):
    import_run(folder, target, **options)
    return yaml.safe_load((target / "config.yaml").read_text())


def write_pin(folder, rates):
    """Every value is the control file's, but for M and the pot's Fs."""
    given = read_run(folder).control.parameters
    core, rest = given["model"][:13], given["model"][13:]
    growth, selectivity = rest[:5], rest[6:]
    parts = [
        ("theta", [p.initial for p in core]),
        ("G_pars_est", [p.initial for p in growth]),
        ("M_pars_est", [0.25]),
        ("S_pars_est", [math.log(p.initial) for p in selectivity]),
        *(("log_fbar", [math.log(0.1)]) for _ in FLEETS),
        ("log_fdev", [math.log(rate / 0.1) for rate in rates]),
        *(("log_fdev", [0.0] * len(YEARS)), ("log_fdev", [0.0])),
        *(("log_foff", [0.0]) for _ in FLEETS),
        *(("log_vn", [0.0] * 3), ("survey_q", [0.7]), ("log_add_cv", [-9.0])),
    ]
    (folder / "gmacs.pin").write_text("".join(f"# {n}:\n{row(values)}\n" for n, values in parts))


def test_the_output_adds_a_comparison_and_changes_nothing_else(folder, tmp_path):
    beside = imported(folder, tmp_path / "beside")
    (folder / "Gmacsall.out").unlink()
    alone = imported(folder, tmp_path / "alone", version="2.20.17")
    assert beside.pop("data").keys() - alone.pop("data").keys() == {
        "comparison",
        "comparison_values",
    }
    assert beside.pop("report")["notes"][1:] == alone.pop("report")["notes"][1:]
    assert beside == alone
    for table in (tmp_path / "alone").glob("*.csv"):
        assert (tmp_path / "beside" / table.name).read_text() == table.read_text()


def test_the_output_is_found_under_any_name(folder, tmp_path):
    (folder / "Gmacsall.out").rename(folder / "final model.dat")
    assert "comparison" in imported(folder, tmp_path / "one")["data"]
    (folder / "other.txt").write_bytes((folder / "final model.dat").read_bytes())
    assert "name it in --output" in import_run(folder, tmp_path / "two")
    assert not (tmp_path / "two" / "comparison.csv").exists()
    import_run(folder, tmp_path / "named", output=folder / "other.txt")
    values = pd.read_csv(tmp_path / "named" / "comparison_values.csv").set_index("name")["value"]
    assert values["overfishing_limit_t"] == pytest.approx(STOCK.overfishing_limit)


def test_a_catch_that_the_output_rounds_to_zero_is_kept(folder, tmp_path):
    catch = STOCK.catches[3, LAST][0]
    edit(folder / "crab.dat", f"{LAST} 2 2 1 {catch} ", f"{LAST} 2 2 1 0.00003 ")
    edit(folder / "Gmacsall.out", f"{LAST} Trawl 2 Male {catch:.4f}", f"{LAST} Trawl 2 Male 0.0000")
    import_run(folder, tmp_path / "new")
    harvest = pd.read_csv(tmp_path / "new" / "harvest.csv").query("fleet == 'trawl'")
    assert harvest.query(f"year == {LAST}")["harvest_kg"].sum() == pytest.approx(0.03)


def test_growth_is_estimated_unless_it_is_frozen(folder, tmp_path):
    edit(folder / "crab.ctl", "15 0 40 0 0 1 -4", "12 0 40 0 0 1 4")
    edit(
        folder / "Gmacsall.out",
        "Alpha_base_male: 15.00000000 -4",
        "Alpha_base_male: 15 4 0 40 ok 0 0 1 1",
    )
    free = imported(folder, tmp_path / "free")
    assert free["parameters"]["moult_increment"]["start"] == 12
    frozen = imported(folder, tmp_path / "frozen", frozen_growth=True)
    assert frozen["biology"]["sexes"]["male"]["growth"] == "table"
    assert not any(name.startswith(("moult", "recruit_")) for name in frozen["parameters"])


def test_growth_cannot_be_frozen_without_the_output(inputs, tmp_path):
    with pytest.raises(InputError, match="--frozen-growth takes growth from GMACS's output"):
        import_run(inputs, tmp_path / "new", frozen_growth=True)


def test_a_pin_file_gives_starts_fixed_values_and_fixed_rates(inputs, tmp_path):
    edit(inputs / "crab.ctl", "0.2 0 3 50 1 -1", "0.2 0 3 50 -1 -1")
    write_pin(inputs, [rates["Pot"] for rates in STOCK.rates.values()])
    config = imported(inputs, tmp_path / "new")
    assert config["biology"]["natural_mortality_per_year"] == 0.25
    assert config["parameters"]["q_1"]["start"] == 0.7
    effort = config["fleets"]["pot"]["effort"]
    assert [effort[year + 1] for year in YEARS] == pytest.approx(
        [STOCK.rates[year]["Pot"] for year in YEARS], rel=1e-5
    )
    assert any("gmacs.pin gives the fixed" in note for note in config["report"]["notes"])


def test_a_pin_file_of_another_model_is_refused(inputs, tmp_path):
    write_pin(inputs, [0.2] * len(YEARS))
    edit(inputs / "gmacs.pin", "# survey_q:\n", "# survey_q:\n1 ")
    with pytest.raises(InputError, match=r"gmacs\.pin, line \d+: survey_q have 2 values"):
        import_run(inputs, tmp_path / "new")


@pytest.mark.parametrize("suffix", ["dat", "ctl", "prj"])
def test_damage_is_imported_or_placed_and_nothing_is_half_written(tmp_path, suffix):
    file = write_two_sexes(tmp_path / "run") / f"two.{suffix}"
    lines, choose = file.read_text().split("\n"), random.Random(2)
    for trial in range(4):
        damaged, target = [line.split() for line in lines], tmp_path / str(trial)
        words = choose.choice([words for words in damaged if words])
        words[choose.randrange(len(words))] = choose.choice(["", "0", "-3", "1", "2", "1e9"])
        file.write_text("\n".join(" ".join(words) for words in damaged))
        try:
            import_run(file.parent, target)
        except InputError as error:
            assert re.search(r"two\.(dat|ctl|prj)(, line \d+| \(as )", str(error))
            assert not target.exists()
