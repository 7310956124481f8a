"""A made-up GMACS run, in the layout of any supported version.

The stock is males alone, in thousands of crabs and tonnes. Its output is the true population, and
its data are that with noise. There is a pot fishery, trawl bycatch, and a survey that goes on for
a year after the last catch.
"""

from types import SimpleNamespace

import numpy as np
from scipy.special import expit, gammainc, ndtr

FIRST, LAST, NEW_POTS = 2005, 2019, 2013
YEARS = range(FIRST, LAST + 1)
FLEETS = ["Pot", "Trawl", "Survey"]
BREAKS = np.arange(90.0, 166.0, 15.0)
SIZES = BREAKS[:-1] + 7.5
WEIGHT = np.array([0.7, 1.1, 1.6, 2.2, 2.9])
MATURE = np.array([0.0, 1, 1, 1, 1])
LEGAL = np.array([0.0, 0, 1, 1, 1])
# The survey opens season 1, fishing is all of season 2, and mating opens season 4.
SHARES = np.array([0.3, 0, 0.3, 0.4])
MORTALITY, CATCHABILITY, SAMPLE_SIZE = 0.2, 0.8, 100
DISCARD_MORTALITY = {"Pot": 0.2, "Trawl": 0.8}
STARTING_NUMBERS = np.array([1300.0, 1200, 900, 600, 400])
RECRUIT_SIZES = np.diff(gammainc(98 / 0.5, BREAKS / 0.5)) * [1, 1, 0, 0, 0]
RECRUIT_SIZES /= RECRUIT_SIZES.sum()
MOULTING = 1 - expit((SIZES - 140) / 14)
GROWTH = np.diff(np.triu(ndtr((BREAKS[1:-1] - SIZES[:, None] - 15) / 5)), prepend=0, append=1)
# Series, fleet, type, CV.
CATCHES = [(1, "Pot", "retained", 0.03), (2, "Pot", "total", 0.1), (3, "Trawl", "discarded", 0.2)]
COMPOSITIONS = [("Pot", "retained", 2), ("Pot", "total", 2), ("Survey", "total", 1)]
KINDS = {"total": 0, "retained": 1, "discarded": 2}


def selectivity(fleet, year):
    if fleet == "Trawl":
        return np.ones(5)
    if fleet == "Survey":
        curve = expit(np.log(19) * (SIZES - 95) / (120 - 95))
    else:
        curve = expit((SIZES - (120 if year >= NEW_POTS else 112)) / 6)
    return curve / curve[-1]


def retention(fleet):
    return expit((SIZES - 120) / 2) if fleet == "Pot" else np.zeros(5)


def one_year(numbers, year, rates, recruits):
    fished = numbers * np.exp(-MORTALITY * SHARES[0])
    capture = {fleet: rate * selectivity(fleet, year) for fleet, rate in rates.items()}
    total = sum(capture.values())
    caught = {fleet: fished * part / total * -np.expm1(-total) for fleet, part in capture.items()}
    dead = {
        fleet: crabs * (retention(fleet) + (1 - retention(fleet)) * DISCARD_MORTALITY[fleet])
        for fleet, crabs in caught.items()
    }
    mating = (fished - sum(dead.values())) * np.exp(-MORTALITY * SHARES[2])
    left = mating * np.exp(-MORTALITY * SHARES[3])
    return SimpleNamespace(
        caught=caught,
        dead={fleet: crabs @ WEIGHT for fleet, crabs in dead.items()},
        biomass=mating @ (WEIGHT * MATURE),
        next=left * (1 - MOULTING) + (left * MOULTING) @ GROWTH + recruits * RECRUIT_SIZES,
    )


def simulate():
    random = np.random.default_rng(7)
    stock = SimpleNamespace(numbers={FIRST: STARTING_NUMBERS}, biomass={}, rates={}, recruits={})
    stock.catches, stock.samples, stock.index, seen = {}, {}, {}, {}
    for year in YEARS:
        pot = 0.25 + 0.15 * np.sin((year - FIRST) / 2.5)
        stock.rates[year] = {"Pot": pot, "Trawl": 0.005}
        stock.recruits[year] = 1000 * np.exp(random.normal(0, 0.5))
        step = one_year(stock.numbers[year], year, stock.rates[year], stock.recruits[year])
        stock.numbers[year + 1], stock.biomass[year] = step.next, step.biomass
        for series, fleet, kind, cv in CATCHES:
            kept = retention(fleet)
            share = {"retained": kept, "total": 1, "discarded": 1 - kept}[kind]
            seen[fleet, kind, year] = step.caught[fleet] * share
            true = seen[fleet, kind, year] @ WEIGHT
            stock.catches[series, year] = round(true * np.exp(random.normal(0, cv)), 2), true
    for year, numbers in stock.numbers.items():
        seen["Survey", "total", year] = numbers * selectivity("Survey", year)
        true = CATCHABILITY * seen["Survey", "total", year] @ WEIGHT
        stock.index[year] = round(true * np.exp(random.normal(0, 0.15)), 1), true
    for key, crabs in seen.items():
        shares = crabs / crabs.sum()
        stock.samples[key] = random.multinomial(SAMPLE_SIZE, shares), shares

    stock.biomass_proxy = np.mean(list(stock.biomass.values()))
    stock.mean_recruits = np.mean(list(stock.recruits.values()))
    stock.limit_rate = MORTALITY
    for _ in range(30):
        rates = {"Pot": stock.limit_rate, "Trawl": 0.005}
        step = one_year(stock.numbers[LAST + 1], LAST, rates, stock.mean_recruits)
        stock.biomass_ratio, stock.limits = step.biomass / stock.biomass_proxy, step.dead
        stock.limit_rate = MORTALITY * min(1, (stock.biomass_ratio - 0.1) / 0.9)
    stock.overfishing_limit = sum(stock.limits.values())
    return stock


STOCK = simulate()


def write_run(folder, version="2.20.17", new_format=False, peel=0, starter=True):
    """Writes the run into `folder`, and returns that. `STOCK` has the true values."""
    patch = int(version.split(".")[2].rstrip("ab"))
    control, estimates = control_file(patch)
    files = {
        "crab.dat": data_file(patch, new_format),
        "crab.ctl": control,
        "crab.prj": projection_file(),
        "Gmacsall.out": output_file(version, patch, estimates, LAST - peel),
    }
    if starter:
        files["gmacs.dat"] = [
            *("crab.dat", "crab.ctl", "crab.prj", "t", "1000s", "Made_up_king_crab"),
            *("0 0.1 # jitter", "1 0 0 0 0 # variances", f"{peel} # peel"),
            *("10 # last phase", "-1 1 0 0", "9999"),
        ]
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return folder


def edit(path, old, new):
    text = path.read_text()
    assert text.count(old) == 1, f"{old!r} occurs {text.count(old)} times"
    path.write_text(text.replace(old, new))


def row(*values, digits=8):
    flat = (each for value in values for each in np.atleast_1d(value).tolist())
    return " ".join(f"{each:.{digits}f}" if isinstance(each, float) else str(each) for each in flat)


def sampled_years(fleet, last):
    return range(FIRST, last + (2 if fleet == "Survey" else 1))


def data_file(patch, new_format):
    lines = [
        f"{FIRST} {LAST} # years",
        "4 3 1 1 1 5 # seasons, fleets, sexes, shells, maturities, classes",
        "4 4 4 1 # seasons of recruitment, growth, mating and numbers",
        "5",
        f"{row(BREAKS, digits=0)} # size breaks",
        "1",
        f"{row(SHARES, digits=1)} # shares of M",
        " ".join(FLEETS),
        "1 0 1 1 # continuous seasons",
        f"{int(new_format)} 3 # catches",
        "" if new_format else row([len(YEARS)] * 3),
    ]
    for series, fleet, kind, cv in CATCHES:
        if new_format:
            lines.append(f"BIOMASS {kind} {fleet} males undetermined undetermined {len(YEARS)}")
        who, what = (
            ("", "") if new_format else (f"{FLEETS.index(fleet) + 1} 1 ", f"{KINDS[kind]} 1 ")
        )
        lines += [
            f"{year} 2 {who}{STOCK.catches[series, year][0]} {cv} {what}"
            f"1 0 {DISCARD_MORTALITY[fleet]}"
            for year in YEARS
        ]

    lines.append(f"{int(new_format)} 1 # indices")
    heading = "biomass sel Survey male undetermined undetermined" if new_format else "1"
    lines.append(f"{heading} {len(STOCK.index)}")
    who = "" if new_format else "3 1 0 "
    eleventh = " 1" if patch >= 27 and not new_format else ""
    lines += [
        f"1 {year} 1 {who}{seen} 0.15 1 0{eleventh}" for year, (seen, _) in STOCK.index.items()
    ]
    if patch >= 29 and not new_format:
        lines.append("999 # check")

    lines.append(f"{int(new_format)} 3 # size compositions")
    if not new_format:
        lines += [row([len(sampled_years(fleet, LAST)) for fleet, _, _ in COMPOSITIONS]), "5 5 5"]
    for fleet, kind, season in COMPOSITIONS:
        years = sampled_years(fleet, LAST)
        if new_format:
            lines.append(f"{kind} {fleet} male undetermined undetermined {len(years)} 5")
        who = [] if new_format else [FLEETS.index(fleet) + 1, 1, KINDS[kind], 0, 0]
        lines += [
            row(year, season, *who, SAMPLE_SIZE, STOCK.samples[fleet, kind, year][0])
            for year in years
        ]
    return [*lines, "0 0 # growth data", "0 0 # environment", "9999"]


def control_file(patch):
    """The lines, and the rows that the output has for its parameters."""
    lines, estimates = [], []

    def parameter(name, initial, bounds, phase, true=None, prior="0 0 1", more="", logged=False):
        is_core = more == "core"
        middle = f"{phase} {prior}" if is_core and patch < 32 else f"{prior} {phase}"
        if is_core:
            more = steady if patch >= 32 else ""
        lines.append(f"{initial} {bounds} {middle} {more}".strip() + f" # {name}")
        value = initial if true is None else true
        printed = np.array([value, *bounds.split()], float)
        estimates.append((name, np.log(printed) if logged else printed, phase))

    steady = "0 0 0 0 0 0 0.3"
    lines += ["1 1 # block groups", f"{NEW_POTS} {LAST + 1} # the new pots"]
    lines += ["0 # treatments"] * (patch >= 32)
    lines += [f"{FIRST} {LAST} 0 2 -2 0.5", "2 # initial conditions", "1 1 0 1 200 5 0 0 0 0"]
    lines += ["0 # recruit sizes"] * (patch >= 29)
    parameter("Log(R0)", 7, "0 20", -1, more="core")
    parameter("Log(Rinitial)", 7, "0 20", -1, more="core")
    parameter("Log(Rbar)", 7, "0 20", 1, np.log(1000), more="core")
    parameter("Recruitment_ra-males", 95, "80 120", 3, 98, "1 95 10", more="core")
    parameter("Recruitment_rb-males", 0.5, "0.1 5", -3, more="core")
    parameter("log(SigmaR)", -0.693147, "-10 1", -3, more="core")
    parameter("Steepness", 0.75, "0.2 1", -3, prior="3 3 2", more="core")
    parameter("Rho", 0, "0 1", -3, more="core")
    for size_class, numbers in enumerate(STARTING_NUMBERS, 1):
        parameter(f"Initial_logN_class_{size_class}", 7, "0 20", 1, np.log(numbers), more="core")

    lines += ["2 # form of weight", f"{row(WEIGHT, digits=1)} # weight"]
    lines += [f"{row(MATURE, digits=0)} # mature", f"{row(LEGAL, digits=0)} # legal"]
    lines += ["2 0 # last class of recruits", "8 1 0 # growth", "2 0 # moulting"]
    parameter("Alpha_base_male", 15, "0 40", -4, more=steady)
    parameter("Beta_base_male", 0, "-1 1", -4, more=steady)
    parameter("Gscale_base_male", 5, "1 10", -4, more=steady)
    parameter("Molt_probability_mu", 140, "90 200", -4, more=steady)
    parameter("Molt_probability_CV", 0.1, "0 1", -4, more=steady)
    lines.append("0 0 0 0 0 0 0 0 0 0 0 0.3 0 # form of M")
    parameter("M_base_male_mature", MORTALITY, "0.05 1", -4, prior="2 0.2 0.1")

    one, zero = (6, 5) if patch >= 29 else (5, 6)
    lines += ["0 0 0", f"2 {one} 3 # selectivity", "0 0 0 # nesting", "0 0 0 # extras"]
    lines += ["1 1 1 # one in the last class", "0 0 0 # one in this class"]
    lines += ["0 0 0", f"2 {zero} {zero} # retention", "1 0 0", "0 0 0", "0 0 0 # asymptotes"]
    parameter("Sel_Pot_mean", 110, "80 160", 3, 112, more="1 0 0 0 0 0 0.3", logged=True)
    parameter("Sel_Pot_width", 5, "1 30", 3, 6, more=steady, logged=True)
    parameter("Sel_Pot_mean_block", 110, "80 160", 3, 120, more="0", logged=True)
    parameter("Sel_Survey_50", 90, "60 140", 3, 95, more=steady, logged=True)
    parameter("Sel_Survey_95", 125, "70 200", 3, 120, more=steady, logged=True)
    parameter("Ret_Pot_mean", 118, "100 150", 3, 120, more=steady, logged=True)
    parameter("Ret_Pot_width", 2, "0.5 20", -3, more=steady, logged=True)
    for fleet in DISCARD_MORTALITY:
        mean = np.mean([np.log(rates[fleet]) for rates in STOCK.rates.values()])
        estimates.append((f"Log_fbar_{fleet}", (mean, -12, 4), 1))

    lines.append("0 1 1 0 0 0 0 0 0 0.3 # form of q")
    parameter("Survey_q_survey_1", 0.9, "0.1 2", 4, CATCHABILITY, "1 0.8 0.05")
    lines.append("0 0 0 0 0 0 0.3 # form of extra CV")
    parameter("Log_add_cvt_survey_1", 0.0001, "0.00001 1", -4, logged=True)
    for fleet, rate, phase in zip(FLEETS, (0.2, 0.01, 0), (1, 1, -1), strict=True):
        lines.append(f"{rate} 0 3 50 {phase} -1 -12 4 -10 10 -10 10 # F of {fleet}")
    lines += ["1 1 2 # likelihoods", "0 0 0 # tail compression"]
    lines += ["0 0 0 # tail shares"] * (patch >= 15)
    lines += ["1 2 3 # aggregators", "1 1 2", "1 0.5 1 # lambdas", "1 1 1"]
    lines += ["0 0 0 # indices that scale"] * (patch >= 15)
    for number in (1, 2, 3):
        parameter(f"Log_vn_size_comp_{number} ", 1, "0.1 5", -4, logged=True)
    lines += ["0 # tagging", "1 1 1 # catches", *["1 0 0 0"] * 3]
    return [*lines, "10000 0 7 7 7 0 0 0 0 0.5 0 0 0 # penalties", "9999"], estimates


def projection_file():
    return [
        *("0", "0 1 1 # fixed fleets", f"{FIRST} 0 # recruitment", "0 0", f"{LAST - 4} {LAST}"),
        *("0 0", "0 0", "0", "0 0", "0.35 4 0.1 0.25 1 0.75 # rule", "0"),
        *(f"{LAST + 10} 1", "2 0 0.2 # strategies", "1 1 -1", row([0] * 13)),
        *(f"1 6 {FIRST} {LAST} 1000 0.5 0 0", "1 0", "2 0.001 0.002", "10 0", "9999"),
    ]


def output_file(version, patch, estimates, last):
    years = range(FIRST, last + 1)
    lines = [
        f"## GMACS Version {version}; made up",
        "Stock being assessed: Made_up_king_crab",
        *("Weight unit: \t t", "Numbers unit: \t 1000s"),
        f"Year_range: \t {FIRST} {last} # actual data file end year is {LAST}",
        *("Number of seasons: 4", "Number_of_fleets: 3", f"Fleets: {row(FLEETS)}"),
        *("Number of sexes: 1", "Number of shell conditions: 1", "Number of maturity states: 1"),
        *("Number of size classes: 5", "Max size classes: 5", f"size_breaks: {row(BREAKS)}"),
        "Maximum gradient: -0.00012",
    ]

    def table(name, header, rows, end=">EOD<"):
        lines.extend(
            ["#-----", f"{name}: {'dataframe' if header else 'matrix'}", header, *rows, end]
        )

    table(
        "--Estimated parameters",
        "Parameter_count Parameter_type Estimate Phase",
        (
            f"{number} {name}: {value:.8f} {phase}"
            + f" {lower:.8f} {upper:.8f} ok 0.0 0.0 0.05 1" * (phase > 0)
            for number, (name, (value, lower, upper), phase) in enumerate(estimates, 1)
        ),
    )
    derived = {
        "Male Spr_rbar": STOCK.mean_recruits,
        "BMSY": STOCK.biomass_proxy,
        "Bcurr/BMSY": STOCK.biomass_ratio,
        "OFL(tot)": STOCK.overfishing_limit,
    }
    for name, values in {
        "Fmsy": (MORTALITY, 0.005, 0),
        "Fofl": (STOCK.limit_rate, 0.005, 0),
        "Ofl": (*STOCK.limits.values(), 0),
    }.items():
        derived |= {f"{name} ({fleet})": value for fleet, value in enumerate(values, 1)}
    table(
        "--Derived quatities",
        "Parameter_name Estimate Standard_error Estimated_quantity_count",
        (f"{name} : {value * (last == LAST):.8f} 0.0 1" for name, value in derived.items()),
    )
    table(
        "Summary",
        "Year SSB Recruit_male",
        (row(year, STOCK.biomass[year], STOCK.recruits[year]) for year in years),
    )
    table("BiomassByXM", "Sex Maturity Year", (row("male", 1, year, WEIGHT) for year in years))
    table("maturity", "", [row(MATURE, digits=4)], ">EOM<")
    write_fits(table, patch, last)
    for name, curve in (("slx_capture", selectivity), ("slx_retaind", lambda f, _: retention(f))):
        table(
            name,
            "Year Sex Fleet Value",
            (
                row(year, "male", fleet, curve(fleet, year))
                for year in sampled_years("Survey", last)
                for fleet in FLEETS
            ),
        )
    table("m_prop", "Year 1 2 3 4", (row(year, SHARES) for year in years))
    table(
        "Natural_mortality-by-class",
        "Year Sex Maturity 1 2 3 4 5",
        (row(year, "male", "mature", [MORTALITY] * 5) for year in years),
    )
    table(
        "Fully-selected_FM_by_season_sex_and_fishery",
        "Sex Fleet Year 1 2 3 4",
        (
            row("male", fleet, year, [0, STOCK.rates[year].get(fleet, 0.0), 0, 0])
            for fleet in FLEETS
            for year in years
        ),
    )
    table(
        "N(sex_maturity_shell_con)",
        "year sex maturity shell_con",
        (
            row(year, sex, "mature", "new_shell", STOCK.numbers[year] * (sex == "male"))
            for sex in ("male", "female")
            for year in sampled_years("Survey", last)
        ),
    )
    table("Molt probability", "Sex Year", (row("male", year, MOULTING) for year in years))
    table("growth_matrix_male_1", "", (row(to_class) for to_class in GROWTH.T), ">EOM<")
    return lines


def write_fits(table, patch, last):
    names = {"total": "All", "retained": "Retained", "discarded": "Discarded"}
    table(
        "Catch_fit_summary",
        "Series Year Fleet Season Sex Catch CV Type Units Mult Effort HM Predicted Residual",
        (
            f"{series} {year} {fleet} 2 Male {seen:.4f} {cv} {names[kind]} Mass 1.0 0.0 "
            f"{DISCARD_MORTALITY[fleet]} {true:.4f} {np.log(seen / true):.4f}"
            for series, fleet, kind, cv in CATCHES
            for year in sampled_years(fleet, last)
            for seen, true in [STOCK.catches[series, year]]
        ),
    )
    columns, series = ("index iq", "1 1") if patch >= 27 else ("Series", "1")
    table(
        "Index_fit_summary",
        f"{columns} Year Fleet Season Sex Maturity Index base_CV actual_CV Units q Time Predicted",
        (
            f"{series} {year} Survey 1 male undetermined {seen:.4f} 0.15 0.1501 biommass "
            f"{CATCHABILITY} 0.0 {true:.4f}"
            for year, (seen, true) in STOCK.index.items()
            if year <= last + 1
        ),
    )
    table(
        "Size_fit_summary",
        "Original_series Modified_series Year Fleet Season Sex Type Shell Maturity Nsamp",
        (
            f"{number} {number} {year} {fleet} {season} male {kind} {'undetermined ' * 4}"
            + row(SAMPLE_SIZE, counts / SAMPLE_SIZE, shares, digits=4)
            for number, (fleet, kind, season) in enumerate(COMPOSITIONS, 1)
            for year in sampled_years(fleet, last)
            for counts, shares in [STOCK.samples[fleet, kind, year]]
        ),
        # 2.20.14 leaves this table open.
        ">EOD<" if patch > 14 else "",
    )
    if patch >= 16:
        table(
            "Sample_size_multipliers",
            "series row multiplier effective_ss input_ss",
            (
                row(number, sample, 1.0, float(size), size)
                for number, size in ((1, SAMPLE_SIZE), (2, SAMPLE_SIZE // 2), (3, SAMPLE_SIZE))
                for sample, _ in enumerate(sampled_years(COMPOSITIONS[number - 1][0], last), 1)
            ),
        )


def write_two_sexes(folder):
    """The inputs of a tiny run with most of what the other lacks. Its numbers mean nothing."""
    years, steady = range(2001, 2009), "0 0 0 0 0 0 0.3"

    def rows(*settings, more=steady):
        return [f"{setting} {more}" for setting in settings]

    fixed, free = "0 0 1 -1", "0 0 1 2"
    data = ["2001 2008  3 3 2 1 2 4  3 3 3 1  4 3", "20 40 60 80 100", "1  0.5 0 0.5"]
    data += ["Pot Trawl Survey", "1 1 1", "0 3  8 8 8"]
    data += [f"{y} 2 1 1 {50 + y % 7} 0.03 1 1 1 0 0.3" for y in years]
    data += [f"{y} 2 1 2 {5 + y % 3} 0.2 2 1 1 0 0.3" for y in years]
    data += [f"{y} 2 2 0 {(y > 2003) * (3 + y % 2)} 0.2 2 1 1 {y - 1995} 0.8" for y in years]
    data += ["0 2  1 1  16"]
    data += [f"{n} {y} 1 3 {n} 1 {700 + 9 * (y % 5)} 0.2 1 0" for n in (1, 2) for y in years]
    data += ["0 2  8 8  4 3"]
    data += [f"{y} 1 3 1 0 0 0 50  30 30 {20 + y % 4} 10" for y in years]
    data += [f"{y} 1 3 2 0 0 0 50  35 30 {20 + y % 3}" for y in years]
    data += ["4 3", "25 1 12 0.1", "45 1 15 0.1", "45 2 13 0.1"]
    data += ["0 1  2001 2008", *(f"1 {y} {y % 3}" for y in years), "9999"]

    control = ["2  1 1  2005 2009  2002 2007", "2001 2008 1 2 2 0.5  1  1 1 1 1 200 5 0 0 0 0"]
    core = ["7 0 20 1", "7 0 20 1", "7 0 20 -1", "30 20 60 2", "1 0.1 5 -1", "0 -1 1 -1"]
    core += ["0 -1 1 2", "-0.5 -2 1 -1", "0.7 0.3 1 -1", "0 0 1 -1", *["0.1 0 1 -1"] * 3]
    control += [*rows(*core, more="0 0 1"), "1", *["6e-7 3"] * 4, "0 0.5 1 1  0 1 1 1"]
    control += ["0 0 1 1  0 0 0 0", "2 2 1", "3 1 0  1 0 0", "2 0  1 0  0 0  3 0"]
    control += rows(f"10 1 30 {free}", f"-0.1 -1 1 {fixed}", f"1 0.1 5 {fixed}")
    control += rows(f"90 50 150 {fixed}", f"0.1 0 1 {fixed}", *[f"0.5 0 1 {free}"] * 4)
    control += ["0.3 0 0  0.6 0.4 0  0.1 0.6 1", "0 0.3 0.7 1 # males' maturing"]
    control += ["0 1 2 1 0  1 1 0 0 0 0 0.3  0", "0 0 0 0 1  0 0 0 0 0 0 0.3  0"]
    control += ["0 0 0 0 0  0 0 3 1 3 2 0.2  0", "3 0 0 0 0  0 0 0 0 0 0 0.3  3", "4"]
    control += [f"0.25 0.1 1 {fixed}", f"0.4 0.1 1 {free}"]
    control += [*rows("2001 0 9999", "2008 0 9999", "0 -1 1", "0 -1 1", more=fixed)]
    control += [f"0 -1 1 {free}", f"0.3 0.1 1 {fixed}", f"0 -1 1 {free}", f"0.1 -1 1 {fixed}"]
    control += ["0 0 0  7 -1 11  7 -1 11", "0 3 0  0 0 0  0 0 0", "0 0 0  0 0 0  0 0 0  0 0 0"]
    control += ["0 0 0  2 6 6  2 6 6", "1 0 0  0 0 0", "0 0 0  0 0 0", "1 0 0  0 0 0"]
    control += rows(*(f"{size} 5 120 1 {size} 5 2" for size in (15, 70, 20, 85)))
    control += rows(f"60 40 90 {fixed}", f"3 1 9 {fixed}", f"0.9 0.5 1 {fixed}")
    control += ["0.3 0.6 1 1"] * 18
    control += [f"0 1 1 0 0 {steady[4:]}", f"0 1 1 1 0 {steady[4:]}", f"0.8 0.1 2 {free}"]
    control += [f"0 0 {steady[4:]}", f"1 0 {steady[4:]}", f"0.1 0.01 1 {fixed}"]
    control += rows(
        "0.2 0.1 3 50 1 1", "0.01 1 3 50 1 -1", "0 0 3 50 -1 -1", more="-12 4 -9 9 -9 9"
    )
    control += ["1 1  0 0  0 0  1 1  2 2  1 1  1 1  1 2", f"1 0.1 5 {fixed}"]
    control += ["1  1 1 1", *["1 0 0 0"] * 3, "1 0 0 0 0 0 3 9 0 0 0 0 1", "9999"]

    projection = ["0  0 1 1  0 0  2003 0  2004 2008  0 0  0 0  0  0 0", "0.35 3 0.1 0.25 1 0.8  0"]
    projection += ["2018 1  0  1 1 -1", row([0] * 13), "1 6 0 0 1000 0.5 0 0  1 0  0  10 0", "9999"]
    folder.mkdir(parents=True, exist_ok=True)
    for suffix, lines in (("dat", data), ("ctl", control), ("prj", projection)):
        (folder / f"two.{suffix}").write_text("\n".join(lines) + "\n")
    return folder
