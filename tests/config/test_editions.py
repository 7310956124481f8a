"""Editions, and names in place of growth's numbers."""

import pytest

from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.config.parameters import model_parameters
from crabstock.config.setting_doubts import outdated_defaults
from crabstock.config.splitting import parts_of_a_class
from crabstock.config.variants import changed, peeled, variants
from crabstock.errors import InputError
from stocks import small_config

SECOND = {"edition": 2, "likelihood": None}


def defaults(config):
    sample, population = config.samples["observed"], config.population
    return (
        population.classes,
        population.deviations,
        sample.likelihood,
        sample.weight,
        config.likelihood.scale,
    )


def test_each_edition_has_its_defaults():
    assert defaults(small_config()) == ("as_given", "sum_to_zero", "published", None, "marginal")
    second = "split", "independent", "multinomial", "francis", "profile"
    assert defaults(small_config(SECOND)) == defaults(small_config({"edition": "2"})) == second
    rates = {"edition": 2, "catch_rates": {"zero_catches": None}}
    assert load_config([PUBLISHED_CONFIG], rates).catch_rates.zero_catches == "model"


def test_a_key_that_is_set_wins():
    own = {
        "samples": {"observed": {"likelihood": "published"}},
        "population": {"classes": "as_given"},
    }
    assert defaults(small_config(SECOND | own)) == (
        "as_given",
        "independent",
        "published",
        None,
        "profile",
    )


def test_a_scenario_can_change_the_edition_and_a_peel_keeps_it():
    first, second = small_config(), small_config(SECOND)
    assert defaults(changed(first, SECOND)) == defaults(peeled(second, 2)) == defaults(second)
    assert defaults(changed(second, {"edition": 1})) == defaults(first)
    assert (
        changed(second, {"samples": {"observed": {"likelihood": "published"}}})
        .samples["observed"]
        .weight
        is None
    )
    example = load_config([])
    assert (example.population.classes, variants(example)["edition_2"].population.classes) == (
        "as_given",
        "split",
    )


def test_one_note_for_a_config_that_names_none():
    (note,) = outdated_defaults(small_config())
    assert "population.classes" in note and "samples.observed.likelihood" in note
    assert (
        outdated_defaults(small_config(SECOND))
        == outdated_defaults(small_config({"edition": 1}))
        == []
    )


def growing(**growth):
    return {"biology": {"sexes": {"male": {"growth": growth}}}}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"edition": 3}, "edition is 3"),
        (SECOND | {"population": "split"}, "population is 'split'"),
        (growing(asymptotic_size_mm="175mm"), "asymptotic_size_mm is '175mm'. It must be a number"),
        (growing(rate_per_year="0,8"), "no comma"),
        (growing(rate_per_year="slope"), "'slope' has two meanings"),
        (
            growing(increment_mm=9, increment_sd_mm=2, increment_scale_mm=1),
            "either increment_scale_mm or",
        ),
        ({"data": {"tags": "t.csv"}}, "needs the gear"),
        ({"data": {"tags": "t.csv"}, "tags": {"gear": "pots"}}, "Did you mean 'pot'"),
        ({"tags": {"gear": "pot"}}, "name it in data.tags"),
        ({"data": {"moults": "m.csv"}}, "needs a sex that grows by moults"),
        ({"biology": {"sexes": {"male": {"weight": "fitted"}}}}, "data.specimens"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        small_config(changes)


def test_the_classes_are_no_wider_than_the_least_scale():
    named = SECOND | growing(increment_scale_mm="beta")
    beta = next(p for p in model_parameters(small_config(named)) if p.name == "beta")
    assert not beta.fixed and 10 / parts_of_a_class(small_config(named)) == pytest.approx(
        beta.lower
    )
    for entry, parts in (({"lower": 3.4}, 3), ({"fixed": 5}, 2)):
        assert parts_of_a_class(small_config(named | {"parameters": {"beta": entry}})) == parts
    assert parts_of_a_class(small_config(growing(increment_scale_mm=0.5))) == 1
