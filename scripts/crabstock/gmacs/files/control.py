"""The control file."""

from dataclasses import dataclass

from crabstock.gmacs.files.codes import Sex, Years
from crabstock.gmacs.files.data import Data
from crabstock.gmacs.files.estimates import Family
from crabstock.gmacs.files.growth import AtSize, Growth, read_at_size, read_growth
from crabstock.gmacs.files.likelihoods import (
    CompositionFit,
    Emphasis,
    Fishing,
    IndexFit,
    read_composition_fits,
    read_emphasis,
    read_fishing,
    read_index_fits,
)
from crabstock.gmacs.files.mortality import Group, Mortality, read_mortality
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.parameters import Parameter
from crabstock.gmacs.files.recruitment import General, Recruitment, Start, read_core, read_general
from crabstock.gmacs.files.selectivity import Gear, read_gears


@dataclass(frozen=True)
class Control:
    general: General
    recruitment: Recruitment
    start: Start
    at_size: AtSize
    growth: Growth
    mortality: dict[Group, Mortality]
    gears: dict[tuple[str, Sex], Gear]
    """By fleet and sex."""
    indices: dict[int, IndexFit]
    fishing: dict[str, Fishing]
    compositions: dict[int, CompositionFit]
    """By aggregator code."""
    emphasis: Emphasis
    parameters: dict[Family, list[Parameter]]
    """All of the above, in the order of the file."""
    has_treatments: bool


def read_control(rows: ParameterRows, data: Data) -> Control:
    rows.block_groups = read_block_groups(rows)
    if rows.layout.has_environment_treatments:
        rows.coefficients_by_treatment = read_treatments(rows)
    general = read_general(rows)
    recruitment, start = read_core(rows, general)
    # The arguments are in the order of the file.
    control = Control(
        general=general,
        recruitment=recruitment,
        start=start,
        at_size=read_at_size(rows),
        growth=read_growth(rows),
        mortality=read_mortality(rows),
        gears=read_gears(rows),
        indices=read_index_fits(rows, data.index_series),
        fishing=read_fishing(rows),
        compositions=read_composition_fits(rows, data),
        emphasis=read_emphasis(rows, data.catch_series),
        parameters=rows.read,
        has_treatments=rows.layout.has_environment_treatments,
    )
    rows.tokens.finish()
    return control


def read_block_groups(rows: ParameterRows) -> dict[int, tuple[Years, ...]]:
    tokens = rows.tokens
    groups = tokens.integer("the number of block groups")
    lengths = [tokens.integer("the number of blocks in a group") for _ in range(groups)]

    def block() -> Years:
        first, last = (tokens.integer(f"a block's {end} year") for end in ("first", "last"))
        if 0 < last < first:
            tokens.refuse(f"a block should run forward, not from {first} to {last}")
        return Years(first, last or rows.dimensions.last_year)

    return {group: tuple(block() for _ in range(length)) for group, length in enumerate(lengths, 1)}


def read_treatments(rows: ParameterRows) -> dict[int, int]:
    """A treatment is a sum of polynomials in the variables, with a coefficient for each power.
    Only their number is kept, since links through treatments are left out with a note."""
    tokens = rows.tokens
    count = tokens.integer("the number of environmental treatments")
    lengths = [tokens.integer("the number of variables in a treatment") for _ in range(count)]
    coefficients = dict.fromkeys(range(1, count + 1), 0)
    for treatment, length in enumerate(lengths, 1):
        for _ in range(length):
            _, power, *_ = tokens.numbers(4, "a treatment's variable, power or years", 0)
            coefficients[treatment] += int(power)
    return coefficients
