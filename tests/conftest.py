import os

import pytest

from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.findings import noting
from crabstock.paths import WORKFLOW

for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"


@pytest.fixture(scope="session")
def queensland():
    return load_config([PUBLISHED_CONFIG])


@pytest.fixture
def noted():
    """The findings that are noted during a test."""
    with noting() as findings:
        yield findings


@pytest.fixture(scope="session")
def public_data():
    """The folder of real public data sets, which are not part of the repository."""
    folder = os.environ.get("CRABSTOCK_PUBLIC_DATA", "")
    if not os.path.isdir(folder):  # noqa: PTH112
        pytest.skip("the public data sets are absent: set CRABSTOCK_PUBLIC_DATA to their folder")
    return WORKFLOW / folder


def pytest_collection_modifyitems(items):
    """Whole-workflow tests start first, so that the short ones fill in around them."""
    items.sort(key=lambda item: item.get_closest_marker("xdist_group") is None)
