"""The harvest table as the catch or effort that drives each fleet, month by month."""

import numpy as np
import pandas as pd

from crabstock.config.settings import ModelSettings
from crabstock.errors import InputError
from crabstock.population.tape import Row
from crabstock.population.variations import Variations

LEAST_SURVEYED_YEARS = 3
HEAVIEST_MONTH = 3.0
"""An F that takes 95% of fully selected crabs. Searches for a reference point stop at it."""


class Fishing:
    """Arrays are (months, fleets), over the assessed years and any year of a last survey."""

    def __init__(self, config: ModelSettings, harvest: pd.DataFrame) -> None:
        self._config, self._fleets, years = config, list(config.fleets), config.years
        steps = years.step(harvest["year"], harvest["month"]).to_numpy(int)
        assert ((steps >= 0) & (steps < years.months)).all(), "harvest outside the years"
        cells = steps, [self._fleets.index(fleet) for fleet in harvest["fleet"]]
        kg, crabs = np.zeros((2, -(-years.months // 12) * 12, len(self._fleets)))
        for total, column in ((kg, "harvest_kg"), (crabs, "harvest_number")):
            if column in harvest:
                np.add.at(total, cells, harvest[column].fillna(0).to_numpy(float))
        self.catch = kg + crabs
        """In kg, or in crabs where `in_numbers`."""
        self.by_effort = np.array([bool(fleet.effort) for fleet in config.fleets.values()])
        self.in_numbers = crabs > 0
        # A fleet driven by effort also fishes in months that have no row.
        self.in_numbers[:, self.by_effort] = self.in_numbers[:, self.by_effort].any(axis=0)
        self._refuse_mixed_units(
            kg > 0, self.in_numbers, "in one month, or for one driven by effort"
        )
        self._refuse_closed_months()
        self.drive = np.column_stack([self._drive(i) for i in range(len(self._fleets))])

    def opening(self) -> tuple[np.ndarray, np.ndarray]:
        """(12, fleets): the drive of a warm-up year, and whether it is in numbers."""
        shape = -1, 12, len(self._fleets)
        count = self._config.population.start_harvest_years
        drive, in_numbers = (part.reshape(shape)[:count] for part in (self.drive, self.in_numbers))
        in_kg, by_number = ((drive > 0) & ~in_numbers).max(axis=0), in_numbers.max(axis=0)
        when = f"in the first {count} years, which set the fished start"
        self._refuse_mixed_units(in_kg, by_number, when)
        return drive.mean(axis=0), by_number

    def scale(self, variations: Variations, fishing_years: range) -> Row:
        """(years, fleets): what multiplies the drive. In a warm-up, a catch has the mean multiplier
        of the catches that it is the mean of."""
        first, count = self._config.years.first, self._config.population.start_harvest_years
        opening = self.drive.reshape(-1, 12, len(self._fleets))[:count].sum(axis=1)

        def of(year: int, column: int) -> Row:
            fleet, tape = self._fleets[column], variations.in_year(year)
            if self.by_effort[column]:
                return tape[f"{fleet}_log_catchability"].exp()
            if year >= first:
                return self.multiplier(variations, fleet, year)
            rows = [of(first + i, column) for i in range(len(opening))]
            if len(set(rows)) == 1 or not (total := opening[:, column].sum()):
                return rows[0]
            return opening[None, :, column] / total @ tape.join(rows)

        columns = range(len(self._fleets))
        return variations.future.join([of(y, column) for y in fishing_years for column in columns])

    def multiplier(self, variations: Variations, fleet: str, fishing_year: int) -> Row:
        """A fleet's true harvest over that in the table."""
        given = self._config.in_year(fishing_year).fleets[fleet].harvest_multiplier
        return variations.in_year(fishing_year)[[given]]

    def _refuse_mixed_units(self, in_kg: np.ndarray, in_numbers: np.ndarray, when: str) -> None:
        for fleet in np.flatnonzero((in_kg & in_numbers).any(axis=0)):
            raise InputError(
                f"The fleet {self._fleets[fleet]} has harvests by both weight and number. These "
                f"cannot be mixed {when}. Convert one to the other in data.harvest."
            )

    def _refuse_closed_months(self) -> None:
        years = self._config.years
        for step, column in np.argwhere(self.catch > 0):
            fleet, year = self._fleets[column], years.first + int(step) // 12
            settings, (_, month) = self._config.in_year(year), years.calendar(int(step))
            seasons = [kept.season(month) for kept in settings.retention_of(fleet).values()]
            is_closed = seasons and all(season and season.kept_share == 0 for season in seasons)
            if is_closed and settings.fleets[fleet].harvest == "kept":
                raise InputError(
                    f"The fleet {fleet} has a harvest in month {month} of {years.label(year)}, "
                    "which its retention's `seasons` close to every sex. Move the harvest, or "
                    "give the closure a period of its own."
                )

    def _drive(self, column: int) -> np.ndarray:
        """A fleet's catch in each month, or its effort, with the season of its harvest rows."""
        fleet, catch = self._fleets[column], self.catch[:, column]
        effort = sorted(self._config.fleets[fleet].effort.items())
        if not effort:
            return catch
        by_year = catch.reshape(-1, 12)[: self._config.years.count]
        if (surveyed := int(by_year.any(axis=1).sum())) < LEAST_SURVEYED_YEARS:
            raise InputError(
                f"The fleet {fleet} is driven by effort, so it needs a harvest in at least "
                f"{LEAST_SURVEYED_YEARS} years, and has {surveyed}. Remove fleets.{fleet}.effort."
            )
        season = by_year.sum(axis=0) / by_year.sum(axis=0).mean()
        years = self._config.years.first + np.arange(len(catch) // 12)
        by_effort = np.interp(years, *np.transpose(effort))
        for year in years[: len(by_year)][by_year.any(axis=1) & (by_effort[: len(by_year)] == 0)]:
            raise InputError(
                f"The fleet {fleet} has a harvest in {self._config.years.label(year)}, and no "
                f"effort. Correct fleets.{fleet}.effort."
            )
        return np.outer(by_effort, season).ravel()
