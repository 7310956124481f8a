# The report: one job draws each section, and one more fills the templates.

from crabstock.workflow.diagnostic_sections import declare_diagnostic_sections
from crabstock.workflow.model_sections import declare_model_sections
from crabstock.workflow.report_inputs import authors_files, section_folders, template_files

RENDER = plan.stage("render_report", keys=ALL_KEYS)

if plan.config.has_model:
    declare_model_sections(plan)
    declare_diagnostic_sections(plan)


rule draw_section:
    input:
        unpack(lambda wildcards: plan.sections[wildcards.section].files),
    output:
        folder=directory(f"{RESULTS}/report/{{section}}"),
    log:
        f"{LOGS}/report/{{section}}.log",
    conda:
        "../envs/report.yaml"
    params:
        job=lambda wildcards: plan.sections[wildcards.section].stage.params(wildcards),
    script:
        "../scripts/draw_section.py"


rule render_report:
    input:
        unpack(lambda wildcards: authors_files(plan)),
        sections=lambda wildcards: section_folders(plan, plan.sections),
        templates=template_files(),
    output:
        pdf=f"{RESULTS}/report.pdf",
    log:
        f"{LOGS}/render_report.log",
    conda:
        "../envs/report.yaml"
    params:
        job=RENDER.params,
        declared=lambda wildcards: list(plan.sections),
    script:
        "../scripts/render_report.py"


# Chosen sections alone, as in results/preview/cleaning+survey.pdf.
use rule render_report as preview_sections with:
    input:
        sections=lambda wildcards: section_folders(plan, wildcards.sections.split("+")),
        templates=template_files(),
    output:
        pdf=f"{RESULTS}/preview/{{sections}}.pdf",
    log:
        f"{LOGS}/preview/{{sections}}.log",
