"""The software that makes the results."""

import hashlib
import platform
import re
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, distribution, version

from crabstock import __version__
from crabstock.paths import WORKFLOW

PACKAGES = (
    *("snakemake", "numpy", "scipy", "pandas", "numba", "statsmodels", "nutpie", "arviz-stats"),
    *("matplotlib", "weasyprint"),
)
ENVIRONMENT = WORKFLOW / "envs" / "crabstock.yaml"


def fingerprint(uses_conda: bool) -> str:
    """A hash of the versions that jobs run with: those of the conda environment, or else those
    installed of the packages that it lists."""
    text = ENVIRONMENT.read_text(encoding="utf-8")
    found = re.findall(r"^ +- (.*)", text, re.M)
    if not uses_conda:
        found = [sys.version, *map(_installed, re.findall(r"^ +- ([\w.-]+)==", text, re.M))]
    return hashlib.sha256(repr(found).encode()).hexdigest()[:16]


def _installed(package: str) -> list[str]:
    """`version` would parse all of its metadata, which takes too long for a hundred packages."""
    try:
        metadata = distribution(package).read_text("METADATA")
    except PackageNotFoundError:
        return []
    return re.findall(r"^Version: (.*)", metadata[:2000], re.M) if metadata else [version(package)]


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
