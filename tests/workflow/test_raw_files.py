"""A user's own raw files, with awkward names and thinly fished months, run through to the
report."""

import csv
import hashlib
import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pandas as pd
import pytest
import yaml
from PIL import Image
from pypdf import PdfReader

import documents
from crabstock.config.load import EXAMPLE_CONFIG, load_config
from crabstock.config.sources import locate_sources
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.example.simulate import simulate_files
from crabstock.example.truth import true_stock
from crabstock.paths import WORKFLOW
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.catch_rates.pot_offset import pots_by_year, usable_counts
from crabstock.preparation.catch_rates.standardise import standardise
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.harvest import commercial_harvest
from crabstock.preparation.logbook.rows import canonical_rows
from crabstock.preparation.surveys.beam_trawl import analyse_survey
from crabstock.tables import layouts
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result
from runs import Checkout

pytestmark = pytest.mark.xdist_group("raw files")

STOCK_NAME = "<em>Crab</em> {{ 7 * 7 }} $x$"
AWKWARD = ["<b>", "$x$", "=1+1"]
FLEETS = {"inshore": "=1+1", "offshore": "<b>"}
NAMES = {
    **dict(zip(["Moreton Bay", "Sunshine Coast", "Hervey Bay"], AWKWARD, strict=True)),
    **dict(zip(["Deception Bay", "Redcliffe", "Wynnum"], AWKWARD, strict=True)),
    **FLEETS,
}
# These differ from the regions' names, which the report does print.
BOATS, FISHERS = ["<i>", "$y$", "=2+2"], ["<u>", "$z$", "=3+3"]
BOAT, FISHER = "BoatMark", "AuthorityChainNumber"
SOURCES = ["logbook", "pot_counts", "recreational", "beam_trawl", "beam_trawl_crabs", "observers"]
FIRST_YEAR, FIRST_DAY = 2010, "2009-07-01"
THIN_YEAR, THIN_MONTH = 2015, 3
DOMINATED_YEAR = 2017
REPORTS = ["report.pdf", "report.html", "report.docx"]
SVG = "{http://www.w3.org/2000/svg}"


@dataclass
class Run:
    plain: Path
    """The config of the same files with their plain names, which is not run."""
    raw: pd.DataFrame
    results: Path
    texts: dict
    """Of the four documents."""

    def read(self, name):
        return read_result(self.results / name)

    def published(self, pattern):
        files = sorted((self.results / "report").glob(f"*/{pattern}"))
        assert files
        return files


def simulated_tables():
    folder = WORKFLOW / "data" / "example"
    stock = load_config([folder / "stock.yaml"])
    truth = true_stock(
        stock, *(read_result(folder / f"{n}.csv") for n in ("parameters", "harvest"))
    )
    files = simulate_files(truth, stock.sizes, stock.biology.sex_names, seed=1, scale=0.25)
    log = files["logbook"].astype({BOAT: "str", FISHER: "str"})
    log = log[log.FishingStartDate >= "2009-01-01"]
    dates = log.FishingStartDate.dt
    thin = (dates.year == THIN_YEAR) & (dates.month == THIN_MONTH)
    log.loc[thin, BOAT] = log[BOAT].mode()[0]
    # In one fishing year, one boat has all but the first three days of each.
    in_year = log[dates.year + (dates.month >= 7) == DOMINATED_YEAR]
    others = in_year.index[in_year.groupby(BOAT).FishingStartDate.rank(method="dense") <= 3]
    log.loc[in_year.index.difference(others), BOAT] = log[BOAT].mode()[0]
    regions = pd.read_csv(WORKFLOW / "data" / "regions.csv")
    return {name: files[name] for name in SOURCES} | {"logbook": log, "regions": regions}


def settings():
    stock = yaml.safe_load(EXAMPLE_CONFIG.read_text(encoding="utf-8"))
    for key in (
        "example",
        "scenarios",
        "ensemble",
        "economics",
        "legal_size",
        "procedures",
        "quota",
    ):
        stock.pop(key, None)
    stock["data"] = {name: f"{name}.csv" for name in [*SOURCES, "regions"]}
    stock["stock"]["name"] = STOCK_NAME
    stock["report"] |= {
        "organisation": "<s>Us</s> & co",
        "logo": "logo.png",
        "discussion": "text/d.md",
    }
    stock["years"]["first"] = FIRST_YEAR
    stock["targeting"]["bootstraps"] = 0
    stock["mcmc"] = {"chains": 2, "tune": 20, "draws": 20}
    stock["diagnostics"] = {"jitter_starts": 0, "profile_points": 0, "retrospective_peels": 1}
    stock["reference_points"]["draws"] = 40
    stock["projections"] = {"years": 3, "constant_harvests_t": [300]}
    return stock


def renamed(value, names):
    if isinstance(value, dict):
        return {renamed(key, names): renamed(item, names) for key, item in value.items()}
    if isinstance(value, list):
        return [renamed(item, names) for item in value]
    return names.get(value, value)


def write_stock(folder, tables, names):
    folder.mkdir()
    for source, table in tables.items():
        text = table.select_dtypes(["object", "str", "category"]).astype("str")
        table.assign(**text.replace(names)).to_csv(folder / f"{source}.csv", index=False)
    (folder / "text").mkdir()
    (folder / "text/d.md").write_text("![Our trap](trap.png)")
    for name in ("logo.png", "text/trap.png"):
        Image.new("RGB", (60, 40), "red").save(folder / name)
    stock = renamed(settings(), names) | {"data_dir": str(folder)}
    (folder / "config.yaml").write_text(yaml.safe_dump(stock, sort_keys=False), encoding="utf-8")
    return folder / "config.yaml"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder, tables = tmp_path_factory.mktemp("raw files"), simulated_tables()
    names = dict(NAMES)
    for column, awkward in ((BOAT, BOATS), (FISHER, FISHERS)):
        busiest = tables["logbook"][column].value_counts().index[:3]
        names |= dict(zip(busiest, awkward, strict=True))
    checkout = Checkout.copy_to(folder / "checkout")
    config = write_stock(folder / "awkward", tables, names)
    checkout.run("all", "word", "archive", "--configfile", config)
    results = checkout.root / "results"
    return Run(
        plain=write_stock(folder / "plain", tables, {}),
        raw=pd.read_csv(folder / "awkward" / "logbook.csv", parse_dates=["FishingStartDate"]),
        results=results,
        texts=documents.texts(results),
    )


def svg_texts(file):
    return {text.text for text in ElementTree.parse(file).iter(f"{SVG}text")}


def is_assessed(raw):
    species, method = raw.CAABSpeciesCommonName, raw.FishingMethodTypeDescription
    by_trawl = (species == "Crab - unspecified") & (method == "Trawl")
    return (species == "Crab - blue swimmer") | by_trawl


def kilograms(raw):
    """Each row's weight, or else its number of crabs times their mean weight, if one is known."""
    crab_kg = 0.33 * is_assessed(raw) + 1.0 * (raw.CAABSpeciesCommonName == "Crab - mud")
    return raw.RetainedWholeWeightDerived.fillna(raw.RetainedNumber * crab_kg)


def landings(raw):
    rows = raw.assign(kg=kilograms(raw))[is_assessed(raw)]
    return rows[(rows.FishingStartDate >= FIRST_DAY) & (rows.kg > 0)]


def hidden_months(run):
    monthly = run.read("report/catch_rates/monthly.csv")
    return monthly.loc[monthly.hidden, ["year", "month"]]


def test_no_fisher_or_boat_is_named(run):
    names = {*run.raw[BOAT], *run.raw[FISHER]}
    assert names >= {*BOATS, *FISHERS}
    texts = run.texts | {"summary": (run.results / "summary.json").read_text()}
    for file in (*run.published("*.csv"), *run.published("*.json")):
        texts[file] = file.read_text(encoding="utf-8")
    # Each figure's PDF file is drawn from the same objects as its SVG file.
    texts |= {file: " ".join(filter(None, svg_texts(file))) for file in run.published("*.svg")}
    for file, text in texts.items():
        assert not [name for name in names if name in text], file


def test_a_month_of_few_boats_is_hidden_with_another_of_its_year(run):
    rates = run.read("inputs/monthly_catch_rates.csv").merge(hidden_months(run))
    assert rates.query(f"year == {THIN_YEAR} and month == {THIN_MONTH}").boats.item() == 1
    assert rates.query(f"fishing_year == {THIN_YEAR}").boats.max() >= 5
    for file in run.published("*.csv"):
        table = read_result(file)
        assert "boats" not in table or not (table.boats < 5).any(), file


def test_the_main_region_is_hidden_where_the_others_have_too_few_boats_between_them(run):
    assert run.read("inputs/regional_catch_rates.csv").query("region == '<b>'").boats.median() >= 5
    assert run.read("report/regional_catch_rates/regional_rates.csv").hidden.all()


def test_no_table_or_fact_holds_a_hidden_rate_or_its_residual(run):
    files = (*run.published("*.csv"), *run.published("*.json"))
    text = " ".join(file.read_text(encoding="utf-8") for file in files)
    numbers = [float(number) for number in re.findall(r"\d+\.\d+", text)]
    exact, short = ([f"{number:.{digits}g}" for number in numbers] for digits in (10, 4))

    def found(rows):
        """Unrounded, or else rounded and side by side, which chance would seldom give."""
        return [
            row
            for row in rows.abs().to_numpy()
            if f"{row[0]:.10g}" in exact
            or " ".join(f"{value:.4g}" for value in row) in " ".join(short)
        ]

    rates = run.read("inputs/monthly_catch_rates.csv")
    fits = run.read("models/base/index_fit.csv").query("index == 'commercial'")
    hidden = hidden_months(run)
    assert len(found(rates[["value", "lower", "upper"]])) == len(rates) - len(hidden)
    for table, columns in ((rates, ["value", "lower", "upper"]), (fits, ["observed", "predicted"])):
        assert not found(table.merge(hidden)[columns])
    assert not {f"{abs(r):.10g}" for r in fits.merge(hidden).log_residual} & set(exact)


@pytest.mark.parametrize("figure", ["data/indices", "fits/index_1"])
def test_figures_have_no_point_for_a_hidden_month(run, figure):
    shown = len(run.read("inputs/monthly_catch_rates.csv")) - len(hidden_months(run))
    tree = ElementTree.parse(run.results / "report" / f"{figure}.svg")
    marks = tree.findall(f".//{SVG}g[@id='axes_1']//{SVG}use")
    assert sum("fill: #0072b2" in mark.get("style") for mark in marks) == shown
    if figure.startswith("fits"):
        bars = tree.findall(f".//{SVG}g[@id='LineCollection_1']/{SVG}path")
        assert sum("L" in bar.get("d", "") for bar in bars) == shown


def test_no_harvest_of_few_boats_is_shown(run):
    rows = landings(run.raw)
    dates = rows.FishingStartDate.dt
    cells = rows.groupby(
        [
            dates.year + (dates.month >= 7),
            rows.GridDerived == "W36",
            rows.FishingMethodTypeDescription.replace("Dilly", "Pot"),
        ]
    ).agg(kg=("kg", "sum"), boats=(BOAT, "nunique"))
    table = run.read("report/data/harvest.csv").set_index("fishing_year")
    is_shown = [
        ((table.loc[year] * 1000 - kg).abs() <= 5).any() for (year, *_), kg in cells.kg.items()
    ]
    assert cells.boats.min() < 5 <= cells.boats[is_shown].min()
    table = table.drop(DOMINATED_YEAR)
    assert table.drop(columns="total_t").sum(axis=1).tolist() == pytest.approx(
        table.total_t.tolist(), abs=0.02
    )


def test_names_stay_text_in_every_document(run):
    for name, text in run.texts.items():
        assert STOCK_NAME in text and "<s>Us</s> & co" in text, name
    for text in map(run.texts.get, REPORTS):
        assert re.search(r"every month: \d+% for \$x\$, \d+% for <b>, \d+% for =1\+1\.", text)
        assert "=1+1 takes the values of $x$." in text and "added to the =1+1 fleet" in text
    tables = documents.downloads(documents.page_of(run.results / "report.html"))
    cells = {cell for rows in tables.values() for row in rows for cell in row}
    assert "'=1+1" in cells and not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_the_four_documents_give_the_same_headlines(run):
    summary = json.loads((run.results / "summary.json").read_text())
    ratio, advice = summary["exploitable_ratio"], summary["recommended_harvest_t"]
    for name, text in run.texts.items():
        status = re.search(r"2018–19 (?:the stock )?was (?:at )?(\d+)% of its unfished", text)[1]
        tonnes = re.search(r"(?:recommends a harvest of|harvest for 2019–20 is) ([\d,]+) t", text)[
            1
        ]
        assert int(status) == round(100 * ratio["median"]), name
        assert tonnes == f"{advice['median']:,.0f}", name
        assert re.search(f"{ratio['lower']:.0%} (to|and) {ratio['upper']:.0%}", text), name
        assert re.search(f"{advice['lower']:,.0f} t (to|and) {advice['upper']:,.0f} t", text), name
        assert f"{len(summary['problems'])} checks" in text, name


def test_a_year_that_is_mostly_one_boats_is_hidden_in_every_document(run):
    rate = run.read("inputs/annual_catch_rates.csv").set_index("fishing_year").loc[DOMINATED_YEAR]
    assert rate.boats >= 5 and rate.top_boat_share > 0.85
    pots = run.read("inputs/commercial_harvest.csv").query("fleet == '=1+1' and sector == 'pot'")
    tonnes = pots.groupby(pots.year + (pots.month >= 7)).harvest_kg.sum() / 1000
    hidden, shown = tonnes[DOMINATED_YEAR], tonnes[DOMINATED_YEAR + 1]
    for name, text in run.texts.items():
        assert f"{hidden:,.1f}" not in text and f"2016–17 {rate.value:.1f}" not in text, name
        if name in REPORTS:
            assert f"2017–18 {shown:,.1f}" in text and "2016–17 hidden – – – –" in text, name
    tables = documents.downloads(documents.page_of(run.results / "report.html"))
    assert [str(DOMINATED_YEAR), *[""] * 5] in tables["catch_rates_annual.csv"]
    cells = [float(cell) for row in tables["data_harvest.csv"][1:] for cell in row if cell]
    assert round(shown, 2) in cells and pytest.approx(hidden, abs=0.01) not in cells
    for alternatives in documents.alternative_texts(run.results).values():
        assert f"{rate.value:.1f} in 2016–17" not in " ".join(alternatives)
    assert not [file for file in run.published("*.*") if b"top_boat_share" in file.read_bytes()]


def test_every_figure_has_alternative_text(run):
    for name, alternatives in documents.alternative_texts(run.results).items():
        captions = set(re.findall(r"Figure \d+\. ", run.texts[name]))
        assert len(alternatives) > len(captions) > 0 and all(alternatives), name
        assert not [text for text in alternatives if "It is empty" in text or " nan" in text], name
    reader = PdfReader(run.results / "report.pdf")
    drawn = sum(page.get_contents().get_data().count(b"/Figure\n<</MCID") for page in reader.pages)
    assert drawn == len(documents.alternative_texts(run.results)["report.pdf"])
    assert len(PdfReader(run.results / "brief.pdf").pages) == 2


def test_the_archive_keeps_the_authors_images(run):
    with ZipFile(run.results / "archive.zip") as archive:
        report = yaml.safe_load(archive.read("config.yaml"))["report"]
        assert {report["logo"], report["discussion"], "discussion/trap.png"} <= {
            *archive.namelist()
        }


def test_names_stay_text_in_figures(run):
    report = run.results / "report"
    assert svg_texts(report / "catch_rates" / "pots.svg") >= set(AWKWARD)
    assert svg_texts(report / "stock" / "selectivity.svg") >= set(FLEETS.values())
    assert "=1+1 pot" in svg_texts(report / "data" / "harvest_by_year.svg")


def test_names_stay_text_in_tables(run):
    cells = set()
    for file in run.published("*.csv"):
        with file.open(encoding="utf-8", newline="") as stream:
            cells.update(cell for row in csv.reader(stream) for cell in row)
    assert cells >= {"<b>", "$x$", "'=1+1", "'=1+1 pot (t)"}
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_plain_names_give_the_same_harvest_and_indices(run):
    config = locate_sources(load_config([run.plain]))
    years, targeting = config.years, config.targeting
    logbook, regions, counts, tows, crabs = (
        read_table(getattr(config.data, name), getattr(layouts, name.upper()))
        for name in ("logbook", "regions", "pot_counts", "beam_trawl", "beam_trawl_crabs")
    )
    rows, names = canonical_rows(logbook), sorted(set(regions.region))
    harvest = commercial_harvest(rows, regions, years, config.logbook).harvest
    records = clean_logbook(
        rows,
        regions,
        years,
        config.logbook,
        cutoff=targeting.cutoff,
        other_weight=targeting.other_species_weight,
    ).records
    pots = pots_by_year(usable_counts(counts, names, years)[0], names, years, config.pot_offset)
    frame = model_frame(records, pots, config.catch_rates)
    rates = standardise(frame, years, config.catch_rates, "all").monthly
    survey = analyse_survey(tows, crabs, config.beam_trawl, config.indices, years, config.sizes)

    key = ["year", "month", "fleet", "sector"]
    awkward = run.read("inputs/commercial_harvest.csv").set_index(key).harvest_kg
    plain = harvest.replace({"fleet": FLEETS}).set_index(key).harvest_kg
    assert awkward.to_dict() == pytest.approx(plain.to_dict())
    for file, table in {"catch_rate_indices": rates, "survey_indices": survey.indices}.items():
        awkward = run.read(f"inputs/{file}.csv")[["value", "cv"]].to_numpy()
        assert awkward == pytest.approx(table[["value", "cv"]].to_numpy(), rel=1e-5)


def test_plain_names_give_the_same_likelihood(run):
    harvest = run.read("inputs/harvest.csv").replace({"fleet": {v: k for k, v in FLEETS.items()}})
    indices, sizes = run.read("inputs/indices.csv"), run.read("inputs/size_compositions.csv")
    problem = Problem(load_config([run.plain]), ModelTables(harvest, indices, sizes))
    values = best_values(problem.model, run.read("models/base/parameters.csv"))
    problem.hold(dict(zip(problem.model.names, values, strict=True)))
    fit = json.loads((run.results / "models/base/fit.json").read_text())
    assert problem.objective().value(problem.space.free(values)) == pytest.approx(fit["objective"])


def test_the_audit_accounts_for_every_raw_record_and_kilogram(run):
    audit = run.read("inputs/cleaning_audit.csv")
    used = run.read("inputs/confidential/catch_rate_records.parquet")
    for amount, raw, kept in (
        ("records", len(run.raw), len(used)),
        ("kg", kilograms(run.raw).sum(), used.kg.sum()),
    ):
        left = raw - audit[f"{amount}_dropped"].cumsum()
        assert audit[f"{amount}_in"].tolist() == pytest.approx([raw, *left[:-1]], rel=1e-9)
        assert left.iloc[-1] == pytest.approx(kept, rel=1e-9)
    assert audit.records_dropped[0] == (run.raw.FishingStartDate < FIRST_DAY).sum() > 0


def test_the_model_takes_every_landing_and_the_recreational_estimate(run):
    recreational_kg = run.read("inputs/recreational_annual.csv").harvest_kg.sum()
    assert recreational_kg > 0
    expected_kg = pytest.approx(landings(run.raw).kg.sum() + recreational_kg, rel=1e-9)
    assert run.read("inputs/harvest.csv").harvest_kg.sum() == expected_kg
    assert run.read("models/base/trajectory.csv").harvest_t.sum() * 1000 == expected_kg


def test_peeled_data_have_no_effect_on_a_peel(run, tmp_path):
    """Everything from the last year is altered in every file, and the peel run again."""
    folder = shutil.copytree(run.plain.parent.with_name("awkward"), tmp_path / "altered")

    def alter(name, change):
        table = pd.read_csv(folder / f"{name}.csv", dtype=str, keep_default_na=False)
        altered = change(table.copy())
        assert not altered.equals(table)
        altered.to_csv(folder / f"{name}.csv", index=False)
        return altered

    def set_from_2018(date, **values):
        return lambda t: t.assign(
            **{k: t[k].mask(t[date] >= "2018-07", v) for k, v in values.items()}
        )

    alter(
        "logbook", set_from_2018("FishingStartDate", RetainedWholeWeightDerived="77", BoatMark="Z")
    )
    alter("pot_counts", lambda t: pd.concat([t, t.tail(9).assign(date="2019-01-01", pots="400")]))
    alter("recreational", lambda t: pd.concat([t, t.tail(1).assign(fishing_year="2019")]))
    alter("observers", lambda t: pd.concat([t, t.tail(1).assign(year="2019", month="1")]))
    tows = alter("beam_trawl", set_from_2018("date", area_swept_ha="9"))
    late = tows.tow[tows.date >= "2018-07"]
    alter("beam_trawl_crabs", lambda t: t.assign(size_mm=t.size_mm.mask(t.tow.isin(late), "30")))

    arguments = "--configfile", folder / "config.yaml", "--config", f"data_dir={folder}"
    Checkout.copy_to(tmp_path / "checkout").run("results/models/peel_1/fit.json", *arguments)
    for file in ("inputs/harvest.csv", "inputs/indices.csv", "parameters.csv", "trajectory.csv"):
        again = read_result(tmp_path / "checkout/results/models/peel_1" / file)
        pd.testing.assert_frame_equal(again, run.read(f"models/peel_1/{file}"), rtol=1e-9)
    peel, base = (run.read(f"{at}inputs/indices.csv") for at in ("models/peel_1/", ""))
    assert peel.value[0] != base.value[0], "the peel's catch rates are standardised afresh"


def test_a_stock_with_no_costs_has_no_economics(run):
    assert "Economics" not in run.texts["report.pdf"] and "Scorecard" in run.texts["report.pdf"]
    assert "mey_t" not in json.loads((run.results / "summary.json").read_text())


def test_an_archive_rebuilds_the_headline_results_and_names_nobody(run, tmp_path):
    checkout = Checkout(run.results.parent)
    with ZipFile(run.results / "archive.zip") as archive:
        archive.extractall(folder := tmp_path / "un packed")
    identifiers = {*run.raw[BOAT].dropna(), *run.raw[FISHER].dropna()}
    for file in (f for f in folder.rglob("*.*") if f.suffix not in (".pdf", ".png")):
        assert not identifiers & set(re.split(r"[\s,\"']+", file.read_text(encoding="utf-8"))), file
    for line in (folder / "SHA256SUMS").read_text().splitlines():
        assert hashlib.sha256((folder / line[66:]).read_bytes()).hexdigest() == line[:64]

    arguments = "--snakefile", checkout.root / "Snakefile", "--configfile", "config.yaml"
    Checkout(folder).run(
        "results/summary.json", *arguments, "--config", "diagnostics={retrospective_peels: 0}"
    )
    old, new = (
        json.loads((folder / f"{at}/summary.json").read_text()) for at in ("archived", "results")
    )
    # Checks on raw files and on peels cannot be repeated from the model-ready tables.
    of_raw_files = {"diagnostics": None, "problems": None, "findings": None}
    # A harvest that follows from a logbook is rounded, or hidden.
    limits = [pd.DataFrame(own.pop("past_limits"), dtype=float) for own in (old, new)]
    pd.testing.assert_frame_equal(limits[0], limits[1].where(limits[0].notna()), rtol=1e-3)
    assert new | of_raw_files == old | of_raw_files
    of_the_fit = [p for p in old["problems"] if "best fit" in p or "MCMC" in p]
    assert of_the_fit and set(of_the_fit) <= set(new["problems"])
