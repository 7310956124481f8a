# A Snakemake profile for Slurm. docs/clusters.md explains how to use it.
executor: slurm
jobs: 100
latency-wait: 30  # seconds for a file to appear on a shared disk

# Add your site's slurm_account and slurm_partition here, if it has no defaults.
# A rule that needs more memory or time than this says so itself.
default-resources:
  mem_mb: 2000
  runtime: 30
