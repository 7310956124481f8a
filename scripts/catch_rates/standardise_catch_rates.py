"""Fit the catch-rate model, and write its series, fishing power and diagnostics."""

from crabstock.findings import Kind, note
from crabstock.preparation.catch_rates.coefficients import coefficient_table
from crabstock.preparation.catch_rates.doubts import series_doubts
from crabstock.preparation.catch_rates.fishing_power import fishing_power
from crabstock.preparation.catch_rates.model import model_summary, read_frame
from crabstock.preparation.catch_rates.residuals import residual_summaries
from crabstock.preparation.catch_rates.series import MONTHLY_COLUMNS, region_weights
from crabstock.preparation.catch_rates.settings import FleetRateSettings
from crabstock.preparation.catch_rates.standardise import (
    nominal_by_fleet,
    stacked,
    standardise,
    standardise_fleets,
)
from crabstock.preparation.logbook.rows import fleets_of
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: FleetRateSettings, job: Job) -> None:
    settings, years, output = config.catch_rates, config.years, job.outputs
    frame = read_frame(config, job.inputs)
    whole = standardise(frame, years, settings, "the whole fishery")
    fleet = fleets_of(frame["region"], config.logbook.region_fleets, config.logbook.default_fleet)
    fleets = standardise_fleets(frame, fleet, years, settings)

    by_fleet = {index: result.monthly for index, result in fleets.items()}
    indices = ({settings.index: whole.monthly} if settings.index else {}) | by_fleet
    fitted = stacked(indices, "index", ["year", "month", "value", "cv"])
    write_table(fitted[fitted["value"] > 0], output["indices"])
    write_table(stacked(by_fleet, "index", MONTHLY_COLUMNS), output["fleets"])
    write_table(nominal_by_fleet(frame, fleet), output["nominal"])
    write_table(whole.monthly, output["monthly"])
    write_table(whole.annual, output["annual"])
    write_table(fishing_power(whole.fit, frame, settings.reference_year), output["power"])
    write_table(residual_summaries(whole.fit, frame), output["residuals"])
    terms = coefficient_table(whole.fit, whole.presence, frame, settings.extra_fixed_terms)
    write_table(terms, output["coefficients"])

    summary = model_summary(whole.fit, whole.presence, frame)
    summary["region_weights"] = region_weights(frame, settings).to_dict()
    note(*series_doubts(whole, frame, years, settings, "the whole fishery"))
    for name, index in settings.fleet_indices.items():
        doubts = series_doubts(
            fleets[index], frame[fleet == name], years, settings, f"the fleet {name}"
        )
        note(*(doubt for doubt in doubts if doubt.kind not in (Kind.LEFT_OUT, Kind.FILLED)))
    write_json(summary, output["model"])
