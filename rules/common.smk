# The folders that rules write to. `plan` decides which variant's folder a job reads from.

import sys

from snakemake.persistence import PersistenceBase

from crabstock.workflow.plan import BASE, variant_of
from crabstock.workflow.report_inputs import checked_sections

# Snakemake loads pandas only to ask whether a param is a DataFrame, which is a seventh of a run with
# nothing to do. No param can be one unless pandas is loaded already.
PersistenceBase._serialize_param = property(
    lambda self: (
        self._serialize_param_pandas if "pandas" in sys.modules else self._serialize_param_builtin
    )
)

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
