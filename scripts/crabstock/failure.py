"""A scenario or peel that fails must not stop the report.

Its job leaves a notice in place of each output, and the jobs after it pass the notice on.
"""

from collections.abc import Iterable
from pathlib import Path

NOTICE = b"FAILED, so this is not a result. "


def leave_notices(files: Iterable[str], reason: str) -> None:
    for file in files:
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        Path(file).write_bytes(NOTICE + reason.encode())


def failure_in(*files: str) -> str | None:
    """The reason in the first of these files that is a notice."""
    for file in map(Path, files):
        if file.is_file():
            with file.open("rb") as stream:
                if stream.read(len(NOTICE)) == NOTICE:
                    return stream.read().decode()
    return None
