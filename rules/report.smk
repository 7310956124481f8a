# The report: one job draws each section, and one more writes each form of the whole.

from dataclasses import asdict

from crabstock.config.setting_doubts import setting_doubts
from crabstock.workflow.plan import Task
from crabstock.stages.documents import document
from crabstock.workflow.stage import Maybe

REPORT = plan.stage("report/render_report", writes={"pdf": "report.pdf"}, **document(plan))
BRIEF = plan.stage("report/render_brief", writes={"pdf": "brief.pdf"}, **document(plan))
WEB_PAGE = plan.stage("report/render_web_page", writes={"html": "report.html"}, **document(plan))
WORD = plan.stage(
    "report/render_word",
    writes={"docx": "report.docx"},
    targets=("word",),
    **document(plan, for_word=True),
)
PREVIEW = plan.stage(
    "report/render_report",
    name="preview_sections",
    writes={"pdf": "preview/{sections}.pdf"},
    targets=(),
    log="preview/{sections}",
    **document(plan),
)

# Through this, the documents rest on the checks.
plan.section(
    "warnings",
    reads={
        "files": Maybe("inputs/checked_{scope}.txt"),
        "companions": Maybe("companions/checked.txt"),
    },
    details=lambda v: {"of_settings": list(map(asdict, setting_doubts(v.config)))},
)


rule draw_section:
    input:
        unpack(lambda wildcards: plan.rule_inputs(Task(plan.section_named(wildcards.section)))),
    output:
        folder=directory(plan.place("report/{section}")),
    log:
        plan.place("logs/report/{section}.log"),
    group:
        # One section reads summary.json, which waits for the others.
        lambda wildcards: None if wildcards.section == "changes" or plan.is_dry else "sections"
    conda:
        "../envs/crabstock.yaml"
    resources:
        runtime=5,
    shell:
        START


rule render_report:
    input:
        unpack(REPORT.inputs),
    output:
        **REPORT.outputs,
    log:
        REPORT.log,
    priority: 1  # It is the longest of the last jobs.
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule render_brief:
    input:
        unpack(BRIEF.inputs),
    output:
        **BRIEF.outputs,
    log:
        BRIEF.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule render_web_page:
    input:
        unpack(WEB_PAGE.inputs),
    output:
        **WEB_PAGE.outputs,
    log:
        WEB_PAGE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule render_word:
    input:
        unpack(WORD.inputs),
    output:
        **WORD.outputs,
    log:
        WORD.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule word:
    input:
        plan.target("word"),
        plan.place("summary.json"),


# Chosen sections alone, as in results/preview/cleaning+survey.pdf.
rule preview_sections:
    input:
        unpack(PREVIEW.inputs),
    output:
        **PREVIEW.outputs,
    log:
        PREVIEW.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
