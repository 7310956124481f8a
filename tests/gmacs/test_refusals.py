"""Each refusal names the file, the line where there is one, and the remedy."""

import random
import re
import shutil

import pytest

from crabstock.errors import InputError
from crabstock.gmacs.files.run import read_run
from gmacs_folders import STOCK, edit, row, write_run

FILES = ["gmacs.dat", "crab.dat", "crab.ctl", "crab.prj", "Gmacsall.out"]


def refusal(folder):
    with pytest.raises(InputError) as error:
        read_run(folder)
    return str(error.value)


def line_of(path, text):
    content = path.read_text()
    return content[: content.index(text)].count("\n") + 1


def test_no_such_folder(tmp_path):
    assert f"{tmp_path / 'absent'} is not a folder" in refusal(tmp_path / "absent")


def test_a_named_file_is_absent(folder):
    (folder / "crab.ctl").rename(folder / "other.ctl")
    expected = (
        "gmacs.dat, line 2: the control file crab.ctl is not in the folder, which has other.ctl"
    )
    assert expected in refusal(folder)


def test_without_gmacs_dat_each_file_has_to_be_the_only_one(tmp_path):
    folder = write_run(tmp_path, starter=False)
    shutil.copy(folder / "crab.ctl", folder / "old.ctl")
    (folder / "crab.prj").unlink()
    message = refusal(folder)
    assert "which control file was used: crab.ctl, old.ctl" in message
    assert "no projection file (*.prj)" in message


def test_two_names_that_differ_only_in_case(folder):
    (folder / "crab.ctl").rename(folder / "Crab.ctl")
    if (folder / "CRAB.ctl").exists():
        pytest.skip("this file system ignores case")
    shutil.copy(folder / "Crab.ctl", folder / "CRAB.ctl")
    assert "CRAB.ctl, Crab.ctl, whose names differ only in case" in refusal(folder)


@pytest.mark.parametrize("version", ["2.20.13", "2.20.33", "2.01.M.10", "3.00.01"])
def test_other_versions_are_named(folder, version):
    edit(folder / "Gmacsall.out", "2.20.17", version)
    assert f"from GMACS {version}, and only 2.20.14 to 2.20.32" in refusal(folder)


def test_an_empty_output(folder):
    (folder / "Gmacsall.out").write_text("")
    assert "Gmacsall.out, line 1: no GMACS version" in refusal(folder)


@pytest.mark.parametrize(
    ("name", "old", "new", "problem"),
    [
        ("crab.dat", "90 105", "90 1O5", "a size break should be a number, not '1O5'"),
        ("crab.dat", "90 105", "90 85", "the 6 size breaks should rise"),
        ("crab.dat", "0.3 0.4 #", "0.3 0.5 #", "the shares of natural mortality should sum to 1"),
        ("crab.dat", "1 2011 1 3 1", "1 2011 1 4 1", "a fleet's number should be one of 1, 2, 3"),
        ("crab.ctl", "2013 2020", "2013 2012", "a block should run forward"),
        ("crab.ctl", "2 # initial", "4 #", "the type of initial conditions should be one of"),
        ("crab.ctl", "1 1 2 # likelihoods", "1 3 2", "a composition's likelihood should be one of"),
        (
            "crab.ctl",
            "3 1 0 0 0 0 0 0.3",
            "3 2 0 0 0 0 0 0.3",
            "the block group of male selectivity",
        ),
        ("crab.prj", "9999", "0", "the end mark should be 9999, not 0"),
        ("gmacs.dat", "0 # peel", "-1", "the number of years to peel should be a whole number"),
        ("Gmacsall.out", "2010 male mature 0.2", "2010 male mature x", "'x0000000' should be a"),
    ],
)
def test_a_bad_value_is_placed(folder, name, old, new, problem):
    line = line_of(folder / name, old)
    edit(folder / name, old, new)
    assert f"{name}, line {line}: {problem}" in refusal(folder)


@pytest.mark.parametrize("name", FILES[:4])
def test_a_missing_end_mark(folder, name):
    edit(folder / name, "\n9999", "")
    assert "where the end mark (9999) should follow" in refusal(folder)


def test_a_wrong_check_line(tmp_path):
    folder = write_run(tmp_path, "2.20.32")
    edit(folder / "crab.dat", "999 # check", "99")
    assert "the check line after the indices should be 999, not 99" in refusal(folder)


@pytest.mark.parametrize("name", ["crab.dat", "crab.ctl"])
def test_inputs_from_another_version(folder, tmp_path, name):
    shutil.copy(write_run(tmp_path / "later", "2.20.30") / name, folder)
    assert "would suit GMACS 2.20.29 to" in refusal(folder)


def test_a_fit_that_failed(folder):
    edit(folder / "Gmacsall.out", row(STOCK.biomass[2010]), "-nan(ind)")
    assert "is not a number, so the fit failed" in refusal(folder)


CATCH, INDEX = STOCK.catches[1, 2010][0], STOCK.index[2020][0]
SAMPLE = row(2010, 1, 3, 1, 0, 0, 0, 100, STOCK.samples["Survey", "total", 2010][0])


@pytest.mark.parametrize(
    ("name", "old", "new", "difference"),
    [
        ("crab.dat", "2019 # years", "2020", "has 2005 to 2020 and the output has 2005 to 2019"),
        ("crab.dat", "150 165", "150 170", "the size breaks"),
        ("crab.dat", "Trawl", "Nets", "the fleets, crab.dat has Pot, Nets, Survey"),
        ("crab.dat", "0.3 0.4 #", "0.4 0.3 #", "the shares of natural mortality (2005)"),
        ("crab.dat", f" {CATCH} ", " 77 ", "series 1 in 2010, line 17 of crab.dat has 77"),
        ("crab.dat", f"{INDEX} 0.15", f"{INDEX} 0.3", "the cv of index series 1 in 2020"),
        ("crab.dat", "1 2020 1 3", "1 2021 1 3", "the number of index rows"),
        ("crab.dat", SAMPLE, SAMPLE + "0", "size composition 3 in 2010"),
        (
            "crab.dat",
            SAMPLE,
            SAMPLE.replace(" 100 ", " 50 "),
            "the sample size of size composition",
        ),
        ("crab.ctl", "2.9 # weight", "3.1", "the weights (male all 2005)"),
        ("crab.ctl", "0 1 1 1 1 # mature", "0 0 1 1 1", "the male shares mature"),
    ],
)
def test_a_stale_output(folder, name, old, new, difference):
    edit(folder / name, old, new)
    message = refusal(folder)
    assert re.search(rf"Gmacsall.out, line \d+: the output is stale\. For .*{name}", message)
    assert difference in message


def test_an_output_from_before_a_block_was_added(folder):
    edit(folder / "crab.ctl", "0 0 0 0 0 0 0.3 # form of q", "0 1 0 0 0 0 0.3\n1 0 2 0 0 1 4")
    assert "catchability parameters, crab.ctl has 2 and the output has 1" in refusal(folder)


def test_an_output_left_over_from_a_peel(tmp_path):
    folder = write_run(tmp_path, peel=3)
    edit(folder / "gmacs.dat", "3 # peel", "0")
    assert "retrospective run that ends in 2016" in refusal(folder)


@pytest.mark.parametrize("name", FILES)
def test_a_file_cut_short_is_named(folder, name):
    text = (folder / name).read_text()
    for eighths in range(1, 8):
        (folder / name).write_text(text[: len(text) * eighths // 8])
        assert re.search(rf"{name}, line \d+: ", refusal(folder))


@pytest.mark.parametrize("name", FILES)
def test_damage_is_read_or_refused(folder, name):
    lines, choose = (folder / name).read_text().split("\n"), random.Random(1)
    for _ in range(25):
        damaged = [line.split() for line in lines]
        words = choose.choice([words for words in damaged if words])
        words[choose.randrange(len(words))] = choose.choice(["", "0", "-3", "1e9", "x", "1 1"])
        (folder / name).write_text("\n".join(" ".join(words) for words in damaged))
        try:
            assert read_run(folder).dimensions.first_year == 2005
        except InputError as error:
            assert str(folder) in str(error)
