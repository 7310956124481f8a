# The folders that rules write to. `plan` decides which variant's folder a job reads from.

from crabstock.workflow.plan import BASE, variant_of

# A data stage writes to inputs/ for the base, and to models/NAME/inputs/ for a variant.
INPUTS = f"{RESULTS}/{{inputs}}"
MODEL = f"{RESULTS}/models/{{model}}"
BASE_MODEL = f"{RESULTS}/models/{BASE}"
LOGS = f"{RESULTS}/logs"
KERNEL = f"{RESULTS}/models/kernel.txt"
EVERY_CORE = 1024  # Snakemake scales this down to --cores.


wildcard_constraints:
    inputs=r"inputs|models/[^/]+/inputs",
    model=r"[^/]+",
    section=r"[a-z_]+",
    chain=r"\d+",
    batch=r"\d+",
