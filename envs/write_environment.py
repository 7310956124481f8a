"""Print the conda environment: the lock, without what only the development tools need."""

import tomllib
from importlib.metadata import requires
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
HEAD = """\
# Written by write_environment.py. Edit that, or requirements.txt.
# Conda gives Python and Pango. The rest are the wheels that a run without conda uses.
channels:
  - conda-forge
dependencies:
  - python=3.11.17
  - pip=26.2.1
  - pango=1.58.2
  - freetype=2.14.3
  - fontconfig=2.18.3
  - pip:"""
# The lock's own platform, so that the list does not depend on who writes it.
PLATFORM = {
    "python_version": "3.11",
    "python_full_version": "3.11.17",
    "sys_platform": "linux",
    "platform_system": "Linux",
    "platform_machine": "x86_64",
}


def needed_by(requirements: list[str]) -> set[str]:
    """These packages and all that they depend on, by the metadata of the installed versions."""
    found: set[tuple[str, str]] = set()
    waiting = [(text, "") for text in requirements]
    while waiting:
        text, extra = waiting.pop()
        package = Requirement(text)
        if package.marker is None or package.marker.evaluate(PLATFORM | {"extra": extra}):
            name = canonicalize_name(package.name)
            new = {(name, extra) for extra in ("", *package.extras)} - found
            found |= new
            waiting += [(text, extra) for _, extra in new for text in requires(name) or ()]
    return {name for name, _ in found}


if __name__ == "__main__":
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    lock = {line.partition("==")[0]: line for line in lines}
    pins = [f"      - {lock[name]}" for name in sorted(needed_by(project["dependencies"]))]
    print(HEAD, *pins, sep="\n")
