"""Random histories of a project's folder, after which a run must give a fresh run's results.

A history is a few edits, part-runs, kills and accidents, drawn from its seed. It knows the workflow
only as a user does, so it can be tried on any release.
"""

import os
import random
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd
import yaml

from crabstock.paths import WORKFLOW
from stocks import write_small_stock

SHORT = ["fit", "results/report/scenarios", "results/diagnostics/peels.csv"]
"""These take in the checks, the tables, every fit, MCMC, the reference points and a section."""
PARTS = [
    *(["check"], ["fit"], ["results/models/other/fit.json"], ["results/models/peel_1/fit.json"]),
    *(["results/models/peel_1/inputs/indices.csv"], ["results/models/base/mcmc.json"]),
    ["--dry-run", *SHORT],
]
SETTINGS = {
    "data_dir": ".",
    "mcmc": {"chains": 2, "tune": 20, "draws": 20, "max_runs": 1},
    "diagnostics": {"jitter_starts": 0, "profile_points": 0},
    "reference_points": {"draws": 20},
}


@dataclass(frozen=True)
class Inputs:
    """Each is one of two ways in which the user's files can be."""

    mortality: bool = False
    index: bool = False
    others_index: bool = False
    one_more_scenario: bool = False


@dataclass
class Project:
    folder: Path
    workflow: Path = WORKFLOW
    targets: tuple = ()
    inputs: Inputs = Inputs()
    story: list = field(default_factory=list)

    def write(self):
        """Tables keep their old dates, as when they are unpacked or copied."""
        config = yaml.safe_load(write_small_stock(self.folder, SETTINGS).read_text())
        config["biology"]["natural_mortality_per_month"] *= 1.2 if self.inputs.mortality else 1
        config["scenarios"] = {"other": {"data": {"indices": "other.csv"}}}
        if self.inputs.one_more_scenario:
            config["scenarios"]["more"] = {"biology": {"natural_mortality_per_month": 0.08}}
        (self.folder / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
        rows = pd.read_csv(self.folder / "indices.csv")
        for name, tilt in (("indices", self.inputs.index), ("other", 2 * self.inputs.others_index)):
            trend = 0.99 ** (tilt * (rows.year - rows.year.min()))
            rows.assign(value=rows.value * trend).to_csv(self.folder / f"{name}.csv", index=False)
        for table in self.folder.glob("*.csv"):
            os.utime(table, (1e9, 1e9))

    def start(self, *arguments):
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "2"]
        command += ["--snakefile", self.workflow / "Snakefile", "--configfile", "config.yaml"]
        settings = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            command, cwd=self.folder, env=settings, start_new_session=True, **streams
        )

    def run(self, *arguments):
        with self.start(*arguments) as process:
            output = process.communicate()[0]
        assert process.returncode == 0, f"after {self.story}:\n{output[-3000:]}"

    def files(self):
        found = (file for file in (self.folder / "results").rglob("*") if file.is_file())
        return sorted(f for f in found if "logs" not in f.parts and not f.name.startswith("."))

    def results(self):
        return {file.relative_to(self.folder): file.read_bytes() for file in self.files()}


def edit(project, rng):
    name = rng.choice(list(vars(project.inputs)))
    project.inputs = replace(project.inputs, **{name: not getattr(project.inputs, name)})
    project.write()
    return name


def run_a_part(project, rng):
    project.run(*(targets := rng.choice(PARTS)))
    return targets


def kill(project, rng):
    """Once the run has changed some files: all its processes, Snakemake alone, or by Ctrl-C."""

    def state():
        return {(file, file.stat().st_mtime_ns) for file in project.files()}

    before, count = state(), rng.randint(1, 40)
    send, name = rng.choice([(os.killpg, "SIGKILL"), (os.kill, "SIGKILL"), (os.killpg, "SIGINT")])
    with project.start(*project.targets) as process:
        while process.poll() is None:
            try:
                if len(state() ^ before) >= count:
                    send(process.pid, getattr(signal, name))
                    break
            except FileNotFoundError:
                continue
            time.sleep(0.02)
        process.communicate()
    return send.__name__, name, count


def delete(project, rng):
    file = rng.choice(project.files())
    if rng.random() < 0.3 and file.parent.name != "results":
        shutil.rmtree(file := file.parent)
    else:
        file.unlink()
    return file.relative_to(project.folder).as_posix()


def damage(project, rng):
    """A file is emptied, cut short or has a digit changed, and keeps its date."""
    file = rng.choice(project.files())
    data, stamp = file.read_bytes(), file.stat()
    file.write_bytes(rng.choice([b"", data[: len(data) // 2], data.replace(b"1", b"7", 1)]))
    os.utime(file, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    return file.relative_to(project.folder).as_posix()


def date_ahead(project, rng):
    share = rng.choice([0.2, 1])
    for file in project.files():
        if rng.random() < share:
            os.utime(file, (time.time() + 1e5,) * 2)
    return share


def lose_records(project, rng):
    shutil.rmtree(project.folder / ".snakemake", ignore_errors=True)


EVENTS = {edit: 4, run_a_part: 2, kill: 3, delete: 2, damage: 2, date_ahead: 1, lose_records: 1}


class Histories:
    """Fresh runs are made once for each state of the inputs, and kept in `folder`."""

    def __init__(self, folder, targets=SHORT, workflow=WORKFLOW):
        self.folder, self.targets, self.workflow, self._fresh = folder, targets, workflow, {}

    def fresh(self, inputs):
        if inputs not in self._fresh:
            project = Project(
                self.folder / f"fresh {len(self._fresh)}", self.workflow, self.targets, inputs
            )
            project.folder.mkdir(parents=True)
            project.write()
            project.run(*self.targets)
            self._fresh[inputs] = project
        return self._fresh[inputs]

    def faults(self, seed):
        """The story of one history, and the files that then differ from a fresh run's."""
        rng, project = (
            random.Random(seed),
            Project(self.folder / f"seed {seed}", self.workflow, self.targets),
        )
        shutil.copytree(self.fresh(Inputs()).folder, project.folder)
        for event in rng.choices(list(EVENTS), list(EVENTS.values()), k=rng.randint(3, 5)):
            project.story.append((event.__name__, event(project, rng)))
        project.run(*self.targets)
        found, expected = project.results(), self.fresh(project.inputs).results()
        # Only the whole report clears away what the targets do not rest on.
        names = {*expected, *found} if self.targets == ["all"] else expected
        shutil.rmtree(project.folder)
        return project.story, sorted(str(n) for n in names if found.get(n) != expected.get(n))
