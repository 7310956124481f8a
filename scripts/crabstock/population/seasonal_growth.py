"""The seasonal von Bertalanffy growth rate."""

from typing import Any

import numpy as np


def growth_integral(k: float, theta_1: float, theta_2: float, start: Any, end: Any) -> Any:
    """z = ∫ max(k + θ1 cos 2πt + θ2 sin 2πt, 0) dt, with t in years from 1 January."""
    amplitude = np.hypot(theta_1, theta_2)
    peak = np.arctan2(theta_2, theta_1) / (2 * np.pi)
    # The rate is positive for this long on either side of its peak.
    reach = 0.5 if amplitude <= k else np.arccos(-k / amplitude) / (2 * np.pi)

    def from_peak(time: Any) -> Any:
        return k * time + amplitude * np.sin(2 * np.pi * time) / (2 * np.pi)

    def cumulative(time: Any) -> Any:
        years = np.round(time - peak)
        return 2 * years * from_peak(reach) + from_peak(np.clip(time - peak - years, -reach, reach))

    return cumulative(end) - cumulative(start)
