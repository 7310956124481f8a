"""The model's own size classes: the config's, each in some equal parts."""

from typing import Any

import numpy as np

from crabstock.config.settings import ModelSettings
from crabstock.config.splitting import parts_of_a_class
from crabstock.config.stock import Sizes


class Grid:
    def __init__(self, config: ModelSettings, parts: int | None = None) -> None:
        self.given, self.parts = config.sizes, parts or parts_of_a_class(config)
        self.is_split = config.population.classes == "split"
        """Whether it follows that rule, even if a class needs only one part."""
        self.classes = self.given.classes * self.parts
        self.width_mm = self.given.width_mm / self.parts
        first_mm = self.given.first_midpoint_mm - (self.given.width_mm - self.width_mm) / 2
        self.midpoints_mm = first_mm + self.width_mm * np.arange(self.classes)
        self.edges_mm = first_mm + self.width_mm * (np.arange(self.classes + 1) - 0.5)
        self.given_class = np.arange(self.classes) // self.parts
        """The config's class that holds each of the model's."""

    def share_from(self, limit_mm: float) -> np.ndarray:
        """The share of each class that is at least this large."""
        if not self.is_split:
            return (self.midpoints_mm >= limit_mm - 1e-9) * 1.0
        return np.clip((self.edges_mm[1:] - limit_mm) / self.width_mm, 0, 1).round(12)

    def last(self, largest_mm: float | None = None) -> int:
        """The last part of the config's class that holds a size, or else the last of all."""
        return (int(size_class(self.given, largest_mm or np.inf)) + 1) * self.parts - 1

    def summed(self, values: np.ndarray) -> np.ndarray:
        """With the last axis in the config's classes."""
        return values.reshape(*values.shape[:-1], self.given.classes, self.parts).sum(axis=-1)

    def averaged(self, values: np.ndarray) -> np.ndarray:
        return self.summed(values) / self.parts


def size_class(sizes: Sizes | Grid, size_mm: Any) -> np.ndarray:
    """The classes that hold these sizes. One on an edge belongs to the class above."""
    inner_edges = np.round(sizes.edges_mm[1:-1], 6)
    return np.searchsorted(inner_edges, np.asarray(size_mm, dtype=float).round(6), side="right")


def class_shares(below_inner_edges: np.ndarray) -> np.ndarray:
    """The end classes take the tails."""
    return np.diff(below_inner_edges, prepend=0, append=1)


def normalised(shares: np.ndarray) -> np.ndarray:
    return shares / shares.sum(axis=-1, keepdims=True)
