"""The record's wind reaches the cells at every rung, and a tracker has errors of its own."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from mountings import MOUNTINGS
from numpy.testing import assert_allclose

import solarkit as sk
from solarkit.chapters.poorer_records import cut_down
from solarkit.ladder import error_bars
from solarkit.studies.air_temperature import air_temperature


def by_month(record, months=12):
    """With a wind of half the month's number, as far as that month."""
    month = record.data.index.month
    return replace(record, data=record.data.assign(wind_speed=np.where(month <= months, month / 2, np.nan)))


@pytest.mark.parametrize("source", ["greensboro", "miami", "sand-point", "colombo"])
def test_twelve_means_give_each_mounting_its_hourly_yield(request, source):
    if source == "colombo":
        source = request.getfixturevalue("shared") / "formats" / "LKA_Colombo-Katunayake.434500_SWERA.epw"
    hours = sk.load_sky(source, albedo=0.2)
    theirs = [sk.energy_yield(hours, each).kwh_per_kwp for each in MOUNTINGS]
    for light in (["ghi", "dhi"], ["ghi"]):
        data = hours.record.data[[*light, "temp_air", "wind_speed"]]
        table = data.groupby(data.index.month).mean().rename_axis("month")
        means = sk.load_sky(table, latitude=hours.site.latitude, units={"ghi": "W/m2"}, albedo=0.2)
        for mounting, hourly in zip(MOUNTINGS, theirs, strict=True):
            assert sk.energy_yield(means, mounting).kwh_per_kwp == pytest.approx(hourly, rel=0.04)


@pytest.mark.parametrize("rung", ["hours", "hours of weather", "month-hour", "daily", "monthly"])
def test_a_gap_takes_its_months_mean_and_else_a_light_wind(greensboro, rung):
    record = greensboro.record
    if rung == "month-hour":
        record = sk.read("delhi")
    elif rung != "hours":
        record = cut_down(record, "hourly", ("temp_air",)) if "weather" in rung else cut_down(record, rung)
    record = by_month(record, months=9)
    if rung != "monthly":
        record.data.iloc[3::5, -1] = np.nan
    sky = sk.Sky.from_record(record)
    air, day = air_temperature(sky), sky.ghi > 0
    assert_allclose(air.wind[day], np.where(sky.month <= 9, sky.month / 2, 1)[day])
    assert air.wind_recorded == pytest.approx(sky.monthly(sky.ghi)[:9].sum() / sky.total(sky.ghi))


def test_a_table_of_mean_hours_keeps_its_afternoon_breeze():
    record = sk.read("delhi")
    sky = sk.Sky.from_record(replace(record, data=record.data.assign(wind_speed=record.data.index.hour / 4)))
    assert_allclose(air_temperature(sky).wind[sky.recorded], sky.times.hour[sky.recorded] / 4)
    assert_allclose(sky.to_weather()["wind_speed"].at_time("14:30"), 3.5, atol=0.25)


def test_the_summary_says_whose_wind_it_is(greensboro):
    data = greensboro.record.data
    windy, still = (sk.summarise(source)["electricity"] for source in ("greensboro", "kuching"))
    assert (still["wind"], still["daytime_wind_m_s"], windy["wind"]) == ("assumed", 1, "recorded")
    assert windy["daytime_wind_m_s"] == pytest.approx(
        np.average(data["wind_speed"], weights=data["ghi"]), 0.01
    )


def test_a_reference_keeps_its_wind_or_takes_the_grounds(greensboro):
    ground = replace(cut_down(greensboro.record, "daily"), typical=False)
    earlier = ground.data.set_axis(ground.data.index - pd.DateOffset(years=2))
    long = replace(ground, data=pd.concat([earlier, ground.data]))
    sky = sk.Sky.from_record(by_month(ground), reference=long)
    assert_allclose(air_temperature(sky).wind, sky.month / 2)
    sky = sk.Sky.from_record(by_month(ground), reference=replace(long, data=long.data.assign(wind_speed=7.0)))
    assert_allclose(air_temperature(sky).wind, 7)


def test_an_export_gives_back_only_recorded_wind_and_a_trackers_uncertainty(tmp_path):
    record, path = by_month(sk.read("kuching"), months=9), tmp_path / "year.epw"
    sk.export(record, path)
    back = sk.load_sky(path)
    wind = back.record.data["wind_speed"]
    assert_allclose(wind, np.where(wind.index.month <= 9, wind.index.month / 2, np.nan))
    before, after = (sk.energy_yield(sky, sk.Tracker()) for sky in (sk.Sky.from_record(record), back))
    assert before.uncertainty_pct <= after.uncertainty_pct < 1.1 * before.uncertainty_pct

    path.write_text(re.sub(r"&(tracker_pct|assumed_wind)=[^&]*", "", path.read_text()))  # as first written
    assert "wind_speed" not in sk.read(path).measured


@pytest.mark.parametrize("rung", ["hourly", "daily", "monthly"])
def test_a_tracker_has_its_own_error_at_each_rung(greensboro, rung):
    made = sk.energy_yield(sk.Sky.from_record(cut_down(greensboro.record, rung)), sk.Tracker())
    (part,) = (part for part in made.uncertainty_parts if part.source == "ladder rung")
    assert part.pct == pytest.approx(error_bars.of_light(f"{rung} global", 36).tracker_pct)
    assert part.pct >= error_bars.measured()["light"]["rungs"][f"{rung} global"]["tracker"]
