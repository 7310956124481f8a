"""What every config section has in common."""

import os
import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Discriminator, Field, Tag

from crabstock.findings import WARNINGS

Month = Annotated[int, Field(ge=1, le=12)]
Year = Annotated[int, Field(ge=1800, le=2200)]
Share = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Name = Annotated[str, Field(min_length=1)]
Sex = Literal["female", "male"]


def _number_or_name(value: Any) -> str:
    """A number that was mistyped, as 19,5 or 195mm is, must not pass for a name."""
    is_name = isinstance(value, str) and re.fullmatch(r"(?!nan$|inf$)[^\W\d]\w*", value)
    return "[name]" if is_name else "[number]"


# A number, or the name of a parameter. Only the form that was meant reports its faults, and
# messages leave out a tag in brackets.
_NAME = Annotated[Name, Tag("[name]")]
_EITHER = Discriminator(_number_or_name)
NumberOrName = Annotated[Annotated[float, Tag("[number]")] | _NAME, _EITHER]
PositiveOrName = Annotated[Annotated[Positive, Tag("[number]")] | _NAME, _EITHER]
ChanceOrName = Annotated[Annotated[Share, Tag("[number]")] | _NAME, _EITHER]


class Section(BaseModel):
    """A group of settings. An attribute's docstring is its entry in the config reference."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        # Reading the docstrings is slow, and only the config reference needs them.
        use_attribute_docstrings="CRABSTOCK_DESCRIBE_CONFIG" in os.environ,
        coerce_numbers_to_str=True,
        defer_build=True,
    )


def labels_of(entries: Mapping[str, Any]) -> dict[str, str]:
    """What a reader is shown for each name, of sections that may have a `label`."""
    return {name: entry.label or name.replace("_", " ") for name, entry in entries.items()}


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that points from a wrong name to the nearest right one, or lists them all."""
    by_folded = {choice.casefold(): choice for choice in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1)
    if nearest:
        return f"Did you mean '{by_folded[nearest[0]]}'?"
    return f"The choices are: {', '.join(by_folded.values()) or 'none'}."


def _known_warning(name: str) -> str:
    if (kind := name.partition(".")[0]) not in WARNINGS:
        raise ValueError(
            f"there is no warning called {kind}. {suggestion(kind, WARNINGS).rstrip('.')}"
        )
    return name.lower()


WarningName = Annotated[str, AfterValidator(_known_warning)]


def section_type(annotation: Any) -> Any:
    """The section inside an annotation such as `dict[str, Fleet] | None`, or None."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    inside = (section_type(part) for part in getattr(annotation, "__args__", ()))
    return next(filter(None, inside), None)
