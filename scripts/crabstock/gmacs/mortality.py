"""Natural mortality by sex, size and period."""

from typing import Any

from crabstock.gmacs.changes import add_changes, carry_changes
from crabstock.gmacs.draft import Draft, rounded
from crabstock.gmacs.files.mortality import Group, Mortality
from crabstock.gmacs.files.parameters import Block, Parameter
from crabstock.gmacs.parameters import Ours, carry_steady, exponential

RATE = Ours(0.005, 11.0)
"""M a year."""
MULTIPLE = Ours(0.007, 55.0, exponential)
"""From GMACS's log offset."""
Scope = dict[str, str]


def carry_mortality(draft: Draft) -> None:
    groups = draft.run.control.mortality
    first = next(iter(groups.values()))
    if first.rate is None or first.relative_to:
        draft.refuse("control", first.line, "the first natural mortality needs a value of its own.")
    base = first.rate.base
    draft.set(("biology", "natural_mortality_per_year"), _value(base, RATE))
    if base.is_estimated:
        carry_steady(draft, "natural_mortality_per_year", base, RATE)
    for group, mortality in groups.items():
        if mortality.rate is not None:
            _carry_group(draft, group, mortality, mortality is first)


def _scope(draft: Draft, group: Group, *links: str) -> Scope:
    """The crabs that take something from a group, through some kinds of link."""
    groups = draft.run.control.mortality
    sharing = {group} | {g for g, m in groups.items() for n in links if getattr(m, n) == group}
    scope: Scope = {
        key: group[at]
        for at, key in enumerate(("sex", "maturity"))
        if {g[at] for g in sharing} != {g[at] for g in groups}
    }
    if sum(set(scope.values()) <= set(g) for g in groups) > len(sharing):
        text = "Natural mortality is shared more widely than in GMACS, from {}. Check `mortality`."
        draft.differs(text, of=" ".join(group[::-1]) + "s")
    return scope


def _carry_group(draft: Draft, group: Group, mortality: Mortality, is_first: bool) -> None:
    rate, groups = mortality.rate, draft.run.control.mortality
    assert rate is not None
    ours = RATE if mortality.relative_to is None else MULTIPLE
    words = [word for at, word in enumerate(group) if len({g[at] for g in groups}) > 1]
    stem, own = "_".join(["m", *words]), _scope(draft, group, "mirrors")
    if not is_first:
        scope = _scope(draft, group, "mirrors", "relative_to")
        draft.set(("biology", "mortality", stem), _entry(draft, stem, rate.base, ours) | scope)
    for number, step in mortality.from_class.items():
        name, edges = f"{stem}_from_class_{number}", draft.run.dimensions.size_breaks
        if number < len(edges):
            entry = _entry(draft, name, step, ours) | {"from_mm": rounded(edges[number - 1])}
            draft.set(("biology", "mortality", name), entry | own)

    changing, future = (
        _scope(draft, group, "mirrors", "changes_with"),
        draft.run.projection.mortality_years,
    )
    stem = "_".join(["m", *changing.values()])
    in_force = {year: rate.block_in(year) for year in draft.years}
    in_force = draft.with_future(in_force, future, "natural mortality")
    for block in dict.fromkeys(filter(None, in_force.values())):
        name = f"{stem}_{draft.calendar.fishing_year(block.years.first)}"
        entry = _block_entry(draft, name, group, block, ours is MULTIPLE or changing != own)
        by_year = {y: entry | changing if held is block else None for y, held in in_force.items()}
        draft.set_by_year(("biology", "mortality", name), by_year, base=None)
    if mortality.spline or rate.deviations or rate.environment:
        name = f"{stem}_change"
        draft.set(("biology", "mortality", name), {"times": 1} | changing)
        carry_changes(draft, name, rate, list(draft.years), future, 1 / _usual(draft, group))
        if mortality.spline:
            draft.differs("A random walk, with a tuned SD, stands in for the spline of M.")
            add_changes(draft, name, {"form": "walk"}, draft.years, future)


def _value(parameter: Parameter, ours: Ours) -> Any:
    return rounded(min(max(ours.to(parameter.given), ours.least), ours.most))


def _usual(draft: Draft, group: Group, depth: int = 4) -> float:
    """A group's base M, at the fixed or starting values."""
    mortality = draft.run.control.mortality[group]
    other = mortality.mirrors or mortality.relative_to
    others = _usual(draft, other, depth - 1) if other and depth else 1.0
    return others * (
        _value(mortality.rate.base, MULTIPLE if other else RATE) if mortality.rate else 1.0
    )


def _entry(draft: Draft, name: str, parameter: Parameter, ours: Ours) -> dict[str, Any]:
    if parameter.is_estimated:
        carry_steady(draft, name, parameter, ours)
    value = _value(parameter, ours)
    if ours is RATE and value == RATE.least and parameter.is_estimated:
        value = draft.config["biology"]["natural_mortality_per_year"]
    return {"per_year" if ours is RATE else "times": value}


def _block_entry(
    draft: Draft, name: str, group: Group, block: Block, must_multiply: bool
) -> dict[str, Any]:
    if block.effect == "multiplies_by_exp":
        return _entry(draft, name, block.parameter, MULTIPLE)
    if not must_multiply:
        return _entry(draft, name, block.parameter, RATE)
    usual = _usual(draft, group)
    draft.differs("An M that replaces the base in GMACS is a multiple of it here: {}.", of=name)
    return _entry(
        draft, name, block.parameter, Ours(MULTIPLE.least, MULTIPLE.most, lambda m: m / usual)
    )
