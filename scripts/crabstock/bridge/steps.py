"""The order of the changes. Which of them alter any data is found only when the tables are read."""

import json
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

from pydantic import ValidationError

from crabstock.bridge.earlier import Earlier
from crabstock.bridge.mixture import Mixer
from crabstock.config.base import labels_of
from crabstock.config.editions import Key
from crabstock.config.excerpt import part_of
from crabstock.config.schema import Config
from crabstock.config.settings import AdviceSettings
from crabstock.errors import InputError
from crabstock.preparation.model_tables.needs import NAMES

FIRST = "last_year"
SECTIONS = {table: section for table, (_, section) in NAMES.items()}
"""The part of the config that names each table's series."""
OF_BIOLOGY = "biology_at_size", "growth_transition", "growth_curves", "specimens", "tags", "moults"
MORTALITY = "natural_mortality_per_month", "natural_mortality_per_year", "mortality"
Taken = dict[str, Literal["revised", "after"]]
"""By table, or TABLE/SERIES: this year's rows, or those of them in last year's span. The rest are
last year's."""


class Step(NamedTuple):
    label: str
    settings: dict[str, Any]
    taken: Taken


class _Change(NamedTuple):
    name: str
    label: str
    moves: Callable[[Key], bool] = lambda key: False
    taken: Taken = {}  # noqa: RUF012


def earlier_settings(earlier: Earlier) -> AdviceSettings:
    """Keys that its release did not have take their defaults, which keep the released meaning."""
    try:
        settings = json.loads(earlier.read("provenance"))["settings"]
        model = {key: settings[key] for key in AdviceSettings.model_fields if key in settings}
        whole = Config.model_validate(model | {"stock": {"name": "earlier"}, "data": {}})
        return part_of(whole, AdviceSettings)
    except (ValidationError, ValueError, LookupError, TypeError):
        raise InputError(
            "Config: the provenance.json of previous_results does not hold a model's settings as "
            "this version reads them. Give unedited results, of this version or an earlier one."
        ) from None


def steps(before: AdviceSettings, config: Config) -> dict[str, Step]:
    """By a name for files. A change that makes no model by itself goes with the next."""
    after = part_of(config, AdviceSettings)
    mixer, waiting = Mixer(before, after, config), list[str]()
    last = Step("Last year’s model, refitted", before.model_dump(mode="json"), {})
    found, leaves, taken = {FIRST: last}, mixer.before, last.taken
    for change in (*_data(before, after, config), *_settings(before, after)):
        earlier = leaves, taken
        leaves, taken = mixer.moved(leaves, change.moves), taken | change.taken
        if (leaves, taken) == earlier:
            continue
        is_data_alone = leaves == earlier[0] and not waiting
        waiting += [change.label] * (is_data_alone or leaves != earlier[0])
        if is_data_alone:
            plain = last.settings
        elif settings := mixer.settings(leaves):
            plain = settings.model_dump(mode="json")
        else:
            continue
        last = found[change.name] = Step("; ".join(waiting), plain, taken)
        waiting = []
    if list(last.settings["fleets"]) != list(after.fleets):  # The first is the default of others.
        found["order"] = Step("The order of the fleets", after.model_dump(mode="json"), taken)
    return found


def _under(*keys: Key | str) -> Callable[[Key], bool]:
    starts = [(key,) if isinstance(key, str) else key for key in keys]
    return lambda key: any(key[: len(start)] == start for start in starts)


def _data(before: AdviceSettings, after: AdviceSettings, config: Config) -> Iterator[_Change]:
    """Sizes in other classes than last year's wait for those classes."""
    tables = [
        table for table in SECTIONS if table != "size_compositions" or before.sizes == after.sizes
    ]
    shared = {
        table: [name for name in getattr(after, part) if name in getattr(before, part)]
        for table, part in SECTIONS.items()
    }
    revised: Taken = {f"{table}/{name}": "revised" for table in tables for name in shared[table]}
    yield _Change("revisions", "Revisions to old data", taken=revised)

    totals = [name for name in shared["indices"] if after.indices[name].kind == "catch"]
    landed = [*(f"harvest/{n}" for n in shared["harvest"]), *(f"indices/{n}" for n in totals)]
    years = [after.years.label(year) for year in after.years.all if year > before.years.last]
    dated = ("effort", "harvest_cv", "harvest") if years else ()
    of_fleets = (("fleets", name, key) for name in shared["harvest"] for key in dated)
    yield _Change(
        "harvest",
        f"Harvest of {' to '.join(dict.fromkeys([years[0], years[-1]]))}"
        if years
        else "The last year",
        _under(("years", "last"), ("years", "last_survey_month"), *of_fleets),
        dict.fromkeys([*landed, "covariates", "recruitment_covariate"], "after"),
    )
    if fleets := before.fleets.keys() ^ after.fleets.keys():
        taken: Taken = {f"harvest/{name}": "after" for name in fleets}
        label = f"Fleets added or dropped: {', '.join(sorted(fleets)).replace('_', ' ')}"
        yield _Change("fleets", label, _under(*(("fleets", name) for name in fleets)), taken)

    # A new survey comes whole, since its index alone could not settle its selectivity.
    surveys = [name for name in after.surveys if name not in before.surveys]
    for table, kind in (("indices", "Index"), ("size_compositions", "Sizes")):
        part = SECTIONS[table]
        for number, (name, series) in enumerate(getattr(after, part).items(), 1):
            if table in tables and series.gear not in surveys:
                moves = _under(*[(part, name)] * (name not in shared[table]))
                label = f"{kind}: {labels_of(getattr(after, part))[name]}"
                yield _Change(f"{part}_{number}", label, moves, {f"{table}/{name}": "after"})
    for number, gear in enumerate(surveys, 1):
        own = [
            (table, name)
            for table in tables[1:]
            for name, series in getattr(after, SECTIONS[table]).items()
            if series.gear == gear
        ]
        yield _Change(
            f"survey_{number}",
            f"New survey: {gear.replace('_', ' ')}",
            _under(("surveys", gear), *((SECTIONS[table], name) for table, name in own)),
            {f"{table}/{name}": "after" for table, name in own},
        )
    if before.tags and after.tags:
        yield _Change("tags", "Tags", taken={"tags": "after"})
    if config.data.moults and before.biology.sexes == after.biology.sexes:
        yield _Change("moults", "Moults", taken={"moults": "after"})


def _settings(before: AdviceSettings, after: AdviceSettings) -> Iterator[_Change]:
    yield _Change("years", "First year or month", _under("years"))
    rates = {"natural_mortality", MORTALITY[1]}
    for own in (*before.distinct_settings(), *after.distinct_settings()):
        rates |= set(own.biology.mortality)
    of_rates = [*(("biology", key) for key in MORTALITY), *(("parameters", key) for key in rates)]
    yield _Change("mortality", "Natural mortality", _under(*of_rates))

    taken: Taken = dict.fromkeys(OF_BIOLOGY, "after")
    label, moves = "Growth and other biology", ["biology", "areas", "movement", "tags"]
    if before.sizes != after.sizes:
        taken |= {f"size_compositions/{name}": "after" for name in after.samples}
        label, moves = "Size classes, with all data by size", [*moves, "sizes", "samples"]
    yield _Change("biology", label, _under(*moves), taken)
    for name, label, sections in (
        ("gear", "Selectivity, retention and discards", ("fleets", "surveys", "retention")),
        ("weights", "The choice and weighting of data", ("indices", "samples", "likelihood")),
        ("population", "Recruitment, the start and the model’s form", ("population",)),
        ("parameters", "Priors, bounds and changes over time", ("parameters", "varying")),
        ("reference_points", "Reference points and the rule", ("reference_points",)),
    ):
        yield _Change(name, label, _under(*sections))
