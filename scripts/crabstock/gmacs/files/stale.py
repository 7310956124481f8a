"""Whether Gmacsall.out comes from the input files beside it. It repeats enough of them to tell."""

from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from crabstock.errors import InputError, listed
from crabstock.gmacs.files.control import Control
from crabstock.gmacs.files.data import Data
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.estimates import Family
from crabstock.gmacs.files.fits import Fits
from crabstock.gmacs.files.folder import Inputs
from crabstock.gmacs.files.observations import Composition
from crabstock.gmacs.files.output import Output, with_our_names
from crabstock.gmacs.files.projection import Projection
from crabstock.gmacs.files.sections import Sections

# A little over the rounding of four decimals.
ROUNDING = 6e-5


def refuse(
    sections: Sections, line: int, source: Path | str, what: str, ours: Any, theirs: Any
) -> NoReturn:
    name = source.name if isinstance(source, Path) else source
    raise InputError(
        f"{sections.path}, line {line}: the output is stale. For {what}, {name} has {shown(ours)} "
        f"and the output has {shown(theirs)}. Run GMACS again, put back the inputs of that run, "
        "or move the output away to import the inputs alone."
    )


def shown(value: Any) -> str:
    if isinstance(value, list):
        return listed([shown(each) for each in value], 30)
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def read_peel(sections: Sections, inputs: Inputs) -> int:
    """The command line can override gmacs.dat, so only the output knows what was peeled."""
    years = sections.value("Year_range")
    last = sections.integer(years, 1)
    peel = sections.integer(years, len(years.words) - 1) - last
    if peel < 0:
        sections.refuse(years.number, "the run ends after its data")
    if peel and inputs.starter and peel != inputs.peel:
        raise InputError(
            f"{sections.path}, line {years.number}: the output is stale. It is from a "
            f"retrospective run that ends in {last}, with a "
            f"peel of {peel}, but {inputs.starter.name} has a peel of {inputs.peel}. "
            "Run GMACS again in this folder, or set that peel to import the shorter run."
        )
    return peel


def check_dimensions(sections: Sections, source: Path, dimensions: Dimensions) -> None:
    years = sections.value("Year_range")
    ours: list[Any] = [dimensions.first_year, dimensions.last_year + dimensions.peel]
    theirs: list[Any] = [sections.integer(years, 0), sections.integer(years, len(years.words) - 1)]
    if ours != theirs:
        spans = (f"{first} to {last}" for first, last in (ours, theirs))
        refuse(sections, years.number, source, "the years", *spans)
    if list(dimensions.fleets) != (theirs := sections.value("Fleets").words):
        refuse(
            sections,
            sections.line_of("Fleets"),
            source,
            "the fleets",
            list(dimensions.fleets),
            theirs,
        )
    expected: dict[str, list[Any]] = {
        "Number of seasons": [dimensions.seasons.count],
        "Number of sexes": [len(dimensions.sexes)],
        "Number of shell conditions": [len(dimensions.shells)],
        "Number of maturity states": [len(dimensions.maturities)],
        "Number of size classes": [dimensions.classes],
        "Max size classes": list(dimensions.classes_by_sex.values()),
        "size_breaks": dimensions.size_breaks.tolist(),
    }
    for name, ours in expected.items():
        theirs = sections.numbers(sections.value(name))
        if len(ours) != len(theirs) or not np.allclose(ours, theirs):
            what = f"the {name.lower().replace('_', ' ')}"
            refuse(sections, sections.line_of(name), source, what, ours, theirs)
    if "m_prop" in sections.tables:
        shares = sections.numbered("m_prop", ["year"], dimensions.seasons.count, "season")
        what = "the shares of natural mortality"
        check_table(sections, "m_prop", source, what, dimensions.seasons.mortality_shares, shares)


def check_observations(sections: Sections, source: Path, data: Data, fits: Fits) -> None:
    for what, ours, theirs in (
        ("catch", data.catches, fits.catches),
        ("index", data.indices, fits.indices),
    ):
        table = f"{what.title()}_fit_summary"
        if len(ours) != len(theirs):
            refuse(
                sections,
                sections.line_of(table),
                source,
                f"the number of {what} rows",
                len(ours),
                len(theirs),
            )
        for column in ours.columns.intersection(theirs.columns):
            left, right = ours[column].to_numpy(), theirs[column].to_numpy()
            is_float = left.dtype.kind == "f"
            same = np.isclose(left, right, rtol=1e-7, atol=ROUNDING) if is_float else left == right
            if not same.all():
                row = int(same.argmin())
                where = f"{what} series {ours['series'].iloc[row]} in {ours['year'].iloc[row]}"
                name = f"the {column.replace('_', ' ')} of {where}"
                place = f"line {ours['line'].iloc[row]} of {source.name}"
                refuse(sections, sections.line_of(table, row), place, name, left[row], right[row])


def check_compositions(
    sections: Sections, source: Path, data: Data, control: Control, fits: Fits
) -> None:
    for number, fit in control.compositions.items():
        parts = [data.compositions[part.series] for part in fit.parts]
        echo = fits.compositions[fits.compositions["composition"] == number]
        samples = echo[echo["bin"] == 1]
        line = int(echo["line"].min()) if len(echo) else sections.line_of("Size_fit_summary")
        what = f"size composition {fit.parts[0].series}"
        for part in parts:
            if (years := part.samples["year"].tolist()) != samples["year"].tolist():
                refuse(
                    sections, line, source, f"the years of {what}", years, samples["year"].tolist()
                )
        if samples.empty:
            continue
        widths = [part.values.shape[1] for part in parts]
        if len(echo) != len(samples) * sum(widths):
            refuse(
                sections, line, source, f"the bins of {what}", sum(widths), int(echo["bin"].max())
            )
        # Earlier versions print sample sizes that they have multiplied once in every phase.
        if sections.version.patch >= 16:
            ours = np.sum([part.samples["sample_size"] for part in parts], axis=0)
            theirs = samples["sample_size"].to_numpy()
            if not (same := np.isclose(ours, theirs, atol=ROUNDING)).all():
                row = int(same.argmin())
                name = f"the sample size of {what} in {years[row]}"
                refuse(sections, line + row, source, name, ours[row], theirs[row])
        observed = echo["observed"].to_numpy().reshape(len(samples), -1)
        printed = np.split(observed, np.cumsum(widths)[:-1], axis=1)
        for setting, part, shares in zip(fit.parts, parts, printed, strict=True):
            if setting.tail_share is None:
                check_shares(sections, line, source, setting.series, part, shares)


def check_shares(
    sections: Sections,
    line: int,
    source: Path,
    series: int,
    part: Composition,
    printed: np.ndarray,
) -> None:
    """Versions weight the joined parts differently, so only the shape of each is compared."""
    values, years = part.values, part.samples["year"].tolist()
    with np.errstate(all="ignore"):
        shape = values / values.sum(axis=1, keepdims=True)
    ours = shape * printed.sum(axis=1, keepdims=True)
    differs = np.abs(ours - printed) > ROUNDING * (1 + values.shape[1] * shape)
    if differs.any():
        row, column = np.argwhere(differs)[0]
        what = f"the share in class {column + 1} of size composition {series} in {years[row]}"
        place = f"line {part.samples['line'].iloc[row]} of {source.name}"
        refuse(sections, line + row, place, what, round(ours[row, column], 4), printed[row, column])


def check_control(
    sections: Sections,
    source: Path,
    dimensions: Dimensions,
    control: Control,
    estimates: dict[Family, pd.DataFrame],
) -> None:
    for family, theirs in estimates.items():
        if (count := len(control.parameters.get(family, []))) != len(theirs):
            what = f"the number of {family.replace('_', ' ')} parameters"
            refuse(
                sections, sections.line_of("Estimated parameters"), source, what, count, len(theirs)
            )
    # In a peel, GMACS gives all but the first group the yearly weights of the wrong years.
    if "BiomassByXM" in sections.tables and not (dimensions.peel and len(dimensions.groups) > 1):
        weight = sections.numbered("BiomassByXM", ["sex", "maturity", "year"], dimensions.classes)
        weight = with_our_names(weight, dimensions)
        check_table(sections, "BiomassByXM", source, "the weights", control.at_size.weight, weight)
    for sex, line in zip(dimensions.sexes, sections.tables.get("maturity", []), strict=False):
        ours = control.at_size.mature_share.loc[sex].tolist()
        printed = sections.numbers(line, 0, dimensions.classes)
        if not np.allclose(ours, printed, atol=ROUNDING):
            refuse(sections, line.number, source, f"the {sex} shares mature", ours, printed)


def check_table(
    sections: Sections,
    table: str,
    source: Path,
    what: str,
    ours: pd.DataFrame,
    theirs: pd.DataFrame,
) -> None:
    ours = ours.reindex(theirs.index)
    same = np.isclose(ours, theirs, rtol=1e-6, atol=1e-8).all(axis=1)
    if not same.all():
        row = int(same.argmin())
        key = " ".join(str(part) for part in theirs.index.to_frame().iloc[row])
        name = f"{what} ({key})"
        refuse(
            sections,
            sections.line_of(table),
            source,
            name,
            ours.iloc[row].tolist(),
            theirs.iloc[row].tolist(),
        )


def parameter_notes(
    source: Path, control: Control, estimates: dict[Family, pd.DataFrame]
) -> list[str]:
    """Pin files and limits on the phase also cause these differences, so they are not refused."""
    moved, switched, rebounded = [], [], []
    for family, parameters in control.parameters.items():
        for parameter, printed in zip(parameters, estimates[family].itertuples(), strict=True):
            was_estimated, upper = printed.was_estimated, printed.upper
            if parameter.is_estimated != was_estimated:
                switched.append(parameter.line)
            elif not was_estimated and not np.isclose(parameter.value, parameter.start, 1e-3):
                moved.append(f"{parameter.line} ({parameter.value:g}, not {parameter.start:g})")
            elif (
                was_estimated
                and not np.isclose(
                    parameter.upper, [upper, np.exp(min(upper, 700))], 1e-5, 1e-8
                ).any()
            ):
                rebounded.append(parameter.line)
    notes = []
    if rebounded:
        notes.append(
            f"GMACS ran with other bounds than those on lines {listed(rebounded)} of "
            f"{source.name}, so the file has been edited since. The output may be of another model."
        )
    if moved:
        notes.append(
            f"GMACS ran with other values for the fixed parameters on lines {listed(moved)} of "
            f"{source.name}. Either a pin file set them, or the file has been edited since. "
            "The values that GMACS ran with are the ones used. To use the file's, move the output "
            "away."
        )
    if switched:
        notes.append(
            f"The output and {source.name} differ on whether the parameters on lines "
            f"{listed(switched)} are estimated. Either GMACS stopped before its last phase, or "
            "the file has been edited since."
        )
    return notes


def check_growth(sections: Sections, source: Path, control: Control, output: Output) -> None:
    for sex, increase in control.growth.increase.items():
        if increase.spread == "growth_table" and increase.tables is not None:
            year, number = next(iter(increase.matrix_by_year.items()))
            typed, used = increase.tables[number - 1], output.biology.growth[sex, year]
            if (differs := np.abs(typed - used).max(axis=1) > 1e-3).any():
                row, line = differs.argmax(), sections.line_of(f"growth_matrix_{sex}_{number}", -1)
                what = f"the growth of {sex}s in class {row + 1}"
                refuse(sections, line, source, what, typed[row].tolist(), used[row].tolist())


def projection_notes(
    sections: Sections, source: Path, projection: Projection, output: Output
) -> list[str]:
    """The projection file changes nothing in the fit, so an edit to it is not refused."""
    points, years = output.reference_points, projection.recruitment_years
    if points is None:
        return []
    mean = output.mature_biomass.loc[years.first : years.last].mean()
    proxy = mean if projection.tier == 4 else projection.spr_share * points.unfished_biomass
    printed = [sections.tables.get(name) for name in ("spr_syr", "spr_nyr")]
    theirs = [sections.integer(lines[0], 0) for lines in printed if lines]
    if np.isclose(points.biomass_proxy, proxy, rtol=0.01) and theirs in ([], list(years)):
        return []
    return [
        f"GMACS's reference points do not follow from {source.name} as it now is, so they are not "
        "compared with ours, which do."
    ]
