"""The findings that a reader is told, on the screen, in the report and in summary.json alike.

Only this looks at `accept_warnings`, so accepting a warning reruns no analysis.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from crabstock.advice.settings import NameSettings
from crabstock.config.schema import Config
from crabstock.findings import BASE, BEST_FIT, GRAVE, Finding, Kind


@dataclass(frozen=True)
class Gathered:
    labels: Mapping[str, str]
    """Of the ensemble's members, other than the base."""
    problems: list[Finding] = field(default_factory=list)
    accepted: list[Finding] = field(default_factory=list)

    def whose(self, finding: Finding) -> str:
        label = self.labels.get(finding.model)
        return f"In the ensemble's member “{label}”: " if label else ""

    def sentence(self, finding: Finding, private: bool = False) -> str:
        return self.whose(finding) + finding.sentence(private)

    @property
    def trust(self) -> str:
        """One judgement, from the gravest problem."""
        kinds = {finding.kind for finding in self.problems}
        return "unreliable" if kinds & set(GRAVE) else "caution" if kinds else "no_doubts"

    def for_summary(self) -> dict[str, Any]:
        """The keys of summary.json."""
        for finding in self.problems:
            # A warning may quote a user's own text.
            if not finding.name and re.search(r"\bnan\b", finding.text):
                raise ValueError(f"A failed check quotes a missing number: {finding.text}")
        return {
            "trust": self.trust,
            "problems": list(map(self.sentence, self.problems)),
            "accepted_warnings": list(map(self.sentence, self.accepted)),
            "findings": [
                {key: str(getattr(finding, key)) for key in ("kind", "subject", "text", "model")}
                | {"accepted": finding in self.accepted}
                for finding in (*self.problems, *self.accepted)
            ],
        }


def gather(findings: Iterable[Finding], config: Config | NameSettings) -> Gathered:
    """The base's, and those of the ensemble's members that it lacks: each once, gravest first."""
    members = config.ensemble.members if config.ensemble else {}
    gathered = Gathered({n: s.label or n for n, s in config.scenarios.items() if n in members})
    every = sorted(findings, key=lambda finding: list(Kind).index(finding.kind))
    fuller = {f.kind for f in every if f.subject != BEST_FIT and f.model == BASE}
    every = [f for f in every if f.name or f.subject != BEST_FIT or f.kind not in fuller]
    of_base = {finding.sentence() for finding in every if finding.model == BASE}
    told: dict[str, Finding] = {}
    for finding in every:
        is_members_own = finding.model in gathered.labels and finding.sentence() not in of_base
        if finding.model == BASE or is_members_own:
            told.setdefault(gathered.sentence(finding), finding)
    for finding in told.values():
        # A kind alone accepts all its subjects.
        is_accepted = finding.name and {finding.name, finding.kind} & set(config.accept_warnings)
        (gathered.accepted if is_accepted else gathered.problems).append(finding)
    return gathered
