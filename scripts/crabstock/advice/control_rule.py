"""The harvest control rule."""

import numpy as np

from crabstock.config.advice import ReferencePoints


def share_of_target_f(ratio: np.ndarray, points: ReferencePoints) -> np.ndarray:
    """None of the target F at the limit ratio, all of it at the target, and a ramp between."""
    return np.clip((ratio - points.limit_ratio) / (points.target_ratio - points.limit_ratio), 0, 1)
