"""From what Snakemake was given to a checked plan, before any job is scheduled."""

import atexit
import gc
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from crabstock.companions.settings import CompanionSettings
from crabstock.config.companions import COMPANION_DATA
from crabstock.config.excerpt import part_of
from crabstock.config.folder_names import folder_name_warnings
from crabstock.config.load import as_typed, load_config
from crabstock.config.schema import Config
from crabstock.config.setting_doubts import setting_doubts
from crabstock.config.sources import simulated_sources, sources_in_use
from crabstock.config.variants import variants
from crabstock.errors import InputError
from crabstock.findings import Finding, Kind
from crabstock.paths import SCRIPTS
from crabstock.record.software import fingerprint
from crabstock.screen.display import take_over_the_screen
from crabstock.screen.ending import ending
from crabstock.stages.bridge import previous_results_problems
from crabstock.workflow.handover import FOLDER
from crabstock.workflow.hooks import uses_conda
from crabstock.workflow.run import Run


def start(workflow: Any, given: Mapping[str, Any]) -> Run:
    """The plan for this run. A bad config or a missing file ends the run with its message."""
    os.environ.pop(FOLDER, None)
    atexit.register(gc.freeze)  # Python's last collections would take a tenth of a short run.
    is_module = workflow.modifier.parent_modifier is not None
    try:
        if is_module:
            config = load_config([], given)
        else:
            # Snakemake's merged config hides duplicate keys and where each key came from.
            settings = workflow.config_settings
            config = load_config(
                settings.configfiles, as_typed(settings.config, settings.config_args)
            )
        plan = Run(config, variants(config), fingerprint(uses_conda(workflow)))
        missing = [problem for v in plan.variants.values() for problem in _missing_files(v.config)]
        names = folder_name_warnings(plan.variants, plan.results)
        missing += previous_results_problems(config)
        if missing:
            raise InputError(*dict.fromkeys(missing), *_problems_in_other_files(plan.config))
    except InputError as error:
        sys.exit(f"crabstock cannot start. {error}")
    plan.is_dry = workflow.output_settings.dryrun
    if workflow.is_main_process and not is_module:
        doubts = [*(Finding(Kind.SETTING, text) for text in names), *setting_doubts(plan.config)]
        if not take_over_the_screen(workflow.output_settings, partial(ending, plan, doubts)):
            print(
                *(doubt.sentence() for doubt in doubts),
                sep="\n",
                end="\n" * bool(doubts),
                file=sys.stderr,
            )
    return plan


def job_command(workflow: Any) -> str:
    """Every rule's shell command. With `script`, Snakemake would activate conda twice for each job,
    lend it this process's packages, and fail on a space in Python's path."""
    python = ["python", "-s"] if uses_conda(workflow) else [sys.executable]
    words = [*python, str(SCRIPTS / "start_job.py")]
    command = subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
    return command.replace("{", "{{").replace("}", "}}") + " {input.order}"


def _missing_files(config: Config) -> Iterator[str]:
    simulated = simulated_sources(config)
    for name in sources_in_use(config):
        for path in getattr(config.data, name).path:
            if name not in simulated and not Path(path).is_file():
                yield (
                    f"Config: data.{name} names {path}, and there is no such file. Correct the "
                    f"path, or data_dir (now {config.data_dir})."
                )


def _problems_in_other_files(config: Config) -> list[str]:
    """No job can run while a file is missing, so the check of the others happens here."""
    # These load pandas.
    from crabstock.companions.checks import companion_problems
    from crabstock.preparation.model_tables.input_checks import problems_in_files

    given = (name for name in sources_in_use(config) if name not in simulated_sources(config))
    present = [n for n in given if all(Path(p).is_file() for p in getattr(config.data, n).path)]
    for_model = [name for name in present if name not in COMPANION_DATA]
    problems = problems_in_files(config, for_model) if config.years else []
    return problems + companion_problems(part_of(config, CompanionSettings), present)
