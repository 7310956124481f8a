"""exp and log of a block, to within rounding. LLVM would call the C library lane by lane."""

import math
from typing import Any

from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.lanes import at_least, exponent, power_of_two, spread

LOG_2 = math.log(2.0)
ROUNDER = 1.5 * 2.0**52
"""Adding this and taking it away rounds to a whole number."""
EXP_SERIES = tuple(1.0 / math.factorial(n) for n in range(12, -1, -1))
ATANH_SERIES = tuple(2.0 / n for n in range(19, 0, -2))


@step
def exp(x: Any) -> Any:
    """For x under 700. e^x = 2^k e^r, with r within ½ log 2 of zero."""
    x = at_least(x, -700.0)
    k = (x * (1.0 / LOG_2) + ROUNDER) - ROUNDER
    return polynomial(EXP_SERIES, x - k * LOG_2) * power_of_two(k)


@step
def log(x: Any) -> Any:
    """For x above zero. x = 2^k m, and log m = 2 artanh((m − 1) / (m + 1))."""
    k = exponent(x * math.sqrt(2.0))
    m = x * power_of_two(0.0 - k)
    s = (m - 1.0) / (m + 1.0)
    return k * LOG_2 + s * polynomial(ATANH_SERIES, s * s)


@step
def polynomial(coefficients: tuple[float, ...], x: Any) -> Any:
    """The highest power comes first."""
    result = spread(0.0)
    for coefficient in coefficients:
        result = result * x + coefficient
    return result
