import pytest

from crabstock.report import wording


@pytest.mark.parametrize(
    ("form", "arguments", "text"),
    [
        ("number", (-1234.56, 1), "−1,234.6"),
        ("number", (-0.001, 1), "0.0"),
        ("significant", (0.099996,), "0.100"),
        ("significant", (751.4, 2), "751"),
        ("significant", (-3.21e-7, 2), "−3.2 × 10⁻⁷"),
        ("setting", (150.0,), "150"),
        ("setting", (100000.0,), "100,000"),
        ("setting", (8.55e-6,), "8.55 × 10⁻⁶"),
        ("percent", (0.334,), "33%"),
        ("chance", (0.0,), "<1%"),
        ("chance", (0.996,), ">99%"),
        ("listing", (["a", "b", "c"],), "a, b and c"),
        ("count", (1, "boat"), "1 boat"),
        ("compare", (1, 2, "rose", "fell"), "fell"),
        ("capital", ("kg a day",), "kg a day"),
    ],
)
def test_wording(form, arguments, text):
    assert getattr(wording, form)(*arguments) == text
