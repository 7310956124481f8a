"""Crab stock assessment. The modules here are internal: users drive them through the workflow."""

import gc

__version__ = "1.0.0"

# A run starts over a hundred short processes, and each would spend a fifth of its imports on
# collections that find nothing.
gc.set_threshold(200_000)
