"""An input file as ADMB sees it: values between blanks, with lines of no consequence."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NoReturn, TypeVar

import numpy as np

from crabstock.errors import InputError, listed

Choice = TypeVar("Choice")
# ADMB drops whatever follows a number, so files that it ran can have stray commas and quotes.
# Letters are refused all the same: they are more likely a slip than a label.
NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[^\w.+-]*")
END_OF_FILE = 9999


def read_lines(path: Path) -> list[str]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read ({error.strerror}). Check the file.") from error
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.removeprefix(b"\xef\xbb\xbf").decode("latin-1")
    # str.splitlines would also end a comment at a Windows ellipsis or a form feed.
    return text.split("\n" if "\n" in text else "\r")


class Tokens:
    """Hands out a file's values in order. `what` names the value for the message if it is bad."""

    def __init__(self, path: Path) -> None:
        self.passed_over: list[int] = []
        """The lines of rows that are outside the run's years."""
        self.path = path
        self.values = [
            (value, line)
            for line, text in enumerate(read_lines(path), 1)
            for value in text.partition("#")[0].split()
        ]
        self.position = 0

    @property
    def line(self) -> int:
        """The line of the last value read."""
        return self.values[self.position - 1][1] if self.position else 1

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(
            f"{self.path}, line {self.line}: {problem}. "
            "Mend this line, or look above it for a missing or extra value."
        )

    def word(self, what: str) -> str:
        if self.position == len(self.values):
            raise InputError(
                f"{self.path}, line {self.line}: the file ends where {what} should follow. "
                "It is cut short or lacks a value: copy it again from the GMACS run."
            )
        self.position += 1
        return self.values[self.position - 1][0]

    def number(self, what: str, least: float = -np.inf, most: float = np.inf) -> float:
        word = self.word(what)
        match = NUMBER.fullmatch(word)
        if not match or not np.isfinite(float(match[1])):
            self.refuse(f"{what} should be a number, not {word[:30]!r}")
        if not least <= float(match[1]) <= most:
            span = f"{least:g} or more" if most == np.inf else f"from {least:g} to {most:g}"
            self.refuse(f"{what} should be {span}, not {match[1]}")
        return float(match[1])

    def numbers(self, count: int, what: str, *limits: float) -> np.ndarray:
        return np.array([self.number(what, *limits) for _ in range(count)])

    def rows(self, count: int, width: int, what: str, *limits: float) -> np.ndarray:
        return self.numbers(count * width, what, *limits).reshape(count, width)

    def idle(self, count: int, what: str) -> None:
        """Pass over numbers that change none of GMACS's results."""
        self.numbers(count, what)

    def label(self, what: str) -> None:
        """Pass over a word that GMACS only prints."""
        self.word(what)

    def setting(self, what: str) -> int:
        """A flag or phase, cut to a whole number as GMACS cuts it."""
        return int(self.number(what))

    def settings(self, count: int, what: str) -> list[int]:
        return [self.setting(what) for _ in range(count)]

    def integer(self, what: str, least: int = 0, most: int | None = None) -> int:
        value = self.number(what)
        if not value.is_integer() or value < least or (most is not None and value > most):
            span = f"of {least} or more" if most is None else f"from {least} to {most}"
            self.refuse(f"{what} should be a whole number {span}, not {value:g}")
        return int(value)

    def code(self, names: Mapping[int, Choice], what: str) -> Choice:
        return self.named(self.setting(what), names, what)

    def named(self, code: int, names: Mapping[int, Choice], what: str) -> Choice:
        """The meaning of a code that has been read already."""
        if code not in names:
            self.refuse(f"{what} should be one of {listed(list(names), 16)}, not {code}")
        return names[code]

    def keyword(self, names: Mapping[str, Choice], what: str) -> Choice:
        word = self.word(what)
        by_lower_case = {name.lower(): meaning for name, meaning in names.items()}
        if word.lower() not in by_lower_case:
            self.refuse(f"{what} should be one of {listed(list(names), 16)}, not {word[:30]!r}")
        return names.get(word, by_lower_case[word.lower()])

    def check(self, expected: int, what: str) -> None:
        value = self.number(f"{what} ({expected})")
        if value != expected:
            self.refuse(f"{what} should be {expected}, not {value:g}")

    def finish(self) -> None:
        """GMACS stops at the end mark, so notes or old settings may follow it."""
        self.check(END_OF_FILE, "the end mark")
