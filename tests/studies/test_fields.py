"""Rows, trackers and bifacial modules: against PVWatts 8, and by identities."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mountings import MOUNTINGS
from pvlib import irradiance, temperature, tracking

import solarkit as sk

# kWh/kWp on the MOUNTINGS, with its defaults and an albedo of 0.2.
PVWATTS = {
    "greensboro": [1363, 1361, 1429, 1204, 1524, 1600, 1415],
    "miami": [1469, 1452, 1528, 1293, 1681, 1765, 1574],
    "sand-point": [798, 796, 837, 682, 839, 888, 763],
    "colombo": [1483, 1439, 1526, 1304, 1730, 1823, 1653],
}
COVERAGE, REAR = st.floats(0.05, 0.95), st.sampled_from([0, 0.7])
FIELDS = st.builds(sk.Rows, COVERAGE, st.floats(0, 90), st.floats(0, 360), REAR) | st.builds(
    sk.Tracker, COVERAGE, st.floats(0, 90), REAR
)


@pytest.fixture(scope="module")
def weeks(greensboro):
    return greensboro.take(greensboro.day % 15 == 0)


def made(sky, mounting, **options):
    return sk.energy_yield(sky, mounting, **options).total_kwh_per_kwp


@pytest.mark.parametrize("site", PVWATTS)
def test_each_mounting_makes_what_pvwatts_says(site, request):
    source = site
    if site == "colombo":
        source = request.getfixturevalue("shared") / "formats" / "LKA_Colombo-Katunayake.434500_SWERA.epw"
    sky = sk.load_sky(source, albedo=0.2)
    for mounting, theirs in zip(MOUNTINGS, PVWATTS[site], strict=True):
        within = 0.03 if getattr(mounting, "bifaciality", 0) else 0.02
        assert made(sky, mounting) == pytest.approx(theirs, rel=within), mounting


def test_a_tracker_far_from_its_neighbours_is_pvlibs_open_one(greensboro):
    sky = greensboro.take(greensboro.zenith < 85)
    turned = tracking.singleaxis(sky.zenith, sky.azimuth, max_angle=45, backtrack=False)
    plane, light = (turned["surface_tilt"], turned["surface_azimuth"]), (sky.dni, sky.ghi, sky.dhi)
    theirs = irradiance.get_total_irradiance(*plane, sky.zenith, sky.azimuth, *light, albedo=sky.albedo)
    ours = sk.energy_yield(sky, sk.Tracker(1e-6, 45), sky_model="isotropic")
    assert ours.light == pytest.approx(theirs["poa_global"], abs=0.01)


@pytest.mark.parametrize("coverage", [0.1, 0.9])
def test_a_tracker_with_no_travel_is_a_flat_plane(weeks, coverage):
    assert made(weeks, sk.Tracker(coverage, 0)) == pytest.approx(made(weeks, sk.Fixed(0)))


def test_the_trackers_of_the_comparison_are_the_same_ones(greensboro):
    among_others = sk.energy_yield(greensboro, sk.Tracker()).annual_kwh_m2
    assert sk.trackers(greensboro).at["single_axis", "total"] == pytest.approx(among_others)


@settings(max_examples=20)
@given(FIELDS, st.floats(0, 0.9))
def test_no_albedo_lowers_the_yield_by_rising(weeks, field, albedo):
    dark, bright = (replace(weeks, albedo=np.full(len(weeks.ghi), each)) for each in (albedo, albedo + 0.1))
    assert made(bright, field) >= made(dark, field)


@settings(max_examples=20)
@given(FIELDS)
def test_a_mirrored_southern_site_gives_the_mirrored_answer(weeks, field):
    record = replace(weeks.record, site=replace(weeks.site, latitude=-weeks.site.latitude))
    south = replace(weeks, record=record, azimuth=(180 - weeks.azimuth) % 360, declination=-weeks.declination)
    mirrored = replace(field, azimuth=(180 - field.azimuth) % 360) if isinstance(field, sk.Rows) else field
    assert made(south, mirrored) == pytest.approx(made(weeks, field), rel=1e-5)


@settings(max_examples=20)
@given(FIELDS)
def test_the_rear_only_adds_and_the_steps_multiply_to_the_answer(weeks, field):
    hills = replace(weeks, horizon=pd.Series([5.0, 20, 10], [0, 120, 240]))
    both, front = (sk.energy_yield(hills, replace(field, bifaciality=each)) for each in (0.7, 0))
    assert (both.light == front.light).all() and (both.power >= front.power).all()
    assert both.rear_gain_pct > front.rear_gain_pct == 0
    steps = both.loss_diagram()
    assert steps.index[:4].tolist() == ["horizontal", "plane", "skyline", "neighbours"]
    product = weeks.total(weeks.ghi) * (1 + steps["change_pct"] / 100).prod()
    assert product == pytest.approx(weeks.total(both.power))


def test_the_heat_is_that_of_the_noct_model_in_the_records_wind(greensboro):
    plane, weather = sk.energy_yield(greensboro, sk.Fixed(30)), greensboro.record.data
    cell = temperature.noct_sam(plane.light, weather["temp_air"], weather["wind_speed"], 45, 0.19)
    lost = 0.37 * np.average(cell - 25, weights=plane.light)
    assert plane.losses_pct["temperature"] == pytest.approx(lost, abs=0.2)


def test_the_options_make_the_same_fields(greensboro):
    options = {"ground_coverage": 0.5, "row_plane": "25,200", "bifaciality": 0.7, "field_kwp": 500}
    summary = sk.summarise(greensboro, tracker=True, **options)
    rows, tracker = summary["rows"], summary["tracker"]
    assert set(tracker) == set(rows) - {"tilt", "azimuth"}
    assert rows["annual_kwh"] == pytest.approx(500 * made(greensboro, sk.Rows(0.5, 25, 200, 0.7)))
    assert tracker["annual_kwh"] == pytest.approx(500 * made(greensboro, sk.Tracker(0.5, bifaciality=0.7)))
    assert tracker["kept_pct"] == pytest.approx(100 - tracker["loss_pct"], abs=0.01)


def test_a_bifaciality_of_zero_changes_nothing():
    options = {"tracker": True, "ground_coverage": 0.4}
    assert sk.summarise("kuching", **options, bifaciality=0) == sk.summarise("kuching", **options)


@pytest.mark.parametrize(
    "options", [{"row_plane": [25, 180], "tracker": True}, {"bifaciality": 0.7}, {"field_kwp": 500}]
)
def test_an_option_of_a_field_needs_its_field(options):
    with pytest.raises(sk.InputError, match="ground_coverage") as refusal:
        sk.assess("kuching", **options)
    assert refusal.value.code == "option_conflict"
