"""What a crab of a sex and size weighs, how it grows, and what catches it."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

TODAY = np.inf


class Life:
    """A step is a month, counted from the first one assessed."""

    def __init__(
        self,
        config: Any,
        values: Mapping[str, float],
        at_size: pd.DataFrame | None = None,
        transition: pd.DataFrame | None = None,
    ) -> None:
        self.config, self.values = config, values
        self._at_size, self._transition = at_size, transition
        biology = config.biology
        self.sexes, self.fleets = sorted(biology.sexes), list(config.fleets)
        self.mortality = (
            biology.natural_mortality_per_month or biology.natural_mortality_per_year / 12
        )
        self.midpoints_mm = np.array(config.sizes.midpoints_mm)

    def numbers_of(self, section: Any, *keys: str) -> Iterator[float]:
        given = (getattr(section, key) for key in keys)
        return (self.values[value] if isinstance(value, str) else value for value in given)

    def date(self, step: Any) -> tuple[Any, Any]:
        """The calendar year and month."""
        years = self.config.years
        year, month = np.divmod(step + years.start_month - 1, 12)
        return year + years.first - (years.start_month > 1), month + 1

    def size_class(self, size_mm: np.ndarray) -> np.ndarray:
        """For the tables alone. The end classes take all that is beyond them."""
        steps = (size_mm - self.midpoints_mm[0]) / self.config.sizes.width_mm
        return np.clip(np.floor(steps + 0.5), 0, len(self.midpoints_mm) - 1).astype(int)

    def _tabled(self, sex: str, column: str) -> np.ndarray:
        assert self._at_size is not None
        rows = self._at_size[self._at_size["sex"] == sex].sort_values("size_mm")
        return rows[column].to_numpy()

    def weight_kg(self, sex: str, size_mm: np.ndarray) -> np.ndarray:
        if (curve := self.config.biology.sexes[sex].weight) == "table":
            return self._tabled(sex, "weight_kg")[self.size_class(size_mm)]
        return curve.a * size_mm**curve.b / 1000

    def maturity(self, sex: str, size_mm: np.ndarray) -> np.ndarray:
        if (curve := self.config.biology.sexes[sex].maturity) == "table":
            return self._tabled(sex, "mature")[self.size_class(size_mm)]
        intercept, slope = self.numbers_of(curve, "intercept", "slope_per_mm")
        return expit(intercept + slope * size_mm)

    @property
    def is_instantaneous(self) -> bool:
        return self.config.population.fishing == "instantaneous"

    def season(self) -> np.ndarray:
        """The share of recruits in each month of the fishing year."""
        if month := self.config.population.recruitment_month:
            return 1.0 * (self.date(np.arange(12))[1] == month)
        angle = np.pi / 6 * (np.arange(1, 13) - self.values["mu"])
        heights = np.exp(self.values["kappa"] * np.cos(angle))
        return heights / heights.sum()

    def recruit_sizes(self, sex: str, count: int, rng: np.random.Generator) -> np.ndarray:
        """One from each of so many equal slices of their distribution."""
        shares = (np.arange(count) + rng.random(count)) / count
        if (sizes := self.config.biology.recruit_sizes) == "table":
            below = np.cumsum(self._tabled(sex, "recruit_share"))
            return self.midpoints_mm[np.searchsorted(below / below[-1], shares)]
        return sizes.median_mm * np.exp(sizes.log_sd * ndtri(shares))

    def grown(
        self, sex: str, size_mm: np.ndarray, step: int, rng: np.random.Generator
    ) -> np.ndarray:
        growth, month = self.config.biology.sexes[sex].growth, self.date(step)[1]
        if hasattr(growth, "asymptotic_size_mm"):
            keys = "asymptotic_size_mm", "rate_per_year", "season_cos", "season_sin"
            largest, k, cos, sin, scale = self.numbers_of(growth, *keys, "increment_scale_mm")
            angle = np.pi / 6 * (month - 1 + (np.arange(300) + 0.5) / 300)
            rate = np.maximum(k + cos * np.cos(angle) + sin * np.sin(angle), 0).mean()
            mean = np.maximum(largest - size_mm, 0) * (1 - np.exp(-rate / 12))
            return size_mm + rng.gamma(mean / scale, scale)
        if month not in self.config.biology.growth_months:
            return size_mm
        if growth == "table":
            return self._grown_by_table(sex, size_mm, rng)
        if hasattr(chance := growth.moult_probability, "l50_mm"):
            half, slope = self.numbers_of(chance, "l50_mm", "slope_per_mm")
            chance = expit(slope * (half - size_mm))
        else:
            (chance,) = self.numbers_of(growth, "moult_probability")
        return size_mm + self.moult_increments(sex, size_mm, rng) * (
            rng.random(len(size_mm)) < chance
        )

    def moult_increments(
        self, sex: str, size_mm: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        keys = "increment_mm", "increment_per_mm", "increment_power", "increment_scale_mm"
        growth = self.config.biology.sexes[sex].growth
        fixed, slope, power, scale, sd = self.numbers_of(growth, *keys, "increment_sd_mm")
        mean = fixed + slope * size_mm**power
        return (
            np.maximum(rng.normal(mean, sd), 0)
            if sd
            else rng.gamma(np.maximum(mean, 0) / scale, scale)
        )

    def _grown_by_table(
        self, sex: str, size_mm: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        assert self._transition is not None
        rows = self._transition[self._transition["sex"] == sex]
        chances = np.zeros((len(self.midpoints_mm),) * 2)
        cells = (self.size_class(rows[end].to_numpy()) for end in ("from_mm", "to_mm"))
        chances[*cells] = rows["probability"]
        below = np.cumsum(chances, axis=1)[self.size_class(size_mm)]
        return self.midpoints_mm[(below < rng.random((len(below), 1)) * below[:, -1:]).sum(axis=1)]

    def selected(self, gear: str, sex: str, size_mm: np.ndarray) -> np.ndarray:
        curve = {**self.config.fleets, **self.config.surveys}[gear].selectivity.get(sex)
        size = size_mm / (10 if self.config.sizes.parameter_unit == "cm" else 1)
        if curve is None:
            return 0 * size
        if curve.l50:
            half, slope = self.numbers_of(curve, "l50", "slope")
            return expit(slope * (size - half))
        up, width, down, floor = self.numbers_of(
            curve, "l50_rising", "l_diff", "l50_falling", "asymptote"
        )
        slope = np.log(19) / width
        return expit(slope * (size - up)) * (floor + (1 - floor) * expit(slope * (down - size)))

    def kept(self, sex: str, size_mm: np.ndarray, step: float) -> np.ndarray:
        """The share of those caught."""
        if (rule := self.config.retention.get(sex)) is None:
            return 0 * size_mm
        now = (np.inf, 0) if step == TODAY else self.date(step)
        begun = [s for s in rule.legal_sizes if (s.from_year or 0, s.from_month) <= now]
        if rule.curve is None:
            return 1.0 * (size_mm >= begun[-1].size_mm)
        offset, slope = self.numbers_of(rule.curve, "offset", "slope")
        past = (size_mm - begun[-1].size_mm) / (
            10 if self.config.sizes.parameter_unit == "cm" else 1
        )
        return expit(slope * (past - offset))

    def killed(self, fleet: str, sex: str, size_mm: np.ndarray, step: float) -> np.ndarray:
        """The share of those caught."""
        kept = self.kept(sex, size_mm, step)
        return kept + (1 - kept) * self.config.fleets[fleet].discard_mortality
