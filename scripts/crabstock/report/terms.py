"""What the report calls things whose name depends on the config."""

from crabstock.config.base import labels_of
from crabstock.config.fishery import Index
from crabstock.config.settings import AdviceSettings, ModelSettings
from crabstock.findings import BASE
from crabstock.report.settings import ParameterPage, ProjectionPage, ScenarioPage
from crabstock.report.wording import capital, setting

WEIGHTS = {"t": "Tonnes", "lb": "Pounds"}
LIKELIHOODS = {
    "published": "Published",
    "multinomial": "Multinomial",
    "dirichlet_multinomial": "Dirichlet-multinomial",
    "dirichlet": "Dirichlet",
    "robust_normal": "Robust normal",
}


def mating_month(config: ModelSettings) -> int | None:
    """The calendar month whose mature weight is the spawning index, if there is just one."""
    weights = config.biology.spawning_fractions
    if [weight for weight in weights if weight] != [1]:
        return None
    return int(config.years.calendar(weights.index(1))[1])


def spawning_biomass(config: ModelSettings) -> str:
    spawners = set(config.biology.spawners)
    if len(spawners) == 1 and mating_month(config):
        return f"mature {spawners.pop()} biomass"
    return "spawning biomass"


def spawning_axis(config: ModelSettings) -> str:
    return f"{capital(spawning_biomass(config))} (t)"


def recruits_are_averaged(config: AdviceSettings | ParameterPage) -> bool:
    """Whether the reference years' mean stands for R0 in the unfished stock and the future."""
    return config.population.recruitment == "independent" and bool(config.reference_points.years)


def centring(config: ProjectionPage, name: str) -> str:
    """Future recruitment under a value of `projections.recruitment_centring`."""
    level = "at the past average" if recruits_are_averaged(config) else "on the curve"
    if years := config.projections.recruitment_years:
        span = " to ".join(map(config.years.label, dict.fromkeys(years)))
        if config.projections.resample:
            return f"recruitment drawn from {span}"
        level = f"as in {span}"
    return f"{name} recruitment {level}"


def index_unit(index: Index) -> str:
    """The label of an axis of its values."""
    if index.unit in WEIGHTS:
        return WEIGHTS[index.unit]
    if index.unit or not index.scale:
        return capital(index.unit or "index value")
    counted = "Number" if index.measure == "numbers" else "kg"
    return counted if index.scale == 1 else f"{counted} (× {setting(index.scale)})"


def plain_name(name: str) -> str:
    """A key of the config, such as a fleet's, as a label."""
    return capital(name.replace("_", " "))


def sample_keys(config: ModelSettings) -> dict[str, str]:
    """What names each sample in a table's file. Programs match on it, so a name stays as it is."""
    return {name: sample.label or name for name, sample in config.samples.items()}


def scenario_labels(config: ScenarioPage) -> dict[str, str]:
    """The base comes first."""
    return {BASE: "Base"} | {
        name: label + " (history)" * config.scenarios[name].history
        for name, label in labels_of(config.scenarios).items()
    }


def source_label(config: ModelSettings, term: str) -> str:
    """From its name among the terms of the objective."""
    kind, _, name = term.partition(": ")
    entry = {"index": config.indices.get(name), "sizes": config.samples.get(name)}.get(kind)
    kind = "catch" if getattr(entry, "kind", None) == "catch" else kind
    return capital(f"{kind}: {entry.label}" if entry and entry.label else term.replace("_", " "))
