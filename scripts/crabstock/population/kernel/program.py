"""The first layer: arithmetic that turns parameters into rows, as `population.tape` recorded it."""

import math

import numpy as np

from crabstock.population.kernel.arrays import Program
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.lanes import LANES, add, load, store
from crabstock.population.kernel.special import digamma, gamma_share, growing_season

TAKE, MATRIX, ADD, MULTIPLY, DIVIDE, CLIP, EXP, LOG, LOGISTIC, COS = range(10)
LOG_GAMMA, NORMAL_SHARE, GAMMA_SHARE, SEASONAL_GROWTH = range(10, 14)


@step
def logistic(x: float) -> float:
    return 1.0 / (1.0 + math.exp(-x))


@stage
def derive(program: Program, count: int, memory: np.ndarray) -> None:
    """Carry out the first `count` operations."""
    for n in range(count):
        kind, result, first, second, length, width = unpacked(program, n)
        out, a, b = memory[result:], memory[first:], memory[second:]
        if kind == TAKE:
            picks = program.picks[second:]
            for i in range(length):
                out[i] = memory[picks[i]]
        elif kind == MATRIX:
            for i in range(length):
                entries, running = program.matrices[second + i * width :], 0.0
                for j in range(width):
                    running += entries[j] * a[j]
                out[i] = running
        elif kind == ADD:
            for i in range(0, length, LANES):
                store(out, i, load(a, i) + load(b, i))
        elif kind == MULTIPLY:
            for i in range(0, length, LANES):
                store(out, i, load(a, i) * load(b, i))
        elif kind == SEASONAL_GROWTH:
            for i in range(length):
                by_k, by_cos, by_sin = growing_season(a, b[i])
                out[i] = a[0] * by_k + a[1] * by_cos + a[2] * by_sin
        else:
            for i in range(length):
                out[i] = applied(kind, a[i], b, i)


@stage
def reverse_derive(program: Program, count: int, memory: np.ndarray, bar: np.ndarray) -> None:
    for n in range(count - 1, -1, -1):
        kind, result, first, second, length, width = unpacked(program, n)
        out, a, b = memory[result:], memory[first:], memory[second:]
        out_bar, a_bar, b_bar = bar[result:], bar[first:], bar[second:]
        if kind == TAKE:
            picks = program.picks[second:]
            for i in range(length):
                bar[picks[i]] += out_bar[i]
        elif kind == MATRIX:
            for i in range(length):
                entries, factor = program.matrices[second + i * width :], out_bar[i]
                for j in range(width):
                    a_bar[j] += entries[j] * factor
        elif kind == ADD:
            for i in range(0, length, LANES):
                add(a_bar, i, load(out_bar, i))
                add(b_bar, i, load(out_bar, i))
        elif kind == MULTIPLY:
            for i in range(0, length, LANES):
                add(a_bar, i, load(out_bar, i) * load(b, i))
                add(b_bar, i, load(out_bar, i) * load(a, i))
        elif kind == DIVIDE:
            for i in range(length):
                a_bar[i] += out_bar[i] / b[i]
                b_bar[i] -= out_bar[i] * out[i] / b[i]
        elif kind == GAMMA_SHARE:
            for i in range(length):
                if out_bar[i] != 0.0:
                    _, by_shape, by_x = gamma_share(a[i], b[i], True)
                    a_bar[i] += out_bar[i] * by_shape
                    b_bar[i] += out_bar[i] * by_x
        elif kind == SEASONAL_GROWTH:
            for i in range(length):
                for j, part in enumerate(growing_season(a, b[i])):
                    a_bar[j] += out_bar[i] * part
        else:
            for i in range(length):
                a_bar[i] += out_bar[i] * slope(kind, a[i], out[i])


@step
def unpacked(program: Program, n: int) -> tuple[int, int, int, int, int, int]:
    entry = program.operations[n]
    return entry[0], entry[1], entry[2], entry[3], entry[4], entry[5]


@step
def applied(kind: int, x: float, b: np.ndarray, i: int) -> float:
    if kind == DIVIDE:
        return x / b[i]
    if kind == CLIP:
        return min(max(x, b[0]), b[1])
    if kind == EXP:
        return math.exp(x)
    if kind == LOG:
        return math.log(x)
    if kind == LOG_GAMMA:
        return math.lgamma(x)
    if kind == NORMAL_SHARE:
        return 0.5 * math.erfc(-x / math.sqrt(2.0))
    if kind == GAMMA_SHARE:
        return gamma_share(x, b[i], False)[0]
    return logistic(x) if kind == LOGISTIC else math.cos(x)


@step
def slope(kind: int, x: float, y: float) -> float:
    if kind == CLIP:
        return 1.0 if x == y else 0.0
    if kind == EXP:
        return y
    if kind == LOG:
        return 1.0 / x
    if kind == LOG_GAMMA:
        return digamma(x)
    if kind == NORMAL_SHARE:
        return math.exp(-0.5 * x * x) / math.sqrt(2.0 * math.pi)
    return y * (1.0 - y) if kind == LOGISTIC else -math.sin(x)
