"""Checks that the sections of the population model agree, in every period."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from crabstock.config.base import suggestion
from crabstock.config.curves import Retention, Selectivity
from crabstock.config.growth import Moult
from crabstock.config.schema import Config


def period_problems(config: Config) -> Iterator[str]:
    """Periods that change something that the config lacks, or that change nothing."""
    for name, period in config.periods.items():
        named: dict[str, tuple[Any, Any]] = {
            key: (getattr(period, key), getattr(config, key))
            for key in ("fleets", "surveys", "indices")
        }
        if period.biology:
            named["biology.sexes"] = period.biology.sexes, config.biology.sexes
        for key, (entries, known) in named.items():
            for entry in (entry for entry in entries if entry not in known):
                yield (
                    f"Config: periods.{name}.{key}.{entry} is not under {key}. "
                    f"{suggestion(entry, known)}"
                )
        if (period.last or config.years.first) < config.years.first:
            yield (
                f"Config: periods.{name} ends in {period.last}, before the first fishing year, "
                f"{config.years.first}, so it would change nothing. Correct or remove it."
            )
        if (period.first or 0) > config.years.last + 1:
            yield (
                f"Config: periods.{name} starts in {period.first}, after the first year of advice, "
                f"{config.years.last + 1}, so it would change nothing. Remove it."
            )


def model_problems(config: Config) -> Iterator[str]:
    """A problem that several periods share comes once for each."""
    every = config.distinct_settings()
    yield from _name_problems(config)
    yield from _series_problems(config)
    yield from _mortality_problems(every)
    yield from _growth_data_problems(config)
    for settings in every:
        yield from _fleet_problems(settings)
        yield from _curve_problems(settings)
        yield from _biology_problems(settings)
    for name in config.fleets:
        if not any(s.retention_of(name) or s.fleets[name].discard_mortality for s in every):
            yield (
                f"Config: fleets.{name} keeps nothing and no discard dies, so it would remove "
                "nothing. Set its discard_mortality."
            )
    if any(s.biology.grows_by_moults for s in every) != bool(config.biology.growth_months):
        yield (
            "Config: give biology.growth_months if, and only if, a sex grows by a moult or has "
            "`growth: table`."
        )
    if config.data.comparison_values and not config.data.comparison:
        yield "Config: data.comparison_values needs that assessment's biomass, in data.comparison."
    points = config.reference_points
    future = config.in_year(config.years.last + 1)
    fleet = points.fleet or next(iter(config.fleets))
    if fleet not in config.fleets:
        yield f"Config: reference_points.fleet is '{fleet}'. {suggestion(fleet, config.fleets)}"
    elif fleet in future.bycatch_fleets:
        yield (
            f"Config: exploitable biomass is that of the fleet {fleet}, which keeps nothing or is "
            "listed as bycatch. Name a directed fleet in reference_points.fleet."
        )


def _name_problems(config: Config) -> Iterator[str]:
    for name in config.fleets.keys() & config.surveys.keys():
        yield f"Config: '{name}' is under both fleets and surveys. Rename one."
    recreational = config.recreational
    if recreational and (own := config.fleets.get(recreational.fleet)):
        driven_by_effort = bool(own.effort)
        if recreational.surveyed_years_only != driven_by_effort:
            yield (
                "Config: set recreational.surveyed_years_only if, and only if, "
                f"fleets.{recreational.fleet} has `effort`."
            )


def _series_problems(config: Config) -> Iterator[str]:
    every = config.distinct_settings()
    for section, series in (("indices", config.indices), ("samples", config.samples)):
        for name, entry in series.items():
            key = f"Config: {section}.{name}"
            if entry.gear not in config.gears:
                yield (
                    f"{key}.gear is '{entry.gear}', which is no fleet or survey. "
                    f"{suggestion(entry.gear, config.gears)}"
                )
            elif entry.crabs == "kept" and not any(s.retention_of(entry.gear) for s in every):
                yield f"{key} is of kept crabs, and {entry.gear} keeps none. Change its `crabs`."
    for name, index in config.indices.items():
        gear = config.gears.get(index.gear)
        if gear and index.sex and index.sex not in gear.selectivity:
            yield f"Config: indices.{name} is of {index.sex}s, which {index.gear} does not select."
        if gear and index.kind == "catch" and index.gear not in config.fleets:
            yield f"Config: indices.{name} is a catch, so its gear must be a fleet."
    if config.is_fitted and not config.indices:
        yield (
            "Config: indices is empty. Add an index of abundance or, to test procedures without "
            "one, add stated_depletion."
        )
    elif config.is_fitted and all(index.kind == "catch" for index in config.indices.values()):
        yield "Config: every entry under indices is a catch. Add an index of abundance."
    inner = config.sizes.edges_mm[1:-1]
    for name, sample in config.samples.items():
        if odd := [mm for mm in sample.bins_mm if min(abs(mm - e) for e in inner) > 1e-6]:
            yield (
                f"Config: samples.{name}.bins_mm has {odd[0]:g}, which does not divide two of the "
                f"model's classes. Their edges run from {inner[0]:g} to {inner[-1]:g} mm, "
                f"{config.sizes.width_mm:g} apart."
            )
        if sample.sexes == "joint" and len(config.biology.sexes) == 1:
            yield f"Config: samples.{name}.sexes is joint, and one sex is modelled. Remove it."


def _growth_data_problems(config: Config) -> Iterator[str]:
    data, tags = config.data, config.tags
    if data.tags and not tags:
        yield (
            "Config: data.tags needs the gear that returned them. Add "
            f"`tags: {{gear: {next(iter(config.fleets))}, crabs: caught}}`, or another gear."
        )
    if tags and not data.tags:
        yield "Config: tags needs a table, so name it in data.tags."
    if tags and tags.gear not in config.gears:
        yield (
            f"Config: tags.gear is '{tags.gear}', which is no fleet or survey. "
            f"{suggestion(tags.gear, config.gears)}"
        )
    elif tags and config.areas and not config.gears[tags.gear].area:
        yield (
            f"Config: tags.gear is {tags.gear}, which has no area to release them in. Give it one."
        )
    if tags and config.biology.terminal_moult:
        yield (
            "Config: a tag does not say whether its crab could still moult, so tags cannot go with "
            "biology.terminal_moult. Give the moults that were seen in data.moults."
        )
    if data.moults and not any(isinstance(s.growth, Moult) for s in config.biology.sexes.values()):
        yield (
            "Config: data.moults needs a sex that grows by moults. Give its growth an increment_mm."
        )
    if not data.specimens and any(
        config.sexes_with(key, "fitted") for key in ("weight", "maturity")
    ):
        yield (
            "Config: biology has a `fitted` curve, so name the crabs to fit it to in "
            "data.specimens."
        )


def _mortality_problems(every: list[Config]) -> Iterator[str]:
    values: dict[str, float | None] = {}
    for name, entry in (pair for settings in every for pair in settings.biology.mortality.items()):
        value = entry.per_year or entry.times
        if values.setdefault(name, value) != value:
            yield (
                f"Config: the mortality {name} is {values[name]:g} in some years and {value:g} in "
                "others, but one name is one parameter. Give each value its own name."
            )


def _fleet_problems(config: Config) -> Iterator[str]:
    for name, fleet in config.fleets.items():
        if fleet.retention == "none":
            if fleet.harvest == "kept":
                yield (
                    f"Config: fleets.{name} keeps nothing, so its harvest rows cannot count kept "
                    f"crabs. Set fleets.{name}.harvest to caught."
                )
        elif not fleet.selectivity.keys() & config.retention_of(name).keys():
            yield (
                f"Config: fleets.{name}.selectivity has no sex that retention lets it keep. Add "
                f"`retention`, or for bycatch set fleets.{name}.retention to none."
            )


def _curve_problems(config: Config) -> Iterator[str]:
    curves: dict[str, dict[Any, Any]] = {"retention": config.retention}
    for name, gear in config.gears.items():
        section = "fleets" if name in config.fleets else "surveys"
        curves[f"{section}.{name}.selectivity"] = gear.selectivity
        if isinstance(own := getattr(gear, "retention", None), dict):
            curves[f"fleets.{name}.retention"] = own
    for key, by_sex in curves.items():
        for sex, curve in by_sex.items():
            place = f"Config: {key}.{sex}"
            if sex not in config.biology.sexes:
                yield f"{place} is for a sex that biology.sexes lacks. Remove it."
            for part in ("by_class", "first_classes"):
                yield from _long_list(f"{place}.{part}", getattr(curve, part, None), config)
            if isinstance(curve, Retention):
                yield from _legal_size_problems(place, curve, config.sizes.midpoints_mm[-1])
            else:
                yield from _selectivity_problems(place, curve, sex, config)


def _long_list(place: str, entries: Any, config: Config) -> Iterator[str]:
    if isinstance(entries, list) and len(entries) > config.sizes.classes:
        yield f"{place} has more entries than the {config.sizes.classes} classes."


def _legal_size_problems(place: str, retention: Retention, largest_mm: float) -> Iterator[str]:
    sizes = [("legal_sizes", legal.size_mm) for legal in retention.legal_sizes]
    for key, size_mm in (*sizes, *(("seasons", own.size_mm or 0) for own in retention.seasons)):
        if size_mm > largest_mm:
            yield (
                f"{place}.{key} has {size_mm:g} mm, so no size class is legal. The largest "
                f"midpoint is {largest_mm:g} mm."
            )


def _selectivity_problems(
    place: str, curve: Selectivity, sex: Any, config: Config
) -> Iterator[str]:
    edges = config.sizes.edges_mm
    if curve.full_at_mm and not edges[0] <= curve.full_at_mm < edges[-1]:
        yield f"{place}.full_at_mm is outside the classes, {edges[0]:g} to {edges[-1]:g} mm."
    elif curve.full_at_mm and curve.by_class:
        place_in_list = min(bisect_right(edges, curve.full_at_mm), len(curve.by_class)) - 1
        if curve.by_class[place_in_list] == 0:
            yield f"{place}.full_at_mm is in a class whose by_class is zero. Choose another size."
    if curve.within is None:
        return
    if curve.within not in config.gears:
        yield f"{place}.within is '{curve.within}'. {suggestion(curve.within, config.gears)}"
    elif (outer := config.gears[curve.within].selectivity.get(sex)) is None or outer.within:
        yield f"{place}.within needs {curve.within} to select {sex}s, and to be within no gear."


def _biology_problems(config: Config) -> Iterator[str]:
    biology, least_mm = config.biology, config.sizes.edges_mm[0]
    for sex, own in biology.sexes.items():
        place, chance = f"Config: biology.sexes.{sex}", getattr(own.growth, "moult_probability", 1)
        yield from _long_list(f"{place}.maturity", own.maturity, config)
        yield from _long_list(f"{place}.growth.moult_probability", chance, config)
        for key, part in (("growth", own.growth), ("recruit_sizes", biology.recruits_of(sex))):
            if (largest_mm := getattr(part, "largest_mm", None)) and largest_mm < least_mm:
                yield (
                    f"Config: the largest_mm of the {key} of {sex}s is {largest_mm:g}, and the "
                    f"classes start at {least_mm:g} mm. Check that it is in millimetres."
                )
    for name, entry in biology.mortality.items():
        if entry.sex not in (None, *biology.sexes):
            yield f"Config: the mortality {name} is for a sex that biology.sexes lacks. Remove it."
        if not any(map(entry.covers, config.sizes.midpoints_mm)):
            yield f"Config: the mortality {name} covers no size class. Check its sizes."
    if len(biology.sexes) == 1 and (config.population.sex_ratio_sd or biology.male_share != 0.5):
        yield "Config: one sex is modelled, so remove male_share and sex_ratio_sd."
    if biology.tabled_columns and config.data.biology_at_size is None:
        yield "Config: biology takes values from a table, so name it in data.biology_at_size."
    if biology.growth_is_tabled and config.data.growth_transition is None:
        yield "Config: biology takes growth from a table, so name it in data.growth_transition."
    if config.population.recruitment_covariate and config.data.recruitment_covariate is None:
        yield "Config: recruitment has a covariate, so name it in data.recruitment_covariate."
