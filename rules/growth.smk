# Growth: its fit to tags, moults and specimens, and its intervals.

from crabstock.preparation.model_tables.needs import SINGLE_CRABS
from crabstock.stages.conditions import estimates_growth, has_single_crabs
from crabstock.stages.files import BASE_MODEL, FITTED_FILES, POSTERIOR_FILES, tables_in
from crabstock.workflow.stage import Maybe

SINGLE_CRAB_FITS = plan.stage(
    "growth/compare_single_crabs",
    reads=FITTED_FILES,
    writes=tables_in(BASE_MODEL, "tag_fit", "moult_fit", "fitted_curves"),
    when=has_single_crabs,
    targets=("fit", "all"),
    log="models/base/compare_single_crabs",
)
GROWTH_BANDS = plan.stage(
    "growth/find_growth_bands",
    reads=POSTERIOR_FILES,
    writes={"bands": f"{BASE_MODEL}/growth_bands.csv"},
    when=estimates_growth,
    log="models/base/find_growth_bands",
)

plan.section(
    "growth",
    reads=tables_in(BASE_MODEL, "cohort_sizes")
    | tables_in("inputs", *SINGLE_CRABS)
    | {name: Maybe(file) for name, file in (SINGLE_CRAB_FITS.writes | GROWTH_BANDS.writes).items()},
)


rule compare_single_crabs:
    input:
        unpack(SINGLE_CRAB_FITS.inputs),
    output:
        **SINGLE_CRAB_FITS.outputs,
    log:
        SINGLE_CRAB_FITS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule find_growth_bands:
    input:
        unpack(GROWTH_BANDS.inputs),
    output:
        **GROWTH_BANDS.outputs,
    log:
        GROWTH_BANDS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
