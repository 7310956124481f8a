"""The Queensland objective in JAX, written from the equations and not from the kernel.

It shares only the config, the tables, the classes and the fixed biology with crabstock,
so it also checks the kernel's value and gradient. It leaves out the bound on harvest rates and the
floor on an index's variance, neither of which acts near the best fit.

It is tuned as the kernel is: females are stepped a year at a time, and the unfished equilibrium is
solved. The males have one flat scan, whose steps are recomputed in the reverse pass. The
derivatives by their growth are one product after it, and not a sum within it.
"""

from collections.abc import Callable
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np

from crabstock.estimation.problem import Problem

jax.config.update("jax_enable_x64", True)

FEMALE, MALE = 0, 1
RATE_SWEEPS = 4
"""The fewest that reach the agreement asked of the two implementations."""
WIDEST_JUMP = 48

Array = jax.Array


def jax_objective(problem: Problem, unroll: int) -> Callable[[np.ndarray], tuple[Array, Array]]:
    """The compiled value and gradient, over the same free coordinates as the fit."""
    names, dynamics, likelihood = problem.space.names, _dynamics(problem, unroll), _fit(problem)
    count = problem.config.years.count
    a = np.sqrt(np.arange(1, count) / (2 * np.arange(2, count + 1)))
    basis = -np.tri(count - 1, count) * (a / np.arange(1, count))[:, None]
    basis = (basis + np.eye(count - 1, count, 1) * a[:, None]) / a[-1]
    cm, is_published = problem.model.grid.midpoints_mm / 10, "zeta_1" in names
    held = dict(zip(problem.model.names, problem.space.start_values, strict=True))

    def objective(free: Array) -> Array:
        p = {name: free[i] for i, name in enumerate(names) if not name.startswith(("zeta", "dev"))}
        if is_published:
            deviations = free[names.index("zeta_1") :] @ basis
            spread = jnp.mean(deviations**2)
            variance = jnp.clip(spread, 0.1**2, 0.4**2)
        else:
            spread, variance = jnp.mean(free[-count:] ** 2), held["recruitment_sd"] ** 2
            deviations = free[-count:] - variance / 2
        offshore = p["l50_inshore_male"] + p["l50_offshore_male"]  # the coordinate is the gap
        l50 = jnp.array([[p["l50_female"], p["l50_inshore_male"]], [p["l50_female"], offshore]])
        pots = jax.nn.sigmoid(p["delta"] * (cm - l50[..., None]))
        slope, floor = np.log(19) / p["survey_l_diff"], p["survey_asymptote"]
        fall = jax.nn.sigmoid(slope * (p["survey_l50_falling"] - cm))
        dome = jax.nn.sigmoid(slope * (cm - p["survey_l50_rising"])) * (floor + (1 - floor) * fall)
        numbers, biomass = dynamics(p, deviations, pots[:, MALE])
        gears = jnp.concatenate([pots, jnp.broadcast_to(dome, (1, 2, len(cm)))])
        recruitment = count * 0.5 * (jnp.log(variance) + spread / variance)
        return recruitment + likelihood(p, numbers, biomass, gears)

    return jax.jit(jax.value_and_grad(objective))


def _dynamics(problem: Problem, unroll: int) -> Callable[..., tuple[Array, Array]]:
    config, warm_up = problem.config, problem.model.warm_up_years
    biology = problem.model.biologies.in_year(config.years.first)
    survival = np.exp(-config.biology.monthly_mortality)
    grid = problem.model.grid
    spawning = np.outer(
        config.biology.spawning_fractions,
        biology.weight_kg[FEMALE] * biology.maturity[FEMALE].known,
    )
    landed = problem.model.fishing.catch.reshape(-1, 12, 2)
    catches = np.concatenate([np.tile(landed[:3].mean(axis=0), (warm_up, 1, 1)), landed])
    old, new = config.retention["male"].legal_sizes
    change = config.years.step(new.from_year, new.from_month) + 12 * warm_up
    legal_mm = np.where(np.arange(12 * len(catches)) < change, old.size_mm, new.size_mm)
    legal = np.array([grid.share_from(size_mm) for size_mm in legal_mm])
    angle = np.pi / 6 * np.arange(1, 13)
    male_recruits = 0.5 * biology.recruit_sizes[MALE].known

    def unfished(p: dict[str, Array]) -> tuple[Array, ...]:
        female, male = (survival * _growth(problem, p, sex) for sex in (FEMALE, MALE))
        since_new_year, female_cohorts = _unfished_year(female, biology.recruit_sizes[FEMALE].known)
        male_year, male_cohorts = _unfished_year(male, biology.recruit_sizes[MALE].known)
        female_lifetime, male_lifetime = (
            jax.scipy.linalg.solve_triangular(np.eye(grid.classes) - year[12], np.eye(grid.classes))
            for year in (since_new_year, male_year)
        )
        eggs = jnp.einsum("mft,mt->f", since_new_year[:12], spawning)
        return (
            male,
            since_new_year,
            female_cohorts,
            male_cohorts,
            female_lifetime,
            male_lifetime,
            eggs,
        )

    known = None if "k" in problem.space.names else unfished({})
    mid_month_kg = biology.weight_kg[MALE] * np.sqrt(survival)
    month_of_year = np.arange(12 * len(catches)) % 12

    def month(males: Array, given: tuple[Array, ...]) -> tuple[Array, tuple[Array, Array]]:
        recruits, catch, exposed, growth, nudge = given
        males = males + recruits * male_recruits
        b1 = (exposed * (males * mid_month_kg)).sum(axis=1)
        alone, offshore = catch / b1, 0.0
        for _ in range(RATE_SWEEPS):
            inshore = alone[0] / jnp.sqrt(1 - offshore)
            offshore = alone[1] / jnp.sqrt(1 - inshore)
        left = (1 - exposed[0] * inshore) * (1 - exposed[1] * offshore)
        b2 = b1[0] * jnp.sqrt((1 - inshore) * (1 - offshore))
        return (males @ growth + nudge) * left, (males, b2)

    def scanned(growth: Array, first: Array, given: tuple, nudges: Array | None = None) -> tuple:
        def step(males: Array, x: tuple) -> tuple:
            return month(males, (*x[:3], growth[x[3]], 0.0 if nudges is None else x[4]))

        every = *given, month_of_year, nudges
        return jax.lax.scan(jax.checkpoint(step), first, every, unroll=unroll)[1]

    def forward(growth: Array, first: Array, given: tuple) -> tuple:
        nudges = jnp.zeros((len(month_of_year), grid.classes))
        results, back = jax.vjp(partial(scanned, growth), first, given, nudges)
        return results, (results[0], back)

    def reverse(kept: tuple, bars: tuple) -> tuple:
        males, back = kept
        first_bar, given_bar, grown_bar = back(bars)
        by_year = (part.reshape(-1, 12, grid.classes) for part in (males, grown_bar))
        return jnp.einsum("ymf,ymt->mft", *by_year), first_bar, given_bar

    fished = jax.custom_vjp(lambda growth, first, given: scanned(growth, first, given))
    fished.defvjp(forward, reverse)

    def run(p: dict[str, Array], deviations: Array, selected: Array) -> tuple[Array, Array]:
        growth, since_new_year, female_cohorts, male_cohorts, *rest = known or unfished(p)
        female_lifetime, male_lifetime, eggs_per_female = rest
        season = jax.nn.softmax(p["mu"] * np.cos(angle) + p["kappa"] * np.sin(angle))
        r0, r = jnp.exp(p["gamma"]) * 1e8, 1 + jnp.exp(p["xi"])
        year_class = jnp.einsum("j,jmk->mk", season, female_cohorts)
        eggs_per_recruit = (year_class[:12] * spawning).sum()
        settled = r0 * year_class[12] @ female_lifetime
        e0 = settled @ eggs_per_female + r0 * eggs_per_recruit

        def year(state: tuple[Array, Array], deviation: Array) -> tuple:
            females, eggs = state
            recruits = r0 * r * eggs / (e0 + (r - 1) * eggs) * jnp.exp(deviation)
            later = females @ since_new_year[12] + recruits * year_class[12]
            eggs = females @ eggs_per_female + recruits * eggs_per_recruit
            return (later, eggs), (females, recruits)

        every = jnp.concatenate([jnp.zeros(warm_up), deviations])
        _, (new_years, recruits) = jax.lax.scan(year, (settled, e0), every)
        females = jnp.einsum("yf,mft->ymt", new_years[warm_up:], since_new_year[:12])
        females += recruits[warm_up:, None, None] * year_class[:12]
        exposed = selected * legal.reshape(len(month_of_year), 1, -1)
        given = jnp.outer(recruits, season).ravel(), catches.reshape(-1, 2), exposed
        first = r0 * (season @ male_cohorts[:, 12]) @ male_lifetime
        males, b2 = (fished if known is None else scanned)(growth, first, given)
        males = males[12 * warm_up :]
        return jnp.stack([females.reshape(males.shape), males], axis=1), b2[12 * warm_up :]

    return run


def _growth(problem: Problem, p: dict[str, Array], sex: int) -> Array:
    """(12, from, to). Estimated values have their logs as coordinates."""
    config, grid = problem.config, problem.model.grid
    if "k" not in p:
        year = problem.model.biologies.in_year(config.years.first).transitions
        return jnp.array([month[sex].matrix.dense(lambda row: row.known) for month in year])
    curve = config.biology.sexes[config.biology.sex_names[sex]].growth
    largest, k, cos, sin, scale = (jnp.exp(p[v]) if isinstance(v, str) else v for _, v in curve)
    ends = np.pi / 6 * (config.years.start_month - 1 + np.arange(13))
    # This stock's growth never pauses.
    z = k / 12 + (cos * np.diff(np.sin(ends)) - sin * np.diff(np.cos(ends))) / (2 * np.pi)
    h, jumps = grid.width_mm, np.arange(WIDEST_JUMP)
    g = (largest - grid.midpoints_mm) / h
    room = h * jnp.where(g > 0.5, g, jnp.maximum(g + 0.5, 0) ** 2 / 2)
    a, b = (room * -jnp.expm1(-z)[:, None] / scale), 1 - h / scale

    def jump(chance: Array, j: Array) -> tuple[Array, Array]:
        return chance * (a + b * j) / (j + 1), chance

    chances = jax.lax.scan(jump, jnp.exp(a * jnp.log1p(-b) / b), jumps)[1].transpose(1, 2, 0)
    # Reading rows that are one too long as a square shifts each by its own number.
    n = grid.classes
    wide = jnp.pad(chances, [(0, 0), (0, 0), (0, n + 1)]).reshape(12, -1)
    inner = wide[:, : n * (n + WIDEST_JUMP)].reshape(12, n, -1)[..., : n - 1]
    return jnp.concatenate([inner, 1 - inner.sum(axis=-1, keepdims=True)], axis=-1)


def _unfished_year(growth: Array, sizes: np.ndarray) -> tuple[Array, Array]:
    """The transition from the new year to each month's start, (13, from, to), and one sex's share
    of a recruit that arrives in each month, at each month's start, (12, 13, classes)."""
    arriving = np.eye(13, 12)[..., None] * sizes / 2
    first = jnp.concatenate([np.eye(len(sizes)), arriving[0]])

    def month(rows: Array, given: tuple[Array, Array]) -> tuple[Array, Array]:
        return (rows @ given[0]).at[-12:].add(given[1]), rows

    last, earlier = jax.lax.scan(month, first, (growth, arriving[1:]))
    rows = jnp.concatenate([earlier, last[None]])
    return rows[:, :-12], rows[:, -12:].swapaxes(0, 1)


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
    grid = problem.model.grid
    small = 1 - np.array([grid.share_from(size_mm) for size_mm in cutoffs])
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
        caught = caught.reshape(len(caught), -1, grid.parts).sum(axis=2)
        predicted = caught / caught.sum(axis=1, keepdims=True) + 1e-10
        divergence = (observed * (log_observed - jnp.log(predicted))).sum(axis=1)
        if not observations.sizes.is_published.any():
            return total + divergence @ (observations.sizes.weights * sizes.input_size.to_numpy())
        estimate = freedom / (2 * (divergence + 1e-7))
        used = jnp.maximum(estimate, 2)
        return total - 0.1 * jnp.sum(0.5 * freedom * (jnp.log(used) - used / estimate))

    return fit
