"""The objective and its gradient: against JAX, and as the model grows."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from itertools import pairwise, product
from typing import Any

import numpy as np
import pandas as pd
from example_run import ExampleRun, seconds_a_call

from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem

AGREEMENT = 1e-8
WHOLE_LOOPS = "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=1000000000"
"""XLA then compiles each loop as one function, and does not dispatch every operation in it."""


ESTIMATED = {
    "biology": {
        "sexes": {
            sex: {
                "growth": {
                    "asymptotic_size_mm": f"linf_{sex}",
                    "rate_per_year": "k",
                    "increment_scale_mm": "beta",
                }
            }
            for sex in ("female", "male")
        }
    },
    "parameters": {"beta": {"lower": 2.5}},  # The same classes as for the published 2.8.
}
PUBLISHED_GROWTH = {"linf_female": 195, "linf_male": 225, "k": 0.882, "beta": 2.8}
FRACTIONS = {"edition": 2, "population": {"fishing": "fraction"}}
FORMS = {"": {}, "edition_2_": FRACTIONS, "estimated_growth_": FRACTIONS | ESTIMATED}
"""By the prefix of their figures. The JAX model takes monthly fractions."""
WALK = {"varying": {"drift": {"parameter": "natural_mortality", "form": "walk"}}}


def against_jax(example: ExampleRun) -> dict[str, Any]:
    os.environ["XLA_FLAGS"] = WHOLE_LOOPS
    if not (has_jax := find_spec("jax") is not None):
        print("JAX is not installed, so it is left out.")
    timed: dict[str, Callable[[], object]] = {}
    figures: dict[str, Any] = {}
    values: dict[str, float] = {}
    for form, changes in FORMS.items():
        tables = replace(example.tables(), tuned=values)
        problem = Problem(load_config([PUBLISHED_CONFIG], changes), tables)
        if "parameters" not in changes:
            best = best_fit(Problem(problem.config, example.tables()))
            values = dict(zip(problem.model.names, best.values, strict=True))
            problem.hold(values)
        ours, centre = (
            problem.objective(),
            problem.space.free(problem.model.values(values | PUBLISHED_GROWTH)),
        )
        points = centre + 0.02 * np.random.default_rng(0).standard_normal((5, len(centre)))
        timed |= {
            f"{form}gradient": partial(ours, points[0]),
            f"{form}value": partial(ours.value, points[0]),
        }
        if has_jax:
            peers, errors = _jax_peers(problem, points)
            timed |= {f"{form}jax_{n}": peer for n, peer in enumerate(peers)}
            figures |= {form + name: error for name, error in errors.items()}
    seconds = seconds_a_call(timed)
    figures |= {f"{name}_ms": 1e3 * time for name, time in seconds.items() if "jax" not in name}
    for form in FORMS if has_jax else ():
        fastest = min(time for name, time in seconds.items() if name.startswith(f"{form}jax"))
        figures[f"{form}tuned_jax_gradient_ms"] = 1e3 * fastest
        figures[f"{form}gradient_speedup_vs_tuned_jax"] = fastest / seconds[f"{form}gradient"]
    for simpler, form in pairwise(FORMS):
        figures[f"{form}gradient_time_ratio"] = (
            seconds[f"{form}gradient"] / seconds[f"{simpler}gradient"]
        )
    return figures


def _jax_peers(
    problem: Problem, points: np.ndarray
) -> tuple[list[Callable[[], object]], dict[str, Any]]:
    """JAX gets the best of several ways of unrolling its monthly loop."""
    import jax
    from jax_objective import jax_objective

    ours, peers = problem.objective(), [jax_objective(problem, unroll) for unroll in (1, 2, 4)]
    value_error = gradient_error = 0.0
    for point, peer in product(points, peers):
        (value, gradient), (peer_value, peer_gradient) = ours(point), peer(point)
        value_error = max(value_error, abs(float(peer_value) / value - 1))
        gap = np.abs(gradient - np.array(peer_gradient)).max()
        gradient_error = max(gradient_error, gap / np.abs(gradient).max())
    if not max(value_error, gradient_error) < AGREEMENT:
        raise RuntimeError(f"JAX disagrees: value {value_error:.1e}, gradient {gradient_error:.1e}")
    return [partial(lambda f: jax.block_until_ready(f(points[0])), peer) for peer in peers], {
        "jax_value_relative_difference": value_error,
        "jax_gradient_relative_difference": gradient_error,
        "jax_version": jax.__version__,
    }


def fishing_and_walks(example: ExampleRun) -> dict[str, Any]:
    """At the best fit of edition 2. A walk on M ends the shortcut for the example's unfished
    females, so it is also timed with females that are fished."""
    tables, second = example.tables(), {"edition": 2}
    best = best_fit(Problem(load_config([PUBLISHED_CONFIG], second), tables))
    values = dict(zip(best.problem.model.names, best.values, strict=True))
    fleet, settings = next(iter(best.problem.config.fleets.items()))
    female = {"selectivity": {"female": settings.selectivity["male"].model_dump()}}
    both = second | {"fleets": {fleet: female | {"discard_mortality": 0.01}}}
    forms = {"fractions": FRACTIONS, "instantaneous": second, "walk": second | WALK}
    forms |= {"both_sexes": both, "both_sexes_walk": both | WALK}
    timed = {}
    for name, changes in forms.items():
        problem = Problem(load_config([PUBLISHED_CONFIG], changes), replace(tables, tuned=values))
        timed[name] = partial(problem.objective(), problem.space.free(problem.model.values(values)))
    seconds = seconds_a_call(timed)
    against = {
        "instantaneous": "fractions",
        "walk": "instantaneous",
        "both_sexes_walk": "both_sexes",
    }
    return {f"{name}_gradient_ms": 1e3 * time for name, time in seconds.items()} | {
        f"{name}_gradient_time_ratio": seconds[name] / seconds[other]
        for name, other in against.items()
    }


def as_the_model_grows(example: ExampleRun) -> dict[str, Any]:
    """Twice the years or areas is twice the arithmetic, and twice the classes up to four times."""
    base, tables = example.problem(), example.tables()
    years = base.config.years
    longer = load_config([PUBLISHED_CONFIG], {"years": {"last": years.last + years.count}})
    finer = load_config(
        [PUBLISHED_CONFIG], {"sizes": {"first_midpoint_mm": 3.75, "width_mm": 2.5, "classes": 92}}
    )
    halves = [
        tables.size_compositions.assign(size_mm=lambda t, shift=shift: t.size_mm + shift)
        for shift in (-1.25, 1.25)
    ]
    gears = {
        kind: {name: {"area": "a"} for name in getattr(base.config, kind)}
        for kind in ("fleets", "surveys")
    }
    routes = [{"from": one, "to": other, "probability": 0.1} for one, other in ("ab", "ba")]
    order = {"population": {"removal": "before_growth"}}  # Movement needs it.
    split = gears | order | {"areas": {"a": {}, "b": {}}, "movement": routes}
    problems = {
        "one_area": Problem(load_config([PUBLISHED_CONFIG], order), tables),
        "areas": Problem(load_config([PUBLISHED_CONFIG], split), tables),
        "base": base,
        "years": Problem(longer, _repeated(tables, years.count)),
        "size_classes": Problem(finer, replace(tables, size_compositions=pd.concat(halves))),
    }
    seconds = seconds_a_call(
        {name: partial(p.objective(), p.space.start) for name, p in problems.items()}
    )
    return {
        f"gradient_time_ratio_twice_the_{name}": seconds[name] / seconds[against]
        for name, against in {"years": "base", "size_classes": "base", "areas": "one_area"}.items()
    }


def _repeated(tables: ModelTables, years: int) -> ModelTables:
    dated = tables.harvest, tables.indices, tables.size_compositions
    return ModelTables(*(pd.concat([t, t.assign(year=t.year + years)]) for t in dated))
