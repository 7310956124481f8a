# Snakemake reads this on every run, so that a run that was killed resumes with the same command.
rerun-incomplete: true
# Snakemake's own lock outlives a killed run. The workflow takes one that does not.
nolock: true
# Every job takes one core, so there is no packing problem worth a solver's time.
scheduler: greedy
# Receipts say what is current, and they reach Snakemake as the dates of flags.
rerun-triggers: [mtime]
# The default rate over a longer span, since each event adds a timer that fires once in every span.
max-jobs-per-timespan: 500/5s
