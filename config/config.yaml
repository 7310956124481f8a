# The Queensland east coast blue swimmer crab assessment, on SIMULATED raw files.
# docs/config.md explains every key.

stock:
  name: Queensland east coast blue swimmer crab
  size_measure: tip-to-tip carapace width

seed: 1

# A fishing year is labelled by the calendar year in which it ends.
years: {first: 1989, last: 2019, start_month: 7}

# Sizes in the config are in mm. The published selectivity parameters are in cm.
sizes: {first_midpoint_mm: 5, width_mm: 5, classes: 46, parameter_unit: cm}

# Replace `simulated` with the path of your own file.
data:
  logbook: simulated
  regions: bundled:regions.csv  # an example of a grid lookup: edit a copy
  pot_counts: simulated
  recreational: simulated
  beam_trawl: simulated
  beam_trawl_crabs: simulated
  observers: simulated

# The known stock from which the simulated files are drawn.
example:
  stock: bundled:example/stock.yaml
  parameters: bundled:example/parameters.csv
  harvest: bundled:example/harvest.csv

logbook:
  species: [Crab - blue swimmer]
  other_species: [Crab - mud]  # shows which species a day's pots were set for
  trawl_species: [Crab - unspecified]  # counted as harvest when landed by trawl
  mean_weight_kg: 0.33  # for rows with a number of crabs and no weight
  other_mean_weight_kg: 1.0
  max_crabs_per_day: 2000
  min_fisher_years: 2
  min_fisher_days: 30
  region_fleets: {Sunshine Coast: offshore}
  default_fleet: inshore

# A day counts for catch rates when blue / (blue + 2.7 × mud) is over the cut-off.
targeting:
  other_species_weight: 2.7
  cutoff: 0.7  # or `estimated`, from the mixture model
  bootstraps: 500

# Fishers under-report pots, so catches are scaled to the pots that observers counted.
pot_offset:
  standard_pots: 50
  anchors:
    - {region: Sunshine Coast, until_year: 1998, pots: 50}
  borrow: {Hervey Bay: Sunshine Coast}

catch_rates:
  index: commercial
  separate_boats_in: [Hervey Bay]
  min_boat_days: 20

recreational:
  fleet: inshore
  mean_weight_kg: 0.33
  biased_programmes: [RFISH]
  reference_programme: NRIFS

beam_trawl:
  index: pre_recruits
  sample: beam_trawl
  sites: [Deception Bay, Redcliffe, Bramble Bay, Wynnum, Peel Island]
  # Crabs are measured notch to notch: tip = (notch + 16) / 0.938.
  size_conversion: {add_mm: 16, divide_by: 0.938}

observers:
  region_samples:
    Moreton Bay: observers_inshore
    Hervey Bay: observers_inshore
    Sunshine Coast: observers_offshore

biology:
  natural_mortality_per_month: 0.1
  sexes:
    female:
      weight: {a: 9.31e-5, b: 2.984}
      maturity: {intercept: -23.57965, slope_per_mm: 0.216872}
      growth:
        asymptotic_size_mm: 195
        rate_per_year: 0.882
        season_cos: 0.49
        season_sin: 0.4
        increment_scale_mm: 2.8
    male:
      weight: {a: 8.55e-6, b: 3.466}
      maturity: {intercept: -13.51291, slope_per_mm: 0.139929}
      growth:
        asymptotic_size_mm: 225
        rate_per_year: 0.882
        season_cos: 0.49
        season_sin: 0.4
        increment_scale_mm: 2.8
  recruit_sizes: {median_mm: 39.4, log_sd: 0.2635}
  spawners: [female]
  spawning_fractions: [0.2, 1, 1, 1, 0.8, 0.4, 0.4, 0.4, 0.4, 0.4, 0.2, 0.1]  # from July

# A curve lists the names of its parameters. Curves that give the same name share it.
fleets:
  inshore:
    selectivity: &inshore
      male: {l50: l50_inshore_male, slope: delta}
      female: {l50: l50_female, slope: delta}
  offshore:
    selectivity:
      male: {l50: l50_offshore_male, slope: delta}
      female: {l50: l50_female, slope: delta}

surveys:
  beam_trawl:
    selectivity:
      male: &dome
        l50_rising: survey_l50_rising
        l_diff: survey_l_diff
        l50_falling: survey_l50_falling
        asymptote: survey_asymptote
      female: *dome

# Only males are kept.
retention:
  male:
    legal_sizes:
      - {size_mm: 150}
      - {size_mm: 139.7, from_year: 2003, from_month: 12}  # 115 mm notch to notch

indices:
  commercial:
    label: Commercial catch rate
    unit: kg a boat-day
    gear: inshore
    crabs: kept
    measure: weight
    seasonal_catchability: q
    season_start_month: 3
  pre_recruits:
    label: Beam-trawl pre-recruits
    unit: crabs a hectare
    gear: beam_trawl
    crabs: caught
    measure: numbers
    below_size_mm: {11: 86.35, 12: 107.68}  # 65 and 85 mm notch to notch

samples:
  observers_inshore: {label: Inshore pots, gear: inshore, crabs: caught}
  observers_offshore: {label: Offshore pots, gear: offshore, crabs: caught}
  beam_trawl: {label: Beam trawl, gear: beam_trawl, crabs: caught}

population:
  # As published. It removes more weight than was landed, and the report says how much.
  removal: after_growth
  warm_up_years: 10  # enough for this stock; the report says if it is not

likelihood:
  size_composition_weight: 0.1
  recruitment_sd_range: [0.1, 0.4]

# Any parameter can be fixed, bounded or given a prior. The report lists all bounds and priors.
parameters:
  xi:
    # The likelihood flattens as xi falls, so MCMC needs a proper prior. This is N(log 3, 2²).
    prior: {mean: 1.0986, sd: 2, sampling_only: true}
  l50_offshore_male: {at_least: l50_inshore_male}

mcmc:
  chains: 4

# The 20:60:60 rule.
reference_points:
  fleet: inshore
  limit_ratio: 0.2
  target_ratio: 0.6

projections:
  years: 20
  constant_harvests_t: [0, 200, 300, 400, 450, 500]
  buffers: [0.82]

# Short-lived stocks swing more, so they are allowed a wider Mohn's rho than the default.
diagnostics:
  mohns_rho_range: [-0.22, 0.3]

# Each scenario lists what it changes. These follow the 2015 assessment's Tables 5 and 19.
# `scenarios: null` drops them all, and `run_mcmc: true` gives one intervals.
scenarios:
  high_mortality:
    label: M of 0.15 a month
    biology: {natural_mortality_per_month: 0.15}
  estimated_mortality:
    label: M estimated
    parameters:
      natural_mortality: {prior: {mean: 0.1, sd: 0.05}}
  growth_a:
    label: Growth set a
    biology:
      sexes:
        female: {growth: {asymptotic_size_mm: 171}}
        male: {growth: {asymptotic_size_mm: 210}}
  growth_b:
    label: Growth set b
    biology:
      sexes:
        female:
          growth: {asymptotic_size_mm: 166, rate_per_year: 0.748, season_cos: 0.377, season_sin: 0.019}
        male:
          growth: {asymptotic_size_mm: 182, rate_per_year: 0.692, season_cos: 0.867, season_sin: 0.044}
  growth_c:
    label: Growth set c
    biology:
      sexes:
        female: &no_season
          growth: {asymptotic_size_mm: 177, rate_per_year: 1.62, season_cos: 0, season_sin: 0}
        male: *no_season
  no_pot_offset:
    label: No pot offset
    pot_offset: null
  fixed_selectivity:
    label: Fixed selectivity
    parameters:
      l50_inshore_male: {fixed: 11.75}
      l50_offshore_male: {fixed: 13.25}
  recreational_constant:
    label: Constant recreational effort
    recreational: &surveys_only {fleet: recreational, surveyed_years_only: true}
    fleets:
      recreational:
        selectivity: *inshore
        effort: {1989: 1}
  recreational_declining:
    label: Declining recreational effort
    recreational: *surveys_only
    fleets:
      recreational:
        selectivity: *inshore
        # The source does not print its series. This fall of 40% between surveys is an assumption.
        effort: {1998: 1, 2011: 0.6}
  targeting_50:
    label: 50% targeting rule
    targeting: {cutoff: 0.5}
  targeting_90:
    label: 90% targeting rule
    targeting: {cutoff: 0.9}
  full_size_weight:
    label: Full weight on sizes
    likelihood: {size_composition_weight: 1}
  removal_before_growth:
    label: Removal before growth
    population: {removal: before_growth}

report:
  management_history:
    - {year: 1976, event: "Females protected. Males legal from 150 mm tip to tip. Limit of 50 pots."}
    - {year: 1988, event: Commercial logbooks become compulsory.}
    - {year: 1995, event: Recreational fishers limited to four pots or dillies.}
    - {year: 1999, event: "Trawlers may hold 100 crabs in Moreton Bay and 600 elsewhere."}
    - {year: 2002, event: "Trawl limits cut to 30 and 500 crabs."}
    - {year: 2003, event: "Males legal from 115 mm notch to notch, from December."}
    - {year: 2008, event: "Latent effort removed. Moreton Bay trawl limit back to 100 crabs."}
    - {year: 2010, event: Inverted dillies banned.}
    - {year: 2014, event: Licences with a second crab symbol may use 100 pots.}
    - {year: 2019, event: "Recreational possession limit of 20 crabs, from September."}
