"""The stages that a config runs, and the order for each of their jobs. Nothing here runs one."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from crabstock.config.excerpt import excerpt
from crabstock.config.schema import Config
from crabstock.config.sources import example_file, locate_sources
from crabstock.config.variants import BASE
from crabstock.errors import InputError
from crabstock.workflow.order import Order
from crabstock.workflow.receipts import digest
from crabstock.workflow.stage import Maybe, Of, Stage
from crabstock.workflow.variant import Variant


class Task(NamedTuple):
    """Which job: a stage, for one variant and one value of each wildcard."""

    stage: Stage
    model: str = BASE
    wildcards: tuple[tuple[str, str], ...] = ()

    @property
    def name(self) -> str:
        return ".".join([self.stage.name, *(quote(v, safe="+") for _, v in self.wildcards)])


class Input(NamedTuple):
    path: str
    maker: Task | None


class Plan:
    def __init__(
        self, config: Config, variants: Mapping[str, Config] | None = None, software: str = ""
    ) -> None:
        every = {name: locate_sources(c) for name, c in {BASE: config, **(variants or {})}.items()}
        self.config, self.software = every[BASE], software
        self.variants = {name: Variant(name, own, self.config) for name, own in every.items()}
        self.base = self.variants[BASE]
        self.results = Path(config.results_dir).as_posix()
        self.stages: dict[str, Stage] = {}
        self.digest = cache(digest)
        # These are asked only once every rule file has been read, and their answers then stand.
        self.is_on, self.is_shared = cache(self._is_on), cache(self._is_shared)
        self.inputs, self.needs, self.job = (
            cache(self._inputs),
            cache(self._needs),
            cache(self._job),
        )
        self._writers, self._settings = cache(self._find_writers), cache(self._find_settings)

    def place(self, file: str, model: str = BASE) -> str:
        """Where a variant would write its own copy of a file of the base's."""
        if model != BASE:
            file = f"models/{model}/{file.removeprefix(f'models/{BASE}/')}"
        return file if self.results == "." else f"{self.results}/{file}"

    def outputs(self, task: Task) -> dict[str, str]:
        files, values = task.stage.writes, dict(task.wildcards)
        return {name: self.place(files[name].format(**values), task.model) for name in files}

    def receipt(self, task: Task) -> str:
        """That of a job which writes nothing is no part of the results."""
        folder = "steps" if task.stage.writes else "logs/steps"
        return self.place(f"{folder}/{task.name}.json", task.model)

    def tasks(self, model: str = BASE) -> Iterator[Task]:
        """All that a variant runs under some target."""
        for stage in self.stages.values():
            if stage.targets and self.is_on(stage, model) and not self.is_shared(stage, model):
                yield from self._tasks_of(stage, model)

    def makers(self, task: Task) -> list[Task]:
        """The jobs whose results it reads."""
        return list(dict.fromkeys(file.maker for file in self.needs(task) if file.maker))

    def _needs(self, task: Task) -> list[Input]:
        """Every file that it reads."""
        named = (f if isinstance(f, list) else [f] for f in self.inputs(task).values())
        sources = (self.source(file) for file in self._source_files(task))
        return list(dict.fromkeys([*(file for files in named for file in files), *sources]))

    def source(self, file: str) -> Input:
        """A file under `data`, which the example's simulator may write."""
        is_simulated = file == example_file(self.config, name := Path(file).stem)
        found = self._writers(f"example/{name}.csv") if is_simulated else None
        return Input(self.place(f"example/{name}.csv"), found[0]) if found else Input(file, None)

    def writer(self, file: str, model: str = BASE) -> Task | None:
        """The job that would write a variant's own copy of a file, or else the base's."""
        found = (
            t._replace(model=model) if t.stage.for_variants else t for t in self._writers(file)
        )
        return max(
            found, key=lambda t: (self.is_on(t.stage, t.model), t.model == model), default=None
        )

    def _job(self, task: Task) -> Order:
        stage, variant, values = task.stage, self.variants[task.model], dict(task.wildcards)
        # The whole config of a stock that has no model is of another class.
        kind = type(variant.config) if stage.settings_type is Config else stage.settings_type
        needs, is_variant = self.needs(task), task.model != BASE
        given = [*stage.own_files, *(file.path for file in needs if not file.maker)]
        log = f"models/{task.model}/{task.name}" if is_variant else stage.log.format(**values)
        return Order(
            modules=stage.modules,
            settings_type=f"{kind.__module__}:{kind.__name__}",
            settings=self._settings(stage, task.model),
            details={**stage.details(variant, **values)}
            | ({"module": stage.module} if stage.module else {}),
            wildcards=({"model": task.model} if is_variant else {}) | values,
            is_simulated=variant.is_simulated,
            software=self.software,
            given={file: self.digest(file) for file in given},
            inputs={
                name: [one.path for one in file] if isinstance(file, list) else file.path
                for name, file in self.inputs(task).items()
            },
            made=[file.path for file in needs if file.maker],
            after=[self.receipt(maker) for maker in self.makers(task)],
            outputs=self.outputs(task),
            receipt=self.receipt(task),
            log=self.place(f"logs/{log}.log"),
            results=self.results,
            model=task.model if is_variant else None,
        )

    def _inputs(self, task: Task) -> dict[str, Input | list[Input]]:
        reads = task.stage.reads
        if callable(reads):
            reads = reads(self.variants[task.model], **dict(task.wildcards))
        found = {name: self._resolve(file, task.model) for name, file in reads.items()}
        return {name: file for name, file in found.items() if file is not None}

    def _resolve(self, file: Any, model: str) -> Any:
        if isinstance(file, list):
            return list(filter(None, (self._resolve(one, model) for one in file)))
        if isinstance(file, Input):
            return file
        if isinstance(file, Path):
            return Input(str(file), None)
        if isinstance(file, Of):
            model, file = file
        if isinstance(file, Maybe):
            file, when = file
            if not (when(self.variants[model]) if when else self._is_made(file, model)):
                return None
        if (task := self.writer(file, model)) is None:
            raise InputError(f"No job of this config writes {self.place(file, model)}.")
        if self.is_shared(task.stage, task.model):
            task = task._replace(model=BASE)
        if "{" in file:
            every = self._tasks_of(task.stage, task.model)
            return [Input(self.place(file.format(**dict(t.wildcards)), t.model), t) for t in every]
        return Input(self.place(file, task.model), task)

    def _find_writers(self, file: str) -> list[Task]:
        found = []
        for stage in self.stages.values():
            for own in stage.writes.values():
                if own == file:
                    found.append(Task(stage))
                elif "{" in own and (values := re.fullmatch(_pattern(own), file)):
                    found.append(Task(stage, BASE, tuple(values.groupdict().items())))
        return found

    def _tasks_of(self, stage: Stage, model: str) -> Iterator[Task]:
        each = stage.each(self.variants[model])
        for values in product(*each.values()):
            yield Task(stage, model, tuple(zip(each, map(str, values), strict=True)))

    def _is_made(self, file: str, model: str) -> bool:
        task = self.writer(file, model)
        return task is not None and self.is_on(task.stage, task.model)

    def _is_on(self, stage: Stage, model: str) -> bool:
        always = () if callable(stage.reads) else stage.reads.values()
        return (
            (model == BASE or stage.for_variants)
            and all(self._is_made(file, model) for file in always if isinstance(file, str))
            and bool(stage.when(self.variants[model]))
        )

    def _is_shared(self, stage: Stage, model: str) -> bool:
        """A variant takes the base's data products wherever it would make the same."""
        return (
            model != BASE
            and all(file.startswith("inputs/") for file in stage.writes.values())
            and self.is_on(stage, BASE)
            and self._settings(stage, model) == self._settings(stage, BASE)
            and stage.details(self.variants[model]) == stage.details(self.base)
            and self.inputs(Task(stage, model)) == self.inputs(Task(stage))
        )

    def _find_settings(self, stage: Stage, model: str) -> dict[str, Any]:
        settings = excerpt(self.variants[model].config, stage.settings_type)
        for name in stage.declared_sources:
            if not self.variants[model].uses(name):
                settings["data"][name] = None
        return settings

    def _source_files(self, task: Task) -> list[str]:
        stage, variant = task.stage, self.variants[task.model]
        own = stage.sources(variant, **dict(task.wildcards)) if stage.sources else []
        return [file for name in (*own, *stage.declared_sources) for file in variant.files(name)]


@cache
def _pattern(file: str) -> str:
    return re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>[^/{}]+)", re.escape(file))
