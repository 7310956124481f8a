"""Numbers and direction words as the report prints them. A missing number is an error."""

import math
from collections.abc import Iterable
from typing import Any

from crabstock.config.report import Privacy
from crabstock.tables.problems import counted

# The calendar module's names would follow the machine's locale.
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def number(value: float, decimals: int = 0) -> str:
    """1,234.5, with a true minus sign and never −0."""
    return f"{_finite(value):z,.{decimals}f}".replace("-", "−")


def significant(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, without rounding its whole part."""
    if _finite(value) == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -5 < int(exponent) < 10:
        return number(value, max(0, digits - 1 - int(exponent)))
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa.replace('-', '−')} × 10{power}"


def setting(value: float) -> str:
    """A number from the config, with as many digits as it needs, up to six."""
    mantissa, times, power = significant(value, 6).partition(" × ")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + times + power


def percent(share: float, decimals: int = 0) -> str:
    """0.25 as 25%."""
    return number(_finite(share) * 100, decimals) + "%"


def chance(probability: float) -> str:
    """A probability from a finite number of draws, which can never show certainty."""
    if _finite(probability) < 0.01:
        return "<1%"
    return ">99%" if probability > 0.99 else percent(probability)


def month(calendar_month: int) -> str:
    return MONTHS[int(calendar_month) - 1]


def capital(text: str) -> str:
    """Text that opens a label. A unit such as kg keeps its case."""
    return text if text.split(" ")[0] in ("g", "kg", "t", "lb") else text[:1].upper() + text[1:]


def listing(items: Iterable[Any]) -> str:
    """a, b and c."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def count(amount: float, singular: str, plural: str | None = None) -> str:
    """1 boat, or 2 boats."""
    return counted(round(amount), singular, plural)


def compare(
    value: float, other: float, higher: str = "above", lower: str = "below", same: str = "at"
) -> str:
    """The direction word for one value against another."""
    if _finite(value) == _finite(other):
        return same
    return higher if value > other else lower


def _finite(value: Any) -> Any:
    if value is None or not math.isfinite(value):
        raise ValueError(f"The report's text needs a number, and the result is {value}.")
    return value


def privacy_in_words(rule: Privacy) -> str:
    """It follows "with", as in "years with ... are hidden"."""
    few = f"fewer than {count(rule.min_boats, 'boat')}"
    if rule.boat_share == 1:
        return few
    mostly = f"over {percent(rule.boat_share)} of the catch from one boat"
    return f"{few} or {mostly}" if rule.min_boats > 1 else mostly
