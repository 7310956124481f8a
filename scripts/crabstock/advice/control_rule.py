"""The harvest control rule."""

import numpy as np

from crabstock.config.advice import ReferencePoints


def ramp(status: np.ndarray, none_at: float, all_at: float) -> np.ndarray:
    return np.clip((status - none_at) / (all_at - none_at), 0, 1)


def share_of_target_f(status: np.ndarray, points: ReferencePoints) -> np.ndarray:
    """None of the target F at the limit, all of it at the target, and a ramp between."""
    if points.proxy:
        return ramp(status, points.alpha, 1.0) * (status > points.beta)
    return ramp(status, points.limit_ratio, points.target_ratio)
