"""The software that made the report."""

import platform
import subprocess
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

from crabstock import __version__
from crabstock.paths import WORKFLOW

PACKAGES = (
    *("snakemake", "numpy", "scipy", "pandas", "numba", "statsmodels", "nutpie", "arviz-stats"),
    *("matplotlib", "weasyprint"),
)


def versions() -> dict[str, str]:
    """The version of Python and of each installed package that bears on the results."""
    found = {"crabstock": __version__, "Python": platform.python_version()}
    for package in PACKAGES:
        with suppress(PackageNotFoundError):
            found[package] = version(package)
    return found


def commit() -> str | None:
    """The workflow's commit, or None if it is not a git checkout."""
    if not (WORKFLOW / ".git").exists():
        return None
    try:
        head = _git("rev-parse", "--short=12", "HEAD")
        is_changed = _git("status", "--porcelain", "--untracked-files=no")
    except (OSError, subprocess.CalledProcessError):
        return None
    return f"{head}, with uncommitted changes" if is_changed else head


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(WORKFLOW), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
