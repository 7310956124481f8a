"""What each job is given, and which folder holds its results.

A variant is the base config or a changed copy of it. A variant runs a stage itself only if that
stage's settings, or those of a stage before it, differ from the base's.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from crabstock.config.schema import Config, excerpt
from crabstock.config.sources import (
    example_file,
    is_simulated,
    locate_sources,
    sources_in_use,
)
from crabstock.config.variants import BASE
from crabstock.paths import LIBRARY
from crabstock.workflow.code_hash import code_hash


def variant_of(wildcards: Any) -> str:
    """The variant that a job belongs to, from its `model` or `inputs` wildcard."""
    folder = wildcards.get("inputs", "inputs")
    return str(wildcards.get("model") or (BASE if folder == "inputs" else folder.split("/")[1]))


class Plan:
    """The variants of one run, and the stages and report sections that its rules declare."""

    def __init__(self, config: Config, variants: Mapping[str, Config] | None = None) -> None:
        self.variants = {
            name: locate_sources(variant)
            for name, variant in {BASE: config, **(variants or {})}.items()
        }
        self.config = self.variants[BASE]
        self.results = str(Path(config.results_dir))
        self.simulated = is_simulated(config)
        self.sections: dict[str, ReportSection] = {}

    def uses(self, source: str, variant: str = BASE) -> bool:
        """Whether a key under `data` feeds a variant."""
        return source in sources_in_use(self.variants[variant])

    def files(self, source: str, variant: str = BASE) -> list[str]:
        """The files of a key under `data`, or none if the variant does not use it."""
        if not self.uses(source, variant):
            return []
        return list(getattr(self.variants[variant].data, source).path)

    def stage(
        self,
        script: str,
        keys: Sequence[str] = (),
        sources: Sequence[str] = (),
        after: Sequence["Stage"] = (),
    ) -> "Stage":
        """Declare a rule's script, the config keys and `data` sources that it reads, and the
        stages whose outputs it reads."""
        return Stage(self, (LIBRARY.parent / f"{script}.py",), keys, sources, after)

    def section(self, name: str, keys: Sequence[str], files: Mapping[str, str]) -> None:
        """Declare a report section: the config keys and the named files that it is drawn from."""
        code = (LIBRARY.parent / "draw_section.py", LIBRARY / "report" / "sections" / f"{name}.py")
        self.sections[name] = ReportSection(Stage(self, code, keys, (), ()), dict(files))


@dataclass(frozen=True)
class Stage:
    """One rule's needs. Its methods that take wildcards are Snakemake input and param functions."""

    plan: Plan
    code: Sequence[Path]
    keys: Sequence[str]
    sources: Sequence[str]
    after: Sequence["Stage"]

    def params(self, wildcards: Any) -> str:
        """All that should rerun the job when it changes, beyond its input files' dates."""
        variant = variant_of(wildcards)
        return json.dumps(
            {
                "settings": self._settings(variant),
                "simulated_data": is_simulated(self.plan.variants[variant]),
                "may_fail": variant != BASE,
                "code": code_hash(*self.code),
                "files": self._stamps(variant),
            }
        )

    def source_files(self, wildcards: Any) -> list[str]:
        """The input files of the stage's `data` sources."""
        variant = variant_of(wildcards)
        return [file for source in self.sources for file in self.plan.files(source, variant)]

    def path(self, name: str, variant: str = BASE) -> str:
        """Where a variant finds one of this data stage's outputs."""
        folder = "inputs" if self._shares_base(variant) else f"models/{variant}/inputs"
        return f"{self.plan.results}/{folder}/{name}"

    def file(self, name: str) -> Callable[[Any], str]:
        """An input function for one of this data stage's outputs."""
        return lambda wildcards: self.path(name, variant_of(wildcards))

    @cached_property
    def _settings(self) -> Callable[[str], dict[str, Any]]:
        """Remembered, since planning asks again for every job that follows the stage."""
        return cache(self._excerpt)

    @cached_property
    def _shares_base(self) -> Callable[[str], bool]:
        return cache(self._as_base)

    def _excerpt(self, variant: str) -> dict[str, Any]:
        settings = excerpt(
            self.plan.variants[variant], [*self.keys, *(f"data.{name}" for name in self.sources)]
        )
        unused = (name for name in self.sources if not self.plan.uses(name, variant))
        return settings | {f"data.{name}": None for name in unused}

    def _as_base(self, variant: str) -> bool:
        return variant == BASE or (
            self._settings(variant) == self._settings(BASE)
            and all(stage._shares_base(variant) for stage in self.after)
        )

    def _stamps(self, variant: str) -> list[tuple[int, int]]:
        """Snakemake misses an input that is replaced by an older file. These stamps do not."""
        files = [
            Path(file)
            for source in self.sources
            for file in self.plan.files(source, variant)
            if file != example_file(self.plan.config, source)
        ]
        return [(f.stat().st_size, f.stat().st_mtime_ns) for f in files if f.exists()]


@dataclass(frozen=True)
class ReportSection:
    stage: Stage
    files: dict[str, str]
