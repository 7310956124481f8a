"""Checks on areas, movement and a terminal moult."""

from collections.abc import Iterator

from crabstock.config.base import suggestion
from crabstock.config.growth import Moult
from crabstock.config.settings import AdviceSettings


def group_problems(config: AdviceSettings) -> Iterator[str]:
    named = {f"movement.{n}.from": route.origin for n, route in enumerate(config.movement)}
    named |= {f"movement.{n}.to": route.to for n, route in enumerate(config.movement)}
    for name, gear in config.gears.items():
        if gear.area:
            named[f"{'fleets' if name in config.fleets else 'surveys'}.{name}.area"] = gear.area
    unknown = [
        f"Config: {key} is '{area}', which is not under areas. {suggestion(area, config.areas)}"
        for key, area in named.items()
        if area not in config.areas
    ]
    yield from unknown or (_area_problems(config) if config.areas else ())
    for settings in config.distinct_settings():
        yield from _moult_problems(settings)
    for sex, own in config.biology.sexes.items():
        line, largest_mm = own.fecundity, config.sizes.midpoints_mm[-1]
        if line and not line.log10 and line.intercept + line.slope_per_mm * largest_mm <= 0:
            yield (
                f"Config: biology.sexes.{sex}.fecundity gives no crab any eggs. Its slope is for "
                "each mm."
            )
    if config.reference_points.proxy and any(s.fecundity for s in config.biology.sexes.values()):
        yield (
            "Config: a proxy is in tonnes of spawners, so it cannot go with fecundity. Remove one."
        )


def _area_problems(config: AdviceSettings) -> Iterator[str]:
    for name in (name for name, fleet in config.fleets.items() if not fleet.area):
        yield (
            f"Config: fleets.{name}.area is missing. A fleet that fishes several areas is one in "
            "each."
        )
    stocked = {name for name, area in config.areas.items() if area.recruit_share}
    for _ in config.areas:
        stocked |= {r.to for r in config.movement if r.origin in stocked and r.probability}
    for name, area in config.areas.items():
        place = f"Config: areas.{name}"
        if name not in stocked:
            yield f"{place} has no recruits, and none can reach it. Give it a share or a route."
        for sex in area.sexes.keys() - config.biology.sexes.keys():
            yield f"{place}.sexes.{sex} is for a sex that biology.sexes lacks. Remove it."
        if any("table" in vars(changes).values() for changes in area.sexes.values()):
            yield (
                f"{place} takes a value from a table, and tables serve the whole stock. Give a "
                "curve."
            )
        if area.season and config.population.recruitment_month:
            yield f"{place}.season cannot go with population.recruitment_month. Remove one."
        routes = [route for route in config.movement if route.origin == name]
        ends = [(route.to, m) for route in routes for m in range(1, 13) if route.is_open(m)]
        for to in dict.fromkeys(to for to, month in ends if ends.count((to, month)) > 1):
            yield f"Config: movement has two routes from {name} to {to} in one month. Keep one."
        leaving = max(sum(r.probability for r in routes if r.is_open(m)) for m in range(1, 13))
        if leaving > 1 + 1e-9:
            yield (
                f"Config: by movement, {leaving:.0%} of crabs leave {name} in one month. Lower it."
            )
    if stocked and not any(config.areas[name].spawning_share for name in stocked):
        yield "Config: every area's spawning_share is zero. Raise one."
    if config.movement and config.population.removal == "after_growth":
        yield (
            "Config: with population.removal at after_growth, crabs would move before they were "
            "caught. Set it to before_growth."
        )


def _moult_problems(config: AdviceSettings) -> Iterator[str]:
    biology = config.biology
    for name in (name for name, sample in config.samples.items() if sample.by_shell):
        if config.is_split or not all(isinstance(s.growth, Moult) for s in biology.sexes.values()):
            yield (
                f"Config: samples.{name}.by_shell needs each sex to grow by a moult, with no areas "
                "and no terminal moult. Remove it, and the shells are summed."
            )
    for name, entry in biology.mortality.items():
        if entry.maturity and not biology.terminal_moult:
            yield (
                f"Config: the mortality {name} is by maturity, which needs biology.terminal_moult."
            )
    for group in config.groups:
        growth = config.biology_of(group).growth
        is_moult = growth == "table" or isinstance(growth, Moult)
        if biology.terminal_moult and not is_moult:
            yield (
                f"Config: biology.terminal_moult needs {group.sex}s to grow by moults. Give their "
                "growth an increment_mm, or make it `table`."
            )
        elif is_moult and group.area and not biology.grows_by_moults:
            yield f"Config: areas.{group.area} has a moult, so biology.sexes must have one too."
