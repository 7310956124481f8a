"""Options that neither the made-up run nor the public ones use, each in a scrap of a file."""

import pytest

from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.control import read_treatments
from crabstock.gmacs.files.dimensions import read_dimensions
from crabstock.gmacs.files.growth import read_at_size, read_growth
from crabstock.gmacs.files.likelihoods import read_index_fits
from crabstock.gmacs.files.mortality import read_mortality
from crabstock.gmacs.files.observations import read_compositions, read_indices
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.parameters import Deviations
from crabstock.gmacs.files.recruitment import read_core, read_general
from crabstock.gmacs.files.selectivity import read_gears
from crabstock.gmacs.files.tokens import Tokens
from crabstock.gmacs.files.versions import ControlLayout, DataLayout

# Three years, two sexes, two maturity states and three classes, of which females reach two.
DIMENSIONS = "2000 2002  1 2 2 1 2 3  1 1 1 1  3 2  10 20 30 40  1 1  Pot Survey  1"
BLOCKS = {1: (Years(2002, 2003), Years(2000, 2000)), 2: (Years(2001, 2002),)}
LATEST = ControlLayout(True, True, True, True, True)


def seven(*values):
    return "".join(f" {value} 0 99 0 0 1 1\n" for value in values)


def fourteen(*values, changes="0 0 0 0 0 0 0.3"):
    return "".join(f" {value} 0 99 0 0 1 1 {changes}\n" for value in values)


def initials(parameters):
    return [each.base.initial for each in parameters]


@pytest.fixture
def read(tmp_path):
    """Runs a reader, and checks that it takes the whole scrap and no more."""

    def read(reader, text):
        (tmp_path / "scrap").write_text(f"{DIMENSIONS}\n{text}\n9999")
        tokens = Tokens(tmp_path / "scrap")
        rows = ParameterRows(tokens, read_dimensions(tokens, 0), LATEST, {}, {}, None, BLOCKS)
        rows.coefficients_by_treatment = {1: 2}
        result = reader(rows)
        tokens.finish()
        return result

    return read


def test_a_treatment_has_a_coefficient_for_each_power(read):
    text = "2  2 1  1 2 2000 2002  2 1 2000 2002  1 1 2000 2001"
    assert read(read_treatments, text) == {1: 3, 2: 1}


def test_a_fished_start_and_mean_recruitment_that_varies(read):
    text = "0 2002 1 1 1 0.5  1  1 1 0 1 200 5 0 0 0 0  1" + fourteen(1, 2)
    text += fourteen(3, changes="0 0 0 0 11 2 0.4") + fourteen(*range(4, 13))
    recruitment, start = read(lambda rows: read_core(rows, read_general(rows)), text)
    assert recruitment.log_mean.deviations == Deviations(True, "adds", BLOCKS[2], 0.4)
    assert recruitment.size_scale["female"].base.initial == 7
    assert {fleet: rate.initial for fleet, rate in start.fishing.items()} == {
        "Pot": 11,
        "Survey": 12,
    }


def test_weight_by_allometry(read):
    at_size = read(read_at_size, "1  1 2  2 2  3 1  4 1  0 1 1  1 1 0  0 0 1  0 0 0")
    assert at_size.weight.loc["male", "immature", 2003].tolist() == [450, 1250, 2450]
    assert at_size.weight.loc["female", "mature", 2000].tolist()[:2] == [45, 75]
    assert at_size.legal_share.loc["male"].tolist() == [0, 0, 1]


def test_growth_periods_are_numbered_by_their_first_years(read):
    text = "2 2 0  3 5 0  1 0 1  1 0  3 0  2 0  0 2"
    text += fourteen(1, 2, 3, 4) + fourteen(5, changes="0 0 3 1 0 2 0") + "6 0 9 0 0 1 1 0\n" * 2
    text += fourteen(7, 8, 9) + fourteen(10, 11)
    text += "1 0 0 1\n" * 3 + "0.2 1\n" * 2
    growth = read(read_growth, text)
    male, female = growth.increase["male"], growth.increase["female"]
    assert (male.increment, initials(male.parameters)) == ("power_through_points", [1, 2, 3, 4, 5])
    assert len(male.parameters[4].environment.coefficients) == 2
    assert male.matrix_by_year == {2000: 1, 2001: 2, 2002: 3}
    assert (female.spread, female.matrix_by_year) == ("growth_table", {2000: 1, 2001: 2, 2002: 3})
    assert initials(growth.moulting["female"].parameters) == [7, 8, 9]
    assert [chance.kind for chance in growth.maturing.values()] == ["logistic", "table"]


def test_mortality_by_size_spline_block_link_and_mirror(read):
    text = """
        0 1 2 1 0  2 1 0 0 0 0 0.3  0
        0 0 0 0 1  0 0 0 0 0 0 0.3  0
        1 0 0 0 0  0 0 2 1 0 2 0.3  0
        3 0 0 0 0  0 0 0 0 0 0 0.3  1
        3
    """
    mortality = read(read_mortality, text + seven(1, 2, 2000, 2002, 3, 4, 5, 6, 7, 8, 9))
    males = mortality["male", "mature"]
    assert males.from_class[3].initial == 2
    assert [(year.initial, value.initial) for year, value in males.spline] == [(2000, 3), (2002, 4)]
    block = males.rate.blocks[0]
    assert (block.parameter.initial, block.effect) == (5, "multiplies_by_exp")
    assert mortality["male", "immature"].mirrors == ("male", "mature")
    link = mortality["female", "mature"].rate.environment
    assert (link.effect, [each.initial for each in link.coefficients]) == ("multiplies", [7, 8])
    young = mortality["female", "immature"]
    assert (young.relative_to, young.changes_with) == (("female", "mature"), ("male", "mature"))


def test_splines_tables_nesting_and_asymptotes(read):
    text = """
        1 0  9 11  14 2  0 1  2 0  0 0  0 0  1 0  2 0  0 0
        0 0  2 -1  2 5   1 0  0 0  0 0  0 0  1 0  0 0
    """
    text += fourteen(15, 35, 0.5, 1) + fourteen(4) + fourteen(30, changes="0 0 0 0 2 2 0.1")
    text += fourteen(25, changes="2 0 0 0 0 0 0") + fourteen(2, 0.9) + "1.1 0 9 0 0 1 1 1\n"
    gears = read(read_gears, text + "0.1 0.5 1\n" * 3 + "0.2 0.6 1")
    pot, female = gears["Pot", "male"], gears["Pot", "female"]
    assert (pot.selectivity.shape, pot.selectivity.one_at_class) == ("spline", 2)
    assert initials(pot.selectivity.parameters) == [15, 35, 0.5, 1]
    assert (female.selectivity.shape, female.selectivity.one_at_class) == ("ascending_normal", 3)
    assert female.selectivity.parameters[1].deviations == Deviations(
        False, "adds", BLOCKS[2], 0.1, True
    )
    assert pot.retention.asymptote.base.initial == 0.9
    assert pot.retention.parameters[0].blocks[0].effect == "raises_to_power"
    assert (female.retention.shape, female.is_kept) == ("as_males", False)
    survey = gears["Survey", "male"]
    assert survey.selectivity.table.loc[2003].tolist() == [0.2, 0.6, 1]
    assert (survey.within, survey.retention.mirrors) == ("Pot", "Pot")
    assert gears["Survey", "female"].retention.shape == "zero"


def test_catchability_in_blocks_and_mirrored(read):
    text = "0 2 3 0 1 0 0 0 0 0.3\n0 1 1 1 0 0 0 0 0 0.3\n" + seven(0.5, 0.6, 0.7)
    text += "0 0 0 0 0 0 0.3\n1 0 0 0 0 0 0.3\n" + seven(0.1)
    first, second = read(lambda rows: read_index_fits(rows, 2), text).values()
    assert (first.precision_multiplier, first.emphasis) == (2, 3)
    assert first.catchability.block_in(2000).parameter.initial == 0.7
    assert (second.catchability, second.catchability_mirrors, second.extra_cv_mirrors) == (
        None,
        1,
        1,
    )


def test_the_eleventh_column_names_the_series(read):
    text = "0 2  1 2  2\n1 2000 1 2 1 1 50 0.2 2 0 1\n3 2001 1 1 2 2 60 0.3 1 0.5 2\n999"
    layout = DataLayout(has_series_column=True, has_check_line=True)
    indices, _ = read(lambda rows: read_indices(rows.tokens, rows.dimensions, layout), text)
    assert indices.iloc[1, :-1].tolist() == [
        *(2, 3, 2001, 1, 0.5, "Pot", "female", "immature", "retained", "biomass", 60, 0.3)
    ]


def test_classes_that_females_never_reach_are_dropped(read):
    text = "1 1 discard Pot females mature old_shell 2 3\n1999 1 50 1 1 1\n2000 1 40 5 6 7"
    composition = read(lambda rows: read_compositions(rows.tokens, rows.dimensions), text)[1]
    assert composition.values.tolist() == [[5, 6]]
    assert composition.samples.iloc[0, :-1].tolist() == [
        *(2000, 1, "Pot", "female", "discarded", "old", "mature", 40)
    ]
