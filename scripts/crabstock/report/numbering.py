"""Numbers for headings, figures, tables and equations, and the references to them."""

import re
from collections import Counter
from dataclasses import dataclass
from string import ascii_uppercase

from markupsafe import Markup

from crabstock.errors import InputError

# Users' text is escaped, so only templates can write these.
HEADING = re.compile(r'<h([12])(?: id="([\w.-]+)")?(?: class="(\w+)")?>(.*?)</h\1>', re.S)
EMPTY_REFERENCE = Markup('<a class="ref" href="#{}"></a>')
REFERENCE = re.compile(str(EMPTY_REFERENCE).format(r"([\w.-]+)"))


@dataclass(frozen=True)
class Heading:
    level: int
    anchor: str
    number: str
    title: Markup


class Numbering:
    """Numbers things in the order in which the templates place them."""

    def __init__(self) -> None:
        self.labels: dict[str, str] = {}
        self.aliases: dict[str, str] = {}
        """Anchors of figures that are printed under another."""
        self.headings: list[Heading] = []
        self._counts: Counter[str] = Counter()

    def add(self, kind: str, anchor: str) -> int:
        """The next number of a Figure, Table or Equation."""
        self._counts[kind] += 1
        self._label(anchor, f"{kind}\u00a0{self._counts[kind]}")
        return self._counts[kind]

    def number_headings(self, html: str) -> str:
        """Chapters are numbered, those of class `appendix` lettered, and `plain` ones neither."""
        return HEADING.sub(self._number_heading, html)

    def resolve(
        self, html: str, absent_sections: frozenset[str], in_report: dict[str, str] | None = None
    ) -> str:
        """Fill in each reference. Only those to sections left out of a preview may dangle.

        A brief also has the labels of what is `in_report`.
        """

        def link(match: re.Match[str]) -> str:
            anchor = match[1]
            if anchor in self.labels:
                return f'<a class="ref" href="#{anchor}">{self.labels[anchor]}</a>'
            if in_report and anchor in in_report:
                return f"{in_report[anchor]} of the report"
            if anchor.partition(".")[0] in absent_sections:
                return f"[{anchor}]"
            raise InputError(f"A template refers to {anchor}, which is not in the report.")

        return REFERENCE.sub(link, html)

    def _number_heading(self, match: re.Match[str]) -> str:
        level, anchor, style, title = match.groups()
        anchor = anchor or f"heading-{len(self.headings)}"
        number = self._next_chapter(style) if level == "1" else self._next_section()
        kind = "Appendix" if number[:1].isalpha() else "Section"
        self._label(anchor, f"{kind}\u00a0{number}" if number else title)
        shown = f"Appendix {number}" if style == "appendix" else number
        self.headings.append(Heading(int(level), anchor, number, Markup(title)))
        prefix = f'<span class="number">{shown}</span> ' if number else ""
        return f'<h{level} id="{anchor}" class="{style or "numbered"}">{prefix}{title}</h{level}>'

    def _next_chapter(self, style: str | None) -> str:
        self._counts["section"] = 0
        if style == "plain":
            return ""
        self._counts[style or "chapter"] += 1
        place = self._counts[style or "chapter"]
        return ascii_uppercase[place - 1] if style == "appendix" else str(place)

    def _next_section(self) -> str:
        chapter = next((h.number for h in reversed(self.headings) if h.level == 1), "")
        self._counts["section"] += 1
        return f"{chapter}.{self._counts['section']}" if chapter else ""

    def _label(self, anchor: str, label: str) -> None:
        if anchor in self.labels:
            raise InputError(f"The templates place {anchor} twice. Give one another name.")
        self.labels[anchor] = label
