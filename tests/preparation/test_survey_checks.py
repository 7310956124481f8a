import pytest

from crabstock.config.data import Source
from crabstock.config.load import load_config
from crabstock.preparation.surveys.checks import survey_problems
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table

OBSERVERS = "year,month,region,sex,size_from_mm,size_to_mm,count\n"
FILES = {
    "recreational": "programme,fishing_year,target_kept,other_kept,unspecified_kept\n"
    "RFISH,2000,9,5,1\nNRIFS,2001,5,5,1\nRFISH,2003,9,5,1\nSRFS,2011,4,5,1\n",
    "beam_trawl": "tow,date,site,area_swept_ha\n"
    "T1,2010-11-03,Wynnum,0.5\nT2,2010-11-03,Wynnum,0.5\nT3,2010-11-04,Urangan,0.5\n",
    "beam_trawl_crabs": "tow,sex,size_mm\nT1,male,40\nT2,,55\nT2,female,90\n",
    "observers": OBSERVERS + "2000,3,Moreton Bay,male,140,145,9\n"
    "2000,3,Moreton Bay,male,145,150,7\n2000,3,Moreton Bay,male,150,155,4\n",
}


@pytest.fixture
def problems(tmp_path):
    def check(edits=(), **overrides):
        texts = dict(FILES)
        for name, old, new in edits:
            assert old in texts[name]
            texts[name] = texts[name].replace(old, new)
        tables = {}
        for name, text in texts.items():
            (path := tmp_path / f"{name}.csv").write_text(text)
            tables[name] = read_table(Source(path=str(path)), LAYOUTS[name])
        config = load_config(overrides={"beam_trawl": {"sites": ["Wynnum"]}} | overrides)
        return survey_problems(config, tables)

    return check


def test_sound_files_and_absent_tables_pass(problems, queensland):
    assert problems() == []
    assert survey_problems(queensland, {}) == []


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "recreational",
            "RFISH,2003",
            "RFSH,2003",
            "line 4, column 'programme': 'RFSH' looks like",
        ),
        ("recreational", "4,5,1", "0,0,1", "line 5, column 'unspecified_kept'"),
        ("beam_trawl", "T2,2010-11-03,Wynnum", "T2,2010-11-03,Wynum", "line 3, column 'site'"),
        ("beam_trawl_crabs", "T1", "T9", "line 2, column 'tow': data.beam_trawl has no tow 'T9'"),
        ("beam_trawl_crabs", "90", "900", "line 4, column 'size_mm': the size is 976.5 mm"),
        ("beam_trawl_crabs", "40\nT2,,55\nT2,female,90", "4.0\nT2,,5.5", "wrong unit"),
        ("observers", "Moreton Bay,male,145", "Gulf,male,145", "line 3, column 'region'"),
        ("observers", "150,155", "150,150", "line 4, column 'size_to_mm'"),
        ("observers", "145,150", "144,150", "line 3, column 'size_from_mm': the class from 144"),
    ],
)
def test_a_faulty_row_is_named(problems, name, old, new, message):
    (problem,) = problems([(name, old, new)])
    assert f"{name}.csv" in problem
    assert message in problem


def test_classes_written_as_inclusive_ranges_are_caught(problems):
    edits = [
        ("observers", f"{edge},{edge + 5},", f"{edge},{edge + 4},") for edge in (140, 145, 150)
    ]
    (problem,) = problems(edits)
    assert "edges that meet" in problem


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"recreational": None}, "needs a `recreational` section"),
        ({"data": {"beam_trawl_crabs": None}}, "needs data.beam_trawl_crabs"),
        ({"recreational": {"fleet": "inshor"}}, "Did you mean 'inshore'?"),
        ({"recreational": {"reference_programme": "Diary"}}, "not in column 'programme'"),
        ({"beam_trawl": {"sites": ["Wynnum", "Cleveland"]}}, "'Cleveland', which is not in"),
        ({"beam_trawl": {"sites": [], "index": "recruits"}}, "Did you mean 'pre_recruits'?"),
        ({"beam_trawl": {"sites": [], "sample": "trawl"}}, "which `samples` lacks"),
        ({"indices": {"pre_recruits": {"measure": "weight"}}}, "`measure: numbers`"),
        ({"observers": {"region_samples": {"Hervey Bay": "north"}}}, "which `samples` lacks"),
        ({"surveys": {"beam_trawl": {"selectivity": {"female": None}}}}, "no female selectivity"),
    ],
)
def test_a_faulty_setting_is_named(problems, overrides, message):
    (problem,) = problems(**overrides)
    assert message in problem


def test_a_similar_name_can_be_declared_different(problems):
    edit = ("recreational", "SRFS", "RFISH2")
    assert problems([edit], recreational={"other_programmes": ["RFISH2"]}) == []
