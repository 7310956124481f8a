"""The control file's selectivity and retention."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import pandas as pd

from crabstock.gmacs.files.codes import Sex, numbered_table
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.parameters import Effect, Varying

Shape = Literal[
    "by_class",
    "first_classes",
    "logistic",
    "logistic_95",
    "double_normal",
    "zero",
    "one",
    "flat_topped_double_normal",
    "declining_logistic",
    "spline",
    "one_parameter_logistic",
    "table",
    "levelled_spline",
    "stacked_logistic",
    "ascending_normal",
    "mirror",
    "as_males",
]
SHAPES: dict[int, Shape] = {
    0: "by_class",
    1: "first_classes",
    2: "logistic",
    3: "logistic_95",
    4: "double_normal",
    5: "zero",
    6: "one",
    7: "flat_topped_double_normal",
    8: "declining_logistic",
    9: "spline",
    10: "one_parameter_logistic",
    11: "table",
    12: "levelled_spline",
    13: "stacked_logistic",
    14: "ascending_normal",
}
# Until 2.20.29 the flat curves were the reverse of what the files' comments say.
EARLY_SHAPES: dict[int, Shape] = SHAPES | {5: "one", 6: "zero"}
Key = tuple[str, Sex]


@dataclass(frozen=True)
class Curve:
    shape: Shape
    parameters: tuple[Varying, ...] = ()
    """In GMACS's order, on the natural scale."""
    mirrors: str | None = None
    table: pd.DataFrame | None = None
    """Year × size class."""
    one_at_class: int | None = None
    """The curve is divided by its value in this class."""
    asymptote: Varying | None = None
    line: int = 0
    """Of its type."""


@dataclass(frozen=True)
class Gear:
    """How one fleet or survey treats one sex."""

    selectivity: Curve
    retention: Curve
    is_kept: bool
    """If not, the population loses only dead discards, whatever the retention curve."""
    within: str | None
    """The fleet whose selectivity multiplies this one's."""


class Form(NamedTuple):
    shape: Shape
    mirrors: str | None
    line: int


def read_gears(rows: ParameterRows) -> dict[Key, Gear]:
    tokens, dimensions = rows.tokens, rows.dimensions
    keys = [(fleet, sex) for sex in dimensions.sexes for fleet in dimensions.fleets]

    def settings(what: str) -> dict[Key, int]:
        return dict(zip(keys, tokens.settings(len(keys), what), strict=True))

    selection_forms = read_forms(rows, keys, "selectivity")
    others = {0: None} | dimensions.fleets_by_number
    within = {fleet: tokens.code(others, "a nesting fleet") for fleet in dimensions.fleets}
    extras = settings("a count of extra selectivity parameters")
    is_one_at_last = settings("whether selectivity is 1 in the last class")
    one_at = settings("the class in which selectivity is 1")
    retention_forms = read_forms(rows, keys, "retention")
    is_kept = settings("a retention flag")
    # GMACS counts a retention curve's parameters from the selectivity's row of extras.
    tokens.idle(len(keys), "a count of extra retention parameters")
    has_asymptote = settings("whether retention has an asymptote")

    selectivity = read_curves(rows, "selectivity", selection_forms, extras, {})
    retention = read_curves(rows, "retention", retention_forms, extras, has_asymptote)
    years = dimensions.tabled_years
    for curves in (selectivity, retention):
        for key in keys:
            if curves[key].shape == "table":
                values = tokens.rows(len(years), dimensions.classes, f"the table for {key[0]}", 0)
                table = numbered_table([(year,) for year in years], ["year"], values, "size_class")
                curves[key] = replace(curves[key], table=table.loc[: dimensions.last_year + 1])
    for key, curve in selectivity.items():
        if curve.parameters:
            at_class = {1: dimensions.classes, 0: one_at[key]}.get(is_one_at_last[key])
            selectivity[key] = replace(curve, one_at_class=at_class or None)
    return {
        key: Gear(selectivity[key], retention[key], is_kept[key] != 0, within[key[0]])
        for key in keys
    }


def read_forms(rows: ParameterRows, keys: list[Key], what: str) -> dict[Key, tuple[Form, bool]]:
    """Each curve's form, and whether it has parameters of its own."""
    tokens, fleets = rows.tokens, rows.dimensions.fleets_by_number
    shapes = SHAPES if rows.layout.is_from_2_20_29 else EARLY_SHAPES
    is_by_sex = {
        fleet: tokens.code({0: False, 1: True}, f"whether {what} differs by sex")
        for fleet in fleets.values()
    }
    forms = {}
    for fleet, sex in keys:
        code = tokens.setting(f"the type of {what} for {fleet}")
        is_own = sex == "male" or is_by_sex[fleet]
        if code < 0:
            form = Form(
                "mirror",
                tokens.named(-code, fleets, f"the fleet that {fleet} mirrors"),
                tokens.line,
            )
        elif is_own or shapes.get(code) in ("zero", "one", "table"):
            form = Form(
                tokens.named(code, shapes, f"the type of {what} for {fleet}"), None, tokens.line
            )
        else:
            form = Form("as_males", None, tokens.line)
        forms[fleet, sex] = form, is_own
    return forms


def read_curves(
    rows: ParameterRows,
    what: str,
    forms: dict[Key, tuple[Form, bool]],
    extras: dict[Key, int],
    has_asymptote: dict[Key, int],
) -> dict[Key, Curve]:
    # The deviations act on the logs of the parameters.
    effects: dict[int, Effect] = {2: "adds"} if rows.layout.is_from_2_20_29 else {}
    curves = {}
    for key, (form, is_own) in forms.items():
        count = parameter_count(form.shape, rows.dimensions.classes, extras[key])
        asymptotes = has_asymptote.get(key, 0) if is_own else 0
        name = f"{key[1]} {what} for {key[0]}"
        read = rows.curve(name, count + asymptotes, logged=True, yearly_effects=effects)
        asymptote = read[count] if len(read) > count else None
        curves[key] = Curve(
            form.shape, read[:count], form.mirrors, asymptote=asymptote, line=form.line
        )
    return curves


def parameter_count(shape: Shape, classes: int, extra: int) -> int:
    extra = max(extra, 0)
    return {
        "by_class": classes,
        "first_classes": extra,
        "logistic": 2,
        "logistic_95": 2,
        "double_normal": 3,
        "flat_topped_double_normal": 4,
        "declining_logistic": 2 + extra,
        "spline": 2 * extra,
        "one_parameter_logistic": 1,
        "levelled_spline": 2 * extra,
        "stacked_logistic": 5,
        "ascending_normal": 2,
    }.get(shape, 0)
