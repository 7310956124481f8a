"""Every check on one page."""

import pandas as pd

from crabstock.config.settings import NoSettings
from crabstock.report.section import Section
from crabstock.report.wording import number, setting, significant


def draw(section: Section, config: NoSettings) -> None:
    checks = section.read("scorecard")
    section.table("checks", checks)
    printed = checks.assign(value=checks.value.map(_value), threshold=checks.apply(_limits, axis=1))
    section.facts(rows=printed, verdicts=checks.verdict.value_counts())


def _value(value: float) -> str:
    if pd.isna(value):
        return "–"
    return number(value) if value == round(value) else significant(value, 4 if value > 1 else 2)


def _limits(check: pd.Series) -> str:
    if pd.isna(check.lowest):
        return f"at most {setting(check.highest)}" if check.highest else "0"
    if pd.isna(check.highest):
        return f"at least {setting(check.lowest)}"
    return f"{setting(check.lowest)} to {setting(check.highest)}"
