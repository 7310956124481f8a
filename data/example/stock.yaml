# The true stock behind the example's simulated files. It is kept apart from config/config.yaml so
# that, as with real data, changing the assessment's assumptions leaves the data as they are.

stock: {name: The example's true stock, simulated_data: true}
years: {first: 1989, last: 2019, start_month: 7}
sizes: {first_midpoint_mm: 5, width_mm: 5, classes: 46, parameter_unit: cm}
data: {}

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

fleets:
  inshore:
    selectivity:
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

retention:
  male:
    legal_sizes:
      - {size_mm: 150}
      - {size_mm: 139.7, from_year: 2003, from_month: 12}  # 115 mm notch to notch

indices:
  commercial:
    gear: inshore
    crabs: kept
    measure: weight
    seasonal_catchability: q
    season_start_month: 3
  pre_recruits:
    gear: beam_trawl
    crabs: caught
    measure: numbers
    below_size_mm: {11: 86.35, 12: 107.68}  # 65 and 85 mm notch to notch

population: {removal: after_growth, warm_up_years: 10}
