"""Which files are checked, and which feed the model-ready tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from crabstock.config.companions import COMPANION_SOURCES
from crabstock.config.sources import simulated_sources, sources_in_use
from crabstock.config.variants import peels
from crabstock.paths import WORKFLOW
from crabstock.preparation.model_tables_needs import MODEL_TABLES, Needs
from crabstock.workflow.plan import BASE, Plan, Stage


def check_scopes(plan: Plan) -> dict[str, list[str]]:
    """The sources that each check reads. Users' own files do not wait for the simulator."""
    if not plan.config.has_model:
        return {}
    in_use = [s for s in sources_in_use(plan.config) if s not in COMPANION_SOURCES.values()]
    simulated = simulated_sources(plan.config)
    given = [name for name in in_use if name not in simulated]
    raw_files = [file for name in given if name not in MODEL_TABLES for file in plan.files(name)]
    mixed = simulated and not all(Path(f).is_relative_to(WORKFLOW / "data") for f in raw_files)
    return {"files": given} | ({"with_example": in_use} if mixed else {})


@dataclass(frozen=True)
class ModelInputs(Stage):
    """A variant shares the base's tables if it needs the same of them and has the same feeds."""

    feeds: Mapping[str, Sequence[tuple[str, Stage, str]]]
    """For each table: a raw source, the stage that works on it, and the file that results."""

    def needs(self, variant: str) -> str:
        is_peel = {"drop_short_indices": variant in peels(self.plan.config)}
        return Needs.of(self.plan.variants[variant]).model_copy(update=is_peel).model_dump_json()

    def derived(self, variant: str) -> dict[str, list[str]]:
        """The files that make up each table for which a variant has none of its own."""
        return {
            table: [
                stage.path(file, variant)
                for source, stage, file in parts
                if self._feeds(source, table, variant)
            ]
            for table, parts in self.feeds.items()
            if not self.plan.uses(table, variant)
        }

    def _feeds(self, source: str, table: str, variant: str) -> bool:
        rates = self.plan.variants[variant].catch_rates
        if (source, table) == ("logbook", "indices") and not (rates and rates.index_names):
            return False
        return self.plan.uses(source, variant)

    def _as_base(self, variant: str) -> bool:
        return variant == BASE or (
            super()._as_base(variant)
            and self.needs(variant) == self.needs(BASE)
            and self.derived(variant) == self.derived(BASE)
        )
