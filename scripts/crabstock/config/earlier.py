"""A model's settings as they would have stood in an earlier year."""

from typing import Any

from crabstock.config.parameters import entry_keys
from crabstock.config.periods import FleetChanges, Period
from crabstock.config.settings import AnyModel, ModelSettings


def ending_in(config: AnyModel, last: int) -> AnyModel:
    """The model's settings for an earlier last year, without what only later years used."""
    years = config.years.model_copy(update={"last": last})
    cut = config.model_copy(update={"years": years, "periods": _periods_until(config, last)})
    used = entry_keys(cut).values()
    return cut.model_copy(
        update={"parameters": {key: p for key, p in config.parameters.items() if key in used}}
    )


def _periods_until(config: ModelSettings, last: int) -> dict[str, Period]:
    """Gear that changes just after the last year would have parameters with no data, so it stays
    as it was. What the next year's harvest rows and last survey count does not."""
    periods = {}
    has_survey = config.years.last_survey_month is not None
    for name, period in config.periods.items():
        surveys: dict[str, Any] = {"surveys": period.surveys, "indices": period.indices}
        if (period.first or last) <= last:
            periods[name] = period
        elif period.first == last + 1:
            counts = {f: FleetChanges(harvest=new.harvest) for f, new in period.fleets.items()}
            counts = {f: new for f, new in counts.items() if new.harvest not in (None, "kept")}
            known = (surveys if has_survey else {}) | {"fleets": counts}
            periods[name] = Period(first=period.first, last=period.last, **known)
        if period.last == last:
            gear = {
                f: FleetChanges(
                    selectivity=new.selectivity,
                    retention=None if new.retention == "none" else new.retention,
                )
                for f, new in period.fleets.items()
            }
            unseen = ({} if has_survey else surveys) | {"retention": period.retention}
            periods[f"{name}, carried on"] = Period(first=last + 1, fleets=gear, **unseen)
    return periods
