"""The control file's general settings and core parameters: recruitment and the first year."""

from dataclasses import dataclass
from typing import Literal

from crabstock.gmacs.files.codes import Maturity, Sex, Shell, Years
from crabstock.gmacs.files.parameter_rows import EFFECTS, ParameterRows
from crabstock.gmacs.files.parameters import Parameter, Varying

StartKind = Literal["unfished", "fished", "free", "free_scaled", "empty"]
STARTS: dict[int, StartKind] = {0: "unfished", 1: "fished", 2: "free", 3: "free_scaled", 5: "empty"}
Cell = tuple[Sex, Maturity, Shell, int]


@dataclass(frozen=True)
class General:
    deviation_years: Years
    has_terminal_moult: bool
    estimates_deviations: bool
    estimates_sex_ratio: bool
    initial_male_share: float
    start: StartKind
    reference_cell: int
    male_share_of_biomass: float
    """Mature biomass is this much of the males', and the rest of the females'."""
    is_beverton_holt: bool
    averages_sex_ratio: bool
    equilibrium_years: int
    estimates_yearly_parameters: bool
    bias_ramp: tuple[int, ...]
    """The years in which the bias correction starts, is full, starts to fall and ends."""
    recruit_sizes: Literal["gamma", "gamma_density"]


@dataclass(frozen=True)
class Recruitment:
    """These can vary from 2.20.32. GMACS then uses the log of a block's or a link's value."""

    log_unfished: Varying
    log_initial: Varying
    log_mean: Varying
    """Of each sex. An unfished start uses `log_unfished` in its place."""
    size_mean: dict[Sex, Varying]
    """The female mean and scale are log offsets from the male."""
    size_scale: dict[Sex, Varying]
    log_sd: Varying
    steepness: Varying
    autocorrelation: Varying


@dataclass(frozen=True)
class Start:
    log_numbers: dict[Cell, Parameter]
    """When scaled, these are offsets from the one cell that is left out."""
    fishing: dict[str, Parameter]


def read_general(rows: ParameterRows) -> General:
    tokens, dimensions = rows.tokens, rows.dimensions
    first = tokens.integer("the first year of recruit deviations") or dimensions.first_year
    last = tokens.integer("the last year of recruit deviations", first) - dimensions.peel
    return General(
        deviation_years=Years(first, last),
        has_terminal_moult=tokens.code({0: False, 1: True}, "the terminal moult setting"),
        estimates_deviations=rows.is_active(tokens.setting("the phase of recruit deviations")),
        estimates_sex_ratio=rows.is_active(tokens.setting("the phase of the sex ratio")),
        initial_male_share=tokens.number("the initial sex ratio", 0, 1),
        start=tokens.code(STARTS, "the type of initial conditions"),
        reference_cell=tokens.setting("the reference size class"),
        male_share_of_biomass=tokens.number("the males' share of mature biomass", 0, 1),
        is_beverton_holt=tokens.setting("the stock-recruit setting") == 1,
        averages_sex_ratio=tokens.setting("the setting for averaging the sex ratio") != 0,
        equilibrium_years=tokens.setting("the years to reach equilibrium"),
        estimates_yearly_parameters=rows.is_active(
            tokens.setting("the phase of yearly deviations")
        ),
        bias_ramp=tuple(tokens.settings(4, "a year of the bias correction")),
        recruit_sizes="gamma_density"
        if rows.layout.is_from_2_20_29
        and tokens.code({0: False, 1: True}, "the option for recruit sizes")
        else "gamma",
    )


def read_core(rows: ParameterRows, general: General) -> tuple[Recruitment, Start]:
    dimensions, what = rows.dimensions, "a core parameter"
    fleets = dimensions.fleets if general.start == "fished" else ()
    cells = [
        (sex, maturity, shell, size_class)
        for sex, maturity in dimensions.groups
        for shell in dimensions.shells
        for size_class in range(1, dimensions.classes + 1)
        if general.start in ("free", "free_scaled")
    ]
    if general.start == "free_scaled":
        if not 1 <= general.reference_cell <= len(cells):
            rows.tokens.refuse(f"the reference size class should be from 1 to {len(cells)}")
        del cells[general.reference_cell - 1]

    count = 6 + 2 * len(dimensions.sexes) + len(cells) + len(fleets)
    if rows.layout.has_varying_core:
        effects = EFFECTS | {code + 10: effect for code, effect in EFFECTS.items()}
        core = iter(rows.curve(what, count, yearly_effects=effects, logged_changes=True))
    else:
        core = iter([Varying(rows.parameter(what, phase_first=True)) for _ in range(count)])

    log_unfished, log_initial, log_mean = next(core), next(core), next(core)
    sizes = {sex: (next(core), next(core)) for sex in dimensions.sexes}
    recruitment = Recruitment(
        log_unfished=log_unfished,
        log_initial=log_initial,
        log_mean=log_mean,
        size_mean={sex: mean for sex, (mean, _) in sizes.items()},
        size_scale={sex: scale for sex, (_, scale) in sizes.items()},
        log_sd=next(core),
        steepness=next(core),
        autocorrelation=next(core),
    )
    log_numbers = {cell: next(core).base for cell in cells}
    return recruitment, Start(log_numbers, {f: next(core).base for f in fleets})
