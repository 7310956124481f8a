"""Every field that is read is translated, noted, or listed as having no effect."""

import ast
import dataclasses
import importlib
import pkgutil

import pytest

from crabstock.errors import InputError
from crabstock.gmacs import files
from crabstock.gmacs.draft import FIT, LIMIT, NOTHING, PROJECTIONS
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.translate import translate
from crabstock.gmacs.unused import NO_EFFECT
from crabstock.paths import LIBRARY
from gmacs_folders import STOCK, edit, write_run, write_two_sexes

# These hold GMACS's results, or are the readers' own working.
OTHERS = {"output", "fits", "estimates", "sections", "parameter_rows", "pin", "versions"}
READING = {"number", "numbers", "rows", "setting", "settings", "integer", "code", "word", "keyword"}


def input_classes():
    names = {module.name for module in pkgutil.iter_modules(files.__path__)} - OTHERS
    modules = [importlib.import_module(f"{files.__name__}.{name}") for name in names]
    return [
        found
        for module in modules
        for found in vars(module).values()
        if dataclasses.is_dataclass(found) and found.__module__ == module.__name__
    ]


def test_the_translation_uses_every_field_that_has_an_effect(tmp_path, monkeypatch):
    plain = write_run(tmp_path / "plain")
    (plain / "Gmacsall.out").unlink()
    edit(plain / "crab.ctl", "2 # initial conditions", "3")
    edit(plain / "crab.ctl", "7 0 20 1 0 0 1 # Initial_logN_class_1\n", "")
    edit(plain / "crab.ctl", "2 0 # moulting", "3 0")
    for name in ("140 90 200", "0.1 0 1"):
        edit(plain / "crab.ctl", f"{name} 0 0 1 -4 0 0 0 0 0 0 0.3 # Molt", "#")
    edit(plain / "crab.ctl", "# Gscale_base_male", "\n" + "0.5 0 1 0 0 1 4 0 0 0 0 0 0 0.3\n" * 5)
    edit(plain / "crab.ctl", "2 5 3 # selectivity", "2 0 3")
    edit(plain / "crab.ctl", "# Sel_Pot_mean_block", "\n" + "0.5 0 1 0 0 1 4 0 0 0 0 0 0 0.3\n" * 5)
    used = set()

    def traced(self, name):
        used.add(f"{type(self).__name__}.{name}")
        return object.__getattribute__(self, name)

    for found in input_classes():
        monkeypatch.setattr(found, "__getattribute__", traced)
        # A comparison or a copy reads every field, and uses none.
        monkeypatch.setattr(found, "__eq__", lambda a, b: type(a) is type(b) and vars(a) == vars(b))
        monkeypatch.setattr(found, "__hash__", lambda self: hash(tuple(vars(self).values())))
        monkeypatch.setattr(found, "__repr__", lambda self: repr(vars(self)))
    for folder in (plain, write_two_sexes(tmp_path / "rich")):
        translate(read_run(folder), 7)
    fields = {f"{c.__name__}.{f.name}" for c in input_classes() for f in dataclasses.fields(c)}
    assert len(fields) > 150
    assert " ".join(sorted(fields - used - NO_EFFECT.keys())) == ""
    assert NO_EFFECT.keys() <= fields


def test_no_reader_drops_a_value_but_through_idle_or_label():
    dropped = [
        f"{file.name}:{node.lineno}"
        for file in (LIBRARY / "gmacs/files").glob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
        if getattr(node.value.func, "attr", None) in READING and file.name != "tokens.py"
    ]
    assert dropped == []


def drafted(folder):
    draft = translate(read_run(folder), 7)
    return draft.config | {name: table.to_csv() for name, table in draft.tables.items()}


@pytest.mark.parametrize(
    ("old", "new", "key", "expected"),
    [
        (
            "0.0001 0.00001 1 0 0 1 -4",
            "0.2 0.00001 1 2 0.2 0.5 4",
            ("parameters", "extra_variance_1", "prior", "median"),
            pytest.approx(0.0392207),  # ln(1 + 0.2²)
        ),
        (
            "200 5 0 0 0 0",
            "200 5 2006 2008 2015 2018",
            ("population", "bias_ramp"),
            [2008, 2010, 2017, 2020],
        ),
        (
            "-0.693147 -10 1 -3 0 0 1",
            "-0.7 -2 0 3 0 0 1",
            ("parameters", "recruitment_sd", "upper"),
            1,
        ),
        (
            "0 0 1 -3 0 0 1 # Rho",
            "0.4 0 1 -3 0 0 1",
            ("parameters", "recruitment_autocorrelation", "fixed"),
            0.4,
        ),
        ("10000 0 7 7 7 0", "10000 0 7 7 7 4", ("population", "deviation_step_sd"), 0.5),
        (
            "15 0 40 0 0 1 -4",
            "15 5 40 1 14 2 4",
            ("parameters", "moult_increment"),
            {"start": 15, "lower": 5, "upper": 40, "prior": {"mean": 14, "sd": 2}},
        ),
        (
            "0 -1 1 0 0 1 -4",
            "0.1 -0.5 1 1 0.2 0.1 4",
            ("parameters", "moult_increment_slope"),
            {"start": -0.1, "lower": -1, "upper": 0.5, "prior": {"mean": -0.2, "sd": 0.1}},
        ),
        (
            "0.2 0.05 1 2 0.2 0.1 -4",
            "0.2 0.05 1 2 0.25 0.1 4",
            ("parameters", "natural_mortality_per_year", "prior"),
            {"median": 0.25, "log_sd": 0.1},
        ),
    ],
)
def test_a_setting_is_translated(inputs, old, new, key, expected):
    edit(inputs / "crab.ctl", old, new)
    found = drafted(inputs)
    for part in key:
        found = found[part]
    assert found == expected


def test_the_prior_on_the_dirichlet_parameter_is_on_its_log(inputs):
    edit(inputs / "crab.ctl", "1 1 2 # likelihoods", "6 1 2")
    edit(inputs / "crab.ctl", "1 0.1 5 0 0 1 -4 # Log_vn_size_comp_1", "1 0.1 5 1 0 0.7 4 #")
    theta = drafted(inputs)["parameters"]["pot_kept_theta"]
    assert theta == {"start": 1, "lower": 0.1, "upper": 5, "prior": {"median": 1, "log_sd": 0.7}}


def test_an_analytic_catchability_keeps_its_lognormal_prior(inputs):
    edit(inputs / "crab.ctl", "0 1 1 0 0 0 0 0 0 0.3 # form of q", "1 1 1 0 0 0 0 0 0 0.3")
    edit(inputs / "crab.ctl", "1 0.8 0.05 4", "2 0.8 0.05 -4")
    assert drafted(inputs)["parameters"]["q_1"]["prior"] == {"median": 0.8, "log_sd": 0.05}


@pytest.mark.parametrize("phase", [4, -4])
def test_a_curve_by_class_has_one_class_held_for_its_scale(inputs, phase):
    rows = "".join(f"\n0.5 0 1 0 0 1 {own} 0 0 0 0 0 0 0.3" for own in (4, 4, 4, 4, phase))
    edit(inputs / "crab.ctl", "2 5 3 # selectivity", "2 5 0")
    edit(inputs / "crab.ctl", "0 0 0 # one in this class", "0 0 2")
    edit(inputs / "crab.ctl", "1 1 1 # one in the last class", "1 1 0")
    edit(inputs / "crab.ctl", "90 60 140 0 0 1 3 0 0 0 0 0 0 0.3", "")
    edit(inputs / "crab.ctl", "125 70 200 0 0 1 3 0 0 0 0 0 0 0.3", rows)
    assert sum("survey_class" in name for name in drafted(inputs)["parameters"]) == 4


def test_an_index_with_no_error_is_refused(inputs):
    edit(inputs / "crab.dat", f"{STOCK.index[2010][0]} 0.15", f"{STOCK.index[2010][0]} 0")
    with pytest.raises(InputError, match=r"crab\.dat, line \d+: an index's CV is 0"):
        drafted(inputs)


def test_mean_f_can_end_before_the_last_year(inputs):
    edit(inputs / "crab.prj", "2015 2019", "2012 2017")
    points = drafted(inputs)["reference_points"]
    assert (points["pattern_years"], points["pattern_last"]) == (6, 2018)


@pytest.mark.parametrize(
    ("name", "old", "new", "effect", "words"),
    [
        ("crab.ctl", "-0.693147 -10 1 -3 0 0 1", "-0.7 -2 0 3 1 -1 1", FIT, "without its prior"),
        ("crab.ctl", "10000 0 7", "10000 1 7", FIT, "without GMACS's penalties"),
        ("crab.ctl", "0 0 0 # tail compression\n0 0 0", "1 0 0\n0.01 0 0", FIT, "tails"),
        ("crab.ctl", "0 1 200 5", "0 1 10 5", LIMIT, "Equilibria are exact"),
        ("crab.prj", "0.35 4", "0.35 5", LIMIT, "Tier 5"),
        ("crab.prj", "0\n0 1 1 # fixed", "1\n0 1 1 #", PROJECTIONS, "stock-recruit curve"),
        ("crab.ctl", "1 1 1 # catches", "1 0 1", NOTHING, "catch series 2"),
        ("crab.dat", "1 2020 1 3", "1 2200 1 3", FIT, "outside the run's years"),
        ("crab.ctl", "0.9 0.1 2 1", "9 0.1 2 1", FIT, "outside its bounds"),
        ("gmacs.dat", "-1 1 0 0", "-1 1 1 0", FIT, "asks for a pin file"),
    ],
)
def test_a_setting_is_noted_with_what_it_may_change(inputs, name, old, new, effect, words):
    before = drafted(inputs)["report"]["notes"]
    edit(inputs / name, old, new)
    added = [note for note in drafted(inputs)["report"]["notes"] if note not in before]
    assert any(note.startswith(f"{effect}: ") and words in note for note in added), added
