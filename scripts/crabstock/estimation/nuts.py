"""One chain of the No-U-Turn sampler."""

import warnings

import numpy as np

from crabstock.config.estimation import Sampling
from crabstock.estimation.posterior import Chain, dispersed_start, report_progress
from crabstock.estimation.problem import Objective

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)  # ArviZ announces its next version on import.
    import nutpie
    from nutpie.compiled_pyfunc import from_pyfunc


def sample_nuts(
    density: Objective, settings: Sampling, rng: np.random.Generator, quiet: bool = False
) -> Chain:
    start = dispersed_start(density, rng)
    total, done = settings.tune + settings.draws, 0

    def log_density(position: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = density(position)
        return -value, -gradient

    def record(position: np.ndarray) -> dict[str, np.ndarray]:
        nonlocal done
        done += 1
        if not quiet:
            report_progress(done, total)
        return {"position": position.copy()}

    model = from_pyfunc(
        density.size,
        make_logp_fn=lambda: log_density,
        make_expand_fn=lambda *_: record,
        expanded_dtypes=[np.dtype("float64")],
        expanded_shapes=[(density.size,)],
        expanded_names=["position"],
        make_initial_point_fn=lambda _: start,
    )
    trace = nutpie.sample(
        model,
        draws=settings.draws,
        tune=settings.tune,
        chains=1,
        cores=1,
        seed=int(rng.integers(2**62)),
        save_warmup=False,
        progress_bar=False,
        target_accept=settings.target_accept,
        # Free deviations leave ξ a long tail, which the gradients' scale would understate.
        use_grad_based_mass_matrix=not len(density.arguments[2].shear.slot),
    )
    positions, stats = trace["posterior"]["position"].to_numpy()[0], trace["sample_stats"]
    if len(positions) < settings.draws:
        raise KeyboardInterrupt  # nutpie swallows it and returns the draws so far.
    records = (stats[name].to_numpy()[0] for name in ("diverging", "n_steps", "maxdepth_reached"))
    return Chain(positions, *records)
