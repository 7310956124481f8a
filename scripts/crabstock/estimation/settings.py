"""What sampling reads of the config."""

from crabstock.config.base import Section
from crabstock.config.estimation import Mcmc, Sampling
from crabstock.config.settings import ModelSettings, Seeded


class ChainSettings(ModelSettings, Seeded):
    mcmc: Sampling


class PoolSettings(Section):
    mcmc: Mcmc
