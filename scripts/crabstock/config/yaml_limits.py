"""Refusing YAML that would run code or never finish loading, before anything is built from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import yaml

from crabstock.errors import InputError

DEEPEST = 50
VALUE_SIZE = 10
"""What a value counts for besides its characters."""
MOST_REPEATED = 2_000_000
"""The size that aliases may add. It allows a matrix of 40 by 40 in each of 75 scenarios."""


@dataclass
class _Value:
    """Its size and levels are those that it would have with every alias written out."""

    size: int = VALUE_SIZE
    levels: int = 0


def require_plain_data(events: Iterable[Any], source: str) -> None:
    """A parser's events come with no recursion, with escapes decoded and aliases not followed."""
    holders, repeated = [_Value()], 0
    named: dict[str | None, _Value] = {}
    for event in events:
        value, problem, line = _Value(), None, event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            value = named.get(event.anchor, value)
            repeated += value.size
            if any(value is holder for holder in holders):
                problem = f"*{event.anchor} is inside the value that it stands for. Remove it."
            elif repeated > MOST_REPEATED:
                problem = (
                    f"with *{event.anchor}, the aliases repeat far more than a config can need. "
                    "Use fewer aliases within aliases."
                )
        elif isinstance(event, yaml.NodeEvent):
            named[event.anchor] = value
            text = getattr(event, "value", "")
            value.size += len(text)
            if text == "__use_yte__":
                problem = (
                    "__use_yte__ would let the config run Python, and a config is only data. "
                    "Remove it, and write each value out."
                )
        elif isinstance(event, yaml.CollectionEndEvent):
            value = holders.pop()
        else:
            continue
        if len(holders) + value.levels > DEEPEST:
            problem = f"this is nested over {DEEPEST} deep. Check the brackets and indentation."
        if problem:
            raise InputError(f"{source}, line {line}: {problem}")
        if isinstance(event, yaml.CollectionStartEvent):
            holders.append(value)
        else:
            holders[-1].size += value.size
            holders[-1].levels = max(holders[-1].levels, value.levels + 1)
