# The example, by the method of the published Queensland assessment. Its advice is too hopeful:
# see "Calibration" in docs/validation.md.
extends: config.yaml

samples:
  observers_inshore: &published {likelihood: null, weight: null}
  observers_offshore: *published
  beam_trawl: *published

population: {deviations: null}

likelihood:
  size_composition_weight: 0.1
  recruitment_sd_range: [0.1, 0.4]
  scale: null

mcmc: {tune: null, draws: null}

ensemble: null

scenarios:
  published: null
  edition_2: null
  high_mortality:
    label: M of 0.15 a month
    biology: {natural_mortality_per_month: 0.15}
  growth_a:
    label: Growth set a
    biology:
      sexes:
        female: {growth: {asymptotic_size_mm: 171}}
        male: {growth: {asymptotic_size_mm: 210}}
  growth_c:
    label: Growth set c
    biology:
      sexes:
        female: &no_season
          growth: {asymptotic_size_mm: 177, rate_per_year: 1.62, season_cos: 0, season_sin: 0}
        male: *no_season
  full_size_weight:
    label: Full weight on sizes
    likelihood: {size_composition_weight: 1}
