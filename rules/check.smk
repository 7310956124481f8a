"""Check every input before any long step."""

CHECKED = f"{RESULTS}/inputs/checked.txt"


rule check_inputs:
    output:
        touch(CHECKED),
    log:
        f"{LOGS}/inputs/check_inputs.log",
