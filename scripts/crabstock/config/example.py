"""The simulated example fishery."""

from pydantic import Field

from crabstock.config.base import Name, Section


class Example(Section):
    """The known stock from which files marked `simulated` are drawn."""

    stock: Name = "bundled:example/stock.yaml"
    """A config of the true stock's years, biology and gears."""
    parameters: Name = "bundled:example/parameters.csv"
    """A table of the true parameters: `parameter`, `estimate`."""
    harvest: Name = "bundled:example/harvest.csv"
    """The true harvest of all sectors: `year`, `month`, `fleet`, `harvest_kg`."""
    scale: float = Field(1, ge=0.01, le=20)
    """Multiplies the number of boats and fisher-days. The harvest stays the same."""
