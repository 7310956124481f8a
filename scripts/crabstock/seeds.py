"""Random streams that depend on the config's seed and their purpose, and on nothing else."""

import zlib

import numpy as np


def random_stream(seed: int, *purpose: str | int) -> np.random.Generator:
    """An independent generator for each purpose, such as ``("chain", 2)``."""
    return np.random.default_rng([seed, *(zlib.crc32(str(part).encode()) for part in purpose)])
