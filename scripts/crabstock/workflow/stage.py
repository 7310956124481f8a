"""A stage: one script, its files, and when it runs.

A file is a path under the results, as the base has it. Read with another stage's wildcard in it, it
stands for the files of all that stage's jobs. A `Path` is a file of the user's or the workflow's.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from crabstock.config.base import Section
from crabstock.config.data import Data
from crabstock.paths import SCRIPTS
from crabstock.workflow.imports import imported_files, settings_type
from crabstock.workflow.variant import Variant

FRAME, SCRIPT = "crabstock.workflow.frame", "crabstock.scripts."


class Maybe(NamedTuple):
    """A file that is read only `when`, or by default only if this config makes it."""

    file: str
    when: Callable[[Variant], Any] | None = None


class Of(NamedTuple):
    """A named variant's file, which is the base's if the two would be the same."""

    model: str
    file: Any


File = str | Maybe | Of | Path
Reads = Mapping[str, File | list[Any]]


@dataclass(frozen=True, eq=False)
class Stage:
    """Its functions take the variant. Those that give `reads`, `details` and `sources` also take
    the job's wildcards, by name."""

    script: str
    """Its path under scripts/."""
    name: str
    log: str
    reads: Reads | Callable[..., Reads] = field(default_factory=dict)
    writes: Mapping[str, str] = field(default_factory=dict)
    when: Callable[[Variant], Any] = lambda variant: True
    """It is in the plan if this holds, and if so are the stages whose files it always reads."""
    each: Callable[[Variant], Mapping[str, Iterable[Any]]] = lambda variant: {}
    """The values of its wildcards. It has a job for each combination."""
    details: Callable[..., Mapping[str, Any]] = lambda variant, **wildcards: {}
    sources: Callable[..., Sequence[str]] | None = None
    """The keys under `data` whose files it reads, if its settings hold the whole of `data`."""
    for_variants: bool = False
    """Whether scenarios and peels run it too."""
    targets: tuple[str, ...] = ("all",)
    """Those that ask for it. With none, its jobs are those that are asked for by name."""
    module: str = ""
    """One that the script runs, and whose settings it takes."""
    assets: Sequence[Path] = ()
    """The workflow's own files that its code reads."""
    mem_mb: int = 2000
    runtime: int = 30

    @property
    def modules(self) -> list[str]:
        return [name for name in (SCRIPT + self.script.replace("/", "."), self.module) if name]

    @cached_property
    def own_files(self) -> list[str]:
        """All the code that its jobs run, and its assets."""
        return sorted(
            map(str, (*imported_files(*map(_file, (FRAME, *self.modules))), *self.assets))
        )

    @cached_property
    def settings_type(self) -> type[Section]:
        return settings_type(_file(self.modules[-1]))

    @cached_property
    def declared_sources(self) -> list[str]:
        """The keys under `data` that its settings single out."""
        data: Any = (found := self.settings_type.model_fields.get("data")) and found.annotation
        return [] if data in (None, Data) else list(data.model_fields)


def _file(module: str) -> Path:
    return SCRIPTS / f"{module.removeprefix(SCRIPT).replace('.', '/')}.py"
