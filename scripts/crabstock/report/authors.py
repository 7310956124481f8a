"""The authors' own text: Markdown that quotes results as {{ msy_t.median | number }}."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from string import punctuation
from typing import Any

from markdown_it import MarkdownIt
from markupsafe import Markup

from crabstock.config.base import suggestion
from crabstock.errors import InputError
from crabstock.report import wording

QUOTE = re.compile(r"\{\{(.*?)\}\}")
EXPRESSION = re.compile(r"\s*([\w.]+)\s*(?:\|\s*(\w+)\s*(?:\(\s*([0-9])\s*\))?\s*)?")
FORMATS: dict[str, Callable[..., str]] = {
    "number": wording.number,
    "percent": wording.percent,
    "significant": wording.significant,
    "chance": wording.chance,
}


def authors_html(path: Path, results: Mapping[str, Any]) -> Markup:
    """A Markdown file as HTML. Raw HTML stays text, and headings sit under the chapter's."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    values = _flatten(results)
    problems = []
    for index, line in enumerate(lines):
        try:
            lines[index] = QUOTE.sub(lambda match: _quote(match[1], values), line)
        except InputError as error:
            problems.append(f"{path}, line {index + 1}: {error}")
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse("\n".join(lines))
    headings = [token for token in tokens if token.type in ("heading_open", "heading_close")]
    top = min((token.tag for token in headings), default=None)
    for token in headings:
        token.tag = "h2" if token.tag == top else "h3"
    for token in tokens:
        if token.map and any(child.type == "image" for child in token.children or ()):
            problems.append(
                f"{path}, line {token.map[0] + 1}: the report takes no outside images. Remove it."
            )
    if problems:
        raise InputError(*problems)
    return Markup(markdown.renderer.render(tokens, markdown.options, {}))


def _quote(expression: str, values: Mapping[str, Any]) -> str:
    match = EXPRESSION.fullmatch(expression)
    if not match:
        raise InputError("write a quoted result as {{ name }} or {{ name | number(1) }}.")
    name, form, digits = match.groups()
    if name not in values:
        raise InputError(f"summary.json has no result called {name}. {suggestion(name, values)}")
    if form and form not in FORMATS:
        raise InputError(f"{form} is not a format. {suggestion(form, FORMATS)}")
    value = values[name]
    if not form and isinstance(value, str | int):
        return "".join(f"\\{c}" if c in punctuation else c for c in str(value))
    try:
        return FORMATS[form or "significant"](value, *([int(digits)] if digits else []))
    except (TypeError, ValueError):
        raise InputError(f"{name} is {value!r}, which cannot be printed that way.") from None


def _flatten(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for key, value in values.items():
        is_group = isinstance(value, Mapping)
        flat.update(_flatten(value, f"{prefix}{key}.") if is_group else {prefix + key: value})
    return flat
