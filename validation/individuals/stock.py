"""The crabs of a stock, month by month. Each simulated crab stands for some real ones."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import exprel

from individuals.life import TODAY, Life


@dataclass(frozen=True)
class Crabs:
    """Of one sex."""

    size_mm: np.ndarray
    number: np.ndarray
    """How many real crabs each stands for."""


@dataclass(frozen=True)
class Month:
    crabs: dict[str, Crabs]
    """At its start, with its recruits."""
    met: dict[str, np.ndarray]
    """Each crab's chance of being there when the fleets fish."""
    mortality: np.ndarray
    """By fleet, the F on fully selected crabs."""
    harvest_kg: np.ndarray
    spawning_kg: float
    exploitable_kg: float
    """At mid-month, by the reference fleet and today's legal size."""


class Stock:
    def __init__(self, life: Life, rng: np.random.Generator, followed: int) -> None:
        """`followed` is how many crabs of each sex stand for a year's recruits."""
        self.life, self.rng, self.followed = life, rng, followed
        self.natural_mortality = life.mortality
        self.crabs = dict.fromkeys(life.sexes, Crabs(np.zeros(0), np.zeros(0)))

    def year(self, first_step: float, recruits: float, mortality: np.ndarray) -> list[Month]:
        """Under fishing mortalities of (12, fleets). Years before the first have negative steps."""
        months = [
            self._month(first_step + position, position, recruits, mortality[position])
            for position in range(12)
        ]
        self.crabs = {sex: self._thinned(crabs) for sex, crabs in self.crabs.items()}
        return months

    def _month(self, step: float, position: int, recruits: float, mortality: np.ndarray) -> Month:
        life, half_alive = self.life, np.exp(-self.natural_mortality / 2)
        present = {sex: self._with_recruits(sex, recruits, position) for sex in life.sexes}
        reference = life.fleets.index(life.config.reference_points.fleet or life.fleets[0])
        met, harvest_kg, spawning_kg, exploitable_kg = {}, np.zeros(len(mortality)), 0.0, 0.0
        for sex, crabs in present.items():
            size_mm = crabs.size_mm
            kg = crabs.number * life.weight_kg(sex, size_mm)
            if sex in life.config.biology.spawners:
                spawning_kg += kg @ life.maturity(sex, size_mm)
            selected = np.array([life.selected(fleet, sex, size_mm) for fleet in life.fleets])
            dying = np.array([life.killed(fleet, sex, size_mm, step) for fleet in life.fleets])
            spared, there, caught = self._fishing(mortality[:, None], selected, dying)
            met[sex] = half_alive * there
            harvest_kg += (kg * half_alive * caught) @ life.kept(sex, size_mm, step)
            exploitable_kg += (kg * met[sex] * selected[reference]) @ life.kept(sex, size_mm, TODAY)
            alive = crabs.number * half_alive**2 * spared
            self.crabs[sex] = Crabs(life.grown(sex, size_mm, position, self.rng), alive)
        spawning_kg *= life.config.biology.spawning_fractions[position]
        return Month(present, met, mortality, harvest_kg, spawning_kg, exploitable_kg)

    def _fishing(
        self, mortality: np.ndarray, selected: np.ndarray, dying: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each crab's chance of being spared and of being there, and by fleet of being caught."""
        if self.life.is_instantaneous:
            hazard = (mortality * selected * dying).sum(axis=0)
            return np.exp(-hazard), exprel(-hazard), mortality * selected * exprel(-hazard)
        rates = 1 - np.exp(-mortality)
        left = 1 - rates * selected * dying
        spared = left.prod(axis=0)
        # Each fleet fishes at mid-month, when the others have done half their fishing.
        return spared, np.sqrt(spared), rates * selected * np.sqrt(spared / left)

    def _with_recruits(self, sex: str, recruits: float, position: int) -> Crabs:
        life, crabs, share = self.life, self.crabs[sex], self.life.season()[position]
        if not recruits * share:
            return crabs
        male = life.config.biology.male_share
        recruits *= 1 if len(life.sexes) == 1 else male if sex == "male" else 1 - male
        count = int(np.ceil(self.followed * share))
        return Crabs(
            np.append(crabs.size_mm, life.recruit_sizes(sex, count, self.rng)),
            np.append(crabs.number, np.full(count, recruits * share / count)),
        )

    def _thinned(self, crabs: Crabs) -> Crabs:
        """Crabs that stand for few are dropped at random, evenly over the sizes, and the rest of
        them stand for more."""
        least = crabs.number.sum() / self.followed / 6
        order = np.argsort(crabs.size_mm)
        chance = np.minimum(crabs.number[order] / max(least, 1e-300), 1)
        marks = np.floor(np.cumsum(chance) + self.rng.random())
        stays = order[(np.diff(marks, prepend=0) > 0) | (chance == 1)]
        return replace(
            crabs, size_mm=crabs.size_mm[stays], number=np.maximum(crabs.number[stays], least)
        )
