import pytest

from crabstock.config.data import Source
from crabstock.config.load import load_config
from crabstock.paths import WORKFLOW
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table


@pytest.fixture(scope="session")
def example():
    return load_config([WORKFLOW / "config" / "companions.yaml"])


@pytest.fixture
def as_read(tmp_path):
    """A table as the reader gives it, from a user's file."""

    def read(name, table):
        table.to_csv(file := tmp_path / f"{name}.csv", index=False)
        return read_table(Source(path=str(file)), LAYOUTS[name])

    return read
