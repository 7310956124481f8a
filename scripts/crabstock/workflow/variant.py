"""A variant is the base config, or a scenario's or peel's changed copy of it.

A data step that it cannot share with the base runs through the rule `variant_step`, whose declared
output is the job's receipt. So a variant can fail and leave no false file.
"""

from dataclasses import dataclass
from functools import cached_property

from crabstock.config.schema import Config
from crabstock.config.sources import is_simulated, sources_in_use
from crabstock.config.variants import BASE, peels


@dataclass(frozen=True, eq=False)
class Variant:
    name: str
    config: Config
    base: Config

    @property
    def is_scenario(self) -> bool:
        return self.name in self.base.scenarios

    @property
    def is_peel(self) -> bool:
        return self.name in peels(self.base)

    @property
    def is_sampled(self) -> bool:
        return self.name == BASE or (self.is_scenario and self.base.is_sampled(self.name))

    @cached_property
    def is_simulated(self) -> bool:
        return is_simulated(self.config)

    @cached_property
    def sources(self) -> list[str]:
        """The keys under `data` that feed it."""
        return sources_in_use(self.config)

    def uses(self, source: str) -> bool:
        return source in self.sources

    def files(self, source: str) -> list[str]:
        """Those of a key under `data`, or none if it does not use that key."""
        return list(getattr(self.config.data, source).path) if self.uses(source) else []

    def derives(self, table: str, source: str) -> bool:
        """Whether a raw file goes into a model-ready table. The user's own would displace it."""
        return self.uses(source) and not self.uses(table)

    @property
    def has_catch_rates(self) -> bool:
        is_needed = not self.uses("indices") or self.uses("recreational")
        return self.uses("logbook") and self.config.catch_rates is not None and is_needed
