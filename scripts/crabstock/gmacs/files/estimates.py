"""The output's parameters and reference points."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from crabstock.gmacs.files.sections import Line, Sections

Family = Literal["model", "catchability", "extra_cv", "dispersion"]
PREFIXES: dict[Family, str] = {
    "catchability": "Survey_q_",
    "extra_cv": "Log_add_cv",
    "dispersion": "Log_vn_size_comp",
}


@dataclass(frozen=True)
class ReferencePoints:
    """In the run's own units. Rates are the males', at full selection, by fleet."""

    biomass_proxy: float
    biomass_ratio: float
    """Mature biomass in the year after the last, when fished at the limit, over the proxy."""
    overfishing_limit: float
    unfished_biomass: float
    mean_recruits: dict[str, float]
    fishing_proxy: dict[str, float]
    fishing_limit: dict[str, float]
    limit_by_fleet: dict[str, float]


def read_estimates(sections: Sections) -> pd.DataFrame:
    """On GMACS's own scales. Its names can be those of a neighbouring parameter."""
    rows = []
    for line in sections.table("Estimated parameters")[1:]:
        name, values = split_name(sections, line)
        has_error = len(values.words) >= 9
        rows.append(
            (
                re.sub(r"^\d+\s*", "", name),
                sections.number(values, 0),
                sections.number(values, 3) if has_error else np.nan,
                sections.number(values, 7) if has_error else np.nan,
                has_error,
            )
        )
    columns = ["name", "value", "upper", "standard_error", "was_estimated"]
    return pd.DataFrame(rows, columns=columns)


def by_family(sections: Sections, estimates: pd.DataFrame) -> dict[Family, pd.DataFrame]:
    """Core, growth, mortality and selectivity parameters come first, as in the control file."""
    names = estimates["name"].tolist()
    fishing = [row for row, name in enumerate(names) if name.startswith("Log_fbar")]
    if not fishing:
        sections.lacks("the estimates of fishing mortality")
    later = estimates.iloc[fishing[0] :]
    families: dict[Family, pd.DataFrame] = {"model": estimates.iloc[: fishing[0]]}
    for family, prefix in PREFIXES.items():
        families[family] = later[later["name"].str.startswith(prefix)]
    return families


def read_reference_points(sections: Sections, fleets: tuple[str, ...]) -> ReferencePoints | None:
    """None if the run did not ask for them, was a peel, or stopped before it found them."""
    # The misspelling is GMACS's, and may be mended one day.
    name = next((name for name in sections.tables if name.startswith("Derived qua")), "")
    values = {}
    for line in sections.tables.get(name, [])[1:]:
        label, numbers = split_name(sections, line)
        values[label] = sections.number(numbers, 0)
    if not values.get("BMSY", 0) > 0:
        return None

    def by_fleet(label: str) -> dict[str, float]:
        return {f: values.get(f"{label} ({n})", np.nan) for n, f in enumerate(fleets, 1)}

    recruits = {sex: values.get(f"{sex.title()} Spr_rbar", 0) for sex in ("male", "female")}
    return ReferencePoints(
        biomass_proxy=values["BMSY"],
        biomass_ratio=values.get("Bcurr/BMSY", np.nan),
        overfishing_limit=values.get("OFL(tot)", np.nan),
        # Despite its label, this is not per recruit.
        unfished_biomass=values.get("SSSB/R(F=0)", np.nan),
        mean_recruits={sex: value for sex, value in recruits.items() if value > 0},
        fishing_proxy=by_fleet("Fmsy"),
        fishing_limit=by_fleet("Fofl"),
        limit_by_fleet=by_fleet("Ofl"),
    )


def split_name(sections: Sections, line: Line) -> tuple[str, Line]:
    name, colon, values = " ".join(line.words).rpartition(":")
    if not colon:
        sections.refuse(line.number, "there should be a name, a colon and an estimate")
    return name.strip(), Line(line.number, values.split())
