"""Checks of the years and fleets that the projections name."""

from collections.abc import Iterator

from crabstock.config.base import suggestion
from crabstock.config.schema import Config

BUILT_IN = "control rule", "target f", "f proxy", "recommended", "no fishing"


def projection_problems(config: Config) -> Iterator[str]:
    settings, first = config.projections, config.years.last + 1
    ahead, past = range(first, first + settings.years), range(config.recruited_years[0], first)
    directed = [name for name in config.fleets if name not in config.in_year(first).bycatch_fleets]
    schedules = {f"options.{name}.harvests_t": o.harvests_t for name, o in settings.options.items()}
    open_year = next((year for year in ahead if year not in settings.known_harvests_t), None)
    for key, schedule in (schedules | {"known_harvests_t": settings.known_harvests_t}).items():
        place = f"Config: projections.{key}"
        if outside := [year for year in schedule if year not in ahead]:
            yield (
                f"{place} has {outside[0]}, and the fishing years projected are {ahead[0]} to "
                f"{ahead[-1]}. Remove it, or correct it."
            )
        elif key in schedules and schedule and min(schedule) > (open_year or ahead[-1]):
            yield f"{place} starts in {min(schedule)}. Give a harvest for {open_year} too."
        named = {name for own in schedule.values() if isinstance(own, dict) for name in own}
        for name in sorted(named - set(directed)):
            yield f"{place} names {name}, which is no directed fleet. {suggestion(name, directed)}"
    if open_year is None:
        yield "Config: projections.known_harvests_t leaves no year open. Raise projections.years."
    for name in settings.options:
        if name.lower().replace("_", " ").startswith(BUILT_IN) or name.endswith(" t a year"):
            yield f"Config: projections.options.{name} is the name of a built-in option. Rename it."
    if (span := settings.recruitment_years) and not set(span) <= set(past):
        yield (
            f"Config: projections.recruitment_years is {span[0]} to {span[1]}, and recruits are "
            f"estimated for {past[0]} to {past[-1]}. Give years within those."
        )
