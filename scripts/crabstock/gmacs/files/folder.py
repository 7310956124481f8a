"""Finding a run's files, by gmacs.dat or else by their suffixes."""

from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from crabstock.errors import InputError, listed
from crabstock.gmacs.files.tokens import Tokens

ROLES = {".dat": "data", ".ctl": "control", ".prj": "projection"}
# GMACS writes copies of its inputs beside them.
ECHOES = {"gmacs_in", "gmacs_out", "gmacs_files_in"}


@dataclass(frozen=True)
class Inputs:
    data: Path
    control: Path
    projection: Path
    starter: Path | None = None
    """gmacs.dat. Without it, the settings below are unknown."""
    peel: int | None = None
    last_phase: int | None = None


def find_output(folder: Path) -> Path:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the folder in which GMACS was run.")
    output = find(folder, "Gmacsall.out")
    if output is None:
        raise InputError(
            f"{folder} has no Gmacsall.out. Run GMACS to the end, and name the folder where it ran."
        )
    return output


def find_inputs(folder: Path) -> Inputs:
    starter = find(folder, "gmacs.dat")
    if starter:
        return read_starter(starter)
    found, problems = [], []
    for suffix, role in ROLES.items():
        files = candidates(folder, suffix)
        found += files
        if not files:
            problems.append(
                f"{folder} has no gmacs.dat, and no {role} file (*{suffix}). Copy in the run's own."
            )
        elif len(files) > 1:
            problems.append(
                f"{folder} has no gmacs.dat to say which {role} file was used: "
                f"{listed([file.name for file in files])}. Add gmacs.dat, or move the others away."
            )
    if problems:
        raise InputError(*problems)
    return Inputs(found[0], found[1], found[2])


def read_starter(path: Path) -> Inputs:
    tokens = Tokens(path)
    data, control, projection = (named_file(tokens, suffix) for suffix in ROLES)
    for label in ("the weight unit", "the numbers unit", "the stock's name"):
        tokens.word(label)
    tokens.numbers(2, "a jitter setting (units and the stock's name are one word each)")
    tokens.numbers(5, "a choice of variances to report")
    peel = tokens.integer("the number of years to peel")
    last_phase = tokens.setting("the last phase")
    tokens.numbers(4, "a run setting")
    tokens.finish()
    return Inputs(data, control, projection, path, peel, last_phase)


def named_file(tokens: Tokens, suffix: str) -> Path:
    name = tokens.word(f"the name of the {ROLES[suffix]} file")
    folder, written = tokens.path.parent, PureWindowsPath(name)
    # A path on the assessor's machine means nothing here, but the file may have been copied in.
    file = find((folder / written.as_posix()).parent, written.name) or find(folder, written.name)
    if file is None:
        others = [file.name for file in candidates(folder, suffix)]
        raise InputError(
            f"{tokens.path}, line {tokens.line}: the {ROLES[suffix]} file {name[:80]} is not in "
            f"the folder{', which has ' + listed(others) if others else ''}. "
            "Copy it in, or correct the name."
        )
    return file


def find(folder: Path, name: str) -> Path | None:
    """Most runs are made on Windows, where the case of a name does not matter."""
    files = [file for file in files_in(folder) if file.name.lower() == name.lower()]
    files = [file for file in files if file.name == name] or files
    if len(files) > 1:
        raise InputError(
            f"{folder} has {listed([file.name for file in files])}, whose names differ only in "
            f"case. Rename the one that belongs to the run to {name}."
        )
    return files[0] if files else None


def candidates(folder: Path, suffix: str) -> list[Path]:
    return [
        file
        for file in files_in(folder)
        if file.suffix.lower() == suffix
        and file.stem.lower() not in {*ECHOES, "gmacs" if suffix == ".dat" else ""}
        and not file.name.startswith(".")
    ]


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(file for file in folder.iterdir() if file.is_file())
    except PermissionError as error:
        raise InputError(f"{folder} cannot be read. Check its permissions.") from error
    except (OSError, ValueError):
        return []
