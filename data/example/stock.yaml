# The true stock behind the example's simulated files. It is kept apart from config/config.yaml so
# that, as with real data, changing the assessment's assumptions leaves the data as they are.

stock: {name: The example's true stock, simulated_data: true}
years: {first: 1989, last: 2019, start_month: 7}
sizes: {first_midpoint_mm: 5, width_mm: 5, classes: 46, parameter_unit: cm}
data: {}

population: {removal: after_growth}
