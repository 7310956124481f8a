"""A run that ends well has the results of a fresh one, whatever ran before."""

import pytest

from histories import Histories

pytestmark = pytest.mark.xdist_group("histories")


@pytest.fixture(scope="module")
def histories(tmp_path_factory):
    return Histories(tmp_path_factory.mktemp("histories"))


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.long) for n in (1, 2))])
def test_any_history_ends_in_the_results_of_a_fresh_run(histories, seed):
    story, faults = histories.faults(seed)
    assert faults == [], story
