"""Mean and modelled hours as sun and overcast."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ladder_records import dated, station
from numpy.testing import assert_allclose

import solarkit as sk
from solarkit.chapters.poorer_records import cut_down, mean_hours
from solarkit.models.catalogue import find, models

PEREZ = find("sky", "perez")
RIDGE = pd.Series([0, 25, 25, 0, 8], [10, 60, 120, 170, 270], dtype=float)


@settings(max_examples=25)
@given(st.floats(-90, 90), st.integers(0, 99), st.sampled_from([None, -400, 9000]), st.booleans())
def test_the_states_conserve_every_total_and_stay_possible(latitude, seed, elevation, monthly):
    record = dated(station(1, latitude, seed)[["ghi"]], latitude, elevation=elevation)
    sky = sk.Sky.from_record(cut_down(record, "monthly") if monthly else record)
    states = sky.states(PEREZ)
    assert_allclose(sum(time for time, _ in states), 1)
    for name in ("ghi", "dhi", "dni"):
        assert_allclose(sum(t * getattr(light, name) for t, light in states), getattr(sky, name), atol=1e-9)
    for time, light in states:
        assert (time >= 0).all() and (light.dni <= sky.dni_extra + 1e-9).all()


def test_a_mean_hour_is_pvlibs_perez_in_two_states(example):
    sky = example("delhi")
    sky = sky.take((sky.zenith < 85) & (sky.dhi > 0))
    airmass = pvlib.atmosphere.get_relative_airmass(sky.zenith)
    absolute = pvlib.atmosphere.get_absolute_airmass(airmass, pvlib.atmosphere.alt2pres(216))
    clear = np.maximum(sky.dni, pvlib.clearsky.ineichen(sky.zenith, absolute, 3, 216, sky.dni_extra)["dni"])
    sunny, overcast = (
        pvlib.irradiance.perez(90, 180, sky.dhi, dni, sky.dni_extra, sky.zenith, sky.azimuth, airmass)
        for dni in (clear, 0 * clear)
    )
    expected = sky.dni / clear * sunny + (1 - sky.dni / clear) * overcast
    assert_allclose(sk.plane_irradiance(sky, 90, 180)["poa_sky_diffuse"], expected, rtol=1e-4)


@pytest.mark.filterwarnings("ignore::solarkit.errors.OutOfRangeWarning")
@pytest.mark.parametrize("model", [model.id for model in models("sky")])
def test_the_map_still_equals_the_summed_time_series(example, model):
    tilts, azimuths = (0, 32.5, 90, 150), (0, 100)
    mixed = example("delhi", hour_model="mixture")
    for sky in (mixed, replace(mixed, horizon=RIDGE), example("kuching", hour_model="mixture")):
        light = [[sk.plane_irradiance(sky, t, a, model)["poa_global"] for a in azimuths] for t in tilts]
        summed = [[sky.total(series) for series in row] for row in light]
        assert np.abs(sk.orientation_map(sky, tilts, azimuths, model).to_numpy() - summed).max() < 1e-9


def test_schedules_and_trackers_follow_the_mixture(example):
    mixed, smooth = example("delhi"), example("delhi", hour_model="smooth")
    (fixed,) = sk.schedules(mixed, settings=[1])
    assert fixed.annual_kwh_m2 == pytest.approx(sk.optimum(mixed, azimuth=180).annual_kwh_m2)
    facing = sk.plane_irradiance(mixed, np.minimum(mixed.zenith, 90) * (mixed.zenith < 90), mixed.azimuth)
    ours, theirs = (sk.trackers(sky).loc["two_axis"] for sky in (mixed, smooth))
    assert ours["total"] == pytest.approx(mixed.total(facing["poa_global"]))
    assert ours["beam"] == theirs["beam"] and ours["sky_diffuse"] < 0.95 * theirs["sky_diffuse"]


def test_real_hours_are_never_mixed(example):
    for record in (example("graz").record, cut_down(example("miami").record, "hourly", ("ghi", "dhi"))):
        mixed, smooth = (sk.Sky.from_record(record, hour_model=name) for name in ("mixture", "smooth"))
        real = ~mixed.filled & (record.data.filter(["ghi", "dhi", "dni"]).count(axis=1) > 1)[mixed.times]
        pd.testing.assert_frame_equal(*(sk.plane_irradiance(sky, 60, 200)[real] for sky in (mixed, smooth)))


@pytest.mark.parametrize(
    ("source", "options", "tilt", "total"),
    [
        ("hambantota", {}, 8, 2088.067),
        ("kuching", {"split_model": "erbs_daily"}, 3, 1568.182),
        ("shimla", {"split_model": "erbs_daily"}, 29, 1418.688),
    ],
)
def test_smooth_hours_and_the_old_models_give_the_first_releases_numbers(source, options, tilt, total):
    best = sk.summarise(source, hour_model="smooth", **options)["optimum"]
    assert (best["tilt"], best["annual_kwh_m2"]) == (tilt, pytest.approx(total, abs=0.001))


def test_fitted_skies_and_their_judges_see_smooth_hours(example, tmp_path):
    mixed, smooth = example("hambantota"), example("hambantota", hour_model="smooth")
    pd.testing.assert_frame_equal(sk.compare(mixed)["sky_models"], sk.compare(smooth)["sky_models"])
    sk.refit(mixed).save(file := tmp_path / "refit.json")
    assert sk.refit(mixed).to_dict() == sk.refit(smooth).to_dict()
    assert sk.optimum(mixed, coefficients=file) == sk.optimum(smooth, coefficients=file)
    totals = [
        sk.summarise("hambantota", coefficients=file, hour_model=name)["optimum"]["annual_kwh_m2"]
        for name in (None, "smooth", "mixture")
    ]
    assert totals[0] == totals[1] != totals[2]


def test_only_smooth_tables_are_said_to_overstate_a_steep_plane(example):
    table = mean_hours(example("graz").record, ("ghi", "dhi")).data.tz_localize(None)
    table = table.set_axis([table.index.month.rename("month"), table.index.hour.rename("hour")])
    site = {"latitude": 47.05, "longitude": 15.44, "timezone": "+01:00", "label": "start"}
    for name, expected in (("mixture", []), ("smooth", ["mean_hours"])):
        assert [w["code"] for w in sk.summarise(table, hour_model=name, **site)["warnings"]] == expected


def test_the_sun_is_as_likely_to_shine_in_one_hour_of_a_day_as_in_another():
    days = pd.date_range("2021-03-01", periods=30, name="date")
    dull = pd.DataFrame({"ghi": 130.0, "dhi": 110.0}, days).mul(np.linspace(0.9, 1.1, 30), axis=0)
    spells, older = (sk.load_sky(dull, latitude=36, hour_model=way) for way in (None, "mixture"))
    high = (spells.zenith < 75) & (spells.times.day == 15)
    assert np.ptp((spells.dni / np.maximum(1, spells.clear_dni))[high]) < 1e-6 < spells.dni[high].min()
    assert older.dni[high].min() < 1e-3
    assert spells.total(spells.dhi) == pytest.approx(older.total(older.dhi), rel=0.001)
