"""Bundle the config, the model-ready tables and the results, without the raw files."""

from pathlib import Path
from tempfile import TemporaryDirectory

from crabstock.advice.profit import read_accounts
from crabstock.advice.settings import AccountSettings
from crabstock.config.data import Source
from crabstock.config.excerpt import part_of
from crabstock.config.schema import Config
from crabstock.findings import Kind, warn
from crabstock.record.archive import copy_standard_columns, rebuild_config, write_archive
from crabstock.report.markdown import archived_additions
from crabstock.tables.layouts import companion_layout
from crabstock.workflow.job import Job


def run(config: Config, job: Job) -> None:
    def name_of(file: str) -> str:
        return Path(file).relative_to(config.results_dir).as_posix()

    paths: dict[str, dict[str, str]] = {name: {} for name in ("base", *config.scenarios)}
    for variant, _, table in (key.partition("/") for key in job.inputs if "/" in key):
        paths[variant][table] = job.inputs[f"{variant}/{table}"]
    for name in config.scenarios:
        if not all(Path(file).is_file() for file in paths[name].values()):
            warn(Kind.ARCHIVE, f"The archive's config leaves out {name}, whose data stages failed.")
            del paths[name]
    tables = {name: {t: name_of(file) for t, file in own.items()} for name, own in paths.items()}
    names, files = archived_additions(job.inputs)
    files |= {name_of(file): file for own in paths.values() for file in own.values()}
    files |= {f"archived/{name_of(f)}": f for f in job.inputs["results"] if Path(f).is_file()}
    accounts = None
    if config.economics:
        accounts = read_accounts(part_of(config, AccountSettings), job.inputs)
    with TemporaryDirectory() as scratch:
        for variant, key, name, source in job.details["companions"]:
            layout = companion_layout(key, config.catch_curve)
            copy_standard_columns(layout, Source.model_validate(source), Path(scratch, name))
            tables.get(variant, {})[key], files[name] = name, str(Path(scratch, name))
        kept = {name: scenario for name, scenario in config.scenarios.items() if name in tables}
        rebuilt = config.model_copy(update={"scenarios": kept})
        settings = rebuild_config(rebuilt, tables, accounts, job.is_simulated)
        settings["report"] |= names
        write_archive(Path(job.outputs["archive"]), settings, files)
