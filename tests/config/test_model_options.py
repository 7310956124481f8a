"""What the config says of model options that cannot work."""

import pytest
import yaml

from crabstock.config.load import load_config
from crabstock.config.parameters import model_parameters
from crabstock.errors import InputError
from varied_stocks import BYCATCH, VARIED, together

POT = "fleets.pot.selectivity.male"
BY_CLASS = "l50: null, slope: null, by_class"
CATCH = "gear: pot, crabs: discarded, measure: weight, kind: catch"
ECONOMICS = "{price_per_kg: 10, fleets: {net: {days_per_boat: 100}}}"


def config_with(text):
    """From `dotted.key: value`."""
    ((path, changes),) = yaml.safe_load(text).items()
    for key in reversed(path.split(".")):
        changes = {key: changes}
    return load_config([], together(VARIED, BYCATCH, changes))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("biology.natural_mortality_per_year: null", "give either natural_mortality_per_month"),
        ("biology.mortality.m: {per_year: 1, times: 2}", "give either per_year or times"),
        ("biology.mortality.m: {per_yaer: 1}", "Did you mean 'per_year'"),
        ("biology.mortality.m: {times: 2, from_mm: 200}", "mortality m covers no size class"),
        ("biology.mortality.slope: {times: 2}", "'slope' has two meanings"),
        (
            "periods: {a: {last: 2002, biology: {mortality: {m: {times: 2}}}},"
            " b: {first: 2004, biology: {mortality: {m: {times: 3}}}}}",
            "mortality m is 2 in some years and 3 in others",
        ),
        ("biology.sexes.male.growth: {increment_mm: 15}", "give biology.growth_months if"),
        ("biology.sexes.male.growth: {increment_mm: 15, moult_probability: 2}", "moult_prob"),
        ("biology.male_share: 1", "male_share is 1"),
        (f"{POT}.by_class: [0.5, 1]", "give either l50 and slope"),
        (f"{POT}.step_sd: 0.5", "step_sd needs by_class"),
        (f"{POT}: {{{BY_CLASS}: [0, a], step_sd: 1}}", "with no zero in it"),
        (f"{POT}: {{{BY_CLASS}: {[1] * 10}}}", "more entries than the 9 classes"),
        (f"{POT}: {{{BY_CLASS}: [0.5, 1.5]}}", "1.5 is not from 0 to 1"),
        (f"{POT}: {{{BY_CLASS}: [1, 0], full_at_mm: 100}}", "class whose by_class is zero"),
        (f"{POT}.full_at_mm: 150", "outside the classes, 60 to 150 mm"),
        (f"{POT}.within: trawls", "Did you mean 'trawl'"),
        (f"{POT}.within: pot", "to be within no gear"),
        ("retention.male.by_class: [90]", "90 is not from 0 to 1"),
        ("fleets.net.harvest: kept", "Set fleets.net.harvest to caught"),
        ("fleets.net.discard_mortality: 0", "would remove nothing"),
        ("fleets.net.harvest: landed", "'caught', 'kept' or 'discarded'"),
        ("samples.towed.likelihood: normal", "'dirichlet' or 'robust_normal'"),
        ("samples.towed.max_size: 100", "published likelihood ignores input sizes"),
        ("samples.towed.bins_mm: [100, 80]", "smallest first"),
        ("samples.towed.bins_mm: [85]", "has 85, which does not divide"),
        ("samples.towed: {gear: net, crabs: kept}", "net keeps none"),
        ("indices.pots.sex: female", "females, which pot does not select"),
        ("indices.pots.extra_variance: extra", "needs `weighting: cv`"),
        (f"indices.new: {{{CATCH}}}", "a catch needs a scale"),
        (f"indices.new: {{{CATCH}, unit: t, catchability: q}}", "a catch has no catchability"),
        ("indices.tows: {kind: catch, scale: 1}", "its gear must be a fleet"),
        ("periods.p: {fleets: {pot: {discard_mortality: 1}}}", "a first year, a last year or both"),
        ("periods.p: {first: 2004, last: 2003}", "first cannot be after last"),
        ("periods.p: {first: 2008}", "after the first year of advice, 2007"),
        ("periods.p: {first: 2004, fleets: {pots: {}}}", "Did you mean 'pot'"),
        ("periods.p: {first: 2004, fleets: {pot: {effort: {}}}}", "effort is not a known key"),
        ("periods.p: {first: 2004, fleets: {net: {harvest: kept}}}", "net keeps nothing"),
        ("parameters.steepness: {fixed: 1}", "Give one above 0.2 and under 1"),
        ("parameters.stepness: {}", "Did you mean 'steepness'"),
        ("parameters: {xi: {}, steepness: {}}", "are one parameter"),
        ("parameters.unfished_recruits: {lower: 0}", "lower is 0. Give one above 0"),
        ("parameters.gamma: {prior: {median: 1, log_sd: 1}}", "a lower bound above zero"),
        ("parameters.slope: {prior: {mean: 1, log_sd: 1}}", "give either mean and sd"),
        ("reference_points.proxy: natural_mortality", "a proxy needs `years`"),
        ("reference_points.years: [2000, 2004]", "outside the fishing years assessed"),
        ("reference_points: {alpha: 0.3}", "alpha cannot be over beta"),
        ("reference_points.fleet: net", "Name a directed fleet"),
        ("reference_points.bycatch_fleets: [nets]", "Did you mean 'net'"),
        (f"economics: {ECONOMICS}", "recent harvest rows count discards"),
    ],
)
def test_a_bad_setting_is_named(text, message):
    with pytest.raises(InputError) as error:
        config_with(text)
    assert message in str(error.value)


def test_a_share_that_yaml_reads_as_text_is_no_parameter():
    config = config_with("retention.male.by_class: [1e-3, most]")
    assert config.retention["male"].by_class == [0.001, "most"]


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("biology.natural_mortality_per_month: 0.1", "natural_mortality", 0.1),
        ("parameters.natural_mortality_per_year: {fixed: 0.24}", "natural_mortality", 0.02),
        ("parameters.steepness: {fixed: 0.3333333333}", "xi", 0),
        ("parameters.unfished_recruits: {fixed: 100000000}", "gamma", 0),
    ],
)
def test_a_value_on_another_scale(text, name, value):
    parameter = next(p for p in model_parameters(config_with(text)) if p.name == name)
    assert parameter.fixed and parameter.start == pytest.approx(value, abs=1e-8)
