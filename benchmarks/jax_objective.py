"""The Queensland objective in JAX, written from the equations and not from the kernel.

It shares only the config, the tables and the fixed biology with crabstock, so it also checks the
kernel's value and gradient. It leaves out the bound on harvest rates and the floor on an index's
variance, neither of which acts near the best fit.

It is tuned as the kernel is: females are stepped a year at a time, and the unfished equilibrium is
solved. The males have one flat scan, whose steps are recomputed in the reverse pass.
"""

from collections.abc import Callable
from itertools import accumulate

import jax
import jax.numpy as jnp
import numpy as np

from crabstock.estimation.problem import Problem

jax.config.update("jax_enable_x64", True)

FEMALE, MALE = 0, 1
RATE_SWEEPS = 4
"""The fewest that reach the agreement asked of the two implementations."""

Array = jax.Array


def jax_objective(problem: Problem, unroll: int) -> Callable[[np.ndarray], tuple[Array, Array]]:
    """The compiled value and gradient, over the same free coordinates as the fit."""
    names, dynamics, likelihood = problem.space.names, _dynamics(problem, unroll), _fit(problem)
    count = problem.config.years.count
    a = np.sqrt(np.arange(1, count) / (2 * np.arange(2, count + 1)))
    basis = -np.tri(count - 1, count) * (a / np.arange(1, count))[:, None]
    basis = (basis + np.eye(count - 1, count, 1) * a[:, None]) / a[-1]
    cm = np.array(problem.config.sizes.midpoints_mm) / 10

    def objective(free: Array) -> Array:
        p = {name: free[i] for i, name in enumerate(names) if not name.startswith("zeta")}
        deviations = free[names.index("zeta_1") :] @ basis
        offshore = p["l50_inshore_male"] + p["l50_offshore_male"]  # the coordinate is the gap
        l50 = jnp.array([[p["l50_female"], p["l50_inshore_male"]], [p["l50_female"], offshore]])
        pots = jax.nn.sigmoid(p["delta"] * (cm - l50[..., None]))
        slope, floor = np.log(19) / p["survey_l_diff"], p["survey_asymptote"]
        fall = jax.nn.sigmoid(slope * (p["survey_l50_falling"] - cm))
        dome = jax.nn.sigmoid(slope * (cm - p["survey_l50_rising"])) * (floor + (1 - floor) * fall)
        numbers, biomass = dynamics(p, deviations, pots[:, MALE])
        gears = jnp.concatenate([pots, jnp.broadcast_to(dome, (1, 2, len(cm)))])
        spread = jnp.mean(deviations**2)
        variance = jnp.clip(spread, 0.1**2, 0.4**2)
        recruitment = count * 0.5 * (jnp.log(variance) + spread / variance)
        return recruitment + likelihood(p, numbers, biomass, gears)

    return jax.jit(jax.value_and_grad(objective))


def _dynamics(problem: Problem, unroll: int) -> Callable[..., tuple[Array, Array]]:
    config, warm_up = problem.config, problem.model.warm_up_years
    biology = problem.model.biologies.in_year(config.years.first)
    survival = np.exp(-config.biology.monthly_mortality)
    growth = biology.growth.transpose(1, 0, 2, 3) * survival
    spawning = np.outer(
        config.biology.spawning_fractions, biology.weight_kg[FEMALE] * biology.maturity[FEMALE]
    )
    landed = problem.model.fishing.catch.reshape(-1, 12, 2)
    catches = np.concatenate([np.tile(landed[:3].mean(axis=0), (warm_up, 1, 1)), landed])
    old, new = config.retention["male"].legal_sizes
    change = config.years.step(new.from_year, new.from_month) + 12 * warm_up
    legal_mm = np.where(np.arange(12 * len(catches)) < change, old.size_mm, new.size_mm)
    legal = (config.sizes.midpoints_mm >= legal_mm[:, None]).reshape(len(catches), 12, -1) * 1.0
    angle = np.pi / 6 * np.arange(1, 13)
    since_new_year, female_cohorts = _unfished_year(
        growth[:, FEMALE], biology.recruit_sizes[FEMALE]
    )
    male_year, male_cohorts = _unfished_year(growth[:, MALE], biology.recruit_sizes[MALE])
    female_lifetime, male_lifetime = (
        np.linalg.inv(np.eye(config.sizes.classes) - year[12])
        for year in (since_new_year, male_year)
    )
    eggs_per_female = np.einsum("mft,mt->f", since_new_year[:12], spawning)
    male_growth, male_recruits = jnp.asarray(growth[:, MALE]), 0.5 * biology.recruit_sizes[MALE]
    mid_month_kg = biology.weight_kg[MALE] * np.sqrt(survival)
    month_of_year = np.arange(12 * len(catches)) % 12

    def month(males: Array, given: tuple[Array, ...]) -> tuple[Array, tuple[Array, Array]]:
        recruits, catch, exposed, position = given
        males = males + recruits * male_recruits
        b1 = (exposed * (males * mid_month_kg)).sum(axis=1)
        alone, offshore = catch / b1, 0.0
        for _ in range(RATE_SWEEPS):
            inshore = alone[0] / jnp.sqrt(1 - offshore)
            offshore = alone[1] / jnp.sqrt(1 - inshore)
        left = (1 - exposed[0] * inshore) * (1 - exposed[1] * offshore)
        b2 = b1[0] * jnp.sqrt((1 - inshore) * (1 - offshore))
        return males @ male_growth[position] * left, (males, b2)

    def run(p: dict[str, Array], deviations: Array, selected: Array) -> tuple[Array, Array]:
        season = jax.nn.softmax(p["mu"] * np.cos(angle) + p["kappa"] * np.sin(angle))
        r0, r = jnp.exp(p["gamma"]) * 1e8, 1 + jnp.exp(p["xi"])
        year_class = jnp.einsum("j,jmk->mk", season, female_cohorts)
        eggs_per_recruit = (year_class[:12] * spawning).sum()
        unfished = r0 * year_class[12] @ female_lifetime
        e0 = unfished @ eggs_per_female + r0 * eggs_per_recruit

        def year(state: tuple[Array, Array], deviation: Array) -> tuple:
            females, eggs = state
            recruits = r0 * r * eggs / (e0 + (r - 1) * eggs) * jnp.exp(deviation)
            later = females @ since_new_year[12] + recruits * year_class[12]
            eggs = females @ eggs_per_female + recruits * eggs_per_recruit
            return (later, eggs), (females, recruits)

        every = jnp.concatenate([jnp.zeros(warm_up), deviations])
        _, (new_years, recruits) = jax.lax.scan(year, (unfished, e0), every)
        females = jnp.einsum("yf,mft->ymt", new_years[warm_up:], since_new_year[:12])
        females += recruits[warm_up:, None, None] * year_class[:12]
        exposed = selected * legal.reshape(len(month_of_year), 1, -1)
        given = jnp.outer(recruits, season).ravel(), catches.reshape(-1, 2), exposed, month_of_year
        first = r0 * (season @ male_cohorts[:, 12]) @ male_lifetime
        _, (males, b2) = jax.lax.scan(jax.checkpoint(month), first, given, unroll=unroll)
        males = males[12 * warm_up :]
        return jnp.stack([females.reshape(males.shape), males], axis=1), b2[12 * warm_up :]

    return run


def _unfished_year(growth: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The transition from the new year to each month's start, (13, from, to), and one sex's share
    of a recruit that arrives in each month, at each month's start, (12, 13, classes)."""
    since_new_year = np.array(list(accumulate(growth, np.matmul, initial=np.eye(len(sizes)))))
    cohorts = np.zeros((12, 13, len(sizes)))
    for arrival in range(12):
        cohorts[arrival, arrival:] = list(
            accumulate(growth[arrival:], np.matmul, initial=sizes / 2)
        )
    return since_new_year, cohorts


def _fit(problem: Problem) -> Callable[..., Array]:
    config, observations = problem.config, problem.observations
    pots, survey = (
        observations.indices[observations.indices["index"] == name]
        for name in ("commercial", "pre_recruits")
    )
    sizes, observed = observations.sizes.compositions, observations.sizes.proportions
    pot_step, survey_step, size_step = (
        config.years.step(table.year, table.month).to_numpy() for table in (pots, survey, sizes)
    )
    s = np.pi / 6 * (pots.month.to_numpy() - 2)
    waves = {"cos1": np.cos(s), "sin1": np.sin(s), "cos2": np.cos(2 * s), "sin2": np.sin(2 * s)}
    cutoffs = survey.month.map(config.indices["pre_recruits"].below_size_mm).to_numpy()
    small = config.sizes.midpoints_mm < cutoffs[:, None]
    gears = [*config.fleets, *config.surveys]
    gear = np.array([gears.index(config.samples[name].gear) for name in sizes["sample"]])
    sexes = np.column_stack([sizes.sex != "male", sizes.sex != "female"])[..., None]
    freedom = (observed > 0).sum(axis=1) - 1
    log_observed = np.log(np.where(observed > 0, observed, 1))

    def index_term(values: np.ndarray, log_predicted: Array) -> Array:
        return 0.5 * len(values) * jnp.log(jnp.var(np.log(values) - log_predicted))

    def fit(p: dict[str, Array], numbers: Array, biomass: Array, selected: Array) -> Array:
        season = sum(p[f"q_{name}"] * wave for name, wave in waves.items())
        total = index_term(pots.value.to_numpy(), jnp.log(biomass[pot_step]) + season)
        seen = ((numbers[survey_step] * selected[-1]).sum(axis=1) * small).sum(axis=1)
        total += index_term(survey.value.to_numpy(), jnp.log(seen))
        caught = (numbers[size_step] * selected[gear] * sexes).sum(axis=1)
        predicted = caught / caught.sum(axis=1, keepdims=True) + 1e-10
        divergence = (observed * (log_observed - jnp.log(predicted))).sum(axis=1) + 1e-7
        estimate = freedom / (2 * divergence)
        used = jnp.maximum(estimate, 2)
        return total - 0.1 * jnp.sum(0.5 * freedom * (jnp.log(used) - used / estimate))

    return fit
