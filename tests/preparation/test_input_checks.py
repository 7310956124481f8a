import pytest

from crabstock.config.load import load_config
from crabstock.config.sources import locate_sources
from crabstock.errors import InputError
from crabstock.preparation.model_tables.input_checks import check_inputs
from crabstock.preparation.model_tables.needs import Needs

REGIONS = "grid,region\n1,Moreton Bay\n2,Hervey Bay\n3,Sunshine Coast\n"


def checked(folder, settings=None, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    data = {name: str(folder / f"{name}.csv") for name in files}
    config = locate_sources(load_config([], {"data": data} | (settings or {})))
    return check_inputs(config, Needs.of(config), list(files))


def test_sound_tables_are_counted(tmp_path):
    assert checked(tmp_path, regions=REGIONS) == {"regions": 3}


def test_problems_of_reading_of_prepared_tables_and_across_tables_come_together(tmp_path):
    with pytest.raises(InputError) as error:
        checked(
            tmp_path,
            pot_counts="date,region,pots\n2001-02-30,Moreton Bay,50\n",
            harvest="year,month,fleet,harvest_kg\n2001,1,inshor,5\n",
            regions=REGIONS.replace("Hervey", "Harvey"),
        )
    for part in ("pot_counts.csv, line 2", "Did you mean 'inshore'", "'Hervey Bay'"):
        assert part in str(error.value)


def test_the_logbook_is_read_with_its_extra_columns(tmp_path):
    with pytest.raises(InputError, match="column 'depth' is missing"):
        checked(
            tmp_path,
            {"logbook": {"extra_columns": {"depth": "number"}}},
            logbook="fisher,boat,date,grid,species,method,weight_kg\n",
        )
