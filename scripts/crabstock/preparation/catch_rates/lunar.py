"""The moon's brightness on a date."""

import numpy as np
from numpy.typing import ArrayLike

J2000 = np.datetime64("2000-01-01")
ADVANCE_DAYS = 7


def lunar_luminance(dates: ArrayLike, days_later: int = 0) -> np.ndarray:
    """The lit share of the moon's disc at noon UTC: 0 at new moon and 1 at full.

    The moon's mean elongation from the sun is corrected for the main periodic terms of the two
    orbits, since a mean month alone can be over half a day out.
    """
    days = (np.asarray(dates, dtype="datetime64[D]") - J2000).astype(float) + days_later
    days, place = np.unique(days, return_inverse=True)
    elongation = np.radians(297.8502 + 12.19074912 * days)
    sun_anomaly = np.radians(357.5291 + 0.98560028 * days)
    moon_anomaly = np.radians(134.9634 + 13.06499295 * days)
    correction_degrees = (
        6.289 * np.sin(moon_anomaly)
        - 2.100 * np.sin(sun_anomaly)
        + 1.274 * np.sin(2 * elongation - moon_anomaly)
        + 0.658 * np.sin(2 * elongation)
        + 0.214 * np.sin(2 * moon_anomaly)
    )
    return ((1 - np.cos(elongation + np.radians(correction_degrees))) / 2)[place]
