"""Which products of the raw files make up each model-ready table."""

from crabstock.config.schema import Config
from crabstock.config.sources import sources_in_use

FEEDS = {
    "harvest": {"logbook": "commercial_harvest", "recreational": "recreational_harvest"},
    "indices": {
        "logbook": "catch_rate_indices",
        "beam_trawl": "survey_indices",
        "observers": "observer_indices",
    },
    "size_compositions": {"beam_trawl": "survey_sizes", "observers": "observer_sizes"},
}


def feeds(table: str, config: Config) -> list[str]:
    """None, where the user gives the table."""
    in_use = set(sources_in_use(config))
    if table == "indices" and not (config.catch_rates and config.catch_rates.index_names):
        in_use -= {"logbook"}
    stems = [stem for source, stem in FEEDS[table].items() if source in in_use]
    return [] if table in in_use else [f"inputs/{stem}.csv" for stem in stems]
