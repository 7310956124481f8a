"""The population model and its objective, written plainly and slowly from their description.

It reads the config's values and the tables, and imports nothing from crabstock. Arrays over the
stock are (sexes, classes). A step is a month, counted from the first one assessed.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, partial, wraps

import numpy as np
from scipy import integrate, optimize, special, stats

FUTURE = np.inf
"""The step whose legal sizes hold from now on."""
KG_PER_UNIT = {"kg": 1, "t": 1000, "lb": 0.45359237}
NATURAL_SCALES = {
    "steepness": ("xi", lambda xi: (1 + np.exp(xi)) / (4 + 1 + np.exp(xi))),
    "unfished_recruits": ("gamma", lambda gamma: 1e8 * np.exp(gamma)),
    "natural_mortality_per_year": ("natural_mortality", lambda monthly: 12 * monthly),
}


def remembered(method):
    @wraps(method)
    def recall(self, *arguments):
        key = method.__name__, self.now, *arguments
        if key not in self.memory:
            self.memory[key] = method(self, *arguments)
        return self.memory[key]

    return recall


def in_its_year(method):
    """Parameters have the values of the year that is the method's first argument."""

    @wraps(method)
    def dated(self, year, *arguments):
        before, self.now = self.now, year
        result = method(self, year, *arguments)
        self.now = before
        return result

    return dated


def within_a_year(step, position):
    """The future, and the time before the first year, have months too."""
    return 12_000_000 + position if step == FUTURE else position - 12 if step < 0 else step


@dataclass
class Month:
    numbers: np.ndarray
    """At its start, with its recruits."""
    met: np.ndarray
    """As fleets meet them."""
    after: np.ndarray
    spawning_kg: float
    rates: np.ndarray
    caught_shares: np.ndarray
    """Each fleet's catch, over what it sees."""
    escape: float
    kept_kg: np.ndarray
    removed_kg: float
    exploitable_kg: float


def total(months, name):
    return sum(getattr(month, name) for month in months)


class PlainModel:
    def __init__(self, config, tables, estimates, changes_group=None, parts=1):
        """`estimates` holds the estimated parameters. The rest come from the config. Each of its
        classes has so many `parts`."""
        self.config, self.tables, self.estimates = config, tables, estimates
        self.changes_group, self.memory, self.now = changes_group, {}, None
        self.sexes, self.fleets = sorted(config.biology.sexes), list(config.fleets)
        self.first, self.last = config.years.first, config.years.last
        sizes, self.is_split = config.sizes, config.population.classes == "split"
        self.given_mm = sizes.first_midpoint_mm + sizes.width_mm * np.arange(sizes.classes)
        self.given_edges_mm = np.array([0, *(self.given_mm[1:] - sizes.width_mm / 2), np.inf])
        self.parts, self.width_mm = parts, sizes.width_mm / parts
        offsets = self.width_mm * (np.arange(parts) + 0.5) - sizes.width_mm / 2
        self.mm = np.add.outer(self.given_mm, offsets).ravel()
        self.edges_mm = np.array([0, *(self.mm[1:] - self.width_mm / 2), np.inf])

    def under(self, limit_mm):
        """The share of each class."""
        if not self.is_split:
            return 1.0 * (self.mm < limit_mm)
        return stats.uniform.cdf(limit_mm, self.mm - self.width_mm / 2, self.width_mm)

    # Parameters, the calendar and periods

    def value(self, name, otherwise=None):
        if not isinstance(name, str):
            return name
        usual = self.usual_value(name, otherwise)
        own = [n for n, entry in self.config.varying.items() if self.real_name(entry) == name]
        if self.now is None or not own:
            return usual
        change = sum(self.change(n, self.now) for n in own)
        if name.endswith("share"):
            return special.expit(special.logit(usual) + change)
        is_added = name in ("gamma", "xi", "mu") or name.endswith(("log_catchability", "cos1"))
        return usual + change if is_added else usual * np.exp(change)

    @in_its_year
    def value_in(self, year, name, otherwise=None):
        return self.value(name, otherwise)

    @staticmethod
    def real_name(entry):
        return NATURAL_SCALES.get(entry.parameter, [entry.parameter])[0]

    def change(self, name, year):
        entry, usual = self.config.varying[name], self.usual_value
        first, last = entry.first or self.first, entry.last or self.last
        if year > self.last:
            goes_on = entry.form in ("walk", "trend") or (entry.form == "block" and not entry.last)
            rule = entry.future or ("last" if goes_on else "none")
            ends = {"last": (self.last, self.last), "mean": (self.first, self.last)}.get(rule, rule)
            if rule == "none":
                return 0
            return np.mean([self.change(name, y) for y in range(ends[0], ends[1] + 1)])
        passed = range(max(first, self.first + 1), min(year, last) + 1)
        if entry.form == "walk":
            return sum(usual(f"{name}_{y}") for y in passed)
        if entry.form == "trend":
            return usual(name) * len(passed)
        if entry.form == "block":
            return usual(name) * self.covers(entry, year)
        if not first <= year <= last or year not in (entry.years or [year]):
            return 0
        if entry.form == "deviations":
            return usual(f"{name}_{year}")
        rows = self.tables.covariates.query("covariate == @entry.covariate")
        scores = dict(zip(rows["fishing_year"], stats.zscore(rows["value"], ddof=1), strict=True))
        return usual(name) * scores[year - entry.lag]

    def usual_value(self, name, otherwise=None):
        if name in self.estimates:
            return self.estimates[name]
        entry = self.config.parameters.get(name)
        return otherwise if entry is None else entry.fixed

    def step(self, year, month):
        start = self.config.years.start_month
        return 12 * (year - self.first + (start > 1)) + month - start

    def calendar_month(self, position):
        return (self.config.years.start_month - 1 + position) % 12 + 1

    def versions(self, year, *path):
        """A setting as the config gives it, and then as each period that covers a year does."""
        periods, year = self.config.periods.values(), max(year, self.first)
        found = []
        for node in (self.config, *(p for p in periods if self.covers(p, year))):
            for key in path:
                node = node.get(key) if isinstance(node, dict) else getattr(node, key, None)
            if node is not None:
                found.append(node)
        return found

    @staticmethod
    def covers(period, year):
        return (period.first or 0) <= year <= (period.last or 9999)

    @remembered
    def setting(self, year, *path):
        return [None, *self.versions(year, *path)][-1]

    # Biology

    def tabled(self, table, year, sex):
        rows, year = table[table["sex"] == sex], max(year, self.first)
        if "from_year" in rows:
            rows = rows[rows["from_year"] == rows["from_year"][rows["from_year"] <= year].max()]
        return rows

    def at_size(self, year, sex, column):
        rows = self.tabled(self.tables.biology_at_size, year, sex)
        return rows.set_index("size_mm")[column][self.given_mm].to_numpy().repeat(self.parts)

    @remembered
    def weight_kg(self, year):
        def of(sex):
            curve = self.setting(year, "biology", "sexes", sex, "weight")
            if curve == "table":
                return self.at_size(year, sex, "weight_kg")
            return curve.a * self.mm**curve.b / 1000

        return np.array([of(sex) for sex in self.sexes])

    @in_its_year
    @remembered
    def maturity(self, year):
        def of(sex):
            curve = self.setting(year, "biology", "sexes", sex, "maturity")
            if curve == "table":
                return self.at_size(year, sex, "mature")
            return special.expit(
                self.value(curve.intercept) + self.value(curve.slope_per_mm) * self.mm
            )

        return np.array([of(sex) for sex in self.sexes])

    @cached_property
    def recruit_sizes(self):
        sizes = self.config.biology.recruit_sizes
        if sizes == "table":
            return (
                np.array([self.at_size(self.first, sex, "recruit_share") for sex in self.sexes])
                / self.parts
            )
        shares = np.diff(stats.lognorm.cdf(self.edges_mm, sizes.log_sd, scale=sizes.median_mm))
        return np.array([shares for _ in self.sexes])

    @in_its_year
    @remembered
    def mortality(self, year):
        """M a month."""
        biology = self.config.biology
        usual = biology.natural_mortality_per_month or biology.natural_mortality_per_year / 12
        rate = np.full((len(self.sexes), len(self.mm)), self.value("natural_mortality", usual))
        multiple = np.ones_like(rate)
        for entries in self.versions(year, "biology", "mortality"):
            for name, entry in entries.items():
                sizes = self.under(entry.below_mm or np.inf) - self.under(entry.from_mm or 0)
                whose = np.outer([entry.sex in (None, sex) for sex in self.sexes], sizes)
                if entry.per_year:
                    rate += whose * (self.value(name, entry.per_year) / 12 - rate)
                else:
                    multiple *= 1 + whose * (self.value(name, entry.times) - 1)
        return rate * multiple

    @in_its_year
    @remembered
    def growth(self, year, position):
        """(sexes, from, to)"""
        return np.array([self.growth_of(year, position, sex) for sex in self.sexes])

    def growth_of(self, year, position, sex):
        growth = self.setting(year, "biology", "sexes", sex, "growth")
        if hasattr(growth, "asymptotic_size_mm"):
            is_seasonal = growth.season_cos or growth.season_sin
            return self.monthly_growth(growth, self.calendar_month(position) if is_seasonal else 1)
        still = np.eye(len(self.mm))
        if self.calendar_month(position) not in self.config.biology.growth_months:
            return still
        if growth == "table":
            rows = self.tabled(self.tables.growth_transition, year, sex)
            matrix = rows.pivot(index="from_mm", columns="to_mm", values="probability")
            matrix = matrix.reindex(index=self.given_mm, columns=self.given_mm).fillna(0)
            return np.kron(matrix.to_numpy(), np.eye(self.parts))
        chance = self.value(growth.moult_probability)
        if not isinstance(chance, float):
            past = self.mm[:, None] - self.value(chance.l50_mm)
            chance = 1 / (1 + np.exp(self.value(chance.slope_per_mm) * past))
        mean_mm = self.mean_increment(growth, self.mm)
        if growth.increment_scale_mm:
            grown = self.increments(mean_mm, self.value(growth.increment_scale_mm))
        else:
            sd_mm = self.value(growth.increment_sd_mm)
            below = stats.norm.cdf(self.edges_mm[1:], (self.mm + mean_mm)[:, None], sd_mm)
            grown = np.diff(np.triu(below), prepend=0)
        return chance * grown + (1 - chance) * still

    def mean_increment(self, moult, size_mm):
        slope, power = self.value(moult.increment_per_mm), self.value(moult.increment_power)
        return self.value(moult.increment_mm) + slope * size_mm**power

    @remembered
    def monthly_growth(self, curve, month):
        largest, k, cos, sin, scale = (self.value(value) for _, value in curve)

        def rate(t):
            return max(k + cos * np.cos(2 * np.pi * t) + sin * np.sin(2 * np.pi * t), 0)

        z = integrate.quad(rate, (month - 1) / 12, month / 12, epsabs=1e-14, limit=200)[0]
        if not self.is_split:
            return self.increments((largest - self.mm) * (1 - np.exp(-z)), scale)
        h, matrix = self.width_mm, np.eye(len(self.mm))
        for i, size_mm in enumerate(self.mm):
            g = (largest - size_mm) / h
            room = h * g if g > 0.5 else h * (g + 0.5) ** 2 / 2 if g > -0.5 else 0
            if mean := room * (1 - np.exp(-z)) / h:
                # In classes, the variance is the mean times β / h.
                p = min(h / scale, 1)
                jump = stats.nbinom(mean * p / (1 - p), p) if p < 1 else stats.poisson(mean)
                matrix[i] = np.diff([0, *jump.cdf(np.arange(len(self.mm) - 1) - i), 1])
        return matrix

    def increments(self, mean_mm, scale_mm):
        matrix, grows = np.eye(len(self.mm)), mean_mm > 0
        reach_mm = self.edges_mm - self.mm[grows, None]
        below = stats.gamma.cdf(reach_mm, mean_mm[grows, None] / scale_mm, scale=scale_mm)
        matrix[grows] = np.diff(below)
        return matrix

    # Gear

    def curve(self, year, gear, sex):
        section = "fleets" if gear in self.fleets else "surveys"
        return self.setting(year, section, gear, "selectivity", sex)

    def by_class(self, entries):
        last = len(entries) - 1
        return np.array(
            [self.value(entries[min(i // self.parts, last)]) for i in range(len(self.mm))]
        )

    @in_its_year
    @remembered
    def selectivity(self, year, gear, sex):
        curve, value = self.curve(year, gear, sex), self.value
        size = self.mm / (10 if self.config.sizes.parameter_unit == "cm" else 1)
        if curve is None:
            return 0 * size
        if curve.by_class:
            selected = self.by_class(curve.by_class)
        elif curve.l50:
            selected = 1 / (1 + np.exp(value(curve.slope) * (value(curve.l50) - size)))
        else:
            slope, floor = np.log(19) / value(curve.l_diff), value(curve.asymptote)
            rise = 1 / (1 + np.exp(slope * (value(curve.l50_rising) - size)))
            fall = 1 / (1 + np.exp(slope * (size - value(curve.l50_falling))))
            selected = rise * (floor + (1 - floor) * fall)
        if curve.full_at_mm:
            selected = selected / selected[np.digitize(curve.full_at_mm, self.edges_mm) - 1]
        if curve.level:
            selected = selected * value(curve.level)
        return selected * self.selectivity(year, curve.within, sex) if curve.within else selected

    @remembered
    def retention_rule(self, year, gear, sex):
        own = self.versions(year, "fleets", gear, "retention")
        if not own:
            return self.setting(year, "retention", sex)
        rule = None
        for version in own:
            rule = None if version == "none" else version.get(sex, rule)
        return rule

    @in_its_year
    def retention(self, year, step, gear, sex):
        rule = self.retention_rule(year, gear, sex)
        if rule is None:
            return 0 * self.mm
        legal_mm = rule.legal_sizes[0].size_mm
        for later in rule.legal_sizes[1:]:
            if self.step(later.from_year, later.from_month) <= max(step, 0):
                legal_mm = later.size_mm
        multiple = 1
        for season in rule.seasons if step < FUTURE else ():
            if self.calendar_month(step) in season.months:
                legal_mm, multiple = season.size_mm or legal_mm, self.value(season.kept_share)
        kept = 1 - self.under(legal_mm)
        if rule.curve:
            past = (self.mm - legal_mm) / (10 if self.config.sizes.parameter_unit == "cm" else 1)
            offset, slope = self.value(rule.curve.offset), self.value(rule.curve.slope)
            kept = 1 / (1 + np.exp(slope * (offset - past)))
        return multiple * kept * (self.by_class(rule.by_class) if rule.by_class else 1)

    def year_of(self, step):
        return int(min(self.first + step // 12, self.last + 1)) if step < FUTURE else self.last + 1

    @remembered
    def share(self, step, gear, crabs):
        """The share of each class that a gear catches, keeps, discards or kills, at a rate of 1."""
        year = self.year_of(step)
        caught = np.array([self.selectivity(year, gear, sex) for sex in self.sexes])
        kept = caught * np.array([self.retention(year, step, gear, sex) for sex in self.sexes])
        if crabs == "killed":
            return kept + (caught - kept) * self.setting(year, "fleets", gear, "discard_mortality")
        return {"caught": caught, "kept": kept, "discarded": caught - kept}[crabs]

    @remembered
    def view(self, step, gear, crabs, in_weight):
        """A fleet sees the crabs that survive half the month, and a survey those at its start."""
        year = self.year_of(step)
        alive = np.exp(-self.mortality(year) / 2) if gear in self.fleets else 1
        return self.share(step, gear, crabs) * alive * (self.weight_kg(year) if in_weight else 1)

    # Dynamics

    def month(self, numbers, step, position, recruits, fishing):
        """`fishing` gives each fleet's amount, and its unit: F, kg, crabs or kept kg."""
        step = within_a_year(step, position)
        year, biology = self.year_of(step), self.config.biology
        numbers = numbers + (recruits * self.season(year)[position])[:, None] * self.recruit_sizes
        spawns = np.array([[sex in biology.spawners] for sex in self.sexes])
        mature_kg = (numbers * self.weight_kg(year) * self.maturity(year) * spawns).sum()
        rates = self.harvest_rates(numbers, step, fishing)
        escape = np.sqrt(1 - rates).prod()
        caught_shares = rates * escape / np.sqrt(1 - rates)
        met = numbers
        if self.is_instantaneous:
            escape, caught_shares = 1, -np.log1p(-rates)
            met = numbers * special.exprel(-self.total_f(step, caught_shares))
        after, dead = self.die_and_grow(numbers, step, position, rates)
        kept_kg = [
            share and share * (met * self.view(step, fleet, "kept", True)).sum()
            for fleet, share in zip(self.fleets, caught_shares, strict=True)
        ]
        reference = self.config.reference_points.fleet or self.fleets[0]
        # Status is at today's gear and legal size, and so at today's weights and mortality too.
        exploitable_kg = (met * self.view(FUTURE, reference, "kept", True)).sum()
        return Month(
            numbers=numbers,
            met=met,
            after=after,
            spawning_kg=biology.spawning_fractions[position] * mature_kg,
            rates=rates,
            caught_shares=caught_shares,
            escape=escape,
            kept_kg=np.array(kept_kg),
            removed_kg=(dead * self.weight_kg(year)).sum(),
            exploitable_kg=exploitable_kg * escape,
        )

    def die_and_grow(self, numbers, step, position, rates):
        """The next month's numbers, and the crabs that fishing killed."""
        step = within_a_year(step, position)
        year, spared = self.year_of(step), 1.0
        for fleet, rate in zip(self.fleets, rates, strict=True):
            if rate:
                spared = spared * (1 - rate * self.share(step, fleet, "killed"))
        if self.is_instantaneous:
            spared = np.exp(-self.total_f(step, -np.log1p(-rates)))
        grows_first = self.config.population.removal == "after_growth"
        exposed = self.grown(numbers, year, position) if grows_first else numbers
        survivors = exposed * np.exp(-self.mortality(year)) * spared
        dead = exposed * np.exp(-self.mortality(year) / 2) * (1 - spared)
        return survivors if grows_first else self.grown(survivors, year, position), dead

    @property
    def is_instantaneous(self):
        return self.config.population.fishing == "instantaneous"

    def total_f(self, step, by_fleet):
        pairs = zip(self.fleets, by_fleet, strict=True)
        return sum(f * self.share(step, fleet, "killed") for fleet, f in pairs)

    def grown(self, numbers, year, position):
        grown = np.einsum("...sf,sft->...st", numbers, self.growth(year, position))
        if self.changes_group is None:
            return grown
        return np.einsum("...st,sr->...rt", grown, self.changes_group[:, :, position])

    def harvest_rates(self, numbers, step, fishing):
        """u_f = C_f / (B_f Π_{g≠f} √(1 − u_g)), or 1 − e^−F."""
        rates, alone, counted = *np.zeros((2, len(self.fleets))), {}
        for i, (fleet, (amount, unit)) in enumerate(zip(self.fleets, fishing, strict=True)):
            if unit == "F":
                rates[i] = 1 - np.exp(-amount)
            elif amount:
                crabs = self.setting(self.year_of(step), "fleets", fleet, "harvest")
                crabs = "kept" if unit == "kept kg" else crabs
                counted[i] = numbers * self.view(step, fleet, crabs, unit != "crabs")
                alone[i] = amount / counted[i].sum()
        if self.is_instantaneous:
            f, before = -np.log1p(-rates) + alone, 0
            while np.abs(f - before).max() > 1e-15:
                before, present = f.copy(), special.exprel(-self.total_f(step, f))
                for i, crabs in counted.items():
                    f[i] = fishing[i][0] / (crabs * present).sum()
                assert f.max() < 10, "the bound on F is left out"
            return -np.expm1(-f)
        change = alone.max()
        while change > 1e-14:
            others = np.sqrt(1 - rates).prod() / np.sqrt(1 - rates)
            rates, before = np.where(alone > 0, alone / others, rates), rates
            assert (rates[alone > 0] < 0.8).all(), "the bound on harvest rates is left out"
            change = np.abs(rates - before).max()
        return rates

    def year(self, numbers, steps, recruits, fishing):
        months = []
        for position, step in enumerate(steps):
            months.append(self.month(numbers, step, position, recruits, fishing[position]))
            numbers = months[-1].after
        return months

    def year_ahead(self, numbers, recruits, mortality):
        """At today's settings, under fishing mortalities of (12, fleets)."""
        fishing = [[(f, "F") for f in month] for month in mortality]
        return self.year(numbers, [FUTURE] * 12, recruits, fishing)

    def equilibrium(self, step, recruits, mortality=0):
        """The year that repeats itself under one month's settings, and constant recruits."""
        mortality = np.broadcast_to(mortality, (12, len(self.fleets)))
        fishing = [[(f, "F") for f in month] for month in mortality]
        shape, identity = self.recruit_sizes.shape, np.eye(self.recruit_sizes.size)
        # Next year's numbers are the survivors of each of this year's crabs, and the new ones.
        new = self.year(np.zeros(shape), [step] * 12, recruits, fishing)[-1].after
        survivors = identity.reshape(-1, *shape)
        for position, f in enumerate(mortality):
            survivors, _ = self.die_and_grow(survivors, step, position, 1 - np.exp(-f))
        numbers = np.linalg.solve(identity - survivors.reshape(identity.shape).T, new.ravel())
        return self.year(numbers.reshape(shape), [step] * 12, recruits, fishing)

    # Recruitment

    @in_its_year
    def season(self, year):
        month = self.config.population.recruitment_month
        if month:
            return np.array([self.calendar_month(i) == month for i in range(12)], dtype=float)
        angle = 2 * np.pi * (np.arange(1, 13) - self.value("mu")) / 12
        return special.softmax(self.value("kappa") * np.cos(angle))

    @cached_property
    def months_used(self):
        years = self.config.years
        more = years.last_survey_month and (years.last_survey_month - years.start_month) % 12 + 1
        return 12 * (self.last - self.first + 1) + (more or 0)

    @cached_property
    def deviations(self):
        """For each year whose recruits arrive after the starting numbers, and before data end."""
        population, arrival = self.config.population, np.flatnonzero(self.season(self.first))[0]
        years = [
            year
            for year in range(self.first, self.last + 2)
            if 12 * (year - self.first) + arrival < self.months_used
        ]
        if population.start == "estimated" and self.season(self.first)[0] == 1:
            years = years[1:]
        seen, ends = years, (population.first_deviation_year, population.last_deviation_year)
        years = [year for year in seen if (ends[0] or 0) <= year <= (ends[1] or 9999)]
        self.deviating = years
        eta, n = np.zeros(len(years)), len(years) - 1
        for i in range(1, n + 1):
            a = np.sqrt(i / (2 * (i + 1))) / np.sqrt(n / (2 * (n + 1)))
            eta[:i] -= self.value(f"zeta_{i}") * a / i
            eta[i] += self.value(f"zeta_{i}") * a
        return dict.fromkeys(seen, 0) | dict(zip(years, eta, strict=True))

    @in_its_year
    def r0(self, year, logit_shift=0):
        """By sex."""
        usual = self.value("male_share", self.config.biology.male_share)
        male = special.expit(special.logit(usual) + logit_shift)
        shares = [1 - male, male] if len(self.sexes) == 2 else [1.0]
        return 1e8 * np.exp(self.value("gamma")) * np.array(shares)

    @cached_property
    def first_unfished_year(self):
        return self.equilibrium(-1, self.r0(self.first - 1))

    @in_its_year
    def on_the_curve(self, year, spawning_kg):
        """R / R0"""
        if self.config.population.recruitment == "independent":
            return 1.0
        h = NATURAL_SCALES["steepness"][1](self.value("xi"))
        e0 = total(self.first_unfished_year, "spawning_kg")
        return 4 * h * spawning_kg / (e0 * (1 - h) + spawning_kg * (5 * h - 1))

    @cached_property
    def reached(self):
        reached = self.recruit_sizes > 0
        for position in [*range(12)] * len(self.mm):
            reached = reached | (self.grown(1.0 * reached, self.first, position) > 0)
        return reached

    @cached_property
    def parts_reached(self):
        return self.reached.reshape(len(self.sexes), -1, self.parts).sum(axis=2)

    @cached_property
    def log_starts(self):
        return [
            np.array([self.value(f"start_{sex}_{i + 1}") for i in np.flatnonzero(parts)])
            for sex, parts in zip(self.sexes, self.parts_reached, strict=True)
        ]

    # The assessed years

    @cached_property
    def harvests(self):
        """(months, fleets) of amounts, and of whether they are in crabs."""
        kg, crabs = np.zeros((2, 12 * (self.last - self.first + 2), len(self.fleets)))
        for row in self.tables.harvest.to_dict("records"):
            place = self.step(row["year"], row["month"]), self.fleets.index(row["fleet"])
            kg[place] += np.nan_to_num(row.get("harvest_kg", 0))
            crabs[place] += np.nan_to_num(row.get("harvest_number", 0))
        return kg + crabs, crabs > 0

    def multiplier(self, year, fleet):
        return self.value_in(year, self.setting(year, "fleets", fleet, "harvest_multiplier"))

    def fishing(self, years, when):
        """The mean fishing of some years, by month and fleet."""
        amount, in_crabs = (part.reshape(-1, 12, len(self.fleets)) for part in self.harvests)
        rows = np.array(years) - self.first
        amounts = amount[rows].mean(axis=0)
        units = np.where(in_crabs[rows].any(axis=0), "crabs", "kg")
        for i, (name, fleet) in enumerate(self.config.fleets.items()):
            if fleet.effort:
                effort = np.interp(years, list(fleet.effort), list(fleet.effort.values())).mean()
                season = amount[:-1, :, i].sum(axis=0)
                q = np.exp(self.value_in(when, f"{name}_log_catchability"))
                amounts[:, i], units[:, i] = q * effort * season / season.mean(), "F"
            elif (totals := amount[rows, :, i].sum(axis=1)).any():
                amounts[:, i] *= np.average(
                    [self.multiplier(y, name) for y in years], weights=totals
                )
        return [list(zip(*pair, strict=True)) for pair in zip(amounts, units, strict=True)]

    @cached_property
    def history(self):
        """Each year's recruits by sex, and its months."""
        population = self.config.population
        numbers = self.first_unfished_year[-1].after
        spawning_kg = total(self.first_unfished_year, "spawning_kg")
        if population.start == "estimated":
            numbers = np.zeros_like(numbers)
            parts = self.parts_reached[self.parts_reached > 0]
            each = self.r0(self.first - 1).sum() * np.exp(np.concatenate(self.log_starts)) / parts
            numbers[self.reached] = each.repeat(parts)
        if population.start == "fished":
            opening = self.fishing(
                range(self.first, self.first + population.start_harvest_years), self.first - 1
            )
            for _ in range(population.warm_up_years):
                recruits = self.r0(self.first - 1) * self.on_the_curve(self.first - 1, spawning_kg)
                months = self.year(numbers, [-1] * 12, recruits, opening)
                numbers, spawning_kg = months[-1].after, total(months, "spawning_kg")
        history = {}
        for year in range(self.first, self.first + int(np.ceil(self.months_used / 12))):
            recruits = self.r0(year, self.value(f"sex_ratio_{year}", 0)) * self.on_the_curve(
                year, spawning_kg
            )
            recruits = recruits * np.exp(self.deviations.get(year, 0))
            if year == self.first and year not in self.deviations:
                recruits = 0 * recruits
            steps = 12 * (year - self.first) + np.arange(12)
            months = self.year(numbers, steps, recruits, self.fishing([year], year))
            numbers, spawning_kg = months[-1].after, total(months, "spawning_kg")
            history[year] = recruits, months
        return history

    @cached_property
    def months(self):
        return [month for _, months in self.history.values() for month in months]

    def mean_recruits(self):
        first, last = self.config.reference_points.years
        years = [year for year in range(first, last + 1) if year in self.deviations]
        return np.mean([self.history[year][0] for year in years], axis=0)

    def future_r0(self):
        is_independent = self.config.population.recruitment == "independent"
        has_years = self.config.reference_points.years
        return self.mean_recruits() if is_independent and has_years else self.r0(self.last + 1)

    def next_recruits(self):
        if self.last + 1 in self.deviations:
            return self.history[self.last + 1][0]
        spawning_kg = total(self.history[self.last][1], "spawning_kg")
        return self.future_r0() * self.on_the_curve(self.last + 1, spawning_kg)

    def trajectory(self):
        unfished = self.equilibrium(FUTURE, self.future_r0())
        spawning_kg = total(unfished, "spawning_kg")
        level = optimize.brentq(
            lambda r: self.on_the_curve(self.last + 1, r * spawning_kg) - r, 1e-3, 10
        )
        years = range(self.first, self.last + 1)

        def annual(name):
            return np.array([total(self.history[year][1], name) for year in years])

        def ratio(name):
            return annual(name) / (level * total(unfished, name))

        rates = np.array([[month.rates for month in self.history[year][1]] for year in years])
        return {
            "exploitable_ratio": ratio("exploitable_kg"),
            "spawning_ratio": ratio("spawning_kg"),
            "spawning_biomass_t": annual("spawning_kg") / 1000,
            "harvest_t": annual("kept_kg").sum(axis=1) / 1000,
            "exploitable_biomass_t": annual("exploitable_kg") / 12 / 1000,
            "fishing_mortality": -np.log(1 - rates).sum(axis=(1, 2)) / 12,
            "recruits": [
                self.history[year][0].sum() if year in self.deviations else np.nan for year in years
            ],
            "recruitment_deviation": [self.deviations.get(year, np.nan) for year in years],
            "removed_t": annual("removed_kg") / 1000,
        }

    # The objective

    def seen(self, series, step, sex):
        """By class, of one sex or of both."""
        view = self.view(step, series.gear, series.crabs, series.measure == "weight")
        mature = self.maturity(self.year_of(step))
        state = {"mature": mature, "immature": 1 - mature, None: 1}[series.maturity]
        month = self.months[step]
        crabs = (month.met if series.gear in self.fleets else month.numbers) * view * state
        return crabs[self.sexes.index(sex)] if sex in self.sexes else crabs.sum(axis=0)

    def expected(self, name, year, month):
        """An index value, before any catchability that is left to fit best."""
        index, step = self.config.indices[name], self.step(year, month)
        value = partial(self.value_in, self.year_of(step))
        small = self.under(index.below_size_mm.get(month, np.inf))
        if index.kind == "catch":
            fleet = self.fleets.index(index.gear)
            amount = sum(
                self.seen(index, t, index.sex) @ small * self.months[t].caught_shares[fleet]
                for t in range(step // 12 * 12, step // 12 * 12 + 12)
            )
        else:
            amount = self.seen(index, step, index.sex) @ small
            amount *= self.months[step].escape if index.gear in self.fleets else 1
            amount **= value(index.hyperstability)
            amount *= value(self.catchability(name, step) or 1)
        if prefix := index.seasonal_catchability:
            s = 2 * np.pi * (month - index.season_start_month + 1) / 12
            waves = {"cos1": np.cos(s), "sin1": np.sin(s)}
            waves |= {"cos2": np.cos(2 * s), "sin2": np.sin(2 * s)}
            amount *= np.exp(sum(value(f"{prefix}_{k}") * wave for k, wave in waves.items()))
        return amount / (index.scale or KG_PER_UNIT.get(index.unit, 1))

    def catchability(self, name, step):
        return self.setting(self.year_of(step), "indices", name, "catchability")

    def index_term(self, name, rows):
        index = self.config.indices[name]
        steps = self.step(rows["year"], rows["month"])
        if index.kind == "catch":  # The total of a year that has not ended is not known.
            rows = rows[steps < 12 * (self.last - self.first + 1)]
        dates = list(zip(rows["year"], rows["month"], strict=True))
        gaps = np.log(rows["value"].to_numpy() / [self.expected(name, *date) for date in dates])
        variance = np.ones(len(rows))
        if index.weighting == "cv":
            extra = self.value(index.extra_variance or f"{name}_extra_variance")
            variance = np.log(1 + rows["cv"].to_numpy() ** 2) + extra
        is_free = np.array([not self.catchability(name, self.step(*date)) for date in dates])
        if index.kind == "abundance" and is_free.any():
            gaps[is_free] -= np.average(gaps[is_free], weights=1 / variance[is_free])
        if index.weighting == "residuals":
            return index.weight * self.residual_term(gaps)
        densities = stats.norm.logpdf(gaps, scale=np.sqrt(variance)) + np.log(2 * np.pi) / 2
        return -index.weight * densities.sum()

    def residual_term(self, gaps):
        spread = np.sqrt(np.mean(gaps**2))
        sd = max(spread, self.config.likelihood.min_residual_sd)
        return len(gaps) * (np.log(sd) + ((spread / sd) ** 2 - 1) / 2)

    def harvest_term(self, name):
        fleet, gaps = self.fleets.index(name), []
        amount, in_crabs = (part[:, fleet] for part in self.harvests)
        for year in range(self.first, self.last + 1):
            steps = 12 * (year - self.first) + np.arange(12)
            crabs = self.setting(year, "fleets", name, "harvest")
            caught = sum(
                (self.months[t].met * self.view(t, name, crabs, not in_crabs.any())).sum()
                * self.months[t].caught_shares[fleet]
                for t in steps
            )
            if amount[steps].any():
                gaps.append(np.log(self.multiplier(year, name) * amount[steps].sum() / caught))
        return self.residual_term(np.array(gaps))

    def compositions(self, name):
        """The counts, predicted proportions and input size of each composition of a sample."""
        sample, groups = self.config.samples[name], defaultdict(list)
        for row in self.tables.size_compositions.to_dict("records"):
            if row["sample"] == name:
                is_joint = sample.sexes == "joint" and row["sex"] != "unknown"
                sexes = tuple(self.sexes) if is_joint else (row["sex"],)
                groups[self.step(row["year"], row["month"]), sexes].append(row)
        edges = [0, *sample.bins_mm, np.inf] if sample.bins_mm else self.given_edges_mm
        for (step, sexes), rows in groups.items():
            counts = np.zeros((len(sexes), len(edges) - 1))
            for row in rows:
                place = sexes.index(row["sex"]), np.digitize(row["size_mm"], edges) - 1
                counts[place] += row["count"]
            seen = np.ravel(
                [np.histogram(self.mm, edges, weights=self.seen(sample, step, s))[0] for s in sexes]
            )
            size = rows[0].get("sample_size", np.nan)
            size = sample.size_multiplier * (counts.sum() if np.isnan(size) else size)
            yield counts.ravel(), seen / seen.sum(), min(size, sample.max_size or np.inf)

    def size_term(self, name):
        sample, term = self.config.samples[name], 0
        for counts, predicted, n in self.compositions(name):
            o, p = counts / counts.sum(), predicted + 1e-10
            if sample.likelihood == "published":
                freedom = np.count_nonzero(o) - 1
                estimate = freedom / (2 * (special.rel_entr(o, p).sum() + 1e-7))
                used = max(estimate, 2)
                term -= freedom / 2 * (np.log(used) - used / estimate) if freedom else 0
            elif sample.likelihood == "multinomial":
                term += multinomial(o, p, n)
            elif sample.likelihood == "dirichlet_multinomial":
                term += dirichlet_multinomial(o, p, n, self.value(f"{name}_theta"))
            else:
                v = o * (1 - o) + 0.1 / len(o)
                term -= np.log((np.exp(-n * (p - o) ** 2 / (2 * v)) + 0.01) / 1.01).sum()
        usual = self.config.likelihood.size_composition_weight
        return term * (sample.weight or (usual if sample.likelihood == "published" else 1))

    def in_class(self, size_mm):
        """The chance of each class, for a recorded size."""
        tags = self.config.tags
        if tags.in_classes:
            own = np.digitize(self.mm, self.given_edges_mm)
            return 1.0 * (own == np.digitize(size_mm, self.given_edges_mm))
        return np.diff(
            stats.norm.cdf([-np.inf, *self.edges_mm[1:]], size_mm, tags.measurement_sd_mm)
        )

    def tag_term(self):
        tags, term = self.config.tags, 0
        for tag in self.tables.tags.itertuples():
            sex, is_dated = self.sexes.index(tag.sex), not np.isnan(tag.year)
            midpoint_mm = self.mm[np.digitize(tag.release_size_mm, self.edges_mm) - 1]
            crabs = np.zeros_like(self.recruit_sizes)
            crabs[sex] = self.in_class(midpoint_mm)
            for month in range(tag.months_at_liberty + 1):
                step = int(self.step(tag.year, tag.month)) + month if is_dated else -1
                like = step
                if step < 0:
                    year = (
                        self.first if is_dated else np.nan_to_num(tag.fishing_year, nan=self.last)
                    )
                    like = 12 * int(year - self.first) + (step if is_dated else month) % 12
                returned = crabs[sex] * self.share(like, tags.gear, tags.crabs)[sex]
                if step < 0:
                    crabs = self.grown(crabs, self.year_of(like), like % 12)
                else:
                    crabs, _ = self.die_and_grow(crabs, step, step % 12, self.months[step].rates)
            chance = returned @ self.in_class(tag.recapture_size_mm) / returned.sum()
            term -= tag.count * np.log(chance + 1e-5)
        return tags.weight * term

    def moult_term(self, sex, rows):
        moult, before = self.config.biology.sexes[sex].growth, rows["premoult_size_mm"]
        increment, mean = rows["postmoult_size_mm"] - before, self.mean_increment(moult, before)
        if scale := self.value(moult.increment_scale_mm):
            return -rows["count"] @ stats.gamma.logpdf(increment, mean / scale, scale=scale)
        return -rows["count"] @ stats.norm.logpdf(
            increment, mean, self.value(moult.increment_sd_mm)
        )

    def prior_term(self):
        scores = []
        for key, entry in self.config.parameters.items():
            if (prior := entry.prior) and not prior.sampling_only:
                name, natural = NATURAL_SCALES.get(key, (key, float))
                x = natural(self.value(name))
                z = (x - prior.mean) / prior.sd if prior.sd else None
                scores.append(np.log(x / prior.median) / prior.log_sd if z is None else z)
        for name in self.estimates.keys() - self.config.parameters.keys():
            if name.startswith("sex_ratio_"):
                scores.append(self.value(name) / self.config.population.sex_ratio_sd)
            elif name.endswith("_multiplier"):
                scores.append(np.log(self.value(name)) / 0.3)
            elif name.endswith("_theta"):
                scores.append(np.log(self.value(name)) / 2)
        return np.sum(np.square(scores)) / 2

    def terms(self):
        config, deviations = self.config, self.deviations
        eta = np.array([deviations[year] for year in self.deviating])
        spread = np.sqrt(np.mean(eta**2))
        sd = np.clip(spread, *config.likelihood.recruitment_sd_range)
        terms = {
            "catch shortfall": 0,
            "recruitment deviations": len(eta) * (np.log(sd) + (spread / sd) ** 2 / 2),
            "priors": self.prior_term(),
        }
        for name, entry in config.varying.items():
            if entry.form in ("deviations", "walk"):
                steps = [v for n, v in self.estimates.items() if n.rpartition("_")[0] == name]
                densities = stats.norm.logpdf(steps, scale=entry.sd) + np.log(2 * np.pi) / 2
                densities[0] -= entry.centred * (100 * np.mean(steps) / entry.sd) ** 2 / 2
                terms[f"changes: {name}"] = -densities.sum()
        for name, rows in self.tables.indices.groupby("index"):
            terms[f"index: {name}"] = self.index_term(name, rows)
        for name in set(self.tables.size_compositions["sample"]):
            terms[f"sizes: {name}"] = self.size_term(name)
        for name in (name for name, fleet in config.fleets.items() if fleet.effort):
            terms[f"harvest: {name}"] = self.harvest_term(name)
        if self.tables.tags is not None:
            terms["tags"] = self.tag_term()
        for sex, rows in () if self.tables.moults is None else self.tables.moults.groupby("sex"):
            terms[f"moults: {sex}"] = self.moult_term(sex, rows)
        if config.population.start == "estimated":
            sd = config.population.start_step_sd
            rough = (roughness(logs, sd) for logs in self.log_starts)
            terms["smoothness of starting numbers"] = sum(rough)
        smoothed = {
            (tuple(curve.by_class), curve.step_sd)
            for year in range(self.first, self.last + 2)
            for gear in (*config.fleets, *config.surveys)
            for sex in self.sexes
            if (curve := self.curve(year, gear, sex)) and curve.step_sd
        }
        if smoothed:
            rough = (roughness(np.log(self.by_class(entries)), sd) for entries, sd in smoothed)
            terms["smoothness of selectivity"] = sum(rough)
        return terms


def roughness(logs, sd):
    return np.sum((np.diff(logs) / sd) ** 2) / 2


def is_whole(counts):
    return np.allclose(counts, np.rint(counts), rtol=0, atol=1e-9)


def multinomial(o, p, n):
    """Zero at a perfect fit. scipy's form needs whole counts."""
    if not is_whole(n * o) or p.min() < 1e-3:
        return n * special.rel_entr(o, p).sum()
    counts = np.rint(n * o).astype(int)
    best, found = (stats.multinomial.logpmf(counts, counts.sum(), x / x.sum()) for x in (o, p))
    return best - found - n * np.log(p.sum())


def dirichlet_multinomial(o, p, n, theta):
    """The Dirichlet's parameters are θ n p."""
    counts, alpha, log_gamma = n * o, theta * n * p, special.gammaln
    if is_whole(counts):
        counts = np.rint(counts).astype(int)
        return -stats.dirichlet_multinomial.logpmf(counts, alpha, counts.sum())
    orders = log_gamma(n + 1) - log_gamma(counts + 1).sum()
    cells = (log_gamma(counts + alpha) - log_gamma(alpha)).sum()
    return -(orders + cells + log_gamma(alpha.sum()) - log_gamma(n + alpha.sum()))
