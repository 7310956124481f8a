"""The crabs that share a biology: a sex, and only where a stock asks for them, a state, an area and
a shell condition."""

from typing import Literal, NamedTuple

from crabstock.config.base import Sex

Maturity = Literal["immature", "mature"]
Shell = Literal["new", "old"]
SHELLS: tuple[Shell, ...] = "new", "old"
"""A crab has an old shell if it did not moult at the last chance."""


class Group(NamedTuple):
    sex: Sex
    maturity: Maturity | None = None
    area: str | None = None
    shell: Shell | None = None

    @property
    def name(self) -> str:
        return "_".join(filter(None, (self.shell, self.maturity, self.sex, self.area)))

    @property
    def words(self) -> str:
        shell = self.shell and f"{self.shell}-shell"
        crabs = " ".join(filter(None, (shell, self.maturity, f"{self.sex}s")))
        return f"{crabs} in {self.area}" if self.area else crabs

    @property
    def has_recruits(self) -> bool:
        return self.maturity != "mature" and self.shell != "old"
