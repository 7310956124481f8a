"""The free coordinates in which parameters are fitted and sampled."""

from dataclasses import replace

import numpy as np
from scipy.special import logit, ndtr, ndtri

from crabstock.config.estimation import Prior
from crabstock.config.parameters import ModelParameter, model_parameters
from crabstock.estimation.kernel.arrays import Coordinates
from crabstock.population.kernel.arrays import ABSENT
from crabstock.population.kernel.recruitment import RADIANS_A_MONTH
from crabstock.population.model import PopulationModel

SEASON_PRIOR = Prior(mean=0, sd=2, sampling_only=True)
SEASON_BOUND = 15.0


class Space:
    """One coordinate, between two bounds, for each estimated parameter.

    A parameter that is `at_least` another has the gap as its coordinate. μ and κ have
    κ cos(2πμ/12) and κ sin(2πμ/12), because chains in μ and κ get stuck where κ nears zero.
    """

    def __init__(self, model: PopulationModel, starting_gamma: float) -> None:
        self.parameters = [
            replace(p, start=float(np.clip(starting_gamma, p.lower, p.upper)))
            if np.isnan(p.start)
            else p
            for p in model_parameters(model.config)
        ]
        self.slots = np.array([i for i, p in enumerate(self.parameters) if not p.fixed], dtype=int)
        self.names = [model.names[slot] for slot in self.slots]
        slots, changed = model.arrays.slots, model.config.parameters
        self._season = slots.mu, slots.kappa
        self.polar = (
            slots.mu != ABSENT and slots.second_mu == ABSENT and not {"mu", "kappa"} & set(changed)
        )
        self._floors = np.array(
            [model.slot_of.get(self.parameters[s].at_least or "", ABSENT) for s in self.slots]
        )
        bounds = [self._bounds(self.parameters[slot]) for slot in self.slots]
        self.lower, self.upper = np.array(bounds, dtype=float).T.copy()
        self._start_values = np.array([p.start for p in self.parameters], dtype=float)
        self.start = self.inside(self.free(self._start_values), 1e-2)

    def free(self, values: np.ndarray) -> np.ndarray:
        """The coordinates of a vector of parameter values."""
        values = values.copy()
        if self.polar:
            mu, kappa = self._season
            angle = RADIANS_A_MONTH * values[mu]
            values[[mu, kappa]] = values[kappa] * np.array([np.cos(angle), np.sin(angle)])
        return values[self.slots] - np.where(self._floors == ABSENT, 0, values[self._floors])

    def inside(self, free: np.ndarray, margin: float) -> np.ndarray:
        """Coordinates kept from their bounds by a share of the range."""
        gap = margin * (self.upper - self.lower)
        return np.clip(free, self.lower + gap, self.upper - gap)

    def unbounded(self, free: np.ndarray) -> np.ndarray:
        """The logit of each coordinate's place between its bounds."""
        return logit((free - self.lower) / (self.upper - self.lower))

    def prior(self, parameter: ModelParameter) -> Prior | None:
        """The prior on a parameter or, for μ and κ, on the coordinate that stands in its slot."""
        if self.polar and parameter.name in ("mu", "kappa"):
            return SEASON_PRIOR
        return None if parameter.fixed else parameter.prior

    def prior_draws(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """(count, parameters): values drawn from the priors that MCMC uses."""
        values = np.tile(self._start_values, (count, 1))
        # A parameter that is at least another comes after it.
        for i in np.argsort(self._floors != ABSENT, kind="stable"):
            floor = 0 if self._floors[i] == ABSENT else values[:, self._floors[i]]
            lower, upper = floor + self.lower[i], floor + self.upper[i]
            share = rng.random(count)
            if prior := self.prior(self.parameters[self.slots[i]]):
                low, high = (ndtr((bound - prior.mean) / prior.sd) for bound in (lower, upper))
                values[:, self.slots[i]] = prior.mean + prior.sd * ndtri(low + share * (high - low))
            else:
                values[:, self.slots[i]] = lower + share * (upper - lower)
        if self.polar:
            x, y = values[:, self._season].T
            values[:, self._season] = np.column_stack(
                [np.arctan2(y, x) / RADIANS_A_MONTH % 12, np.hypot(x, y)]
            )
        return values

    def for_fitting(self) -> Coordinates:
        """Positions are the coordinates themselves. The optimiser keeps to the bounds."""
        count = len(self.slots)
        return self._coordinates(np.zeros(count), np.eye(count), sampling=False)

    def for_sampling(self, centre: np.ndarray, scale: np.ndarray) -> Coordinates:
        """`centre + scale @ position` is unbounded, and the weak priors and Jacobian apply."""
        return self._coordinates(centre, scale, sampling=True)

    def _coordinates(self, centre: np.ndarray, scale: np.ndarray, sampling: bool) -> Coordinates:
        mean, precision = np.zeros((2, len(self.parameters)))
        for slot, parameter in enumerate(self.parameters):
            prior = self.prior(parameter)
            if prior and (sampling or not prior.sampling_only):
                mean[slot], precision[slot] = prior.mean, prior.sd**-2
        return Coordinates(
            centre=np.array(centre, dtype=float),
            scale=np.array(scale, dtype=float, order="C"),
            squash=sampling,
            lower=self.lower,
            upper=self.upper,
            slot=self.slots,
            floor_slot=self._floors,
            polar=self.polar,
            fixed_values=self._start_values,
            prior_mean=mean,
            prior_precision=precision,
        )

    def _bounds(self, parameter: ModelParameter) -> tuple[float, float]:
        if self.polar and parameter.name in ("mu", "kappa"):
            return -SEASON_BOUND, SEASON_BOUND
        if parameter.at_least:
            return 0.0, parameter.upper - parameter.lower
        ceilings = [p.start for p in self.parameters if p.fixed and p.at_least == parameter.name]
        return parameter.lower, min([parameter.upper, *ceilings])
