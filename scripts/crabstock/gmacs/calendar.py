"""GMACS's seasons as months.

A season is a share of the year's natural mortality, and may have none. A month is a twelfth. The
order of events matters more than their dates, so the months keep the order and come as near to the
dates as they then can.
"""

from dataclasses import dataclass

import numpy as np

from crabstock.errors import InputError
from crabstock.gmacs.files.run import Run

# The cost of being a month out, by what happens at the start of a season.
MATING_WEIGHT, SURVEY_WEIGHT, OTHER_WEIGHT = 100.0, 10.0, 0.2
Starts = dict[int, int]
"""The first month of each season, and 12 after the last."""


@dataclass(frozen=True)
class Calendar:
    """Months count from 0 at the start of the fishing year."""

    start_month: int
    starts: Starts
    """At the seasons' mean lengths. Mating, moulting and recruitment keep these in every year."""
    by_year: dict[int, Starts]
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

    def fishing_months(self, year: int, season: int) -> range:
        starts = self.by_year.get(year, self.starts)
        return range(
            starts[season], max(starts[season + 1] - self.idle[season], starts[season] + 1)
        )

    def month_of(self, year: int, season: int, timing: float, at_mid_month: bool) -> int:
        """The month by which a share of the season's deaths have happened."""
        months = self.fishing_months(year, season)
        passed = len(months) * timing
        if at_mid_month:
            return months[min(int(passed), len(months) - 1)]
        return min(months.start + round(min(passed, len(months))), 11)


def calendar_of(run: Run, start_month: int) -> Calendar:
    seasons, search = run.dimensions.seasons, _Search(run)
    shares = seasons.mortality_shares
    usual = search.starts(tuple(shares.mean()), {})
    held = {
        s: usual[s] for s in (seasons.mature_biomass, seasons.moult + 1, seasons.recruitment + 1)
    }
    rows = {year: tuple(row) for year, row in shares.iterrows()}
    found = {row: search.starts(row, held) for row in set(rows.values())}
    return Calendar(
        start_month, usual, {year: found[row] for year, row in rows.items()}, search.idle
    )


class _Search:
    def __init__(self, run: Run) -> None:
        self._run, seasons, data = run, run.dimensions.seasons, run.data
        surveys = data.indices[~data.indices["fleet"].isin(data.catches["fleet"])]
        sampled = {s for table in data.compositions.values() for s in table.samples["season"]}
        fished, ends_in_change = set(data.catches["season"]), {seasons.moult, seasons.recruitment}
        late = set(surveys.loc[surveys["timing"] > 0, "season"]) & ends_in_change
        self._has_events = fished | sampled | set(data.indices["season"]) | {seasons.mature_biomass}
        self._takes_time = fished | ends_in_change
        self._weights = dict.fromkeys(surveys["season"], SURVEY_WEIGHT)
        self._weights[seasons.mature_biomass] = MATING_WEIGHT
        self.idle = {season: int(season in late) for season in range(1, seasons.count + 1)}

    def starts(self, shares: tuple[float, ...], held: Starts) -> Starts:
        dates = 12 * np.cumsum([0, *shares]) / sum(shares)
        # By the month at which the next season could start: the least cost, and the starts so far.
        best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
        for season, idle in self.idle.items():
            weight = self._weights.get(season + 1, OTHER_WEIGHT)
            options = [
                (cost + weight * (end - dates[season]) ** 2, [*path, end])
                for start, (cost, path) in best.items()
                if start < 12 or season not in self._has_events
                for end in range(start + (season in self._takes_time) + idle, 13)
                if end == held.get(season + 1, end)
            ]
            best = {path[-1]: (cost, path) for cost, path in sorted(options, reverse=True)}
        if 12 not in best:
            raise InputError(
                f"{self._run.inputs.data}, line {self._run.dimensions.breaks_line}: the run has "
                "more seasons with fishing, moulting or recruitment than a year has months, and "
                "crabstock steps by months. Join some seasons."
            )
        return dict(enumerate(best[12][1], start=1))
