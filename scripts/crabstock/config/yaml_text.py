"""Reading YAML so that what was typed is what is meant.

YAML's own rules make false of `NO`, 8 of `010` and two values of `1,000`. Here only `true` and
`false` are truth values, every number is decimal, and a number that serves as a name keeps its
text.
"""

import codecs
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from crabstock.config.yaml_limits import require_plain_data
from crabstock.errors import InputError

TAG = "tag:yaml.org,2002:"
DIGITS = r"[0-9]+(?:_[0-9]+)*"
WHOLE = re.compile(rf"[-+]?{DIGITS}")
SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "merge": r"<<",
    "float": rf"[-+]?(?:{DIGITS}(?:\.(?:{DIGITS})?)?|\.{DIGITS})(?:[eE][-+]?[0-9]+)?",
}
HINTS = {
    "mapping values": "Put quotes round text that holds a colon, and check the indentation.",
    "cannot start any token": "Indent with spaces, not tabs. Quote text that starts with @ or %.",
    "undefined alias": "Put quotes round text that starts with *.",
    "for the tag": "Put quotes round text, and remove any tag that starts with !.",
}


class _Whole(int):
    text: str

    def __str__(self) -> str:
        return self.text


class _Decimal(float):
    text: str

    def __str__(self) -> str:
        return self.text


class _NamesTheLine(yaml.constructor.SafeConstructor):
    """PyYAML lets Python's own error through for a value such as 2020-13-01 or `!!int x`."""

    def construct_object(self, node: Any, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError):
            problem = f"a value is not fit for the tag {node.tag.removeprefix(TAG)}"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark) from None


class _LikeSnakemake(_NamesTheLine, yaml.SafeLoader):
    """Snakemake's parser is not the one below, and keeps YAML's own rules for dates and numbers."""


class _Loader(_NamesTheLine, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    yaml_implicit_resolvers = {
        None: [(TAG + name, re.compile(rf"(?:{form})\Z")) for name, form in SCALARS.items()]
    }


def _number(_: Any, node: yaml.ScalarNode) -> Any:
    text = node.value
    number: Any = _Whole(text) if WHOLE.fullmatch(text) else _Decimal(text)
    number.text = text
    return number


_Loader.add_constructor(TAG + "float", _number)


def read_yaml(file: Path) -> tuple[Any, Any]:
    """A file's tree of nodes, which know their lines, and its values."""
    try:
        data = file.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the config {file}: {error.strerror}.") from None
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return parse_yaml(
        data.decode("utf-16", "replace") if is_utf16 else _utf8(data, file), str(file)
    )


def require_readable(file: Path) -> None:
    """Snakemake reads a --configfile first. It would run any code in it, and would stop at a fault
    with no line and no remedy."""
    read_yaml(file)
    data = file.read_bytes()
    text = _utf8(data, file)
    try:
        json.loads(data.decode())
    except ValueError:
        _load(text, str(file), _LikeSnakemake)


def require_plain_override(argument: str) -> None:
    """Snakemake reads a KEY=VALUE of --config as YAML if it can, and otherwise as text."""
    key, equals, text = argument.partition("=")
    if not equals or not re.fullmatch(r"[a-zA-Z_][\w-]*\w", key):
        raise InputError(
            f"--config {key}: write KEY=VALUE, or 'SECTION={{KEY: VALUE}}' for a key in a section. "
            "Put any targets before --config."
        )
    with suppress(yaml.YAMLError):
        require_plain_data(yaml.parse(text, _LikeSnakemake), f"--config {key}")


def parse_yaml(text: str, source: str) -> tuple[Any, Any]:
    values = _load(text, source, _Loader)
    tree = yaml.compose(text, _Loader)
    if problems := [f"{source}, {problem}" for problem in _split_numbers(tree, set())]:
        raise InputError(*problems)
    return tree, values


def _load(text: str, source: str, loader: Any) -> Any:
    try:
        require_plain_data(yaml.parse(text, loader), source)
        return yaml.load(text, loader)
    except yaml.YAMLError as error:
        raise InputError(_syntax_problem(error, text, source)) from None


def _utf8(data: bytes, file: Path) -> str:
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(
            f"{file}, line {line}: this is not UTF-8 text. Save the config as UTF-8."
        ) from None


def _syntax_problem(error: Any, text: str, source: str) -> str:
    problem = getattr(error, "problem", None) or getattr(error, "reason", "it cannot be read")
    marks = [getattr(error, name, None) for name in ("problem_mark", "context_mark")]
    lines = [mark.line + 1 for mark in marks if mark]
    line, *start = lines or [text[: getattr(error, "position", 0)].count("\n") + 1]
    begun = f", in what begins on line {start[0]}" if start and start[0] != line else ""
    hints = (hint for words, hint in HINTS.items() if words in problem)
    remedy = next(hints, "Check the indentation, quotes and brackets.")
    if "escape" in problem or "hexdecimal" in problem or "hexadecimal" in problem:
        remedy = "Write a Windows path without double quotes, or with / in it."
    return f"{source}, line {line}: this is not valid YAML ({problem}{begun}). {remedy}"


def _split_numbers(node: Any, seen: set[int]) -> Iterator[str]:
    """Within brackets a comma parts values, so `1,000` and `0,5` would each become two."""
    if not isinstance(node, yaml.CollectionNode) or id(node) in seen:
        return
    seen.add(id(node))
    is_list = isinstance(node, yaml.SequenceNode)
    parts = node.value if is_list else [part for pair in node.value for part in pair]
    gaps = [after.start_mark.index - before.end_mark.index for before, after in pairwise(parts)]
    for place, gap in enumerate(gaps if node.flow_style else []):
        before, after = parts[place : place + 2]
        if (
            gap != 1
            or not before.tag == after.tag == TAG + "float"
            or not before.value[-1].isdigit()
        ):
            continue
        has_no_value = not is_list and place % 2 == 1 and parts[place + 2].value == ""
        is_thousands = re.fullmatch(r"\d{1,3},\d{3}", f"{before.value},{after.value}")
        is_grouped = re.match(r"0\d", after.value) or (is_thousands and max(gaps) > 1)
        if has_no_value or (is_list and is_grouped):
            yield (
                f"line {before.start_mark.line + 1}: {before.value},{after.value} would be read as "
                "two values. Write a number with no comma, as 1000 or 0.5, and put a space after "
                "a comma that parts values."
            )
    for part in parts:
        yield from _split_numbers(part, seen)
