"""The plan as the rule files declare it, and as one run of Snakemake asks for it."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from pathlib import Path, PurePath
from typing import Any

from pydantic import ValidationError

from crabstock.config.base import suggestion
from crabstock.config.excerpt import part_of
from crabstock.config.variants import BASE
from crabstock.errors import InputError
from crabstock.gate.files import HIDDEN, screen_of
from crabstock.paths import WORKFLOW
from crabstock.workflow.flags import raise_flag
from crabstock.workflow.leftovers import leftovers
from crabstock.workflow.plan import Plan, Task
from crabstock.workflow.receipts import Receipt, is_current
from crabstock.workflow.stage import File, Maybe, Stage

FONTS = sorted((WORKFLOW / "report_templates" / "fonts").glob("*.ttf"))
GATE = {"hidden": Maybe(HIDDEN)}
"""What a job needs in order to publish anything that may follow from a logbook."""
SECTION = "draw_section."
TIDIES = "render_report"
"""Leftovers stay until the whole report is made, so that a quick trial loses nothing."""


@dataclass(frozen=True)
class Rule:
    """What the directives of a stage's rule take."""

    stage: Stage
    inputs: Callable[[Any], dict[str, Any]]
    outputs: dict[str, str]
    log: str
    resources: dict[str, int]
    applies: Callable[[], bool]

    @property
    def writes(self) -> dict[str, str]:
        return dict(self.stage.writes)

    def files(self, *names: str) -> dict[str, str]:
        """Some of those that it writes, for another stage to read."""
        return {name: self.stage.writes[name] for name in names}


class Run(Plan):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.asked: dict[Task, dict[str, Any]] = {}
        """The jobs behind this run's targets, with their rules' inputs."""
        self.as_found: dict[Task, Receipt] = {}
        """Their receipts before the first job."""
        self.is_dry = False
        """A dry run lists its jobs one by one, without the groups that a cluster would have."""
        self.problem = ""
        """Why the run failed, if no job did."""
        self.is_due = cache(self._is_due)

    def stage(self, script: str, **options: Any) -> Rule:
        """Declare a stage. Its name and its log's are its script's, unless they are given."""
        name = options.pop("name", PurePath(script).name)
        stage = self.stages[name] = Stage(script, name, **{"log": name} | options)
        return Rule(
            stage,
            partial(self._base_inputs, stage),
            {name: self.place(file) for name, file in stage.writes.items()},
            self.place(f"logs/{stage.log}.log"),
            {"mem_mb": stage.mem_mb, "runtime": stage.runtime},
            lambda: bool(stage.when(self.base)),
        )

    def section(self, name: str, *files: Any, reads: Any = None, **options: Any) -> None:
        """Declare the stage that draws a report section. `files` go by their stems."""
        if not callable(reads):
            stems: dict[str, File] = {PurePath(getattr(f, "file", f)).stem: f for f in files}
            reads = stems | (reads or {})
            screens = (screen_of(getattr(file, "file", file)) for file in reads.values())
            reads |= GATE if any(screen and screen.cells for screen in screens) else {}
        else:
            own = reads
            reads = lambda variant: own(variant) | GATE  # noqa: E731
        options = {"module": f"crabstock.report.sections.{name}", "log": f"report/{name}"} | options
        options |= {"name": SECTION + name, "writes": {"folder": f"report/{name}"}, "assets": FONTS}
        self.stage("report/draw_section", reads=reads, **options)

    @cached_property
    def sections(self) -> dict[str, Stage]:
        """Those of this config."""
        found = {
            n.removeprefix(SECTION): s for n, s in self.stages.items() if n.startswith(SECTION)
        }
        return {name: stage for name, stage in found.items() if self.is_on(stage, BASE)}

    def section_named(self, name: str) -> Stage:
        if name not in self.sections:
            raise InputError(f"This run has no section {name}. {suggestion(name, self.sections)}")
        return self.sections[name]

    def target(self, name: str) -> Callable[[Any], list[str]]:
        """An input function for the rule of that name. Every target has the inputs checked."""

        def files(wildcards: Any) -> list[str]:
            tasks = [task for task in self.tasks() if {name, "check"} & {*task.stage.targets}]
            read = {maker for task in tasks for maker in self.makers(task)}
            return [f for task in tasks if task not in read for f in self.outputs(task).values()]

        return files

    def step(self, step: str, model: str) -> Task:
        """A variant's job, by a name such as fit_model or sample_chain.2."""
        name, *values = step.split(".")
        if model not in self.variants or name not in self.stages:
            raise InputError(f"This config has no scenario or peel {model} with a step {step}.")
        each = self.stages[name].each(self.variants[model])
        return Task(self.stages[name], model, tuple(zip(each, values, strict=True)))

    def rule_inputs(self, task: Task) -> dict[str, Any]:
        """What Snakemake must make first, and the job's flag."""
        if task not in self.asked:
            order = self.job(task)
            if task.stage.name == TIDIES:
                order = replace(order, leftovers=leftovers(self))
            files = [self.awaited(f.maker, f.path) for f in self.needs(task) if f.maker]
            # Snakemake takes a file that is dated in the future for a fault of the clock.
            files += [f.path for f in self.needs(task) if not f.maker and not _is_ahead(f.path)]
            flag = raise_flag(order, bool(order.leftovers) or self.is_due(task))
            self.asked[task] = {"files": list(dict.fromkeys(files)), "order": flag}
        return self.asked[task]

    def awaited(self, task: Task, file: str) -> str:
        """A variant that fails leaves only its receipts and its status, so its rules declare no
        other output."""
        return file if task.model == BASE else self.outputs(task).get("status", self.receipt(task))

    def look_again(self) -> None:
        """Forget the state of the results, since jobs have run."""
        self.digest.cache_clear()
        self.is_due.cache_clear()

    def _is_due(self, task: Task) -> bool:
        return (
            not Path(self.receipt(task)).is_file()
            or not is_current(self.job(task), self.digest)
            or any(map(self.is_due, self.makers(task)))
        )

    def _base_inputs(self, stage: Stage, wildcards: Mapping[str, str]) -> dict[str, Any]:
        """A stage that is not in the plan can still be asked for, if it has its settings."""
        if not self.is_on(stage, BASE):
            try:
                part_of(self.config, stage.settings_type)
            except ValidationError:
                raise InputError(
                    f"This config does not have the settings for {stage.name}."
                ) from None
        return self.rule_inputs(Task(stage, BASE, tuple(wildcards.items())))


def _is_ahead(file: str) -> bool:
    return Path(file).exists() and Path(file).stat().st_mtime > time.time()
