"""A finished GMACS run, read and checked."""

from dataclasses import dataclass
from pathlib import Path

from crabstock.gmacs.files import stale
from crabstock.gmacs.files.control import Control, read_control
from crabstock.gmacs.files.data import Data, read_data
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.estimates import by_family, read_estimates
from crabstock.gmacs.files.fits import read_fits
from crabstock.gmacs.files.folder import Inputs, find_inputs, find_output
from crabstock.gmacs.files.output import Output, read_output
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.projection import Projection, read_projection
from crabstock.gmacs.files.sections import Sections
from crabstock.gmacs.files.tokens import Tokens
from crabstock.gmacs.files.versions import (
    CONTROL_LAYOUTS,
    DATA_LAYOUTS,
    ControlLayout,
    Version,
    read_in_layout,
)


@dataclass(frozen=True)
class Run:
    version: Version
    stock: str
    weight_unit: str
    """Free text, which GMACS never uses and which can be wrong. So is `numbers_unit`."""
    numbers_unit: str
    inputs: Inputs
    dimensions: Dimensions
    data: Data
    control: Control
    projection: Projection
    output: Output
    notes: tuple[str, ...]
    """Doubts about the run that the user should hear, but that do not stop an import."""


def read_run(folder: Path | str) -> Run:
    """Raises InputError if the files are missing, damaged, unsupported or not from one run."""
    sections = Sections(find_output(Path(folder)))
    version, inputs = sections.version, find_inputs(Path(folder))
    peel = stale.read_peel(sections, inputs)
    dimensions, data = read_in_layout(
        lambda layout: read_data(inputs.data, peel, layout), DATA_LAYOUTS, version
    )
    stale.check_dimensions(sections, inputs.data, dimensions)
    fits = read_fits(sections, dimensions)
    stale.check_observations(sections, inputs.data, data, fits)

    estimates = read_estimates(sections)
    families = by_family(sections, estimates)
    values = {family: table["value"].tolist() for family, table in families.items()}

    def read_control_as(layout: ControlLayout) -> Control:
        tokens = Tokens(inputs.control)
        rows = ParameterRows(tokens, dimensions, version, layout, values, inputs.last_phase)
        return read_control(rows, data)

    control = read_in_layout(read_control_as, CONTROL_LAYOUTS, version)
    stale.check_control(sections, inputs.control, dimensions, control, families)
    stale.check_compositions(sections, inputs.data, data, control, fits)
    notes = stale.parameter_notes(inputs.control, control, families)
    output = read_output(sections, dimensions, control, fits, estimates)
    stale.check_growth(sections, inputs.control, control, output)
    projection = read_projection(inputs.projection, dimensions)
    notes += stale.projection_notes(sections, inputs.projection, projection, output)
    return Run(
        version=version,
        stock=sections.label("Stock being assessed"),
        weight_unit=sections.label("Weight unit"),
        numbers_unit=sections.label("Numbers unit"),
        inputs=inputs,
        dimensions=dimensions,
        data=data,
        control=control,
        projection=projection,
        output=output,
        notes=(*peel_notes(inputs, dimensions), *notes),
    )


def peel_notes(inputs: Inputs, dimensions: Dimensions) -> list[str]:
    if dimensions.peel:
        return [
            f"This is a retrospective run that ends in {dimensions.last_year}. The later data in "
            f"{inputs.data.name} are left out, and GMACS found no reference points."
        ]
    if inputs.peel:
        return [
            f"gmacs.dat asks for a peel of {inputs.peel}, but the output is from a run on all the "
            "years. That run is the one read."
        ]
    return []
