"""The settings of a run that have no counterpart here.

With the modules that translate, this accounts for every field that is read. The tests hold it to
that.
"""

from crabstock.gmacs.draft import LIMIT, Draft

NO_EFFECT = {
    "Parameter.initial": "the start has it, unless a pin file overrides it",
    "Seasons.numbers": "it only chooses which numbers GMACS prints",
    "Data.catch_series": "it only counts what follows",
    "Data.index_series": "it only counts what follows",
    "Dimensions.breaks_line": "it only places an error",
    "Increase.line": "it only places an error",
    "Mortality.line": "it only places an error",
    "Curve.line": "it only places an error",
    "Fishing.early_penalty_sd": "it acts only before the last phase",
    "Emphasis.mean_fishing_deviation": "it only splits each F into a mean and a deviation",
    "FleetEmphasis.mean_deviation": "it only splits each F into a mean and a deviation",
    "FleetEmphasis.mean_female_deviation": "it only splits each F into a mean and a deviation",
}
"""The fields that can change no result, each with the reason."""
WIDE_LOG_F = 2.5
"""Bounds on a log F, or its deviations, that are this wide either way do not bind."""
SETTLED_YEARS = 50


def note_unused(draft: Draft) -> None:
    run = draft.run
    inputs, emphasis = run.inputs, run.control.emphasis
    if run.pin:
        draft.differs(
            f"{run.pin.path.name} gives the fixed and starting values, as in GMACS, whatever "
            "gmacs.dat says. If the run had none, move it away."
        )
    elif inputs.asks_for_pin:
        draft.differs(
            "gmacs.dat asks for a pin file, and there is no gmacs.pin. If one set fixed values, "
            "copy it in."
        )
    for line in run.data.lines_outside_years if not run.dimensions.peel else ():
        text = "As in GMACS, rows outside the run's years are left out. Check the data file, {}."
        draft.differs(text, of=f"line {line}")
    if inputs.most_calls > 0:
        draft.differs(
            f"GMACS stops after {inputs.most_calls} calls. Here the fit goes on to its end."
        )
    if run.control.general.equilibrium_years < SETTLED_YEARS:
        draft.differs("Equilibria are exact, where GMACS stops short of them.", LIMIT)
    for fleet in (fleet for fleet in draft.fleets if run.rates[fleet].fixed is None):
        fishing, own = run.control.fishing[fleet], emphasis.by_fleet[fleet]
        penalties = [
            emphasis.mean_fishing / max(fishing.late_penalty_sd, 1e-9),
            emphasis.fishing_deviations * own.deviations,
            emphasis.female_fishing_deviations * own.female_deviations,
        ]
        bounds = fishing.mean_bounds, fishing.deviation_bounds, fishing.female_offset_bounds
        if any(penalties) or any(min(-low, high) < WIDE_LOG_F for low, high in bounds):
            draft.differs(
                "F follows from the catch, without GMACS's penalties or bounds, for {}.", of=fleet
            )
    seasons = run.dimensions.seasons
    if not all(seasons.is_continuous[season] for season in set(run.data.catches["season"])):
        draft.differs(
            "Fishing is continuous within a month, where GMACS takes a catch all at once."
        )
