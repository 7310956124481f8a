"""Settings that are valid, but may not be what the user means."""

from collections.abc import Iterator

from crabstock.config.authors_files import outside_files
from crabstock.config.biology import WeightCurve
from crabstock.config.editions import LATEST, edition_defaults
from crabstock.config.model_doubts import large_mm, model_doubts
from crabstock.config.schema import Config
from crabstock.errors import listed
from crabstock.findings import Finding, Kind

MEAN_WEIGHT_RATIO = 4.0


def setting_doubts(config: Config) -> list[Finding]:
    checks = (model_doubts, _mean_weights, _spawning_tonnes) if config.has_model else ()
    files = [Finding(Kind.SETTING, text, "outside_file") for text in outside_files(config)]
    return [doubt for check in checks for doubt in check(config)] + files


def outdated_defaults(config: Config) -> list[str]:
    """A note for a config that names no edition, if the latest would change it."""
    given = config.model_dump(exclude_unset=True)
    keys = [] if "edition" in given else [".".join(key) for key in edition_defaults(given, LATEST)]
    note = (
        f"The config names no edition, so it keeps the first defaults for {listed(keys or [''])}. "
        f"We recommend `edition: {LATEST}`. See Editions in the manual."
    )
    return [note] if keys else []


def _spawning_tonnes(config: Config) -> Iterator[Finding]:
    """The published model's index has a scale of its own, and is reported only as a ratio."""
    total = sum(config.biology.spawning_fractions)
    is_weight = config.edition > 1 or config.reference_points.proxy or config.data.comparison
    if is_weight and abs(total - 1) > 0.01:
        yield Finding(
            Kind.BIOLOGY,
            f"biology.spawning_fractions sum to {total:.3g}, so every spawning biomass in tonnes, "
            f"a proxy's too, is {total:.3g} times the crabs' weight. Scale them to sum to 1.",
            "spawning_fractions",
        )


def _mean_weights(config: Config) -> Iterator[Finding]:
    kept = [
        own.weight.a
        * max(config.retention[sex].legal_sizes[-1].size_mm, large_mm(config)) ** own.weight.b
        / 1000
        for sex, own in config.biology.sexes.items()
        if isinstance(own.weight, WeightCurve) and sex in config.retention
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
