"""Settings that are valid, but may not be what the user means."""

from collections.abc import Iterator

from crabstock.config.authors_files import outside_files
from crabstock.config.model_doubts import large_mm, model_doubts
from crabstock.config.schema import Config
from crabstock.config.sources import sources_in_use
from crabstock.findings import Finding, Kind

MEAN_WEIGHT_RATIO = 4.0


def setting_doubts(config: Config) -> list[Finding]:
    of_model = [*model_doubts(config), *_mean_weights(config)] if config.has_model else []
    return of_model + [
        Finding(Kind.SETTING, text, "outside_file") for text in outside_files(config)
    ]


def outdated_defaults(config: Config) -> list[str]:
    """Keys left at a default that stays for the sake of old configs."""
    rates, notes = config.catch_rates, []
    if rates and "logbook" in sources_in_use(config):
        if "zero_catches" not in rates.model_fields_set:
            notes.append(
                "catch_rates.zero_catches is unset, so empty days are dropped. We recommend "
                "`model`."
            )
        if "effort" not in rates.model_fields_set and config.pot_offset is None:
            notes.append(
                "catch_rates.effort is unset, so rates are not for a unit of effort. We recommend "
                "naming its column, if the logbook has one."
            )
    if config.has_model and "deviations" not in config.population.model_fields_set:
        notes.append(
            "population.deviations is unset, so recruitment deviations sum to zero, which makes "
            "intervals too narrow. We recommend `independent`."
        )
    if unset := [
        name for name, s in config.samples.items() if "likelihood" not in s.model_fields_set
    ]:
        notes.append(
            f"samples.{unset[0]}.likelihood is unset, so sizes have the published weight, which "
            "makes the advice too hopeful. We recommend `multinomial` with `weight: francis`."
        )
    return notes


def _mean_weights(config: Config) -> Iterator[Finding]:
    kept = [
        own.weight.a
        * max(config.retention[sex].legal_sizes[-1].size_mm, large_mm(config)) ** own.weight.b
        / 1000
        for sex, own in config.biology.sexes.items()
        if own.weight != "table" and sex in config.retention
    ]
    for key in ("logbook", "recreational"):
        given = getattr(getattr(config, key), "mean_weight_kg", None)
        if (
            given
            and kept
            and not min(kept) / MEAN_WEIGHT_RATIO < given < max(kept) * MEAN_WEIGHT_RATIO
        ):
            yield Finding(
                Kind.SETTING,
                f"{key}.mean_weight_kg is {given:g}, and by `biology` a kept crab weighs about "
                f"{max(kept):.2g} kg. Harvests given in numbers are converted at the first.",
                f"{key}_weight",
            )
