# A whole stock from prepared tables, all SIMULATED. It inherits nothing, so it is the one to copy
# for a new stock. docs/config.md explains every key.

stock:
  name: Sample stock, from prepared tables
  size_measure: carapace width  # what every size here and in the tables measures
  simulated_data: true  # remove this once the data are real

years: {first: 2001, last: 2014, start_month: 1}

# Midpoints of 45, 55, ... 175 mm. Sizes in the tables must be these.
sizes: {first_midpoint_mm: 45, width_mm: 10, classes: 14}

# Replace each with the path of your own file.
data:
  harvest: bundled:samples/harvest.csv
  indices: bundled:samples/indices.csv
  size_compositions: bundled:samples/size_compositions.csv
  biology_at_size: bundled:samples/biology_at_size.csv
  recruitment_covariate: bundled:samples/recruitment_covariate.csv
  growth_transition: bundled:samples/growth_transition.csv

# `table` reads biology_at_size and growth_transition.
# config/config.yaml shows the curves that can replace them.
biology:
  natural_mortality_per_month: 0.06
  sexes:
    male: {weight: table, maturity: table, growth: table}
  recruit_sizes: table
  growth_months: [3, 6, 9, 12]  # the growth table applies at the end of each
  spawners: [male]
  spawning_fractions: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]  # from start_month

# The fleets of harvest.csv. You name the selectivity parameters, and the fit estimates them.
fleets:
  pot:
    selectivity:
      male: {l50: l50_pot, slope: slope_pot}

retention:
  male:
    legal_sizes:
      - {size_mm: 120}

# The indices of indices.csv. `kept` is landed crabs, and `caught` includes those put back.
indices:
  catch_rate: {label: Pot catch rate, gear: pot, crabs: kept, measure: weight}

# The samples of size_compositions.csv.
samples:
  observers: {label: All crabs in the pots, gear: pot, crabs: caught}

population:
  recruitment: independent  # of spawners, or beverton_holt
  recruitment_month: 1
  recruitment_covariate: false  # true fits an effect of data.recruitment_covariate

reference_points: {limit_ratio: 0.2, target_ratio: 0.6}

# Sensitivity runs: each lists what it changes.
scenarios:
  removal_after_growth:
    label: Removal after growth
    population: {removal: after_growth}
  river_flow:
    label: Recruitment follows river flow
    population: {recruitment_covariate: true}

projections:
  years: 10
  constant_harvests_t: [0, 50, 100]
