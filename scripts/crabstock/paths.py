"""Where the workflow's own files are."""

from pathlib import Path

LIBRARY = Path(__file__).resolve().parent
SCRIPTS = LIBRARY.parent
WORKFLOW = SCRIPTS.parent
