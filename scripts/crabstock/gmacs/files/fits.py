"""The output's observations beside its predictions. GMACS prints these to four decimals."""

from dataclasses import dataclass

import pandas as pd

from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.sections import Sections

CATCH_COLUMNS = {
    "Series": "series",
    "Year": "year",
    "Season": "season",
    "Fleet": "fleet",
    "Sex": "sex",
    "Type": "kind",
    "Units": "units",
    "Catch": "value",
    "Mult": "multiplier",
    "CV": "cv",
    "Effort": "effort",
    "HM": "discard_mortality",
    "Predicted": "predicted",
}
INDEX_COLUMNS = {
    "Series": "series",
    "index": "series",
    "Year": "year",
    "Season": "season",
    "Time": "timing",
    "Fleet": "fleet",
    "Sex": "sex",
    "Maturity": "maturity",
    "Units": "units",
    "Index": "value",
    "base_CV": "cv",
    "q": "catchability",
    "Predicted": "predicted",
}
WORDS = {
    "sex": {"undetermined": "both"},
    "maturity": {"undetermined": "all"},
    "kind": {"all": "total"},
    "units": {"mass": "biomass", "biommass": "biomass"},
}
# A row of sizes starts with eleven labels and the sample size.
SIZE_LABELS = 11


@dataclass(frozen=True)
class Fits:
    catches: pd.DataFrame
    """The data's columns and `predicted`, which compares with value × multiplier."""
    indices: pd.DataFrame
    compositions: pd.DataFrame
    """composition, sample, year, fleet, sample_size, line, bin, observed, predicted.

    A composition goes by its aggregator code. Samples count from 0, and bins from 1 across the
    joined parts.
    """
    sample_sizes: pd.DataFrame | None
    """composition, row, effective. Printed from 2.20.16."""


def read_fits(sections: Sections, dimensions: Dimensions) -> Fits:
    sample_sizes = None
    if "Sample_size_multipliers" in sections.tables:
        wanted = {"series": "series", "row": "row", "effective_ss": "effective"}
        table = sections.columns("Sample_size_multipliers", wanted)
        sample_sizes = table.rename(columns={"series": "composition"})
    return Fits(
        catches=read_named(sections, "Catch_fit_summary", CATCH_COLUMNS),
        indices=read_named(sections, "Index_fit_summary", INDEX_COLUMNS),
        compositions=read_size_fits(sections, dimensions),
        sample_sizes=sample_sizes,
    )


def read_named(sections: Sections, name: str, wanted: dict[str, str]) -> pd.DataFrame:
    table = sections.columns(name, wanted, words=["fleet", *WORDS])
    for column in WORDS.keys() & set(table.columns):
        table[column] = [WORDS[column].get(word.lower(), word.lower()) for word in table[column]]
    return table


def read_size_fits(sections: Sections, dimensions: Dimensions) -> pd.DataFrame:
    rows = []
    samples: dict[int, int] = {}
    for line in sections.table("Size_fit_summary")[1:]:
        composition, year = sections.integer(line, 1), sections.integer(line, 2)
        sample_size = sections.number(line, SIZE_LABELS)
        shares = sections.numbers(line, SIZE_LABELS + 1)
        bins, is_odd = divmod(len(shares), 2)
        if is_odd:
            sections.refuse(line.number, "there should be a prediction for each observed share")
        if year < dimensions.first_year:
            continue
        samples[composition] = sample = samples.get(composition, -1) + 1
        labels = (composition, sample, year, line.words[3], sample_size, line.number)
        rows += [(*labels, n + 1, shares[n], shares[bins + n]) for n in range(bins)]
    labelled = ["composition", "sample", "year", "fleet", "sample_size", "line"]
    return pd.DataFrame(rows, columns=[*labelled, "bin", "observed", "predicted"])
