"""A config is data of a sane size."""

import pytest

from crabstock.config.load import load_config
from crabstock.config.yaml_text import read_yaml, require_readable
from crabstock.errors import InputError


def aliases(form, width, levels):
    """Each line repeats the one before."""
    lines = (
        f"a{n + 1}: &a{n + 1} " + form.format(", ".join([f"*a{n}"] * width)) for n in range(levels)
    )
    return "a0: &a0 {x: 1}\n" + "\n".join(lines)


REFUSED = {
    "code": ("seed: 1\n__use_yte__: true", "line 2: __use_yte__"),
    "escaped code": ('"\\x5f_use_\\\n  yte__": true', "line 1: __use_yte__"),
    "merged code": ("a: &a {'__use_yte__': 1}\n<<: *a", "line 1: __use_yte__"),
    "aliased code": ("a: &a __use_yte__\n*a : true", "line 1: __use_yte__"),
    "code in JSON": ('{"\\u005f_use_yte__": true}', "line 1: __use_yte__"),
    "loop": ("seed: 1\nreport: &a {title: *a}", r"line 2: \*a is inside"),
    "merged loop": ("report: &a\n  b:\n    <<: *a", r"line 3: \*a is inside"),
    "lists": (aliases("[{}]", 9, 30), "line 6: .*repeat far more"),
    "merges": (aliases("{{<<: [{}]}}", 9, 20), "line 6: .*repeat far more"),
    "long text": (f"a: &a {'x' * 10**5}\nb: [{'*a, ' * 100}]", "line 2: .*repeat far more"),
    "brackets": ("seed: 1\na: " + "[" * 10**5 + "]" * 10**5, "line 2: .*nest"),
    "dashes": ("a:\n" + "- " * 10**5, "line 2: .*nest"),
    "chain": (aliases("[{}]", 1, 2000), "line 49: .*nested"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_the_line_is_named_in_a_config_and_in_one_that_it_extends(tmp_path, case):
    text, message = REFUSED[case]
    (tmp_path / "bad.yaml").write_text(text)
    (tmp_path / "child.yaml").write_text("extends: bad.yaml")
    with pytest.raises(InputError, match=f"bad.yaml, {message}"):
        require_readable(tmp_path / "bad.yaml")
    with pytest.raises(InputError, match=f"bad.yaml, {message}"):
        load_config([tmp_path / "child.yaml"])


def test_a_value_that_only_snakemake_cannot_read_is_named(tmp_path):
    (file := tmp_path / "a.yaml").write_text("seed: 1\nstock: {name: 2020-13-01}")
    with pytest.raises(InputError, match=r"line 2: .*Put quotes"):
        require_readable(file)


@pytest.mark.parametrize(
    "text",
    [
        "a: &a {x: &x 1, y: 2}\nb: {<<: *a, y: [*x, *x]}  # no __use_yte__",
        '{\n\t"b": {"x": 1, "y": [1, 1]}\n}',
    ],
)
def test_ordinary_aliases_and_json_are_read(tmp_path, text):
    (file := tmp_path / "a.yaml").write_text(text)
    require_readable(file)
    assert read_yaml(file)[1]["b"] == {"x": 1, "y": [1, 1]}
