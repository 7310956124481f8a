"""A GMACS run, read and checked: its inputs, and its output if there is one."""

from dataclasses import dataclass, replace
from pathlib import Path

from crabstock.errors import listed
from crabstock.gmacs.files import stale
from crabstock.gmacs.files.control import Control, read_control
from crabstock.gmacs.files.data import Data, read_data
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.estimates import by_family, read_estimates
from crabstock.gmacs.files.fits import read_fits
from crabstock.gmacs.files.folder import Inputs, find, find_inputs, find_outputs
from crabstock.gmacs.files.output import Output, read_output
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.pin import FAMILIES, Pin, read_pin
from crabstock.gmacs.files.projection import Projection, read_projection
from crabstock.gmacs.files.rates import Rates, read_rates
from crabstock.gmacs.files.sections import Sections
from crabstock.gmacs.files.tokens import Tokens
from crabstock.gmacs.files.versions import (
    CONTROL_LAYOUTS,
    DATA_LAYOUTS,
    NEWEST,
    OLDEST,
    ControlLayout,
    Version,
    likely_version,
    read_in_layout,
)


@dataclass(frozen=True)
class Run:
    version: Version
    inputs: Inputs
    dimensions: Dimensions
    data: Data
    control: Control
    projection: Projection
    pin: Pin | None
    rates: dict[str, Rates]
    output: Output | None
    notes: tuple[str, ...]
    """Doubts about the run that the user should hear, but that do not stop an import."""


def read_run(
    folder: Path | str, output_file: Path | None = None, version: Version | None = None
) -> Run:
    """Raises InputError if the files are missing, damaged, unsupported or not from one run."""
    inputs, notes = find_inputs(Path(folder)), []
    outputs = [output_file] if output_file else find_outputs(Path(folder))
    sections = Sections(outputs[0]) if len(outputs) == 1 else None
    if len(outputs) > 1:
        names = listed([file.name for file in outputs])
        notes.append(f"{names} are all outputs of GMACS. To compare with one, name it in --output.")
    if sections:
        if version and version.patch != sections.version.patch:
            sections.refuse(
                1, f"this run is from GMACS {sections.version.name}, not {version.name}"
            )
        version, inputs = sections.version, with_labels(inputs, sections)
    versions = (version.patch, version.patch) if version else (OLDEST, NEWEST)
    peel = stale.read_peel(sections, inputs) if sections else inputs.peel or 0
    (dimensions, data), versions = read_in_layout(
        lambda layout: read_data(inputs.data, peel, layout), DATA_LAYOUTS, versions
    )
    pin = read_pin(file) if (file := find(Path(folder), "gmacs.pin")) else None
    pinned = {family: pin.family(family) for family in FAMILIES} if pin else {}
    families = by_family(sections, read_estimates(sections)) if sections else {}
    values = {family: table["value"].tolist() for family, table in families.items()}
    if sections:
        stale.check_dimensions(sections, inputs.data, dimensions)

    def read_control_as(layout: ControlLayout) -> Control:
        tokens = Tokens(inputs.control)
        rows = ParameterRows(tokens, dimensions, layout, pinned, values, inputs.last_phase)
        return read_control(rows, data)

    control, versions = read_in_layout(read_control_as, CONTROL_LAYOUTS, versions)
    if pin:
        check_pin(pin, inputs.control, control)
    projection, output = read_projection(inputs.projection, dimensions), None
    if sections:
        fits = read_fits(sections, dimensions)
        stale.check_observations(sections, inputs.data, data, fits)
        stale.check_control(sections, inputs.control, dimensions, control, families)
        stale.check_compositions(sections, inputs.data, data, control, fits)
        output = read_output(sections, dimensions, control, fits, read_estimates(sections))
        stale.check_growth(sections, inputs.control, control, output)
        notes += stale.parameter_notes(inputs.control, control, families)
        if edited := stale.projection_notes(sections, inputs.projection, projection, output):
            notes, output = notes + edited, replace(output, reference_points=None)
    commented = filter(None, (inputs.starter, inputs.data, inputs.control))
    return Run(
        version=version or likely_version(*versions, commented),
        inputs=inputs,
        dimensions=dimensions,
        data=data,
        control=control,
        projection=projection,
        pin=pin,
        rates=read_rates(data, control, pin, output),
        output=output,
        notes=(*peel_notes(inputs, dimensions), *notes),
    )


def with_labels(inputs: Inputs, sections: Sections) -> Inputs:
    """The output repeats those of gmacs.dat."""
    return replace(
        inputs,
        stock=inputs.stock or sections.label("Stock being assessed"),
        weight_unit=inputs.weight_unit or sections.label("Weight unit"),
        numbers_unit=inputs.numbers_unit or sections.label("Numbers unit"),
    )


def check_pin(pin: Pin, source: Path, control: Control) -> None:
    for family, names in FAMILIES.items():
        pinned, needed = len(pin.family(family)), len(control.parameters.get(family, []))
        if pinned != needed:
            problem = f"{listed(names)} have {pinned} values, and {source.name} needs {needed}"
            pin.refuse(names[0], problem)


def peel_notes(inputs: Inputs, dimensions: Dimensions) -> list[str]:
    if dimensions.peel:
        return [
            f"This is a retrospective run that ends in {dimensions.last_year}. The later data in "
            f"{inputs.data.name} are left out, and GMACS finds no reference points."
        ]
    if inputs.peel:
        return [
            f"gmacs.dat asks for a peel of {inputs.peel}, but the output is from a run on all the "
            "years. That run is the one read."
        ]
    return []
