"""The control file's natural mortality."""

from dataclasses import dataclass

from crabstock.gmacs.files.codes import Maturity, Sex
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.parameters import Parameter, Varying

Group = tuple[Sex, Maturity]


@dataclass(frozen=True)
class Mortality:
    rate: Varying | None
    """A year's. None for a mirror."""
    mirrors: Group | None
    relative_to: Group | None
    """If set, the base and the size steps are log offsets from that group's base."""
    changes_with: Group | None
    """The group whose changes over the years this one follows, in proportion."""
    from_class: dict[int, Parameter]
    """Other rates, from these size classes up."""
    spline: tuple[tuple[Parameter, Parameter], ...]
    """Knot years, each with a log offset."""
    line: int


def read_mortality(rows: ParameterRows) -> dict[Group, Mortality]:
    tokens, groups, what = rows.tokens, rows.dimensions.groups, "natural mortality"
    others: dict[int, Group | None] = {0: None, **dict(enumerate(groups, 1))}
    settings = []
    for _ in groups:
        relative_to = tokens.code(others, f"the group to which {what} is relative")
        is_spline, knots = tokens.settings(2, f"the type of {what}")
        steps = tokens.integer(f"the number of size steps in {what}", 0, rows.dimensions.classes)
        mirrors = tokens.code(others, f"the group that {what} mirrors")
        changes = rows.changes(what)
        changes_with = tokens.code(others, f"the group whose changes {what} follows")
        settings.append(
            (
                relative_to,
                knots if is_spline == 1 else 0,
                steps,
                mirrors,
                changes,
                changes_with,
                tokens.line,
            )
        )
    step_classes = [
        [tokens.integer(f"a size class at which {what} changes", 1) for _ in range(steps)]
        for _, _, steps, *_ in settings
    ]

    mortality = {}
    for group, setting, classes in zip(groups, settings, step_classes, strict=True):
        relative_to, knots, _, mirrors, changes, changes_with, line = setting
        if mirrors:
            mortality[group] = Mortality(None, mirrors, None, None, {}, (), line)
            continue
        base = rows.parameter(what)
        from_class = {size_class: rows.parameter(what) for size_class in classes}
        spline = [rows.parameter(f"the spline of {what}") for _ in range(2 * knots)]
        mortality[group] = Mortality(
            rate=rows.varying(what, base, changes),
            mirrors=None,
            relative_to=relative_to,
            changes_with=changes_with,
            from_class=from_class,
            spline=tuple(zip(spline[:knots], spline[knots:], strict=True)),
            line=line,
        )
    return mortality
