# A whole assessment from harvest, an abundance index and size compositions.

edition: 2  # the defaults that we recommend

stock:
  name: Sample stock
  size_measure: carapace width  # what every size here and in the tables measures
  simulated_data: true  # remove this once the data are real

# A fishing year is named by the calendar year in which it ends.
years: {first: 2005, last: 2020, start_month: 1}

data:
  harvest: bundled:templates/harvest.csv
  indices: bundled:templates/indices.csv
  size_compositions: bundled:templates/size_compositions.csv

# Midpoints of 65, 75, ... 205 mm. The last class should be past the largest crabs.
sizes: {first_midpoint_mm: 65, width_mm: 10, classes: 15}

# These are an invented crab's. Replace every value.
biology:
  natural_mortality_per_year: 0.7
  sexes:
    male:
      weight: {a: 2.0e-4, b: 3}  # grams = a × mm^b
      maturity: {intercept: -13, slope_per_mm: 0.1}  # half are mature at 130 mm
      growth: {asymptotic_size_mm: 195, rate_per_year: 0.7, increment_scale_mm: 3}
  recruit_sizes: {median_mm: 80, log_sd: 0.12}
  spawners: [male]
  # Spawning biomass in tonnes is multiplied by the sum of these, so make that 1 for a true weight.
  spawning_fractions: [0.2, 0.2, 0.1, 0, 0, 0, 0, 0, 0, 0.1, 0.2, 0.2]  # from start_month. They sum to 1

# You name the selectivity parameters, and the fit estimates them.
fleets:
  commercial:
    selectivity:
      male: {l50: l50, slope: slope}
    discard_mortality: 0.1

retention:
  male:
    legal_sizes: [{size_mm: 140}]

# `kept` is landed crabs, and `caught` includes those put back.
indices:
  catch_rate: {label: Pot catch rate, gear: commercial, crabs: kept, measure: weight}
samples:
  observers: {label: Crabs in the pots, gear: commercial, crabs: caught}

population:
  start: fished  # or unfished, or estimated: see the manual's "A new stock"
  recruitment_month: 1  # remove this to estimate a season

# Few data sets can estimate steepness, so assume it and try another value as a scenario.
parameters:
  steepness: {fixed: 0.6}

reference_points: {limit_ratio: 0.2, target_ratio: 0.6}
projections: {years: 10, constant_harvests_t: [0, 15, 25]}

# Sensitivity runs: each lists what it changes.
scenarios:
  low_steepness:
    label: Steepness of 0.4
    parameters: {steepness: {fixed: 0.4}}
