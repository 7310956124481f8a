"""Whether Pango, the one system library that the report needs, is installed."""

import ctypes
from ctypes.util import find_library

from crabstock.errors import InputError

REMEDY = """The PDF report needs the Pango library, which is not installed. Get it with one of:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora, RHEL:    sudo dnf install pango
  macOS:           brew install pango
  conda:           conda install -c conda-forge pango"""

FILE_NAMES = ("libpangoft2-1.0.so.0", "libpangoft2-1.0.dylib", "libpangoft2-1.0-0.dll")


def require_pango() -> None:
    """Say how to install Pango if it is missing. This takes milliseconds and no WeasyPrint."""
    if not any(map(_loads, FILE_NAMES)) and not find_library("pangoft2-1.0"):
        raise InputError(REMEDY)


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
