"""A model that has some of last year's settings and some of this year's."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from crabstock.config.advice import Projections
from crabstock.config.consistency import inconsistencies
from crabstock.config.editions import Key, with_value
from crabstock.config.parameters import default_parameters, entry_keys
from crabstock.config.scales import SCALES
from crabstock.config.schema import Config
from crabstock.config.settings import AdviceSettings

Leaves = dict[Key, Any]
"""Settings, cut into the parts that move together. What the periods say of a part is a list, under
its key with PERIODS in front."""
PERIODS = "periods"
DEPTHS = dict.fromkeys(("fleets", "surveys", "indices", "samples"), 3)
DEPTHS |= dict.fromkeys(("years", "biology", "parameters", "varying"), 2)
NOT_OF_THE_MODEL: dict[str, Any] = dict.fromkeys(("economics", "procedures", "quota", "legal_size"))
NOT_OF_THE_MODEL |= {"projections": Projections()}


def leaves_of(settings: AdviceSettings) -> Leaves:
    plain, timed = settings.model_dump(mode="json"), defaultdict(list)
    for period in plain.pop(PERIODS).values():
        span = {end: period.pop(end) for end in ("first", "last")}
        for key, value in _cut(period):
            if value not in (None, {}):
                timed[PERIODS, *key].append((span, value))
    return {key: value for key, value in _cut(plain) if key[2:] != ("label",)} | timed


def _cut(values: Mapping[str, Any], within: Key = ()) -> Iterator[tuple[Key, Any]]:
    for name, value in values.items():
        key = (*within, name)
        if len(key) < DEPTHS.get(key[0], 1):
            yield from _cut(value or {}, key)
        else:
            yield key, value


class Mixer:
    def __init__(self, before: AdviceSettings, after: AdviceSettings, config: Config) -> None:
        self._ends, self._config = (before, after), config
        self.before, self.after = leaves_of(before), leaves_of(after)
        self._old_names = {parameter.name for parameter in default_parameters(before)}
        self._old_names |= {s.name for name, s in SCALES.items() if name in self._old_names}
        # The checks take this year's files for last year's too, so some of what they say is idle.
        self._idle = {*self._problems(before), *self._problems(after)}

    def moved(self, leaves: Leaves, moves: Callable[[Key], bool]) -> Leaves:
        """With some parts as they are this year, which may be absent."""
        sources = {
            key: self.after if moves(key[1:] if key[0] == PERIODS else key) else leaves
            for key in leaves | self.after
        }
        return {key: source[key] for key, source in sources.items() if key in source}

    def settings(self, leaves: Leaves) -> AdviceSettings | None:
        """None if these parts make no model together."""
        for own, end in zip((self.before, self.after), self._ends, strict=True):
            if leaves == own:
                return end
        try:
            mixed = self._with_parameters(AdviceSettings.model_validate(_in_use(leaves)))
            return mixed if self._problems(mixed) <= self._idle else None
        except (ValidationError, KeyError):  # One part names another that has not come yet.
            return None

    def _problems(self, settings: AdviceSettings) -> set[str]:
        whole = self._config.model_copy(update=dict(settings) | NOT_OF_THE_MODEL)
        return set(inconsistencies(whole))

    def _with_parameters(self, mixed: AdviceSettings) -> AdviceSettings:
        """A new parameter brings its priors and changes with it, and one that goes takes them."""
        after, old = self._ends[1], self._old_names
        names = {p.name for p in default_parameters(mixed.model_copy(update={"varying": {}}))}
        varying = mixed.varying | {n: v for n, v in after.varying.items() if v.target not in old}
        varying = {n: v for n, v in varying.items() if v.target in names and v.span(mixed.years)}
        entries = mixed.parameters | {n: p for n, p in after.parameters.items() if n not in old}
        mixed = mixed.model_copy(update={"varying": varying, "parameters": entries})
        used = set(entry_keys(mixed).values())
        return mixed.model_copy(
            update={"parameters": {n: entries[n] for n in entries if n in used}}
        )


def _in_use(leaves: Leaves) -> dict[str, Any]:
    """As a config, without what refers to a gear that it lacks."""
    values: dict[str, Any] = {section: {} for section in (*DEPTHS, PERIODS)}
    for leaf, value in leaves.items():
        values = values if leaf[0] == PERIODS else with_value(values, leaf, value)
    fleets, points = values["fleets"], values["reference_points"]
    for section in ("indices", "samples"):
        series, gears = values[section].items(), {*fleets, *values["surveys"]}
        values[section] = {name: own for name, own in series if own["gear"] in gears}
    values["reference_points"] = points | {
        "fleet": points["fleet"] if points["fleet"] in fleets else None,
        "bycatch_fleets": [name for name in points["bycatch_fleets"] if name in fleets],
    }
    for (kind, *key), changes in leaves.items():
        if kind == PERIODS and (len(key) < 3 or key[1] in values[key[0]]):
            for span, value in changes:
                values[PERIODS][f"period {len(values[PERIODS])}"] = with_value(span, (*key,), value)
    return values
