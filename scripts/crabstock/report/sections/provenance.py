"""What went in: the inputs' hashes and the whole config, without this machine's folders."""

import hashlib
from pathlib import Path, PurePath
from typing import Any

import pandas as pd
import yaml

from crabstock.config.schema import KEYS_WITHOUT_MODEL, Config
from crabstock.report.section import Section

FOLDER_KEYS = {"results_dir", "data_dir"}
PATH_KEYS = {"path", "introduction", "discussion"}


def draw(section: Section, config: Config) -> None:
    section.table("inputs", pd.DataFrame(_describe(*item) for item in section.files.items()))
    settings = config.model_dump(mode="json", exclude=FOLDER_KEYS, exclude_none=True)
    if not config.has_model:
        settings = {key: value for key, value in settings.items() if key in KEYS_WITHOUT_MODEL}
    text = yaml.safe_dump(
        without_folders(settings),
        sort_keys=False,
        default_flow_style=None,
        allow_unicode=True,
        width=1000,
    )
    lines = [line for line in text.splitlines() if not line.endswith((": {}", ": []"))]
    section.facts(settings=[(len(line) - len(line.lstrip()), line.strip()) for line in lines])


def without_folders(value: Any, is_path: bool = False) -> Any:
    """Settings in which each path is cut to its file's name."""
    if isinstance(value, dict):
        return {key: without_folders(item, key in PATH_KEYS) for key, item in value.items()}
    if isinstance(value, list):
        return [without_folders(item, is_path) for item in value]
    if isinstance(value, str) and (is_path or PurePath(value).is_absolute()):
        return PurePath(value).name
    return value


def _describe(key: str, file: str) -> dict[str, Any]:
    with Path(file).open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    return {"source": key.rpartition("_")[0], "file": Path(file).name, "sha256": digest}
