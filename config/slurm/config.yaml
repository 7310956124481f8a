# A Snakemake profile for Slurm. docs/clusters.md explains how to use it.
executor: slurm
jobs: 100
latency-wait: 30  # seconds for a file to appear on a shared disk

# Add your site's slurm_account and slurm_partition here, if it has no defaults.
default-resources:
  mem_mb: 1500
  runtime: 15

# Memory in MB and run time in minutes. They allow for a logbook ten times the example's, and for
# compiling the model on a kind of processor that has not run it before.
set-resources:
  simulate_example: {mem_mb: 3000, runtime: 10}
  check_inputs: {mem_mb: 6000, runtime: 20}
  read_logbook: {mem_mb: 6000, runtime: 20}
  sum_commercial_harvest: {mem_mb: 4000, runtime: 10}
  clean_logbook: {mem_mb: 6000, runtime: 20}
  describe_targeting: {mem_mb: 2000, runtime: 20}
  estimate_pots: {mem_mb: 1500, runtime: 15}
  standardise_catch_rates: {mem_mb: 3000, runtime: 20}
  standardise_regions: {mem_mb: 3000, runtime: 20}
  explain_catch_rates: {mem_mb: 3000, runtime: 30}
  reconstruct_recreational: {mem_mb: 1500, runtime: 15}
  analyse_beam_trawl: {mem_mb: 1500, runtime: 15}
  bin_observer_sizes: {mem_mb: 1500, runtime: 15}
  assemble_inputs: {mem_mb: 1500, runtime: 15}
  compile_kernel: {mem_mb: 1500, runtime: 15}
  compile_metropolis: {mem_mb: 1500, runtime: 15}
  fit_model: {mem_mb: 1500, runtime: 20}
  sample_chain: {mem_mb: 1500, runtime: 120}
  pool_chains: {mem_mb: 1500, runtime: 15}
  find_reference_points: {mem_mb: 2000, runtime: 30}
  project_stock: {mem_mb: 2000, runtime: 30}
  write_summary: {mem_mb: 1500, runtime: 15}
  assess_economics: {mem_mb: 2000, runtime: 30}
  scan_legal_sizes: {mem_mb: 1500, runtime: 15}
  value_legal_sizes: {mem_mb: 1500, runtime: 15}
  simulate_procedures: {mem_mb: 2000, runtime: 30}
  value_procedures: {mem_mb: 1500, runtime: 15}
  set_quota: {mem_mb: 1500, runtime: 15}
  summarise_scenario: {mem_mb: 2000, runtime: 30}
  jitter_fit: {mem_mb: 1500, runtime: 60}
  profile_likelihood: {mem_mb: 1500, runtime: 60}
  free_start: {mem_mb: 1500, runtime: 20}
  compare_peels: {mem_mb: 1500, runtime: 15}
  check_posterior: {mem_mb: 1500, runtime: 15}
  score_diagnostics: {mem_mb: 1500, runtime: 15}
  refit_simulated: {mem_mb: 1500, runtime: 120}
  summarise_self_test: {mem_mb: 1500, runtime: 15}
  check_companions: {mem_mb: 1500, runtime: 15}
  reconstruct_biomass: {mem_mb: 1500, runtime: 15}
  estimate_growth: {mem_mb: 1500, runtime: 60}
  supply_growth: {mem_mb: 1500, runtime: 20}
  estimate_survival: {mem_mb: 1500, runtime: 15}
  summarise_companions: {mem_mb: 1500, runtime: 15}
  record_provenance: {mem_mb: 1500, runtime: 15}
  write_archive: {mem_mb: 1500, runtime: 15}
  draw_section: {mem_mb: 1500, runtime: 10}
  render_report: {mem_mb: 2000, runtime: 10}
  preview_sections: {mem_mb: 2000, runtime: 10}
