"""Less or worse data never narrows the interval, at the rungs of the weather."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from ladder_records import dated, station

import solarkit as sk
from solarkit.chapters.poorer_records import cut_down
from solarkit.ladder import error_bars

COLUMNS = {
    "sunshine": ["sunshine"],
    "cloud": ["cloud"],
    "temperature": ["temp_min", "temp_max"],
    "rain": ["rain"],
}
LATITUDES = st.integers(-62, 62)
SLACK = 0.02  # percentage points; the sky model's part moves a little with the beam


def days(years, latitude):
    data = station(years, latitude)
    return data.assign(cloud=1 - data["sunshine"] / data["sunshine"].max())


def width(data, latitude, to="daily"):
    record = cut_down(dated(data, latitude), to, tuple(data))
    return sk.energy_yield(sk.Sky.from_record(record), sk.Fixed(0)).uncertainty_pct


def never_narrows(widths):
    return all(poorer >= richer - SLACK for richer, poorer in pairwise(widths))


@settings(max_examples=3)
@given(LATITUDES, st.permutations(list(COLUMNS)))
@example(45, ["sunshine", "cloud", "rain", "temperature"])
def test_removing_global_and_then_each_kind_of_weather(latitude, order):
    data = days(1, latitude)
    poorer = [data[[name for kind in order[gone:] for name in COLUMNS[kind]]] for gone in range(len(order))]
    assert never_narrows([width(each, latitude) for each in (data, *poorer)])


@settings(max_examples=4)
@given(LATITUDES, st.sampled_from(["ghi", "sunshine", "cloud", "temperature"]))
def test_averaging_days_to_months(latitude, kind):
    data = days(1, latitude)[COLUMNS.get(kind, [kind])]
    assert never_narrows([width(data, latitude, to) for to in ("daily", "monthly")])


@settings(max_examples=2)
@given(LATITUDES, st.sampled_from(list(COLUMNS)), st.lists(st.integers(1, 729), min_size=2, max_size=2))
@example(45, "temperature", [90, 20])
def test_replacing_ever_more_measured_days_by_estimates(latitude, kind, kept):
    data = days(2, latitude)[["ghi", *COLUMNS[kind]]]
    day = np.arange(len(data))
    counts = (len(data), *sorted(kept, reverse=True), 0)
    assert never_narrows([width(data.assign(ghi=data["ghi"].where(day < n)), latitude) for n in counts])


def test_removing_the_weather_that_fills_the_gaps_of_a_long_record():
    data = days(16, 45)[["ghi", "rain"]]
    data["ghi"] = data["ghi"].where(data.index.year % 2 == 0)
    assert width(data, 45) < width(data[["ghi"]], 45)


@pytest.mark.parametrize("hour_model", [None, "mixture", "smooth"])
def test_no_rung_of_irradiance_is_surer_than_one_that_it_can_be_made_from(hour_model):
    for chain in (
        ("hourly global", "daily global", "monthly global"),
        ("hourly global", "month-by-hour global", "monthly global"),
        ("daily global and diffuse", "monthly global and diffuse", "monthly global"),
        ("month-by-hour global and diffuse", "monthly global and diffuse"),
        ("month-by-hour global and diffuse", "month-by-hour global"),
        ("daily global and diffuse", "daily global"),
    ):
        for richer, poorer in combinations([error_bars.of_light(r, 40, hour_model) for r in chain], 2):
            assert richer.roof_pct <= poorer.roof_pct and richer.wall_pct <= poorer.wall_pct
            assert richer.tracker_pct <= poorer.tracker_pct


@given(st.floats(-90, 90))
def test_the_weather_is_used_in_the_order_of_its_allowances(latitude):
    sizes = [error_bars.of_weather(model, "", latitude).horizontal_pct for model in error_bars.DEFAULTS]
    assert sizes == sorted(sizes)
