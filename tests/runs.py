"""Running the workflow as a user would."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from crabstock.paths import WORKFLOW

PARTS = ["config", "data", "envs", "profiles", "report_templates", "rules", "scripts"]


@dataclass
class Checkout:
    """A copy of the workflow that a test may edit."""

    root: Path

    @classmethod
    def copy_to(cls, root):
        for part in PARTS:
            shutil.copytree(WORKFLOW / part, root / part)
        shutil.copy(WORKFLOW / "Snakefile", root)
        return cls(root)

    def command(self, *arguments, cores=2):
        return [sys.executable, "-m", "snakemake", *map(str, arguments), "--cores", str(cores)]

    def run(self, *arguments, cores=2, check=True):
        """Snakemake's output."""
        done = subprocess.run(
            self.command(*arguments, cores=cores),
            cwd=self.root,
            env=os.environ | {"NO_COLOR": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == check, done.stdout[-6000:]
        return done.stdout

    def kill_when_written(self, file, *arguments, cores):
        """Start a run, and kill it and its jobs without warning as soon as a file appears."""
        command = self.command(*arguments, cores=cores)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=self.root, start_new_session=True, **quiet) as run:
            while not (self.root / file).exists():
                assert run.poll() is None, f"the run ended without writing {file}"
                time.sleep(0.001)
            os.killpg(run.pid, signal.SIGKILL)

    def jobs(self, *arguments):
        """The rules that Snakemake starts."""
        output = self.run("--printshellcmds", *arguments)
        return set(re.findall(r"^(?:local)?rule (\w+):$", output, re.M)) - {"all"}

    def edit(self, file, old, new):
        text = (self.root / file).read_text()
        assert old in text
        (self.root / file).write_text(text.replace(old, new))
