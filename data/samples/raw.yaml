# A small SIMULATED fishery, from raw files. What is not set here comes from config/published.yaml.
extends: config.yaml

stock:
  name: Sample fishery, from raw files
  simulated_data: true

years: {first: 1998, last: 2010}

data:
  logbook: bundled:samples/logbook.csv
  regions: bundled:samples/regions.csv
  pot_counts: bundled:samples/pot_counts.csv
  recreational: bundled:samples/recreational.csv
  beam_trawl: bundled:samples/beam_trawl.csv
  beam_trawl_crabs: bundled:samples/beam_trawl_crabs.csv
  observers: bundled:samples/observers.csv

# No file comes from the example's simulator.
example: null

# The fleet is small, so the thresholds are lower than Queensland's. Nobody trawls.
logbook: {min_fisher_days: 10, trawl_species: []}
catch_rates: {min_boat_days: 5}
targeting: {bootstraps: 50}

# Observers counted pots from the first year.
pot_offset: {anchors: []}

beam_trawl:
  sites: [Deception Bay, Redcliffe, Wynnum]

population: {warm_up_years: 30}

# These are scaled to Queensland's fishery.
scenarios: null
economics: null
procedures: null
quota: null

projections:
  years: 10
  constant_harvests_t: [0, 10, 15]

report: {management_history: []}
