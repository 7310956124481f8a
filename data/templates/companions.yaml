# Three analyses for stocks with less data. Keep the table and the section of each that you need.

edition: 2  # the defaults that we recommend

stock:
  name: Three sample stocks
  simulated_data: true  # remove this once the data are real

data:
  catch_effort: bundled:samples/catch_effort.csv
  size_frequencies: bundled:samples/size_frequencies.csv
  aged_animals: bundled:samples/aged_animals.csv

# Biomass from catch and effort, at an assumed catchability.
delay_difference:
  natural_mortality_per_year: 1.21
  ford_walford: {intercept_kg: 0.84, slope: 0.42, mean_weight_kg: 1.05}  # growth in weight
  effort_unit: thousand pot-lifts
  effort_per_unit: 1000  # the table is in single pot-lifts
  catchability: 0.002

# Growth from the progress of modes in size frequencies.
seasonal_growth:
  months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]  # those in which recruitment has ended
  cohorts: 3

# Survival from ages. Remove `growth` if the aged animals are a random sample of the catch.
catch_curve:
  recruited_age: 2
  growth: {asymptotic_size_mm: 220, rate_per_year: 0.3, age_at_size_zero_years: -2, sd_mm: 14}
