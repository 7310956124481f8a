"""GMACS's own results, as the tables that a fit is set beside."""

import pandas as pd

from crabstock.gmacs.draft import Draft
from crabstock.gmacs.files.output import Output

NAME = "GMACS"


def carry_comparison(draft: Draft, output: Output) -> None:
    units, fishing_year = draft.units, draft.calendar.fishing_year
    recruits = output.recruits.sum(axis="columns") * units.crabs
    table = pd.DataFrame({"spawning_biomass_kg": output.mature_biomass * units.biomass_kg})
    if output.fishing is not None:
        table["f_per_year"] = output.fishing.loc["male"].sum(axis="columns").groupby("year").sum()
    table = table.rename(fishing_year).rename_axis("fishing_year")
    table = table.assign(recruits=recruits.rename(draft.recruited)).reset_index()
    table.insert(0, "assessment", NAME)
    draft.tables["comparison"] = table

    results = {}
    if points := output.reference_points:
        directed = draft.run.projection.directed_fleets
        results = {
            "biomass_proxy_t": points.biomass_proxy * units.biomass_kg / 1000,
            "projected_biomass_over_proxy": points.biomass_ratio,
            "f_proxy_per_year": sum(points.fishing_proxy[fleet] for fleet in directed),
            "f_limit_per_year": sum(points.fishing_limit[fleet] for fleet in directed),
            "overfishing_limit_t": points.overfishing_limit * units.biomass_kg / 1000,
        }
    values = {("result", name): value for name, value in results.items()} | draft.theirs
    rows = [(NAME, *key, value) for key, value in values.items()]
    columns = ["assessment", "kind", "name", "value"]
    draft.tables["comparison_values"] = pd.DataFrame(rows, columns=columns).dropna()
