"""A clean logbook, and faults to plant in it at random sizes and years."""

import numpy as np
import pandas as pd

from crabstock.config.data import Source
from crabstock.config.logbook import CatchRates, Logbook
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.catch_rates.doubts import series_doubts
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.catch_rates.standardise import standardise
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.rows import canonical_rows, logbook_layout, with_effort
from crabstock.tables.read import read_table

YEARS = Years(first=2011, last=2018)
LOGBOOK = {"min_fisher_days": 5, "min_fisher_years": 1, "mean_weight_kg": 0.5}
LOGBOOK |= {"extra_columns": {"engine": "number", "gear": "text"}}
RATES = {"effort": "pots", "zero_catches": "model", "min_boat_days": 5}
RATES |= {"extra_fixed_terms": ["engine", "gear"]}


def clean(rng, count=2400):
    """The stock halves while engines and pots grow. Each boat fishes from March to August."""
    boat, year, day = np.unravel_index(rng.choice(16 * 8 * 180, count, replace=False), (16, 8, 180))
    rows = pd.DataFrame(
        {
            "date": pd.to_datetime((2011 + year).astype(str)) + pd.to_timedelta(60 + day, "D"),
            "boat": boat,
            "pots": rng.poisson(30 + year).astype(float),
            "engine": np.round(100 + 8 * year + rng.normal(0, 15, count)),
            "gear": rng.choice(["round", "square"], count),
            "region": rng.choice(["North", "South"], count),
        }
    )
    logs = -0.1 * year + rng.normal(0, 0.25, 16)[boat] + 0.005 * rows.engine
    kg = rows.pots * np.exp(logs + rng.normal(0, 0.35, count)) * (rng.random(count) > 0.04)
    return rows.assign(weight_kg=kg.round(1), number=np.nan, days=1)


def with_value(**values):
    def plant(rows, hit, late, size):
        return rows.assign(**{name: rows[name].mask(hit, value) for name, value in values.items()})

    return plant


def poor_days_lack_pots(rows, hit, late, size):
    rate = rows.weight_kg / rows.pots
    return rows.assign(pots=rows.pots.mask(late & (rate < rate[late].quantile(size))))


def good_days_are_trips(rows, hit, late, size):
    rate = rows.weight_kg / rows.pots
    return rows.assign(days=rows.days.mask(late & (rate > rate[late].quantile(1 - size)), 1.01))


def second_string(pots):
    def plant(rows, hit, late, size):
        first = rows.assign(pots=rows.pots // 2, weight_kg=rows.weight_kg * 0.45)
        second = rows.assign(pots=rows.pots - first.pots, weight_kg=rows.weight_kg * 0.55)
        return pd.concat([first, second.assign(pots=second.pots.mask(hit, pots))])

    return plant


def grades_repeat_the_pots(rows, hit, late, size):
    part = rows[hit].assign(weight_kg=0.3 * rows.weight_kg)
    return pd.concat([rows.assign(weight_kg=rows.weight_kg * (1 - 0.3 * hit)), part])


def counted_at_another_weight(rows, hit, late, size):
    return rows.assign(number=(rows.weight_kg / 0.8).where(hit), weight_kg=rows.weight_kg.mask(hit))


def better_boats(rows, hit, late, size):
    is_new = late & (rows.boat >= (size > 0.3))
    kg = rows.weight_kg * (1 + 2 * size * is_new)
    return rows.assign(boat=rows.boat + 100 * is_new, weight_kg=kg)


def better_gear(rows, hit, late, size):
    return rows.assign(
        gear=rows.gear.mask(late, "new"), weight_kg=rows.weight_kg * (1 + size * late)
    )


def later_season(rows, hit, late, size):
    date = rows.date + pd.to_timedelta(184 * late, "D")
    return rows.assign(date=date, weight_kg=rows.weight_kg * (1 + size * late))[date.dt.month > 2]


def better_method(rows, hit, late, size):
    method = np.where(hit, "Collapsible pot", "Pot")
    return rows.assign(method=method, weight_kg=rows.weight_kg * (1 + hit))


FAULTS = {
    "better method": (better_method, "confounded"),
    "licensed pots": (with_value(pots=60), "outlier.effort"),
    "effort code": (with_value(pots=999), "outlier.effort"),
    "small effort code": (with_value(pots=99), "outlier.effort"),
    "effort of one": (with_value(pots=1), "outlier.effort"),
    "covariate code": (with_value(engine=-999), "outlier.engine"),
    "token weight": (with_value(weight_kg=0.1), "outlier.catch"),
    "poor days lack pots": (poor_days_lack_pots, "dropped_records.no_effort"),
    "good days are trips": (good_days_are_trips, "dropped_records.multi_day_record"),
    "string without pots": (second_string(np.nan), "dropped_records.string_or_grid"),
    "string of no pots": (second_string(0), "dropped_records.string_or_grid"),
    "grades repeat the pots": (grades_repeat_the_pots, "repeated_effort"),
    "counted at another weight": (counted_at_another_weight, "filled"),
    "better boats": (better_boats, "confounded.boat"),
    "better gear": (better_gear, "confounded.gear"),
    "later season": (later_season, "confounded.month"),
}


def assessed(folder, rows, **changes):
    """The annual index, or None if it is refused, and the findings' names."""
    settings, rates = Logbook(**LOGBOOK), CatchRates(**RATES | changes)
    rows.to_csv(file := folder / "log.csv", index=False)
    source, extras = Source(path=str(file)), settings.extra_columns
    table = read_table(source, logbook_layout(source, extras, rates.effort))
    rows = canonical_rows(with_effort(table, source, extras, rates.effort))
    cleaned = clean_logbook(rows, None, YEARS, settings, rates=rates)
    found, frame = cleaned.notes["warnings"], model_frame(cleaned.records, None, rates)
    try:
        result = standardise(frame, YEARS, rates, "a test")
    except InputError:
        return None, {finding.name for finding in found}, cleaned
    found += series_doubts(result, frame, YEARS, rates, "a test")
    return result.annual.set_index("fishing_year").value, {f.name for f in found}, cleaned


def moved(index, sound):
    """The larger change, in the last year over the first or in a fitted line's rise."""
    if index is None or len(index) < len(sound):
        return np.inf
    logs = np.log(index / sound).to_numpy()
    return max(abs(logs[-1] - logs[0]), abs(np.polyfit(np.linspace(0, 1, 8), logs, 1)[0]))


def planted(assess, fault, seed):
    rng = np.random.default_rng([seed, *fault.encode()])
    rows, size, start = clean(rng), rng.uniform(0.02, 0.6), rng.integers(2012, 2019)
    late = (rows.date.dt.year >= start) ^ (rng.random() < 0.3)
    plant, name = FAULTS[fault]
    sound, unwarranted, _ = assess(rows)
    index, names, _ = assess(plant(rows, late & (rng.random(len(rows)) < size), late, size))
    return moved(index, sound), name in names, unwarranted
