"""`crabstock import-gmacs`: write a GMACS run as a folder that `crabstock run` can assess."""

import os
import re
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import numpy as np
import yaml

from crabstock.config.load import load_config
from crabstock.config.sources import locate_sources, sources_in_use
from crabstock.errors import InputError
from crabstock.gmacs.draft import Draft
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.files.versions import SUPPORTED, named_version
from crabstock.gmacs.translate import notes, translate
from crabstock.log import logger
from crabstock.preparation.model_tables.input_checks import problems_in_files

COMMENTS = {
    "years": "Each is named by the calendar year in which it ends. GMACS names it by its start.",
    "biology": "The spawning index is mature biomass at mating time.",
    "periods": "Settings that differ in some years.",
    "parameters": "Starts, bounds and priors are GMACS's. A curve with no prior has a wide one.",
    "mcmc": "One run of each chain. If their checks fail, raise max_runs, which takes longer.",
    "report": "Where this model differs from GMACS's, as the report says too.",
}


def import_run(
    folder: Path,
    target: Path,
    start_month: int = 7,
    tonnes_per_unit: float | None = None,
    frozen_growth: bool = False,
    output: Path | None = None,
    version: str | None = None,
) -> str:
    """Return what to tell the user. Nothing is written unless all of it passes the checks."""
    if version and not named_version(version):
        raise InputError(f"--gmacs-version is {version}. Give one from {SUPPORTED}.")
    run = read_run(folder, output, named_version(version or ""))
    if frozen_growth and not run.output:
        raise InputError(
            f"--frozen-growth takes growth from GMACS's output, and {folder} has none. Name it in "
            "--output, or leave the flag out."
        )
    draft = translate(run, start_month, tonnes_per_unit, frozen_growth)
    with TemporaryDirectory() as scratch:
        _write(draft, Path(scratch))
        _check(draft, Path(scratch))
        files = sorted(Path(scratch).iterdir())
        if existing := [target / file.name for file in files if (target / file.name).exists()]:
            raise InputError(f"{existing[0]} exists, and would be lost. Choose another folder.")
        _copy(files, target)
    told = (
        fill(n, 100, break_on_hyphens=False, initial_indent="- ", subsequent_indent="  ")
        for n in notes(draft)
    )
    return "\n".join([*told, f"Wrote {target}. To assess the stock, use `crabstock run` there."])


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def _write(draft: Draft, folder: Path) -> None:
    for name, table in draft.tables.items():
        table = table.drop(columns="line", errors="ignore")
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n")
    parts = []
    for key, section in draft.config.items():
        flow = False if key in ("report", "data", "reference_points") else None
        text = yaml.dump(
            {key: section},
            Dumper=_Dumper,
            sort_keys=False,
            default_flow_style=flow,
            allow_unicode=True,
            width=96,
        )
        parts.append(f"# {COMMENTS[key]}\n{text}" if key in COMMENTS else text)
    (folder / "config.yaml").write_text("\n".join(parts), encoding="utf-8")


def _copy(files: list[Path], target: Path) -> None:
    is_new, written = not target.exists(), []
    try:
        target.mkdir(parents=True, exist_ok=True)
        # The config goes last, so that a folder with one is whole.
        for file in sorted(files, key=lambda file: file.suffix == ".yaml"):
            written.append(target / file.name)
            shutil.copyfile(file, written[-1])
    except OSError as error:
        with suppress(OSError):
            for file in written:
                file.unlink(missing_ok=True)
            if is_new:
                target.rmdir()
        raise InputError(f"Cannot write to {target}: {error.strerror}.") from None


def _check(draft: Draft, scratch: Path) -> None:
    # Any warnings are for the run to give, with the files' own names.
    logger.disabled, was_disabled = True, logger.disabled
    try:
        config = locate_sources(load_config([scratch / "config.yaml"], {"data_dir": str(scratch)}))
        problems = problems_in_files(config, sources_in_use(config))
    except InputError as error:
        problems = error.problems
    finally:
        logger.disabled = was_disabled
    if problems:
        raise InputError(
            "The run uses something that crabstock cannot carry over.",
            *(_in_gmacs_terms(draft, scratch, problem) for problem in problems),
        )


def _in_gmacs_terms(draft: Draft, scratch: Path, problem: str) -> str:
    """The files that a problem names were never written, so it names those that they came from."""
    inputs = draft.run.inputs

    def origin(match: re.Match[str]) -> str:
        table = draft.tables.get(match[1])
        if table is None or "line" not in table:
            return f"{inputs.control} (as {match[1]})"
        line = table["line"].iloc[int(match[2]) - 2] if match[2] else np.nan
        return f"{inputs.data}, line {table['line'].min() if np.isnan(line) else line:.0f}"

    place = re.escape(f"{scratch}{os.sep}") + r"(\w+)\.(?:csv|yaml)(?:, line (\d+))?"
    problem = re.sub(r" [\d,]+ lines have this problem.*", "", problem)
    return re.sub(place, origin, problem).replace("Config:", f"{inputs.control} (as config):")
