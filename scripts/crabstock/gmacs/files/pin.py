"""gmacs.pin, which gives every parameter a value in place of the control file's initial one."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from crabstock.errors import InputError
from crabstock.gmacs.files.estimates import Family
from crabstock.gmacs.files.tokens import Tokens, read_lines

LABEL = re.compile(r"\s*#\s*(\w+)(?:\[\d+\])?:\s*")
FAMILIES: dict[Family, tuple[str, ...]] = {
    "model": ("theta", "G_pars_est", "M_pars_est", "S_pars_est"),
    "catchability": ("survey_q",),
    "extra_cv": ("log_add_cv",),
    "dispersion": ("log_vn",),
}
REMEDY = "Copy it again from the gmacs.par of these inputs, or move it away if the run had none."


@dataclass(frozen=True)
class Pin:
    path: Path
    values: dict[str, list[list[float]]]
    """By GMACS's name, on its own scale. Some have a list for each fleet."""
    lines: dict[str, int]

    def family(self, family: Family) -> list[float]:
        parts = (part for name in FAMILIES[family] for part in self.values.get(name, []))
        return [value for part in parts for value in part]

    def refuse(self, name: str, problem: str) -> NoReturn:
        line = self.lines.get(name, max(self.lines.values()))
        raise InputError(f"{self.path}, line {line}: {problem}. {REMEDY}")


def read_pin(path: Path) -> Pin:
    """ADMB ignores the labels. They are used here, since they show where a file has slipped."""
    labels = {
        number: match[1]
        for number, text in enumerate(read_lines(path), 1)
        if (match := LABEL.fullmatch(text))
    }
    if "theta" not in labels.values():
        raise InputError(f"{path}, line 1: it lacks the labels that gmacs.par has. {REMEDY}")
    tokens, pin = Tokens(path), Pin(path, {}, {})
    for (start, name), end in zip(labels.items(), [*list(labels)[1:], float("inf")], strict=True):
        count = sum(line < end for _, line in tokens.values[tokens.position :])
        pin.values.setdefault(name, []).append(tokens.numbers(count, f"a value of {name}").tolist())
        pin.lines.setdefault(name, start)
    return pin
