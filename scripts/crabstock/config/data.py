"""The input files."""

from typing import Any, Literal

from pydantic import Field, field_validator, model_validator

from crabstock.config.base import Name, Section

SIMULATED = "simulated"
BUNDLED = "bundled:"
LOGBOOK_SOURCES = ("logbook", "regions", "other_harvest", "pot_counts", "fishing_power")


class Source(Section):
    """An input table. A bare path, or a list of paths, is short for `{path: ...}`."""

    path: list[Name] = Field(min_length=1)
    """The file, or files that are read one after another. A relative path starts from `data_dir`.
    `simulated` is the example's file, and `bundled:NAME` is a table that ships with crabstock."""
    columns: dict[str, Name] = {}
    """Your header for each column whose name differs from the standard one."""
    values: dict[str, Name] = {}
    """A value for all rows, for each column that the file lacks, as in `{fleet: pot}`."""
    codes: dict[str, dict[str, str]] = {}
    """For a column, what each of its codes means, as in `{sex: {1: male, 2: female}}`. `NA` is a
    missing value, as in `{pots: {999: NA}}`."""
    weight_unit: Literal["kg", "t", "lb", "g"] = "kg"
    """The unit of the file's weights, unless a header ends with another."""
    size_unit: Literal["mm", "cm", "inches"] = "mm"
    """The unit of the file's sizes, unless a header ends with another."""
    sheet: Name | None = None
    """The Excel sheet to read. It is needed only if several sheets hold the table's columns."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    """The order of day, month and year in dates such as 03/04/05, if the file does not show it."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, if the file does not show whether 1,234 is over a thousand."""
    encoding: Name | None = None
    """The text encoding, such as `cp1250`, if it is not UTF-8, UTF-16 or Windows-1252."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "".encode(name or "utf-8")
        except LookupError:
            raise ValueError(f"'{name}' is not an encoding, as cp1252 or mac_roman is") from None
        return name

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if not isinstance(value, dict | Source):
            value = {"path": value}
        if isinstance(value, dict) and isinstance(value.get("path"), str):
            value = {**value, "path": [value["path"]]}
        if isinstance(value, dict) and "size_conversion" in value:
            raise ValueError(
                "size_conversion belongs in the `beam_trawl` or `observers` section, for raw "
                "files. A model-ready table must already be in stock.size_measure"
            )
        return value


class Data(Section):
    """The input files. A model-ready table replaces all that would be derived from raw files."""

    logbook: Source | None = None
    """Commercial logbook rows."""
    regions: Source | None = None
    """The region of each logbook grid."""
    other_harvest: Source | None = None
    """Landings that the logbook lacks, such as those from before it began. They are added to its
    own."""
    pot_counts: Source | None = None
    """Observers' counts of the pots in use."""
    fishing_power: Source | None = None
    """Fishing power by year, from outside the logbook. Catch rates are divided by it."""
    recreational: Source | None = None
    """Recreational survey estimates."""
    beam_trawl: Source | None = None
    """Survey tows, empty ones included."""
    beam_trawl_crabs: Source | None = None
    """The crabs measured in survey tows."""
    observers: Source | None = None
    """Observers' or port samplers' sizes, as tallies or a row for each crab."""
    harvest: Source | None = None
    """Model-ready harvest. It replaces the logbook's and the recreational harvest in all years."""
    indices: Source | None = None
    """Model-ready abundance indices."""
    size_compositions: Source | None = None
    """Model-ready size compositions, in `stock.size_measure`. No `size_conversion` applies."""
    biology_at_size: Source | None = None
    """Weight, maturity and recruit shares by size, for those that `biology` gives as `table`."""
    recruitment_covariate: Source | None = None
    """An annual covariate of recruitment, if `population.recruitment_covariate` is set."""
    covariates: Source | None = None
    """Environmental series, by year or month. Each is screened against recruitment and the indices,
    and can drive a parameter under `varying`."""
    growth_transition: Source | None = None
    """Growth as probabilities of moving between size classes, if `biology` gives it as `table`."""
    tags: Source | None = None
    """Tagged crabs' sizes at release and recapture, which inform growth. It needs `tags`."""
    moults: Source | None = None
    """Crabs' sizes before and after one moult, for a sex that grows by moults."""
    specimens: Source | None = None
    """Single crabs' sizes, weights and maturity, for those that `biology` gives as `fitted`."""
    comparison: Source | None = None
    """Another assessment's spawning biomass by year, which the report sets beside ours."""
    comparison_values: Source | None = None
    """More results, if that is [the same model](gmacs.md#side-by-side) and ours must match."""
    past_limits: Source | None = None
    """The limits that were adopted for past years, for the [table of limits](update.md#status)."""
    catch_effort: Source | None = None
    """Annual or monthly catch and effort, for `delay_difference`."""
    size_frequencies: Source | None = None
    """Dated sizes, or counts by size class, for `seasonal_growth`."""
    aged_animals: Source | None = None
    """The year, age and size of aged animals, for `catch_curve`. Its models 1 and 2 take the
    unaged animals of the same samples too."""
    catch_curve_index: Source | None = None
    """An annual index of abundance, for `catch_curve.model` 1."""
