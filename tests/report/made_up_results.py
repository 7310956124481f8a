"""A king crab stock that uses most options, with results made up so that text can be checked."""

import html
import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

from crabstock.advice.determinations import ESTIMATED, RECORDED
from crabstock.config.excerpt import part_of
from crabstock.config.load import load_config, merge
from crabstock.config.parameters import model_parameters
from crabstock.findings import noting
from crabstock.report.document import Filler
from crabstock.report.record import read_record
from crabstock.report.section import Section
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.plan import Task
from plans import plan_of

YEARS, SIZES = list(range(2011, 2021)), [95.0, 105.0, 115.0, 125.0]
SEX = {
    "weight": {"a": 1e-4, "b": 3},
    "maturity": {"intercept": -10, "slope_per_mm": 0.1},
    "growth": {
        "moult_probability": {"l50_mm": 120, "slope_per_mm": 0.1},
        "increment_mm": 16,
        "increment_per_mm": -0.02,
        "increment_scale_mm": 1,
    },
}
TRAWL = {"l50": "l50_trawl", "slope": "slope_trawl"}
KING = {
    "stock": {"name": "King crab"},
    "years": {"first": 2011, "last": 2020, "start_month": 7, "last_survey_month": 7},
    "sizes": {"first_midpoint_mm": 95, "width_mm": 10, "classes": 4},
    "data": {n: f"{n}.csv" for n in ("harvest", "indices", "size_compositions", "comparison")},
    "biology": {
        "natural_mortality_per_year": 0.24,
        "mortality": {"m_large": {"per_year": 0.5, "sex": "male", "from_mm": 120}},
        "sexes": {"male": SEX, "female": SEX},
        "recruit_sizes": {"median_mm": 95, "log_sd": 0.1},
        "growth_months": [6],
        "spawners": ["male"],
        "spawning_fractions": [0] * 7 + [1] + [0] * 4,
    },
    "fleets": {
        "pot": {
            "selectivity": {
                "male": {"by_class": ["first", "second", 1], "step_sd": 0.5},
                "female": TRAWL | {"level": "female_level"},
            },
            "retention": {"male": {"legal_sizes": [{"size_mm": 110}], "by_class": [0.9]}},
            "discard_mortality": 0.2,
        },
        "trawl": {
            "selectivity": {"male": TRAWL},
            "retention": "none",
            "harvest": "caught",
            "discard_mortality": 0.8,
        },
    },
    "surveys": {
        "survey": {"selectivity": {"male": TRAWL | {"within": "trawl"}, "female": TRAWL}},
    },
    "indices": {
        "survey": {"gear": "survey", "crabs": "caught", "measure": "weight", "unit": "t"}
        | {"catchability": "q"},
        "discards": {"gear": "pot", "crabs": "discarded", "measure": "weight", "unit": "t"}
        | {"kind": "catch", "sex": "female"},
    },
    "samples": {
        "both": {"gear": "survey", "crabs": "caught", "likelihood": "robust_normal"}
        | {"sexes": "joint", "max_size": 200},
        "graded": {"gear": "pot", "crabs": "kept", "likelihood": "dirichlet_multinomial"}
        | {"bins_mm": [120], "measure": "weight"},
    },
    "periods": {
        "die_off": {"first": 2013, "last": 2014}
        | {"biology": {"mortality": {"m_die_off": {"times": 3}}}},
        "new_pots": {"first": 2016}
        | {"fleets": {"pot": {"selectivity": {"male": {"by_class": ["later", 1]}}}}},
    },
    "population": {"start": "estimated", "recruitment": "independent", "recruitment_month": 7}
    | {"sex_ratio_sd": 2},
    "likelihood": {"recruitment_sd_range": [0.9, 0.9]},
    "parameters": {"natural_mortality_per_year": {"lower": 0.12, "upper": 0.6}},
    "reference_points": {"proxy": "spawner_per_recruit", "years": [2012, 2020]}
    | {"catch_buffer": 0.8},
    "projections": {"years": 2},
}
PROXY_POINTS = {
    "exploitable_ratio": 0.3,
    "spawning_ratio": 0.28,
    "fishing_mortality": 0.02,
    "spawning_biomass_t": 1600,
    "biomass_proxy_t": 2000,
    "threshold_t": 1000,
    "biomass_over_proxy": 0.8,
    "projected_biomass_over_proxy": 0.7,
    "f_proxy_per_year": 0.48,
    "f_limit_per_year": 0.32,
    "f_target": 0.04,
    "overfishing_limit_t": 500,
    "acceptable_catch_t": 400,
    "recommended_harvest_t": 350,
}
MSY_POINTS = dict(list(PROXY_POINTS.items())[:3]) | {
    "msy_t": 700,
    "f_msy": 0.06,
    "biomass_ratio_at_msy": 0.35,
    "f_target": 0.022,
    "harvest_at_target_t": 450,
    "recommended_harvest_t": 120,
}


def crossed(**columns):
    return pd.MultiIndex.from_product(columns.values(), names=list(columns)).to_frame(index=False)


def with_interval(table, median):
    """The best fit is 10% over the median, so that a test can tell which was printed."""
    return table.assign(estimate=1.1 * median, median=median, lower=median / 2, upper=2 * median)


def points_table(points):
    table = pd.DataFrame({"quantity": list(points)})
    return with_interval(table, table.quantity.map(points))


def parameters_table(config):
    return pd.DataFrame(
        {
            "parameter": p.name,
            "estimate": np.nan_to_num(p.start, nan=0.5),
            "standard_error": 0.001,
            "status": "fixed" if p.fixed else "estimated",
            "lower_bound": p.lower,
            "upper_bound": p.upper,
            "prior": "uniform",
            "description": p.description,
            "role": p.role,
        }
        for p in model_parameters(config)
    )


def curves_table():
    spans = [
        ("natural_mortality_per_year", None, 2011, 2012, [0.24, 0.24, 0.24, 0.5]),
        ("natural_mortality_per_year", None, 2013, 2014, [0.72, 0.72, 0.72, 1.5]),
        ("natural_mortality_per_year", None, 2015, None, [0.24, 0.24, 0.24, 0.5]),
        ("selectivity", "pot", 2011, 2015, [0.2, 0.5, 1, 1]),
        ("selectivity", "pot", 2016, None, [0.1, 1, 1, 1]),
        ("selectivity", "trawl", 2011, None, [0.1, 0.4, 0.7, 1]),
    ]
    columns = ["quantity", "gear", "first_year", "last_year", "value"]
    table = pd.DataFrame(spans, columns=columns).explode("value")
    return table.assign(sex="male", size_mm=SIZES * len(spans))


def size_fit_table():
    joint = crossed(sex=["female", "male"], size_mm=SIZES).assign(sample="both", is_joint=True)
    graded = crossed(sex=["male"], size_mm=[105.0, 125.0]).assign(sample="graded", is_joint=False)
    shares = [0.05] * 4 + [0.2] * 4 + [0.5] * 2
    sizes = {"crabs": 1, "input_size": 200, "effective_size": 200, "weighted_effective_size": 200}
    table = pd.concat([joint, graded]).assign(observed=shares, predicted=shares, **sizes)
    return table.assign(year=2020, month=7, fishing_year=2021)


def results(config):
    """By the name under which a section reads each."""
    points = PROXY_POINTS if config.reference_points.proxy else MSY_POINTS
    levels = PROXY_POINTS | {"recruits": 3e6, "recruitment_deviation": 0.5}
    levels |= {"exploitable_biomass_t": 900}
    bands = crossed(quantity=list(levels), fishing_year=YEARS)
    is_in_start = bands.quantity.str.startswith("recruit") & (bands.fishing_year == 2011)
    parameters = parameters_table(config)
    free = parameters[parameters.status != "fixed"]
    series = crossed(index=["survey", "discards"], year=[2018, 2019, 2020]).assign(month=7)
    series = series[(series["index"] == "survey") | (series.year < 2020)]
    options = pd.DataFrame(
        {"option": ["Target F", "Control rule"], "kind": ["target_f", "control_rule"], "buffer": 1}
    )
    ahead = options.merge(
        crossed(recruitment=["deterministic", "mean", "median"], fishing_year=[2021, 2022]),
        how="cross",
    )
    future = {"exploitable_ratio": 0.3, "biomass_over_proxy": 0.9, "harvest_t": 440}
    paths = ahead.merge(crossed(quantity=list(future)), how="cross")
    risk = ahead[ahead.recruitment != "deterministic"][["option", "recruitment", "fishing_year"]]
    chances = {"probability_below_limit": 0.03, "probability_above_target": 0.2}
    judged = {"threshold_ratio": 0.5, "overfished": False, "probability_overfished": 0.1}
    judged |= {
        "overfishing": False,
        "probability_overfishing": 0,
        "overfishing_basis": "fishing_mortality",
    }
    limits = pd.DataFrame({"fishing_year": [2020, 2021], "recommended_harvest_t": [300, 350]})
    harvest = crossed(year=YEARS, fleet=["pot", "trawl"]).assign(month=1, sector="all")
    is_pot = harvest.fleet == "pot"
    return {
        "harvest": harvest.assign(
            harvest_kg=np.where(is_pot, np.nan, 25_000),
            harvest_number=np.where(is_pot, 1e5, np.nan),
        ),
        "catches": harvest[["fleet"]].assign(
            fishing_year=harvest.year,
            kept_t=210.0 * is_pot,
            removed_t=np.where(is_pot, 230, 20),
            fishing_mortality_per_year=np.where(is_pot, 0.264, 0.1),
        ),
        "indices": series.assign(value=10.0, cv=0.2),
        "index_fit": series.assign(observed=10.0, predicted=9.0, log_residual=0.1, sd=0.2).assign(
            fishing_year=series.year + 1
        ),
        "scorecard": pd.DataFrame({"check": ["Mohn's rho"], "verdict": "not judged"}),
        "determinations": {"base": judged},
        "past_limits": limits.reindex(columns=["fishing_year", *ESTIMATED, *RECORDED]),
        "sizes": size_fit_table(),
        "size_fit": size_fit_table(),
        "biology_at_size": pd.DataFrame(columns=["size_mm"]),
        "specimens": pd.DataFrame(columns=["sex"]),
        "growth_transition": pd.DataFrame(columns=["from_mm"]),
        "comparison": pd.DataFrame(
            {
                "fishing_year": [2017, 2018, 2019, 2021],
                "spawning_biomass_kg": [1.76e6, 1.6e6, 2.2e6, 1],
            }
        ).assign(assessment="<b>Other</b>"),
        "reference_points": points_table(points),
        "bands": with_interval(bands, bands.quantity.map(levels).mask(is_in_start)),
        "monthly_bands": with_interval(crossed(year=YEARS, month=[1]), 0.3),
        "status": {"draws": 40, "problems": []} | chances,
        "parameters": parameters,
        "posterior": crossed(chain=[1, 2], draw=[1, 2]).assign(
            **{row.parameter: row.estimate + np.arange(4) / 1e3 for row in free.itertuples()}
        ),
        "posterior_summary": with_interval(free[["parameter"]], free.estimate)
        .drop(columns="estimate")
        .assign(rhat=1.0, ess_bulk=np.arange(len(free), 0, -1), ess_tail=50),
        "fit": {
            "converged": True,
            "max_gradient": 1e-6,
            "objective": 100,
            "likelihood": {"priors": 100},
            "search_objectives": [100.01, 104, 100],
            "estimated_parameters": len(free),
            "problems": [],
            "on_bound": [],
            "removed_over_landed": 1.19,
            "shortfall_t": 0,
            "recruitment_sd": 0.9,
            "mean_recruitment_over_curve": 1.06,
            "steepness": None,
            "unfished_recruits": 3e6,
            "natural_mortality_per_month": 0.02,
            "unfished_exploitable_t": 3000,
            "unfished_spawning_t": 5700,
            "size_guards": {"samples": 2}
            | dict.fromkeys(
                ["single_class_samples", "floored_cells", "samples_at_minimum_size"], 0
            ),
        },
        "mcmc": {"converged": True, "problems": [], "sampler": "nuts", "chains": 2, "draws": 2}
        | {"tune": 20, "max_rhat": 1.0, "min_ess_bulk": 50, "divergences": 0},
        "selectivity": crossed(gear=["pot"], sex=["male"], size_mm=SIZES).assign(
            selectivity=1, retention=0.9
        ),
        "curves": curves_table(),
        "catchability": pd.DataFrame([{"index": "survey", "catchability": 0.1}])
        .assign(
            first_year=2019, last_year=2021, standard_error=0.02, basis="estimated", parameter="q"
        )
        .assign(is_absolute=True),
        "growth": crossed(sex=["male"], age_months=[0, 12]).assign(
            mean_size_mm=100, lower_mm=95, upper_mm=105
        ),
        "recruitment_season": pd.DataFrame({"month": [7], "share": 1}),
        "yield_curve": pd.DataFrame({"fishing_mortality": [0, 0.1], "harvest_t": [0, 600]}).assign(
            exploitable_ratio=[1, 0.2], spawning_ratio=[1, 0.2]
        ),
        "projections": with_interval(paths, paths.quantity.map(future)),
        "risk": risk.assign(**chances, probability_overfished=0.1),
        "rebuilding": risk[["option", "recruitment"]]
        .drop_duplicates()
        .assign(years_to_rebuild=np.nan, probability_of_shortfall=0, year_rebuilt=np.nan)
        .assign(year_above_threshold=2020, is_recommended=lambda t: t.option == "Control rule"),
    }


class Report:
    """Draws sections from the keys and files that they declare, and no others."""

    def __init__(self, folder, changes=None, **other_results):
        self.folder, self.records, self.findings = Path(folder), {}, []
        self.config = load_config([], merge(KING, changes or {}))
        self.results = results(self.config) | other_results
        self.plan = plan_of(self.config, dict.fromkeys(self.config.scenarios, self.config))

    def draw(self, *names):
        for name in names:
            declared, files = self.plan.sections[name], {}
            for key, file in self.plan.inputs(Task(declared)).items():
                is_table = isinstance(self.results[key], pd.DataFrame)
                files[key] = self.folder / f"{name}_files" / file.path
                (write_table if is_table else write_json)(self.results[key], files[key])
            section = Section(self.folder / name, files, is_simulated=False)
            config = part_of(self.config, declared.settings_type)
            with noting() as found:
                import_module(f"crabstock.report.sections.{name}").draw(section, config)
            self.findings += found
            section.save()
            self.records[name] = read_record(section.folder)
        return self

    @property
    def filler(self):
        left_out = set(self.plan.sections) - set(self.records)
        return Filler(self.records, self.config, False, {}, left_out, findings=self.findings)

    @property
    def html(self):
        return self.filler.report

    @property
    def text(self):
        """With an equation as its source, and a bar after each table cell."""
        text = re.sub(r'<img class="math" alt="([^"]*)"[^>]*>', r"\1", self.html)
        text = re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", " | ", text))
        return " ".join(html.unescape(text).split())
