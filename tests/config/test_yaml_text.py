"""What was typed is what is meant."""

import pytest

from crabstock.config.load import as_typed, load_config
from crabstock.config.yaml_text import require_readable
from crabstock.errors import InputError


@pytest.fixture
def load(tmp_path):
    def load(text):
        (file := tmp_path / "mine.yaml").write_text(f"extends: config.yaml\n{text}\n", "utf-8")
        return load_config([file])

    return load


def test_names_keep_their_text(load):
    config = load("logbook: {species: [NO, 007, 1.10, 2020-01-01, 1_000, 1:30]}")
    assert config.logbook.species == ["NO", "007", "1.10", "2020-01-01", "1_000", "1:30"]
    assert "010" in load("logbook: {region_fleets: {010: offshore}}").logbook.region_fleets


def test_numbers_are_decimal_and_switches_take_yes_and_no(load):
    config = load(
        "years: {start_month: 010}\nseed: 08\nlogbook: {require_pots: no, mean_weight_kg: 3e-1}"
    )
    assert (config.years.start_month, config.seed, config.logbook.mean_weight_kg) == (10, 8, 0.3)
    assert config.logbook.require_pots is False


def test_commas_that_part_values_still_do(load):
    assert load(
        "projections: {constant_harvests_t: [0,50,100]}"
    ).projections.constant_harvests_t == [0, 50, 100]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("parameters: {gamma: {fixed: no}}", "line 2: parameters.gamma.fixed is 'no'"),
        ("parameters: {gamma: {fixed: false}}", "line 2: parameters.gamma.fixed is false"),
        ("fleets: {inshore: {discard_mortality: true}}", "must be a number"),
        ("projections: {constant_harvests_t: [0, true]}", "constant_harvests_t.1 is true"),
        ("quota: {maximum_t: 1,000}", "line 2: 1,000 would be read as two"),
        ("biology: {natural_mortality_per_month: 0,1}", "0,1 would be read as two"),
        ("projections: {constant_harvests_t: [0,1,000]}", "1,000 would be read as two"),
        ("projections: {constant_harvests_t: [500, 1,500]}", "1,500 would be read as two"),
        ("quota:\n  maximum_t: 1,000", "line 3: quota.maximum_t is '1,000'. Write a number"),
        ("stock:\n  name: Mud crab: east", "line 3: this is not valid YAML.*quotes"),
        ("stock:\n\tname: a", "line 3: .*not tabs"),
        ('data_dir: "C:\\Users\\me"', "line 2: .*Windows path"),
        ("seed: !!float x", "line 2: .*remove any tag"),
        ("seed: !!python/name:os.getcwd", "line 2: .*remove any tag"),
        ("accept_warnings: [outliers.harvest]", "Did you mean 'outlier'"),
    ],
)
def test_what_could_be_misread_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(("encoding", "line"), [("cp1252", 2), ("utf-16", 1)])
def test_a_config_in_another_encoding(tmp_path, encoding, line):
    (file := tmp_path / "a.yaml").write_text("seed: 1\nstock: {name: Crabe étranger}\n", encoding)
    with pytest.raises(InputError, match=f"line {line}: .* Save the config as UTF-8"):
        require_readable(file)


def test_the_command_line_keeps_its_text():
    given = as_typed({"results_dir": 202401, "seed": 10}, ["results_dir=2024_01", "seed=010"])
    config = load_config([], given)
    assert (config.results_dir, config.seed) == ("2024_01", 10)
    with pytest.raises(InputError, match="--config quota, line 1: 1,000"):
        as_typed({}, ["quota={maximum_t: 1,000}"])
