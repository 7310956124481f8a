"""The free coordinates in which parameters are fitted and sampled."""

from collections.abc import Container, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from crabstock.config.estimation import Prior
from crabstock.config.model_parameter import ModelParameter
from crabstock.config.parameters import model_parameters
from crabstock.config.scales import Scale
from crabstock.estimation.kernel.arrays import Coordinates, Priors, Shear
from crabstock.estimation.kernel.coordinates import RADIANS_A_MONTH
from crabstock.population.kernel.arrays import ABSENT
from crabstock.population.kernel.lanes import pad
from crabstock.population.model import PopulationModel

SEASON_PRIOR = Prior(mean=0, sd=2, sampling_only=True)
SEASON_BOUND = 15.0
FLANK_SD = 30.0


class Space:
    """One coordinate, between two bounds, for each estimated parameter.

    A parameter that is `at_least` another has the gap as its coordinate. μ and κ have
    κ cos(2πμ/12) and κ sin(2πμ/12), because chains in μ and κ get stuck where κ nears zero.
    """

    def __init__(self, model: PopulationModel, data_starts: Mapping[str, float]) -> None:
        """`data_starts` has a start for each parameter whose generic one depends on the data."""
        given = [
            replace(p, start=float(np.clip(data_starts.get(p.name, 1.0), p.lower, p.upper)))
            if np.isnan(p.start)
            else p
            for p in model_parameters(model.config)
        ]
        used = model.fitted_parameters
        used = used | {p.at_least for p in given if p.at_least and p.name in used}
        self.unused = [p for p in given if not p.fixed and p.name not in used]
        """Nothing in the objective depends on these, so they stay at their starts."""
        self.parameters = [replace(p, fixed=True) if p in self.unused else p for p in given]
        self.slots = np.array([i for i, p in enumerate(self.parameters) if not p.fixed], dtype=int)
        self.names = [model.names[slot] for slot in self.slots]
        self.roles = np.array([self.parameters[slot].role for slot in self.slots])
        self.polar = _polar_pairs(self.parameters, model.config.parameters)
        """The name of κ, by that of μ, for each season whose coordinates are its cos and sin."""
        slots = [model.slot_of[name] for pair in self.polar.items() for name in pair]
        self._seasons = np.array(slots, dtype=np.int64).reshape(-1, 2)
        estimated = [self.parameters[slot] for slot in self.slots]
        self._floors = np.array([model.slot_of.get(p.at_least or "", ABSENT) for p in estimated])
        self._in_logs = np.array([p.in_logs and not p.at_least for p in estimated])
        bounds = np.array([self._bounds(p) for p in estimated], dtype=float)
        bounds[self._in_logs] = np.log(bounds[self._in_logs])
        self.lower, self.upper = bounds.T.copy()
        self.start_values = np.array([p.start for p in self.parameters], dtype=float)
        self.start = self.inside(self.free(self.start_values), 1e-2)

    def is_polar(self, name: str) -> bool:
        return name in self.polar or name in self.polar.values()

    def free(self, values: np.ndarray) -> np.ndarray:
        """The coordinates of a vector of parameter values."""
        values = values.copy()
        for mu, kappa in self._seasons:
            angle = RADIANS_A_MONTH * values[mu]
            values[[mu, kappa]] = values[kappa] * np.array([np.cos(angle), np.sin(angle)])
        free = values[self.slots] - np.where(self._floors == ABSENT, 0, values[self._floors])
        return np.log(free, out=free, where=self._in_logs)

    def inside(self, free: np.ndarray, margin: float) -> np.ndarray:
        """Coordinates kept from their bounds by a share of the range."""
        gap = margin * (self.upper - self.lower)
        return np.clip(free, self.lower + gap, self.upper - gap)

    def unbounded(self, free: np.ndarray) -> np.ndarray:
        """The logit of each coordinate's place between its bounds."""
        return logit((free - self.lower) / (self.upper - self.lower))

    def prior(self, parameter: ModelParameter) -> Prior | None:
        """The prior on a parameter or, for μ and κ, on the coordinate that stands in its slot."""
        if self.is_polar(parameter.name):
            return SEASON_PRIOR
        return None if parameter.fixed else parameter.prior

    def prior_draws(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """(count, parameters): values drawn from the priors that MCMC uses."""
        values = np.tile(self.start_values, (count, 1))
        # A parameter that is at least another comes after it.
        for i in np.argsort(self._floors != ABSENT, kind="stable"):
            parameter = self.parameters[self.slots[i]]
            floor = 0 if self._floors[i] == ABSENT else values[:, self._floors[i]]
            lower, upper, share = floor + self.lower[i], floor + self.upper[i], rng.random(count)
            to_value = np.exp if self._in_logs[i] else np.asarray
            if prior := self.prior(parameter):
                ends = to_value(lower), to_value(upper)
                values[:, self.slots[i]] = prior_quantile(
                    prior, parameter.prior_scale, *ends, share
                )
            else:
                values[:, self.slots[i]] = to_value(lower + share * (upper - lower))
        for season in self._seasons:
            x, y = values[:, season].T
            values[:, season] = np.column_stack(
                [np.arctan2(y, x) / RADIANS_A_MONTH % 12, np.hypot(x, y)]
            )
        return values

    def for_fitting(self) -> Coordinates:
        """Positions are the coordinates themselves. The optimiser keeps to the bounds."""
        return self._coordinates(sampling=False)

    def for_sampling(self, centre: np.ndarray, covariance: np.ndarray) -> Coordinates:
        """Positions are standard normal if the logits have this mean and covariance. The weak
        priors and the Jacobian apply."""
        # The widest logits are the furthest from linear, so the others follow them.
        order = np.argsort(-np.diag(covariance), kind="stable")
        root = np.linalg.cholesky(covariance[np.ix_(order, order)])
        spread, share, width = np.diag(root), expit(centre), self.upper - self.lower
        on_logits = np.tril(-spread[:, None] * np.linalg.inv(root), -1)
        coordinates = self._coordinates(sampling=True)
        ordered = ("lower", "upper", "slot", "in_logs", "floor_slot")
        return coordinates._replace(
            centre=centre[order],
            spread=spread.copy(),
            carry=pad(on_logits / (width * share * expit(-centre))[order]),
            middle=(self.lower + width * share)[order],
            **{name: getattr(coordinates, name)[order] for name in ordered},
        )

    def _coordinates(self, sampling: bool) -> Coordinates:
        rows = [
            (
                slot,
                p.prior_scale.link,
                p.prior_scale.factor,
                bool(prior.median),
                *prior.normal,
                logs,
            )
            for slot, logs in zip(self.slots, self._in_logs, strict=True)
            if (prior := self.prior(p := self.parameters[slot]))
            and (sampling or not prior.sampling_only)
        ]
        kinds = np.int64, np.int64, float, bool, float, float, bool
        return Coordinates(
            squash=sampling,
            centre=np.zeros(0),
            spread=np.zeros(0),
            carry=np.zeros((0, 0)),
            middle=np.zeros(0),
            lower=self.lower,
            upper=self.upper,
            slot=self.slots,
            in_logs=self._in_logs,
            floor_slot=self._floors,
            polar_slots=self._seasons,
            shear=Shear(ABSENT, np.zeros(0, np.int64), np.zeros(0), np.zeros(0)),
            sex_slots=self._sex_slots() if sampling else np.zeros((0, 2), np.int64),
            fixed_values=self.start_values,
            priors=Priors(*(np.array([r[i] for r in rows], kind) for i, kind in enumerate(kinds))),
        )

    def _sex_slots(self) -> np.ndarray:
        slots = dict(zip(self.names, self.slots, strict=True))
        pairs = [
            (slots.get(name.replace("sex_ratio", "deviation")), slot)
            for name, slot in slots.items()
            if self.parameters[slot].role == "sex_ratio"
        ]
        return np.array([pair for pair in pairs if pair[0] is not None], np.int64).reshape(-1, 2)

    def _bounds(self, parameter: ModelParameter) -> tuple[float, float]:
        if self.is_polar(parameter.name):
            return -SEASON_BOUND, SEASON_BOUND
        if parameter.at_least:
            return 0.0, parameter.upper - parameter.lower
        ceilings = [p.start for p in self.parameters if p.fixed and p.at_least == parameter.name]
        return parameter.lower, min([parameter.upper, *ceilings])


def _polar_pairs(parameters: list[ModelParameter], changed: Container[str]) -> dict[str, str]:
    """Each season with one peak, unless the config sets either of its parameters."""
    if any(p.role == "second_mu" or p.role.endswith("_second_mu") for p in parameters):
        return {}
    pairs = (
        (mu.name, kappa.name)
        for mu, kappa in pairwise(parameters)
        if mu.role.rpartition("_")[2] == "mu" and kappa.role == mu.role[:-2] + "kappa"
        if not (mu.fixed or kappa.fixed or mu.name in changed or kappa.name in changed)
    )
    return dict(pairs)


def tilted(coordinates: Coordinates, slot: int, slope: float) -> Coordinates:
    """With a further prior of exp(−slope × value), as the flank of a normal too wide to bend."""
    row = slot, Scale().link, 1.0, False, -slope * FLANK_SD**2, FLANK_SD, False
    parts = zip(coordinates.priors, row, strict=True)
    priors = (np.append(part, value).astype(part.dtype) for part, value in parts)
    return coordinates._replace(priors=Priors(*priors))


def prior_quantile(
    prior: Prior, scale: Scale, lower: np.ndarray, upper: np.ndarray, share: np.ndarray
) -> np.ndarray:
    """Of a prior that is cut off at two parameter values."""
    (mean, sd), forward = prior.normal, np.log if prior.median else np.asarray
    low, high = (ndtr((forward(scale.natural(end)) - mean) / sd) for end in (lower, upper))
    normal = mean + sd * ndtri(low + share * (high - low))
    return np.clip(scale.value(np.exp(normal) if prior.median else normal), lower, upper)
