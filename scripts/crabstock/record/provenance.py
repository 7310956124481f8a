"""The content of provenance.json: settings, input hashes and software."""

import hashlib
from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import Any

from crabstock.advice.headlines import FORMAT_VERSION
from crabstock.config.report import FILES
from crabstock.config.schema import KEYS, KEYS_WITHOUT_FIT, KEYS_WITHOUT_MODEL, LOGBOOK_KEYS, Config
from crabstock.record.software import versions

PLACES = {"results_dir", "data_dir", "previous_results"}
PATH_KEYS = {"path", *FILES}


def provenance(
    config: Config, input_files: Mapping[str, str], commit: str | None
) -> dict[str, Any]:
    """`input_files` are named SOURCE_NUMBER. No folder of this machine is recorded."""
    return {
        "format_version": FORMAT_VERSION,
        "commit": commit,
        "versions": versions(),
        "inputs": [
            {"source": key.rpartition("_")[0], "file": Path(file).name, "sha256": sha256(file)}
            for key, file in input_files.items()
        ],
        "settings": without_folders(plain_settings(config)),
    }


def plain_settings(config: Config) -> dict[str, Any]:
    """Every setting in force, as it would be written in a config."""
    given = config.model_dump(mode="json", exclude=PLACES, exclude_none=True)
    settings = {key: given[key] for key in KEYS if key in given}
    if not config.has_model:
        return {
            key: value
            for key, value in settings.items()
            if key in KEYS_WITHOUT_MODEL + LOGBOOK_KEYS
        }
    if config.stated_depletion:
        return {key: value for key, value in settings.items() if key in KEYS_WITHOUT_FIT}
    # A null in a scenario is one of its changes.
    scenarios = {
        n: s.model_dump(mode="json", exclude_unset=True) for n, s in config.scenarios.items()
    }
    return settings | {"scenarios": scenarios}


def without_folders(value: Any, is_path: bool = False) -> Any:
    """Settings in which each path is cut to its file's name."""
    if isinstance(value, dict):
        return {key: without_folders(item, key in PATH_KEYS) for key, item in value.items()}
    if isinstance(value, list):
        return [without_folders(item, is_path) for item in value]
    if isinstance(value, str) and (is_path or PurePath(value).is_absolute()):
        return PurePath(value).name
    return value


def sha256(file: str | Path) -> str:
    with Path(file).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
