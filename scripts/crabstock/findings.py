"""What a step found doubtful in its inputs or its results."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum, auto

from crabstock.log import logger


class Kind(StrEnum):
    SETTING = auto()


@dataclass(frozen=True)
class Finding:
    kind: Kind
    text: str
    """Fit to publish."""
    subject: str = ""
    private: str = ""
    """The text in full, if that could give away one boat's catch. For the screen and the log."""
    model: str = "base"

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", Kind(self.kind))  # A receipt holds it as text.


_open: list[list[Finding]] = []


def note(*findings: Finding) -> None:
    """Keep findings for the receipt of the job under way, and log them."""
    for finding in findings:
        logger.warning("%s", finding.private or finding.text)
        if _open and finding not in _open[-1]:
            _open[-1].append(finding)


@contextmanager
def noting() -> Iterator[list[Finding]]:
    """A list that takes each finding that is noted meanwhile, once."""
    _open.append([])
    try:
        yield _open[-1]
    finally:
        _open.pop()
