"""`crabstock import-gmacs`: write a GMACS run as a folder that `crabstock run` can assess."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import yaml

from crabstock.config.load import load_config
from crabstock.config.sources import locate_sources, sources_in_use
from crabstock.errors import InputError
from crabstock.gmacs.draft import Draft
from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.translate import translate
from crabstock.preparation.model_tables.input_checks import problems_in_files

COMMENTS = {
    "years": "Each is named by the calendar year in which it ends. GMACS names it by its start.",
    "biology": "The spawning index is mature biomass at mating time.",
    "periods": "Settings that differ in some years.",
    "parameters": "Bounds and priors are GMACS's. A curve that had no prior has a wide one.",
    "report": "What was taken from GMACS, and what was not carried over. The report prints it.",
}


def import_run(
    folder: Path, target: Path, start_month: int = 7, tonnes_per_unit: float | None = None
) -> str:
    """Return what to tell the user. Nothing is written unless all of it passes the checks."""
    draft = translate(read_run(folder), start_month, tonnes_per_unit)
    with TemporaryDirectory() as scratch:
        _write(draft, Path(scratch))
        _check(Path(scratch), folder)
        files = sorted(Path(scratch).iterdir())
        if existing := [target / file.name for file in files if (target / file.name).exists()]:
            raise InputError(f"{existing[0]} exists, and would be lost. Choose another folder.")
        try:
            target.mkdir(parents=True, exist_ok=True)
            # The config goes last, so that a folder with one is whole.
            for file in sorted(files, key=lambda file: file.suffix == ".yaml"):
                shutil.copyfile(file, target / file.name)
        except OSError as error:
            raise InputError(f"Cannot write to {target}: {error.strerror}.") from None
    notes = (
        fill(n, 100, break_on_hyphens=False, initial_indent="- ", subsequent_indent="  ")
        for n in draft.config["report"]["notes"]
    )
    return "\n".join([*notes, f"Wrote {target}. To assess the stock, use `crabstock run` there."])


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def _write(draft: Draft, folder: Path) -> None:
    for name, table in draft.tables.items():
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


def _check(scratch: Path, source: Path) -> None:
    try:
        config = locate_sources(load_config([scratch / "config.yaml"], {"data_dir": str(scratch)}))
        problems = problems_in_files(config, sources_in_use(config))
    except InputError as error:
        problems = error.problems
    if problems:
        raise InputError(
            f"The run in {source} uses something that crabstock cannot carry over. What it would "
            "have written has these faults.",
            *(problem.replace(str(scratch), "DIR") for problem in problems),
        )
