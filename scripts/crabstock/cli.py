"""The `crabstock` command.

The wheel carries the whole workflow in one folder, from which Snakemake imports the library. This
module runs before that, so it imports the library only by that same path.
"""

import argparse
import errno
import os
import re
import runpy
import signal
import sys
from pathlib import Path

WORKFLOW = Path(__file__).resolve().parents[2]
CONFIG = Path("config.yaml")
TEMPLATES = ("catch-rates", "logbook", "prepared", "companions")
BUNDLED_TABLE = re.compile(r"bundled:(\w+)/(\w+\.csv)")


def main() -> None:
    parser = argparse.ArgumentParser(prog="crabstock", description="Assess a crab stock.")
    parser.add_argument("--version", action="version", version=_version())
    commands = parser.add_subparsers(dest="command", required=True)
    text = "write a commented config and sample tables"
    starter = commands.add_parser("init", help=text)
    starter.add_argument("folder", type=Path, metavar="DIR")
    text = "the kind of stock to start (default: the Queensland example)"
    starter.add_argument("--template", choices=TEMPLATES, help=text)
    importer = commands.add_parser(
        "import-gmacs", help="write a GMACS model as a config and tables"
    )
    importer.add_argument(
        "source", type=Path, metavar="FOLDER", help="the folder of its input files"
    )
    importer.add_argument("folder", type=Path, metavar="DIR", help="the folder to write")
    text = "the calendar month in which GMACS's year starts (default: 7)"
    importer.add_argument(
        "--start-month", type=int, choices=range(1, 13), default=7, metavar="MONTH", help=text
    )
    text = "the tonnes in a unit of GMACS's biomass (default: worked out from the files)"
    importer.add_argument("--tonnes-per-unit", type=float, metavar="TONNES", help=text)
    text = "fix growth at GMACS's estimates, from its output"
    importer.add_argument("--frozen-growth", action="store_true", help=text)
    text = "GMACS's output, to compare with (default: any in FOLDER)"
    importer.add_argument("--output", type=Path, metavar="FILE", help=text)
    text = "the version that runs these inputs, such as 2.20.17 (default: worked out)"
    importer.add_argument("--gmacs-version", metavar="VERSION", help=text)
    commands.add_parser("run", help=f"run Snakemake on {CONFIG}, passing on any arguments")
    commands.add_parser("path", help="print the folder of the Snakefile and the Slurm profile")
    # Whatever follows `run` is Snakemake's, --help included.
    own, passed_on = (sys.argv[1:2], sys.argv[2:]) if sys.argv[1:2] == ["run"] else (None, [])
    arguments = parser.parse_args(own)
    if arguments.command == "init":
        init(arguments.folder, arguments.template)
    elif arguments.command == "import-gmacs":
        import_gmacs(arguments)
    elif arguments.command == "path":
        print(WORKFLOW)
    else:
        run(passed_on)


def _version() -> str:
    return str(runpy.run_path(str(Path(__file__).with_name("__init__.py")))["__version__"])


def init(folder: Path, template: str | None = None) -> None:
    data = WORKFLOW / "data"
    source = data / (f"templates/{template}.yaml" if template else "samples/prepared.yaml")
    text = source.read_text(encoding="utf-8")
    if template:
        tables = [data / kind / name for kind, name in BUNDLED_TABLE.findall(text)]
        files = {folder / CONFIG: BUNDLED_TABLE.sub(r"samples/\2", text).encode()}
        contents = (
            f"  {CONFIG}  `crabstock run` in that folder runs it\n"
            "  samples/     its tables, to replace with your own"
        )
    else:
        tables = sorted(data.glob("samples/*.csv"))
        files = {
            folder / CONFIG: (WORKFLOW / "config" / "config.yaml").read_bytes(),
            folder / "new_stock.yaml": BUNDLED_TABLE.sub(r"samples/\2", text).encode(),
        }
        contents = (
            f"  {CONFIG}     the Queensland example: `crabstock run` in that folder runs it\n"
            "  new_stock.yaml  a stock whose biology is in tables\n"
            "  samples/        the layout of each input table\n"
            f"For a stock of your own, use --template with one of: {', '.join(TEMPLATES)}."
        )
    files |= {folder / "samples" / table.name: table.read_bytes() for table in tables}
    if existing := [file for file in files if file.exists()]:
        sys.exit(f"crabstock will not overwrite {existing[0]}. Choose another folder.")
    try:
        (folder / "samples").mkdir(parents=True, exist_ok=True)
        for file, content in files.items():
            file.write_bytes(content)
    except OSError as error:
        sys.exit(f"crabstock cannot write to {folder}: {error.strerror}.")
    print(f"Wrote {folder}. All of its data are simulated.\n{contents}")


def import_gmacs(arguments: argparse.Namespace) -> None:
    sys.path.insert(0, str(WORKFLOW / "scripts"))
    from crabstock.errors import InputError
    from crabstock.gmacs.importer import import_run

    tonnes = arguments.tonnes_per_unit
    if tonnes is not None and not 0 < tonnes < float("inf"):
        sys.exit("--tonnes-per-unit must be above zero.")
    try:
        options = arguments.frozen_growth, arguments.output, arguments.gmacs_version
        print(
            import_run(arguments.source, arguments.folder, arguments.start_month, tonnes, *options)
        )
    except InputError as error:
        sys.exit(f"crabstock cannot import {arguments.source}. {error}")


def run(arguments: list[str]) -> None:
    # There is nothing to tidy yet, and an import can turn KeyboardInterrupt into another error.
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_DFL)
    complete = snakemake_arguments(arguments)
    sys.path.insert(0, str(WORKFLOW / "scripts"))
    from crabstock.cache import first_writable, user_cache
    from crabstock.workflow.run_folder import start_early

    # Snakemake stops if it cannot write to its own cache.
    if (usable := first_writable(user_cache() / "snakemake").parent) != user_cache():
        os.environ["XDG_CACHE_HOME"] = str(usable)
    start_early(arguments)
    require_safe_start(complete)
    from snakemake.cli import main as snakemake

    try:
        signal.signal(signal.SIGINT, on_interrupt)
        snakemake(complete)
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def require_safe_start(arguments: list[str]) -> None:
    """Snakemake reads the config and writes to its own folder before the workflow can object."""
    from snakemake.cli import get_argument_parser

    from crabstock.cache import try_writing
    from crabstock.config.yaml_text import require_plain_override, require_readable
    from crabstock.errors import InputError

    # Only Snakemake's own parser is sure to take each spelling of a flag as Snakemake will.
    given = get_argument_parser().parse_known_args(arguments)[0]
    try:
        for file in given.configfile:
            require_readable(file)
        for override in given.config or ():
            require_plain_override(override)
    except InputError as error:
        sys.exit(f"crabstock cannot start. {error}")
    records = Path(given.directory or ".", ".snakemake").absolute()
    try:
        try_writing(records)
        try_writing(records / "log")
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        sys.exit(
            f"crabstock cannot start. It keeps records in {records}, and cannot write there "
            f"({error.strerror}). {'Free some space' if is_full else 'Make that folder writable'}, "
            "or copy the project to another place and run it there."
        )


def snakemake_arguments(arguments: list[str]) -> list[str]:
    """Snakemake on this folder's config with every core, unless the arguments say otherwise."""
    options = {argument.partition("=")[0] for argument in arguments}
    added = ["--snakefile", str(WORKFLOW / "Snakefile")]
    names_config = any(option.startswith("--configf") for option in options)
    if not names_config and not options & {"--help", "-h", "--version"}:
        if not CONFIG.is_file():
            sys.exit(f"There is no {CONFIG} here. Run `crabstock init .`, or give --configfile.")
        added += ["--configfile", str(CONFIG)]
    sets_cores = options & {"--cores", "--jobs", "--profile"}
    if not sets_cores and not any(option[:2] in ("-c", "-j") for option in options):
        added += ["--cores", "all"]
    # --configfile would take a target that followed it for another file.
    end = arguments.index("--") if "--" in arguments else len(arguments)
    return [*arguments[:end], *added, *arguments[end:]]
