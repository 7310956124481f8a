"""The harvest options that are projected."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from crabstock.config.advice import Harvests, Projections, ReferencePoints

Kind = Literal[
    "constant_harvest", "target_f", "control_rule", "recommended", "no_fishing", "harvests", "f"
]


@dataclass(frozen=True)
class Option:
    kind: Kind
    harvest_t: float = 0.0
    buffer: float = 1.0
    name: str = ""
    harvests_t: Harvests = field(default_factory=dict)
    f_per_year: float = 0.0

    @property
    def label(self) -> str:
        if self.kind == "constant_harvest":
            return f"{self.harvest_t:,g} t a year"
        name = self.name or ("Target F" if self.kind == "target_f" else "Control rule")
        return name if self.buffer == 1 else f"{name} × {self.buffer:g}"

    def harvest_in(self, year: int) -> float | dict[str, float] | None:
        """None if it sets an F."""
        if self.kind == "harvests":
            return self.harvests_t[max(own for own in self.harvests_t if own <= year)]
        return self.harvest_t if self.kind in ("constant_harvest", "no_fishing") else None


def recommended(points: ReferencePoints) -> Option:
    """The policy whose first year is the recommended harvest."""
    is_buffered = points.proxy and points.catch_buffer < 1
    return Option("recommended", name="Recommended") if is_buffered else Option("control_rule")


def harvest_options(
    settings: Projections, points: ReferencePoints, has_bycatch: bool
) -> Iterator[Option]:
    if has_bycatch or 0 not in settings.constant_harvests_t:
        yield Option("no_fishing", name="No fishing")
    yield from (Option("constant_harvest", t) for t in sorted(set(settings.constant_harvests_t)))
    for name, own in settings.options.items():
        kind: Kind = "harvests" if own.harvests_t else "f"
        yield Option(kind, name=name, harvests_t=own.harvests_t, f_per_year=own.f_per_year or 0)
    for kind in ("target_f", "control_rule"):
        yield from (Option(kind, buffer=b) for b in sorted({1.0, *settings.buffers}, reverse=True))
    if recommended(points).kind == "recommended":
        yield recommended(points)
