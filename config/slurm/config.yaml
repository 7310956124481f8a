# A Snakemake profile for Slurm. docs/clusters.md explains how to use it.
executor: slurm
jobs: 100
latency-wait: 30  # seconds for a file to appear on a shared disk

# The rules group each scenario's or peel's short steps, and the report's sections, so that jobs of
# a few seconds do not each wait in the queue. A group's jobs take turns on one core.
cores: 1
group-components:
  sections: 100

# Add your site's slurm_account and slurm_partition here, if it has no defaults.
# A rule that needs more memory or time than this says so itself.
default-resources:
  mem_mb: 2000
  runtime: 30
