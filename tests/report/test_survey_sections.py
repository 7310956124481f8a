import pandas as pd

from crabstock.findings import noting
from crabstock.report.document import Filler
from crabstock.report.record import read_record
from crabstock.report.section import Section
from crabstock.report.sections import recreational, survey
from crabstock.tables.write import write_table
from crabstock.workflow.plan import Task
from plans import plan_of

AUDIT = {"rule": ["Too old"], "unit": "tows", "records_in": 9, "records_dropped": 2}


def text_of(module, tables, config, folder):
    name = module.__name__.rpartition(".")[2]
    plan = plan_of(config, {})
    declared = plan.inputs(Task(plan.sections[name]))
    files = {key: folder / declared[key].path for key in tables}
    for key, columns in tables.items():
        write_table(pd.DataFrame(columns), files[key])
    section = Section(folder / name, files, is_simulated=False)
    with noting() as found:
        module.draw(section, config)
    section.save()
    records = {name: read_record(section.folder)}
    return " ".join(Filler(records, config, False, {}, findings=found).report.split())


def test_a_survey_with_no_catch_is_a_failed_check(queensland, tmp_path):
    summary = {
        "year": [2010, 2011],
        "month": 11,
        "tows": 10,
        "tows_with_crabs": [5, 0],
        "crabs": [8, 0],
        "nominal": [2.0, 0],
        "value": [2.1, 0],
        "cv": [0.3, None],
    }
    text = text_of(survey, {"summary": summary, "tow_audit": AUDIT}, queensland, tmp_path)
    assert "found in 25% of tows" in text
    assert "overstates the poorest years" in text
    assert "Size samples" not in text


def test_observers_alone_give_size_samples(queensland, tmp_path):
    sizes = {"sample": "observers_inshore", "year": 2010, "month": 1, "sex": "male"}
    sizes |= {"size_mm": [140, 150], "count": [1000, 500]}
    text = text_of(survey, {"observer_sizes": sizes, "observer_audit": AUDIT}, queensland, tmp_path)
    assert "hold 1,500 crabs" in text
    assert "Survey index" not in text


def test_recreational_share_is_of_all_harvest(queensland, tmp_path):
    tables = {
        "annual": {
            "fishing_year": [2018, 2019],
            "surveyed": [True, False],
            "catch_rate_filled": [False, True],
            "harvest_kg": [4e4, 6e4],
        },
        "surveys": {
            "programme": ["SRFS"],
            "fishing_year": 2018,
            "raw_harvest_kg": 4e4,
            "scale": 1.0,
            "adjusted_harvest_kg": 4e4,
        },
        "commercial": {"year": queensland.years.all, "month": 1, "harvest_kg": 3e5 / 31},
        "audit": AUDIT,
    }
    text = text_of(recreational, tables, queensland, tmp_path)
    assert "averaged 50 t a year, or 25% of all harvest" in text
    assert "biased" not in text
