"""The Queensland objective in JAX, written from the equations and not from the kernel.

It shares only the config, the tables and the fixed biology with crabstock, so it also checks the
kernel's value and gradient. It leaves out the bound on harvest rates and the floor on an index's
variance, neither of which acts near the best fit.
"""

from collections.abc import Callable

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
    annual = growth[0]
    for matrix in growth[1:]:
        annual = annual @ matrix
    to_equilibrium = np.linalg.inv(np.eye(config.sizes.classes) - annual)
    angle = np.pi / 6 * np.arange(1, 13)

    def run(p: dict[str, Array], deviations: Array, selected: Array) -> tuple[Array, Array]:
        season = jax.nn.softmax(p["mu"] * np.cos(angle) + p["kappa"] * np.sin(angle))
        r0, r = jnp.exp(p["gamma"]) * 1e8, 1 + jnp.exp(p["xi"])

        def month(numbers: Array, given: tuple[Array, ...]) -> tuple[Array, tuple[Array, ...]]:
            recruits, catch, kept, grow, spawn = given
            numbers = numbers + 0.5 * recruits * biology.recruit_sizes
            exposed = selected * kept
            b1 = np.sqrt(survival) * exposed @ (numbers[MALE] * biology.weight_kg[MALE])
            alone, offshore = catch / b1, 0.0
            for _ in range(RATE_SWEEPS):
                inshore = alone[0] / jnp.sqrt(1 - offshore)
                offshore = alone[1] / jnp.sqrt(1 - inshore)
            grown = jnp.einsum("sf,sft->st", numbers, grow)
            males = grown[MALE] * (1 - exposed[0] * inshore) * (1 - exposed[1] * offshore)
            b2 = b1[0] * jnp.sqrt((1 - inshore) * (1 - offshore))
            return jnp.stack([grown[FEMALE], males]), (numbers, b2, numbers[FEMALE] @ spawn)

        def months(numbers: Array, recruits: Array, catch: Array, kept: Array) -> tuple:
            given = recruits * season, catch, kept, growth, spawning
            return jax.lax.scan(month, numbers, given, unroll=unroll)

        no_catch = jnp.zeros((12, 2))
        one_class, _ = months(jnp.zeros(biology.weight_kg.shape), r0, no_catch, legal[0])
        unfished = jnp.einsum("sf,sft->st", one_class, to_equilibrium)
        e0 = months(unfished, r0, no_catch, legal[0])[1][2].sum()

        def year(state: tuple[Array, Array], given: tuple[Array, ...]) -> tuple:
            (numbers, eggs), (deviation, catch, kept) = state, given
            recruits = r0 * r * eggs / (e0 + (r - 1) * eggs) * jnp.exp(deviation)
            numbers, (monthly, b2, eggs) = months(numbers, recruits, catch, kept)
            return (numbers, eggs.sum()), (monthly, b2)

        all_deviations = jnp.concatenate([jnp.zeros(warm_up), deviations])
        _, (numbers, b2) = jax.lax.scan(year, (unfished, e0), (all_deviations, catches, legal))
        return numbers[warm_up:].reshape(-1, *unfished.shape), b2[warm_up:].ravel()

    return run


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
