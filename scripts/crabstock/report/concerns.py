"""What findings mean for the results, in words for those who act on them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from crabstock.findings import BASE, Finding

FIRST_SENTENCE = re.compile(r".*?\.(?= [A-Z]|$)|.*", re.S)


@dataclass(frozen=True)
class Concern:
    text: str
    members: list[str]
    """The members of an ensemble that it is about, unless it is about the base too."""


def concerns(findings: Iterable[Finding], meanings: Sequence[dict[str, Any]]) -> list[Concern]:
    """In the order of the findings. `meanings` are the entries of concerns.yaml."""
    places = {kind: n for n, meaning in enumerate(meanings) for kind in meaning["kinds"]}
    found: dict[int, list[Finding]] = {}
    for finding in findings:
        found.setdefault(places[finding.kind], []).append(finding)
    return [_concern(meanings[place], own) for place, own in found.items()]


def _concern(meaning: dict[str, Any], findings: list[Finding]) -> Concern:
    models = list(dict.fromkeys(finding.model for finding in findings))
    quotes = [FIRST_SENTENCE.findall(f.text)[0] for f in findings if meaning.get("quote")]
    text = " ".join([*dict.fromkeys(quotes), meaning["means"]])
    return Concern(text, [] if BASE in models else models)
