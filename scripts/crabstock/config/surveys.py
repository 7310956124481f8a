"""Recreational surveys, the beam-trawl survey and observers' size samples."""

from typing import Any, Self

from pydantic import Field, model_validator

from crabstock.config.base import Name, Positive, Section


class Recreational(Section):
    """How occasional recreational surveys become a monthly harvest."""

    fleet: Name
    """The fleet whose selectivity the recreational harvest follows."""
    mean_weight_kg: Positive
    """The mean weight of a kept crab."""
    biased_programmes: list[Name] = []
    """Survey programmes whose estimates are scaled to the reference programme's level."""
    reference_programme: Name | None = None
    """The programme that sets the level of the biased ones."""
    other_programmes: list[Name] = []
    """Programmes used as they are. One need only be listed if its name resembles one above."""
    surveyed_years_only: bool = False
    """Give a harvest only for the surveyed years. This is for a fleet that is driven by effort."""

    @model_validator(mode="after")
    def _has_reference(self) -> Self:
        if self.reference_programme is None:
            if self.biased_programmes:
                raise ValueError("biased_programmes needs a reference_programme to be scaled to")
        elif self.reference_programme.casefold() in map(str.casefold, self.biased_programmes):
            raise ValueError("the reference_programme cannot be one of the biased_programmes")
        return self


class SizeConversion(Section):
    """From the measured size to the model's: (measured + `add_mm`) / `divide_by`."""

    add_mm: float = Field(0, ge=-1000, le=1000)
    """Added to the measured size first."""
    divide_by: Positive = 1
    """Divides the sum."""

    def to_model_mm(self, measured_mm: Any) -> Any:
        return (measured_mm + self.add_mm) / self.divide_by


class BeamTrawl(Section):
    """How survey tows become an index and size compositions."""

    index: Name | None = None
    """The entry under `indices` that the tows give. Its `below_size_mm` says which crabs count."""
    sample: Name | None = None
    """The entry under `samples` that the measured crabs give."""
    sites: list[Name] = []
    """The sites whose tows are used. Empty means all."""
    ignored_sites: list[Name] = []
    """Sites whose tows are left out. One need only be listed if its name resembles a used one."""
    size_conversion: SizeConversion = SizeConversion()
    """Leave it out if crabs are measured as the model measures them."""


class Observers(Section):
    """How observers' tallies become size compositions."""

    region_samples: dict[Name, Name] = Field(min_length=1)
    """The entry under `samples` for each region. Regions with the same sample are pooled."""
    region_indices: dict[Name, Name] = {}
    """For any of those regions, the entry under `indices` that its crabs a pot lift give. The table
    then needs `pot_lifts`: the pots sampled in that region and month, repeated on each row."""
    ignored_regions: list[Name] = []
    """Regions whose tallies are left out."""
    size_conversion: SizeConversion = SizeConversion()
    """Leave it out if crabs are measured as the model measures them."""
