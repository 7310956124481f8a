import json
import re
from zipfile import ZipFile

import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.companions.checks import companion_problems
from crabstock.companions.settings import CompanionSettings
from crabstock.config.data import Source
from crabstock.config.excerpt import part_of
from crabstock.config.load import load_config
from crabstock.config.sources import sources_in_use
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW
from crabstock.record.archive import copy_standard_columns
from crabstock.tables.layouts import PARTLY_AGED_ANIMALS
from crabstock.tables.read import read_table
from runs import Checkout

pytestmark = pytest.mark.slow

SAMPLES = WORKFLOW / "data" / "samples"
CONFIG = SAMPLES / "catch_curve.yaml"
FILES = {"aged_animals": "partly_aged_animals.csv", "catch_curve_index": "catch_curve_index.csv"}


@pytest.fixture
def problems(tmp_path):
    def check(key, change, model=1):
        data = {name: str(SAMPLES / file) for name, file in FILES.items()}
        change(pd.read_csv(data[key])).to_csv(tmp_path / "mine.csv", index=False)
        data |= {key: str(tmp_path / "mine.csv")} | (
            {} if model == 1 else {"catch_curve_index": None}
        )
        config = load_config([CONFIG], {"data": data, "catch_curve": {"model": model}})
        return " ".join(
            companion_problems(part_of(config, CompanionSettings), sources_in_use(config))
        )

    return check


def slipped(column, row, times):
    return lambda t: t.assign(
        **{column: t[column].mask(t.index == t.index[row], t[column] * times)}
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t[t.year == 2003], "two years or more"),
        (lambda t: t.drop(columns="year"), "needs a year column"),
        (lambda t: t[t.year != 2003], "gap after 2002"),
        (lambda t: t.drop(columns="size_mm"), "need a size_mm column"),
        (lambda t: t.assign(age=t.age.mask(t.year == 2003)), "too few animals in 2003"),
        (lambda t: t.assign(age=None), "no animal in use is older"),
        (lambda t: t.assign(age=t.age.clip(2, 3)), "needs 3 ages"),
        (slipped("size_mm", 0, 10), "line 2, column 'size_mm': .* at age 0"),
        (slipped("size_mm", -1, 10), "from the mean at every age"),
        (slipped("otolith_weight", 0, 1000), "line 2, column 'otolith_weight'"),
        (lambda t: t.assign(otolith_weight=1), "rise with size"),
        (lambda t: t.assign(otolith_weight=t.otolith_weight[:3]), "needs 10 aged animals"),
    ],
)
def test_faulty_animals_are_refused(problems, change, message):
    assert re.search(f"mine.csv.*{message}", problems("aged_animals", change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t[t.year != 2003], "no index for 2003"),
        (lambda t: t.assign(cv=15), "line 2, column 'cv'"),
        (slipped("value", 1, 0), "line 3, column 'value'"),
    ],
)
def test_a_faulty_index_is_refused(problems, change, message):
    assert re.search(f"mine.csv.*{message}", problems("catch_curve_index", change))


def test_model_3_refuses_a_missing_age_and_leaves_otoliths_unread(problems):
    assert "column 'age': the value is missing" in problems("aged_animals", lambda t: t, 3)
    assert not problems("aged_animals", lambda t: t.dropna().assign(otolith_weight="lost"), 3)


def test_a_year_with_no_unaged_animals_is_warned_of(problems, noted):
    assert not problems("aged_animals", lambda t: t[t.age.notna() | (t.year != 2003)], 2)
    assert any(f.kind == "setting" and "every animal of 2003" in f.text for f in noted)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"data": {"catch_curve_index": None}}, "name it in data.catch_curve_index"),
        ({"catch_curve": {"model": 2}}, "needs catch_curve.model 1"),
        (
            {"catch_curve": {"growth": {"asymptotic_size_mm": 9, "rate_per_year": 1, "sd_mm": 1}}},
            "remove catch_curve.growth",
        ),
    ],
)
def test_settings_that_the_model_lacks_or_would_ignore_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        load_config([CONFIG], changes)


def test_the_archive_keeps_missing_ages_beside_a_plus_group(tmp_path):
    (file := tmp_path / "mine.csv").write_text(
        "year,age,size_mm\n2020,7+,90\n2020,,80\n2020,2,40\n"
    )
    copy_standard_columns(
        PARTLY_AGED_ANIMALS, Source(path=str(file)), copy := tmp_path / "copy.csv"
    )
    before, after = (read_table(Source(path=str(f)), PARTLY_AGED_ANIMALS) for f in (file, copy))
    pd.testing.assert_frame_equal(before.drop(columns="file"), after.drop(columns="file"))


def test_model_1_runs_to_a_report_and_an_archive(tmp_path):
    Checkout(WORKFLOW).run("all", "archive", "--configfile", CONFIG, "--directory", tmp_path)
    results = tmp_path / "results"
    summary = json.loads((results / "summary.json").read_text())["catch_curve"]
    assert summary["recent_years"] == [2005, 2006] and summary["problems"] == []
    text = " ".join(page.extract_text() for page in PdfReader(results / "report.pdf").pages)
    assert f"{summary['recent_survival']:.2f}" in text and "otolith" in text
    with ZipFile(next(results.glob("*.zip"))) as archive:
        for key, file in FILES.items():
            copy, own = pd.read_csv(archive.open(f"inputs/{key}.csv")), pd.read_csv(SAMPLES / file)
            pd.testing.assert_frame_equal(copy[own.columns], own, check_dtype=False)
