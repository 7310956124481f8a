"""A job as plain data: all that is needed to do it, and all that its results follow from."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from crabstock.paths import WORKFLOW


@dataclass(frozen=True)
class Order:
    modules: list[str]
    """Its script, and any module that the script runs."""
    settings_type: str
    settings: dict[str, Any]
    details: dict[str, Any]
    wildcards: dict[str, str]
    """A scenario's or peel's job also has `model`."""
    is_simulated: bool
    software: str
    given: dict[str, str | None]
    """The hash of each file that it rests on and that no job makes: its code, and the user's."""
    inputs: dict[str, Any]
    """What its script is handed, by name."""
    made: list[str]
    """The results of other jobs that it reads."""
    after: list[str]
    """Those jobs' receipts."""
    outputs: dict[str, str]
    receipt: str
    log: str
    results: str
    model: str | None
    """A scenario or peel, whose bad input is recorded in its receipt and does not stop the run."""
    leftovers: list[str] = field(default_factory=list)
    """Files to remove once it is done."""

    @cached_property
    def key(self) -> str:
        """Its hash, which is the same wherever the results and the workflow are kept."""
        data = {name: getattr(self, name) for name in self.__dataclass_fields__}
        data |= {"results": None, "leftovers": None}
        data["settings"] = self.settings | {"results_dir": None}
        text = json.dumps(data)
        for folder, mark in ((self.results, '"'), (WORKFLOW.as_posix(), '"bundled:')):
            text = text.replace(json.dumps(f"{folder}/")[:-1], mark)
        return hashlib.sha256(text.encode()).hexdigest()

    def label(self, file: str) -> str:
        """A result's name in a receipt."""
        return file.removeprefix(f"{self.results}/")

    def text(self) -> str:
        return json.dumps({name: getattr(self, name) for name in self.__dataclass_fields__})

    @classmethod
    def read(cls, file: str) -> "Order":
        """From the first line of a file."""
        return cls(**json.loads(Path(file).read_text(encoding="utf-8").partition("\n")[0]))
