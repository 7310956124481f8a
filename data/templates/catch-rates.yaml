# Harvest and standardised catch rates from a logbook, with no population model.

edition: 2  # the defaults that we recommend

stock:
  name: Sample pot fishery
  simulated_data: true  # remove this once the data are real

# A fishing year is named by the calendar year in which it ends.
years: {first: 2005, last: 2020, start_month: 1}

data:
  logbook:
    path: bundled:templates/logbook.csv
    columns: {weight_kg: Landed kg}  # your headers, where they differ from the standard ones

catch_rates:
  effort: pots  # the column of effort: pots, days, or a header of your own such as Hours
  min_boat_days: 10  # the records that a month needs
