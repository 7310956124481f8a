"""One made-up run reads the same in every version, format and encoding."""

import numpy as np
import pandas as pd
import pytest

import gmacs_folders as made_up
from crabstock.gmacs.files.parameters import Prior
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.recruitment import recruit_shares
from crabstock.gmacs.translate import translate
from gmacs_folders import STOCK, edit, write_run

VERSIONS = [f"2.20.{patch}" for patch in (14, 15, 17, 22, 27, 29, "31a", 32, "32b")]


def frozen_recruits(run):
    return recruit_shares(translate(run, 7, frozen_growth=True), "male").tolist()


@pytest.mark.parametrize("new_format", [False, True])
@pytest.mark.parametrize("version", VERSIONS)
def test_every_layout_gives_the_same_run(tmp_path, version, new_format):
    run = read_run(write_run(tmp_path, version, new_format))
    assert (run.version.name, run.inputs.stock, run.notes) == (version, "Made_up_king_crab", ())

    assert run.data.catches.iloc[-1, :-1].tolist() == [
        *(3, 2019, 2, "Trawl", "male", "discarded", "biomass"),
        *(STOCK.catches[3, 2019][0], 1, 0.2, 0, 0.8),
    ]
    assert run.data.indices.iloc[-1, :-1].tolist() == [
        *(1, 1, 2020, 1, 0, "Survey", "male", "all", "total", "biomass"),
        *(STOCK.index[2020][0], 0.15),
    ]
    landed = run.data.compositions[1]
    assert landed.samples.iloc[0, :-1].tolist() == [
        2005,
        2,
        "Pot",
        "male",
        "retained",
        "all",
        "all",
        100,
    ]
    assert landed.values[0].tolist() == STOCK.samples["Pot", "retained", 2005][0].tolist()

    control = run.control
    size = control.recruitment.size_mean["male"].base
    assert (size.initial, size.prior, size.value) == (95, Prior("normal", 95, 10), 98)
    trawl = control.gears["Trawl", "male"]
    assert (trawl.selectivity.shape, trawl.retention.shape, trawl.is_kept) == ("one", "zero", False)
    assert control.compositions[2].sample_size_multiplier == 0.5
    assert control.compositions[3].likelihood == "robust_normal"
    assert (control.emphasis.recruit_smoothness, control.emphasis.initial_smoothness) == (0, 0.5)
    assert run.output.mature_biomass.to_dict() == pytest.approx(STOCK.biomass)


def test_dimensions(folder):
    dimensions = read_run(folder).dimensions
    assert (dimensions.years, dimensions.fleets) == (made_up.YEARS, ("Pot", "Trawl", "Survey"))
    assert dimensions.groups == [("male", "all")]
    assert dimensions.midpoints.tolist() == [97.5, 112.5, 127.5, 142.5, 157.5]
    assert dimensions.seasons.is_continuous == {1: True, 2: False, 3: True, 4: True}
    assert dimensions.seasons.mortality_shares.loc[2019].tolist() == [0.3, 0, 0.3, 0.4]


def test_parameters_have_their_estimates_on_the_scale_of_the_control_file(folder):
    control = read_run(folder).control
    middle = control.gears["Pot", "male"].selectivity.parameters[0]
    assert (middle.base.initial, middle.base.value) == (110, pytest.approx(112))
    assert middle.base.prior == Prior("uniform", 80, 160)
    assert middle.block_in(2012) is None
    assert middle.block_in(2013).parameter.value == pytest.approx(120)
    assert control.indices[1].catchability.base.value == 0.8
    assert control.indices[1].extra_cv.base.value == 0.0001
    first_class = control.start.log_numbers["male", "all", "all", 1]
    assert np.exp(first_class.value) == pytest.approx(1300)


def test_biology_and_advice(folder):
    run = read_run(folder)
    biology, points = run.output.biology, run.output.reference_points
    assert biology.growth["male", 2010] == pytest.approx(made_up.GROWTH, abs=1e-8)
    stays = 1 - made_up.MOULTING[2] * (1 - made_up.GROWTH[2, 2])
    assert biology.transition("male", 2010)[2, 2] == pytest.approx(stays)
    assert frozen_recruits(run) == pytest.approx(made_up.RECRUIT_SIZES)
    assert biology.mortality.loc["male", "all", 2010].tolist() == [0.2] * 5
    assert run.output.numbers.index.unique("sex").tolist() == ["male"]
    assert points.overfishing_limit == pytest.approx(STOCK.overfishing_limit)
    assert points.fishing_proxy == {"Pot": 0.2, "Trawl": 0.005, "Survey": 0}
    projection = run.projection
    assert (projection.tier, projection.directed_fleets, projection.abc_share) == (
        4,
        ("Pot",),
        0.75,
    )
    assert (projection.recruitment_years, projection.mortality_years) == (
        (2005, 2019),
        (2019, 2019),
    )


def test_recruit_sizes_can_follow_the_density(tmp_path):
    folder = write_run(tmp_path, "2.20.29")
    edit(folder / "crab.ctl", "0 # recruit sizes", "1")
    edit(folder / "crab.ctl", "0.5 0.1 5 -3", "7 0.1 9 -3")
    edit(folder / "Gmacsall.out", "rb-males: 0.5", "rb-males: 7.0")
    above = np.array([7.5, 22.5, 37.5, 52.5, 67.5])
    density = above ** (98 / 49 - 1) * np.exp(-above / 7)
    first = density[0] / density.sum()
    sizes = frozen_recruits(read_run(folder))
    assert sizes == pytest.approx([first, 1 - first, 0, 0, 0])


def test_a_layout_that_changed_within_a_version(tmp_path):
    folder = write_run(tmp_path, "2.20.14")
    edit(folder / "crab.ctl", "# lambdas\n1 1 1", "\n1 1 1\n0 0 1")
    assert read_run(folder).control.compositions[3].parts[0].catchability_of == 1


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("cp1252", "\r\n"), ("utf-8", "\r")]
)
def test_files_from_other_systems(folder, encoding, line_end):
    plain = read_run(folder)
    for file in folder.iterdir():
        text = file.read_text().replace(" ", " \t").replace("\n", "\n# Côte… 12 crabs\n", 3)
        file.write_bytes(text.replace("\n", line_end).encode(encoding))
    run = read_run(folder)
    pd.testing.assert_frame_equal(run.data.catches.iloc[:, :-1], plain.data.catches.iloc[:, :-1])
    assert run.projection == plain.projection


def test_what_admb_lets_pass(folder):
    edit(folder / "crab.prj", "0.35 4 0.1 0.25 1 0.75 # rule", ".35, 4.0\n1e-1 0.25; +1 0.8#rule")
    edit(folder / "crab.prj", "9999", "9999\nOld settings: 1 2 3")
    rule = read_run(folder).projection
    assert (rule.spr_share, rule.tier, rule.alpha, rule.gamma, rule.abc_share) == (
        0.35,
        4,
        0.1,
        1,
        0.8,
    )


def test_without_gmacs_dat_files_are_found_by_suffix(tmp_path):
    folder = write_run(tmp_path, starter=False)
    for echo in ("gmacs_in.dat", "gmacs_out.dat", "gmacs_files_in.dat", "gmacs_out.ctl", "._a.prj"):
        (folder / echo).write_text("1")
    run = read_run(folder)
    assert (run.inputs.control.name, run.inputs.weight_unit, run.inputs.numbers_unit) == (
        "crab.ctl",
        "t",
        "1000s",
    )


def test_names_as_windows_reads_them(folder):
    (folder / "Gmacsall.out").rename(folder / "gmacsall.OUT")
    edit(folder / "gmacs.dat", "crab.ctl", r"C:\models\Crab.CTL")
    (folder / "gmacs.dat").rename(folder / "GMACS.DAT")
    assert read_run(folder).inputs.control == folder / "crab.ctl"


@pytest.mark.parametrize("starter", [True, False])
def test_a_peel_is_read_as_the_shorter_run(tmp_path, starter):
    run = read_run(write_run(tmp_path, peel=3, starter=starter))
    assert (run.dimensions.last_year, run.data.catches.year.max()) == (2016, 2016)
    assert run.data.compositions[3].samples.year.max() == 2017
    assert run.control.general.deviation_years == (2005, 2016)
    assert run.projection.fishing_years == (2015, 2016)
    assert run.output.reference_points is None
    assert "retrospective run that ends in 2016" in run.notes[0]


def test_a_peel_that_has_not_been_run_is_noted(folder):
    edit(folder / "gmacs.dat", "0 # peel", "2")
    run = read_run(folder)
    assert run.dimensions.last_year == 2019
    assert "asks for a peel of 2" in run.notes[0]


def test_a_fixed_value_that_gmacs_did_not_use_is_noted(folder):
    edit(folder / "crab.ctl", "0.2 0.05 1 2", "0.3 0.05 1 2")
    run = read_run(folder)
    rate = run.control.mortality["male", "all"].rate.base
    assert (rate.initial, rate.value) == (0.3, 0.2)
    assert f"fixed parameters on lines {rate.line} (0.2, not 0.3) of crab.ctl" in run.notes[0]


def test_phases_after_the_last_are_not_estimated(folder):
    edit(folder / "gmacs.dat", "10 # last phase", "3")
    run = read_run(folder)
    assert not run.control.indices[1].catchability.base.is_estimated
    assert "stopped before its last phase" in run.notes[0]


@pytest.mark.parametrize(
    "environment",
    [
        "0 1\n2005 2006\n1 2005 0.5\n1 2006 -1",
        "1 1\n1 2005 2006 ice\n1 2005 0.5 ice\n1 2006 -1 ice",
    ],
)
def test_growth_and_environmental_data(folder, environment):
    edit(folder / "crab.dat", "0 0 # growth data", "4 2\n100 1 14 0.1\n120 1 15 0.1")
    edit(folder / "crab.dat", "0 0 # environment", environment)
    data = read_run(folder).data
    assert (data.growth_data, len(data.growth_records)) == ("gamma_increments", 2)
    assert data.environment.to_numpy().tolist() == [[1, 2005, 0.5], [1, 2006, -1]]


def test_tables_that_the_import_does_not_need_can_be_absent(folder):
    for name in ("N(sex_maturity_shell_con)", "--Derived quatities", "Sample_size_multipliers"):
        edit(folder / "Gmacsall.out", f"{name}:", "Something else:")
    output = read_run(folder).output
    assert (output.numbers, output.reference_points, output.fits.sample_sizes) == (None, None, None)
    assert output.recruits["male"].to_dict() == pytest.approx(STOCK.recruits)
