"""Which input files a config uses, and where they are."""

from pathlib import Path

from crabstock.config.companions import CATCH_CURVE_INDEX, COMPANION_DATA, COMPANION_SOURCES
from crabstock.config.data import BUNDLED, LOGBOOK_SOURCES, SIMULATED, Data
from crabstock.config.schema import Config
from crabstock.paths import WORKFLOW


def input_path(config: Config, path: str) -> str:
    """Where a path in the config points."""
    if path.startswith(BUNDLED):
        return str(WORKFLOW / "data" / path.removeprefix(BUNDLED))
    return str(Path(config.data_dir).expanduser() / Path(path).expanduser())


def locate_sources(config: Config) -> Config:
    """The config with every path under `data` made ready to open."""
    located = {}
    for name, source in config.data:
        if source is not None:
            paths = [
                example_file(config, name) if path == SIMULATED else input_path(config, path)
                for path in source.path
            ]
            located[name] = source.model_copy(update={"path": paths})
    return config.model_copy(update={"data": Data(**located)})


def example_file(config: Config, name: str) -> str:
    return str(Path(config.results_dir) / "example" / f"{name}.csv")


def sources_in_use(config: Config) -> list[str]:
    """The keys under `data` that feed the assessment. A model-ready table displaces raw files."""
    data = config.data
    companions = [COMPANION_SOURCES[name] for name in config.companions]
    if config.catch_curve and config.catch_curve.model == 1:
        companions.append(CATCH_CURVE_INDEX)
    if not config.has_model:
        unused = {"pot_counts"} if config.pot_offset is None else set()
        given = [name for name in LOGBOOK_SOURCES if getattr(data, name) and name not in unused]
        return [*(given if data.logbook else []), *companions]
    harvest, indices, sizes = (
        table is None for table in (data.harvest, data.indices, data.size_compositions)
    )
    logbook = harvest or indices
    beam_trawl = indices or sizes
    biologies = [settings.biology for settings in config.distinct_settings()]
    wanted = {
        "logbook": logbook,
        "regions": logbook,
        "other_harvest": harvest and data.logbook is not None,
        "pot_counts": logbook and config.pot_offset is not None,
        "fishing_power": logbook and config.catch_rates is not None,
        "recreational": harvest,
        "beam_trawl": beam_trawl,
        "beam_trawl_crabs": beam_trawl,
        "observers": sizes
        or bool(indices and config.observers and config.observers.region_indices),
        "biology_at_size": any(biology.tabled_columns for biology in biologies),
        "growth_transition": any(biology.growth_is_tabled for biology in biologies),
        "specimens": any(config.sexes_with(key, "fitted") for key in ("weight", "maturity")),
        "recruitment_covariate": config.population.recruitment_covariate,
        **{source: source in companions for source in COMPANION_DATA},
    }
    return [name for name, source in data if source is not None and wanted.get(name, True)]


def simulated_sources(config: Config) -> list[str]:
    """The sources in use that the example's simulator writes."""
    return [
        name
        for name in sources_in_use(config)
        if {SIMULATED, example_file(config, name)} & set(getattr(config.data, name).path)
    ]


def is_simulated(config: Config) -> bool:
    """Results count as simulated while any input is."""
    return config.stock.simulated_data or bool(simulated_sources(config))
