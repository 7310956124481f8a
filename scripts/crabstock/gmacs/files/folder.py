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
    weight_unit: str = ""
    """Free text, which GMACS never uses and which can be wrong. So is `numbers_unit`."""
    numbers_unit: str = ""
    stock: str = ""
    peel: int | None = None
    last_phase: int | None = None
    most_calls: int = -1
    """The search stops after so many runs of the model, if this is above zero."""
    asks_for_pin: bool = False


def find_outputs(folder: Path) -> list[Path]:
    """Gmacsall.out, or else every file that starts as it does."""
    if usual := find(folder, "Gmacsall.out"):
        return [usual]
    return [file for file in files_in(folder) if is_output(file)]


def is_output(file: Path) -> bool:
    try:
        with file.open("rb") as stream:
            start = stream.read(4000)
    except OSError:
        return False
    return b"GMACS Version" in start and b"Year_range" in start and not file.name.startswith(".")


def find_inputs(folder: Path) -> Inputs:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the folder that has GMACS's input files.")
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
    labels = [
        tokens.word(what) for what in ("the weight unit", "the numbers unit", "the stock's name")
    ]
    tokens.idle(2, "a jitter setting (units and the stock's name are one word each)")
    tokens.idle(5, "a choice of variances to report")
    peel = tokens.integer("the number of years to peel")
    last_phase, most_calls = tokens.settings(2, "the last phase or call")
    tokens.idle(1, "whether to find reference points")
    asks_for_pin = tokens.setting("whether to use a pin file") == 1
    tokens.idle(1, "how much to print")
    tokens.finish()
    weight_unit, numbers_unit, stock = labels
    return Inputs(
        data,
        control,
        projection,
        path,
        weight_unit,
        numbers_unit,
        stock,
        peel,
        last_phase,
        most_calls,
        asks_for_pin,
    )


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
        and not is_output(file)
    ]


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(file for file in folder.iterdir() if file.is_file())
    except PermissionError as error:
        raise InputError(f"{folder} cannot be read. Check its permissions.") from error
    except (OSError, ValueError):
        return []
