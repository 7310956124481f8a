"""GMACS's seasons as months.

A season is a share of the year's natural mortality, and may have none. A month is a twelfth. The
order of events matters more than their dates, so the months keep the order and come as near to the
dates as they then can.
"""

from dataclasses import dataclass

import numpy as np

from crabstock.errors import InputError
from crabstock.gmacs.files.run import Run

PULSE_MONTHS = 3
"""A directed season is spread over this many months if there is room. Taken in one, a heavy catch
would need a harvest rate near one."""
# The cost of being a month out, by what happens at the start of a season.
MATING_WEIGHT, SURVEY_WEIGHT, OTHER_WEIGHT = 100.0, 10.0, 0.2


@dataclass(frozen=True)
class Calendar:
    """Months count from 0 at the start of the fishing year."""

    start_month: int
    starts: dict[int, int]
    """The first month of each season, and 12 after the last."""
    idle: dict[int, int]
    """1 for a season whose last month is left free for a survey that follows its fishing."""

    def fishing_year(self, year: int) -> int:
        """GMACS names a year by its start, and crabstock by its end."""
        return int(year) + (self.start_month > 1)

    def date(self, year: int, month: int) -> dict[str, int]:
        later, position = divmod(self.start_month - 1 + month, 12)
        return {"year": int(year) + later, "month": position + 1}

    def calendar_month(self, month: int) -> int:
        return self.date(0, month)["month"]

    def fishing_months(self, season: int) -> range:
        first = self.starts[season]
        return range(first, max(self.starts[season + 1] - self.idle[season], first + 1))

    def month_of(self, season: int, timing: float, at_mid_month: bool) -> int:
        """The month by which a share of the season's deaths have happened."""
        months = self.fishing_months(season)
        passed = len(months) * timing
        if at_mid_month:
            return months[min(int(passed), len(months) - 1)]
        return min(months.start + round(min(passed, len(months))), 11)


def calendar_of(run: Run, start_month: int) -> Calendar:
    seasons, data = run.dimensions.seasons, run.data
    numbers = range(1, seasons.count + 1)
    shares = seasons.mortality_shares.to_numpy().mean(axis=0)
    dates = 12 * np.cumsum([0, *shares]) / shares.sum()
    fished = set(data.catches["season"])
    directed = set(data.catches.loc[data.catches["kind"] == "retained", "season"])
    surveys = data.indices[~data.indices["fleet"].isin(data.catches["fleet"])]
    sampled = {s for table in data.compositions.values() for s in table.samples["season"]}
    has_events = fished | sampled | set(data.indices["season"]) | {seasons.mature_biomass}
    ends_in_change = {seasons.moult, seasons.recruitment}
    late = set(surveys.loc[surveys["timing"] > 0, "season"]) & ends_in_change
    idle = {season: int(season in late) for season in numbers}

    # For each month at which the next season could start: the least cost, and the starts so far.
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for season in numbers:
        least = int(season in fished | ends_in_change) + idle[season]
        wanted = PULSE_MONTHS * (season in directed) + idle[season]
        weight = SURVEY_WEIGHT if season + 1 in set(surveys["season"]) else OTHER_WEIGHT
        weight = MATING_WEIGHT if season + 1 == seasons.mature_biomass else weight
        options = [
            (
                cost + weight * (end - dates[season]) ** 2 + max(wanted - end + start, 0),
                [*path, end],
            )
            for start, (cost, path) in best.items()
            if start < 12 or season not in has_events
            for end in range(start + least, 13)
        ]
        best = {path[-1]: (cost, path) for cost, path in sorted(options, reverse=True)}
    if 12 not in best:
        raise InputError(
            f"{run.inputs.data} has more seasons with fishing, moulting or recruitment than a year "
            "has months, and crabstock steps by months. Join some seasons and run GMACS again."
        )
    return Calendar(start_month, dict(enumerate(best[12][1], start=1)), idle)
