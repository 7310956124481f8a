"""The example's fishing grounds, and the pots that are really set on them."""

from dataclasses import dataclass

import numpy as np

INSHORE, OFFSHORE = "inshore", "offshore"
LEGAL_POTS = 50
CRAB_KG = 0.33

# Pots relative to the 1990s, at the fishing years between which the rise is steady.
POT_RISE = {1998: 1.0, 2003: 1.5, 2009: 1.8, 2019: 1.9}


@dataclass(frozen=True)
class Ground:
    """Where one group of boats sets pots for blue swimmers."""

    name: str
    fleet: str
    grids: tuple[str, ...]
    harvest_share: float
    """Of its fleet's pot harvest."""
    catch_rate: float
    """Relative to other grounds, with the same pots."""
    early_pots: float
    lunar: tuple[float, float]
    """The effects on log catch of the moon's luminance today and in seven days."""

    def pots(self, fishing_year: np.ndarray) -> np.ndarray:
        """The mean number of pots that a boat sets."""
        return self.early_pots * np.interp(fishing_year, list(POT_RISE), list(POT_RISE.values()))


MORETON_BAY = Ground("Moreton Bay", INSHORE, ("W37",), 0.70, 1.0, 42, (0.10, -0.05))
SUNSHINE_COAST = Ground("Sunshine Coast", OFFSHORE, ("W36",), 1.0, 1.2, 50, (-0.15, 0.05))
HERVEY_BAY = Ground("Hervey Bay", INSHORE, ("V32", "V33"), 0.27, 1.1, 50, (-0.05, 0.10))
ELSEWHERE = Ground("Elsewhere", INSHORE, ("R28", "S30", "T30"), 0.03, 0.6, 42, (0.0, 0.0))

GROUNDS = (MORETON_BAY, SUNSHINE_COAST, HERVEY_BAY, ELSEWHERE)
FLEET_GRIDS = {
    fleet: tuple(grid for ground in GROUNDS if ground.fleet == fleet for grid in ground.grids)
    for fleet in (INSHORE, OFFSHORE)
}
