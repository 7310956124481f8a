"""Bundle the config, the model-ready tables and the results, without the raw files."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from crabstock.advice.profit import read_accounts
from crabstock.config.data import Source
from crabstock.log import progress
from crabstock.record.archive import copy_standard_columns, rebuild_config, write_archive
from crabstock.workflow.job import is_simulated, job
from crabstock.workflow.records import archived_results

snakemake: Any

with job(snakemake) as config, TemporaryDirectory() as scratch:
    inputs, tables = dict(snakemake.input.items()), snakemake.params.tables
    results = Path(config.results_dir)
    files = {name: str(results / name) for own in tables.values() for name in own.values()}
    for variant, key, name, source in snakemake.params.companions:
        copy_standard_columns(key, Source.model_validate_json(source), Path(scratch, name))
        tables.setdefault(variant, {})[key], files[name] = name, str(Path(scratch, name))
    files |= {
        f"{part}.md": inputs[part] for part in ("introduction", "discussion") if part in inputs
    }
    files |= archived_results(config, snakemake.params.models)
    settings = rebuild_config(
        config, tables, read_accounts(config, inputs), is_simulated(snakemake)
    )
    write_archive(Path(snakemake.output.archive), settings, files)
    progress(f"Wrote {snakemake.output.archive}")
