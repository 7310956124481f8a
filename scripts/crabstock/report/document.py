"""From the drawn sections and the templates to the report's HTML."""

import math
import re
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateError
from markupsafe import Markup

from crabstock.config.base import suggestion
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.findings import Finding
from crabstock.gathering import gather
from crabstock.paths import WORKFLOW
from crabstock.plain import plain
from crabstock.report import terms, wording
from crabstock.report.animals import renamed, renaming
from crabstock.report.authors import FIGURE as AUTHORS_FIGURE
from crabstock.report.back_matter import References, terms_in
from crabstock.report.concerns import concerns
from crabstock.report.elements import Column, Elements
from crabstock.report.equations import typeset
from crabstock.report.fishing import bycatch
from crabstock.report.numbering import Numbering
from crabstock.report.parameter_labels import parameter_labels, series_labels
from crabstock.report.parameters import mortality_is_annual
from crabstock.report.record import Record

TEMPLATES = WORKFLOW / "report_templates"
BRIEFEST = 4
TRUST = {
    "unreliable": "Do not set a harvest from these results yet.",
    "caution": "Use these results with caution.",
    "no_doubts": "The checks give no reason to doubt these results.",
}
FILTERS = (
    *("number", "significant", "setting", "percent", "chance"),
    *("month", "capital", "listing", "count"),
)
OF_THE_CONFIG: tuple[Callable[..., Any], ...] = (
    *(terms.spawning_biomass, terms.mating_month, terms.centring, terms.recruits_are_averaged),
    *(bycatch, mortality_is_annual),
)
"""Templates call these without their first argument."""


class Filler:
    """Fills the report's templates, and then the brief's."""

    def __init__(
        self,
        records: Mapping[str, Record],
        config: Config,
        is_simulated: bool,
        added: Mapping[str, Markup],
        left_out: Iterable[str] = (),
        templates: Path = TEMPLATES,
        findings: Iterable[Finding] = (),
    ) -> None:
        """`added` is what the authors add, and `left_out` the sections that a preview lacks."""
        self._records, self._added, self._absent = records, added, frozenset(left_out)
        self._templates, self._environment = templates, _environment(templates, config)
        self._numbering, self._placed = Numbering(), set[str]()
        self._stock = config.stock
        gathered = gather((replace(f, text=renamed(f.text, self._stock)) for f in findings), config)
        gathered.for_summary()  # It refuses a missing number.
        in_words = self._environment.filters["plain"]
        told = [
            [replace(finding, text=in_words(finding.text)) for finding in own]
            for own in (gathered.problems, gathered.accepted)
        ]
        references = References(self._listed("references"))
        self._environment.globals.update(
            config=config,
            is_simulated=is_simulated,
            added=added,
            failed_checks=[gathered.whose(finding) + finding.text for finding in told[0]],
            concerns=concerns(told[0], self._listed("concerns")),
            accepted_warnings=[gathered.whose(finding) + finding.text for finding in told[1]],
            trust=TRUST[gathered.trust],
            has=lambda section: section in records or section in self._absent,
            place=self._place,
            place_authors=self._place_authors,
            unplaced=lambda *later: [n for n in records if n not in {*self._placed, *later}],
            cite=references.cite,
            cited=references.cited,
        )
        body = self._filled("outline")
        body += self._filled("glossary", terms=terms_in(body, self._listed("glossary")))
        body = self._numbering.number_headings(body)
        self._check_authors_links()
        for alias, anchor in self._numbering.aliases.items():
            body = body.replace(f'href="#{alias}"', f'href="#{anchor}"')
        body = _unbroken_years(self._numbering.resolve(body, self._absent))
        self.report = self._filled("report", body=Markup(body), headings=self._numbering.headings)
        self._in_report = self._numbering.labels

    def briefs(self) -> Iterator[str]:
        """Ever shorter versions. What they do not hold, they refer to in the report."""
        for brevity in range(BRIEFEST + 1):
            self._numbering = Numbering()
            html = self._filled("brief", brevity=brevity, records=self._records)
            yield _unbroken_years(self._numbering.resolve(html, self._absent, self._in_report))

    def _place(self, entry: str, folder: str = "sections", **more: Any) -> Markup:
        """An outline entry, `section` or `section/part`, or nothing if it was not drawn."""
        name = entry.partition("/")[0]
        if name not in self._records:
            return Markup()
        self._placed.add(name)
        names = Elements(name, self._records[name], self._numbering, self._environment).names()
        template = self._environment.get_template(f"{folder}/{entry}.html.j2")
        return Markup(template.render(names | more))

    def _place_authors(self, part: str) -> Markup:
        macros: Any = self._environment.get_template("elements.html.j2").module

        def figure(found: re.Match[str]) -> str:
            anchor, image, caption = found.groups()
            if anchor in self._numbering.labels:
                raise InputError(
                    f"The file under report.{part} has a second image that would be #{anchor}. "
                    "Give its file another name."
                )
            number = self._numbering.add("Figure", anchor)
            return str(macros.figure(anchor, number, Markup(image), Markup(caption)))

        return Markup(AUTHORS_FIGURE.sub(figure, self._added[part]))

    def _check_authors_links(self) -> None:
        for part, html in self._added.items():
            for anchor in re.findall(r'<a (?:class="ref" )?href="#([^"]*)"', html):
                if (
                    anchor := unquote(anchor)
                ) not in self._numbering.labels | self._numbering.aliases:
                    raise InputError(
                        f"The file under report.{part} links to #{anchor}, which is not in the "
                        f"report. {suggestion(anchor, self._numbering.labels)}"
                    )

    def _filled(self, name: str, **values: Any) -> str:
        try:
            return self._environment.get_template(f"{name}.html.j2").render(values)
        except (TemplateError, ValueError, LookupError, TypeError) as error:
            raise InputError(f"{_template_line(error)}: {type(error).__name__}: {error}") from None

    def _listed(self, name: str) -> Any:
        text = (self._templates / f"{name}.yaml").read_text(encoding="utf-8")
        return yaml.safe_load(text if name == "references" else renamed(text, self._stock))


class _KeysFirst(Environment):
    """`facts.values` is the fact of that name, and not the dict's method."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, dict) and attribute in obj:
            return obj[attribute]
        return super().getattr(obj, attribute)


def _environment(templates: Path, config: Config) -> Environment:
    environment = _KeysFirst(
        loader=FileSystemLoader(templates),
        extensions=["jinja2.ext.do", renaming(config.stock)],
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(_printable, _names(config)),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update({name: getattr(wording, name) for name in FILTERS})
    environment.filters["year"] = lambda year: config.years.label(int(year))
    labels = cache(lambda: series_labels(config) | parameter_labels(config))
    environment.filters["parameter"] = lambda name: labels().get(name, name)
    environment.filters["words"] = lambda name: name.replace("_", " ")
    environment.filters["plain"] = lambda text: plain(text, labels() if config.has_model else {})
    environment.globals.update(few_boats=wording.privacy_in_words(config.report))
    environment.globals.update(column=Column, compare=wording.compare, math=typeset)
    environment.globals.update(likelihood_names=terms.LIKELIHOODS)
    environment.globals.update({f.__name__: partial(f, config) for f in OF_THE_CONFIG})
    return environment


def _unbroken_years(html: str) -> str:
    """Keep 2018–19 on one line, outside tags and the cells that hold nothing else."""
    return re.sub(
        r"(?!(?<=>)\d{4}–\d\d</t[dh]>)\b\d{4}–\d\d\b(?![^<>]*>|[^<>]*</title>)",
        r'<span class="unbroken">\g<0></span>',
        html,
    )


def _names(config: Config) -> re.Pattern[str]:
    """Those that the config gives to fleets, series and the like, if they join words with _."""
    parts = "fleets", "surveys", "indices", "samples", "areas", "periods", "scenarios"
    names = [name for part in parts for name in getattr(config, part) or () if "_" in name]
    return re.compile(rf"(?<![\w.])(?:{'|'.join(map(re.escape, names)) or '(?!)'})(?!\w|\.\w)")


def _printable(names: re.Pattern[str], value: Any) -> Any:
    if type(value) is str:
        return names.sub(lambda name: name[0].replace("_", " "), value)
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        raise ValueError(f"The report's text needs a value, and the result is {value}.")
    return value


def _template_line(error: Exception) -> str:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(".j2")]
    return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else "Report templates"
