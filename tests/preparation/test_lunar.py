import numpy as np
import pytest

from crabstock.preparation.catch_rates.lunar import lunar_luminance

# Total eclipses: of the moon when it is full, and of the sun when it is new.
FULL = ["1989-08-17", "2000-07-16", "2007-08-28", "2018-01-31", "2022-11-08"]
NEW = ["1991-07-11", "1999-08-11", "2002-12-04", "2017-08-21", "2024-04-08"]


def test_eclipses_fall_on_full_and_new_moons():
    assert lunar_luminance(FULL).min() > 0.995
    assert lunar_luminance(NEW).max() < 0.005


def test_a_week_after_a_new_moon_it_is_about_half_lit():
    assert lunar_luminance(NEW, days_later=7) == pytest.approx(0.5, abs=0.13)


def test_it_averages_a_half():
    dates = np.arange("1990-01-01", "2020-01-01", dtype="datetime64[D]")
    assert lunar_luminance(dates).mean() == pytest.approx(0.5, abs=0.002)
