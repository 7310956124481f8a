"""Bundle the config, the model-ready tables and the results, without the raw files."""

from pathlib import Path
from tempfile import TemporaryDirectory

from crabstock.advice.profit import read_accounts
from crabstock.advice.settings import AccountSettings
from crabstock.config.authors_files import word_template_problems
from crabstock.config.data import Source
from crabstock.config.excerpt import part_of
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.log import logger
from crabstock.record.archive import copy_standard_columns, rebuild_config, write_archive
from crabstock.tables.layouts import companion_layout
from crabstock.workflow.job import Job
from crabstock.workflow.records import archived_additions, archived_results


def run(config: Config, job: Job) -> None:
    if problems := word_template_problems(config):
        raise InputError(*problems)
    tables, results = job.details["tables"], Path(config.results_dir)
    for name in config.scenarios:
        if not all((results / file).is_file() for file in tables[name].values()):
            logger.warning("The archive's config leaves out %s, whose data stages failed.", name)
            del tables[name]
    kept = {name: scenario for name, scenario in config.scenarios.items() if name in tables}
    files = {name: str(results / name) for own in tables.values() for name in own.values()}
    names, added = archived_additions(job.inputs)
    files |= added
    files |= archived_results(config, job.details["models"])
    accounts = None
    if config.economics:
        accounts = read_accounts(part_of(config, AccountSettings), job.inputs)
    with TemporaryDirectory() as scratch:
        for variant, key, name, source in job.details["companions"]:
            layout = companion_layout(key, config.catch_curve)
            copy_standard_columns(layout, Source.model_validate_json(source), Path(scratch, name))
            tables.setdefault(variant, {})[key], files[name] = name, str(Path(scratch, name))
        rebuilt = config.model_copy(update={"scenarios": kept})
        settings = rebuild_config(rebuilt, tables, accounts, job.is_simulated)
        settings["report"] |= names
        write_archive(Path(job.outputs["archive"]), settings, files)
