"""One bundle from which a model's results can be rebuilt without the raw files."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import yaml

from crabstock.advice.profit import Accounts
from crabstock.config.data import Source
from crabstock.config.schema import Config
from crabstock.findings import noting
from crabstock.record.provenance import plain_settings, without_folders
from crabstock.tables.layout import Layout
from crabstock.tables.read import read_table
from crabstock.tables.write import replacing

RAW_SECTIONS = (
    *("example", "logbook", "targeting", "pot_offset", "catch_rates", "recreational"),
    *("beam_trawl", "observers"),
)
README = """\
A crabstock archive

config.yaml    The assessment, set to start from the tables in inputs/.
inputs/        The model-ready tables. They name no fisher or boat, but unlike the report they
               include figures that rest on few boats.
archived/      The results as they were. provenance.json has the original settings, the hashes
               of the raw files, and the software's versions.
SHA256SUMS     The hash of every other file here.

To rebuild the results, install the same version of crabstock and run `crabstock run` in this
folder. What was made from raw files is taken as it stands in inputs/, so any retrospective peels
cut the archived catch rates short: they cannot be standardised afresh without the logbook.
"""
README_OF_A_LOGBOOK = """\
A crabstock archive of a logbook's harvest and catch rates

config.yaml    The settings. Under `data` it names the raw files, which are not here, because a
               logbook names fishers and boats.
archived/      The results as they were. provenance.json has the hashes of the raw files, and the
               software's versions. Any tables name no fisher or boat, but unlike the report they
               may include figures that rest on few boats.
SHA256SUMS     The hash of every other file here.

The results cannot be rebuilt from this archive alone. Whoever holds the raw files can rebuild
them: copy those files into this folder, check them against the hashes in provenance.json, install
the same version of crabstock, and run `crabstock run` here.
"""


def rebuild_config(
    config: Config,
    tables: Mapping[str, Mapping[str, str]],
    accounts: Accounts | None,
    simulated: bool,
) -> dict[str, Any]:
    """The config with raw files replaced by tables: the base's, and each scenario's by its name."""
    settings = without_folders(plain_settings(config))
    if config.data.logbook and not config.has_model:  # No table can stand in for the logbook.
        settings["data"] |= tables.get("base", {})
    else:
        settings = _from_tables(settings, tables["base"])
    settings["stock"]["simulated_data"] = simulated
    for name, scenario in settings.get("scenarios", {}).items():
        settings["scenarios"][name] = _from_tables(scenario, tables[name])
    if accounts:
        for fleet, rate in accounts.fleets["catch_rate_kg_per_day"].items():
            settings["economics"]["fleets"][fleet]["catch_rate_kg_per_day"] = float(rate)
    return settings


def _from_tables(settings: Mapping[str, Any], tables: Mapping[str, str]) -> dict[str, Any]:
    return {k: v for k, v in settings.items() if k not in (*RAW_SECTIONS, "data_dir")} | {
        "data": dict(tables)
    }


def copy_standard_columns(layout: Layout, source: Source, target: Path) -> None:
    """A user's table without its other columns, which could name a fisher or boat."""
    with noting():  # The file may be a scenario's, and its own job has told what is doubtful.
        table = read_table(source, layout).drop(columns=["file", "line"])
    if "is_plus" in table:
        ages = table["age"].astype("Int64").astype("string")
        table["age"] = ages + table.pop("is_plus").map({True: "+", False: ""})
    table = table.drop(columns="has_day", errors="ignore")
    target.parent.mkdir(parents=True, exist_ok=True)
    table.dropna(axis="columns", how="all").to_csv(target, index=False, lineterminator="\n")


def write_archive(target: Path, settings: Mapping[str, Any], files: Mapping[str, str]) -> None:
    """`files` gives the source of each name in the archive."""
    text = yaml.safe_dump(dict(settings), sort_keys=False, allow_unicode=True)
    readme = README_OF_A_LOGBOOK if "logbook" in settings["data"] else README
    contents = {"README.txt": readme.encode(), "config.yaml": text.encode()}
    contents |= {name: Path(file).read_bytes() for name, file in sorted(files.items())}
    sums = "".join(f"{hashlib.sha256(data).hexdigest()}  {n}\n" for n, data in contents.items())
    with replacing(target) as draft, ZipFile(draft, "w") as archive:
        for name, data in (contents | {"SHA256SUMS": sums.encode()}).items():
            entry = ZipInfo(name)  # It has a fixed date, so the same run gives the same archive.
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, ZIP_DEFLATED)
