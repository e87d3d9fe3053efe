"""GHI from a tilted sensor alone. The sensors here are made by pvlib from years whose GHI is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solarkit as sk
from solarkit.chapters import poorer_records, refit_effects


def sensor(sky, tilt, azimuth):
    light = pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, sky.zenith, sky.azimuth, sky.dni, sky.ghi, sky.dhi,
        np.maximum(sky.dni_extra, 1), albedo=0.2, model="perez",
    )  # fmt: skip
    return pd.DataFrame({"Roof": np.nan_to_num(light["poa_global"]).round()}, sky.times)


def climbed(sky, table, *angles, **options):
    site = {"latitude": sky.site.latitude, "longitude": sky.site.longitude}
    return sk.load_sky(table, **site, planes={"Roof": angles}, **options)


def codes(sky):
    return {notice.code for notice in sky.warnings}


@pytest.fixture(scope="module")
def graz(example):
    record = example("graz").record
    return replace(record, data=record.data.dropna(subset=["ghi", "south_30"]))


@pytest.fixture(scope="module")
def alone(graz):
    return sk.Sky.from_record(replace(graz, data=graz.data[["south_30"]]))


def check_against_the_pyranometer(record, name):
    data = record.data.dropna(subset=["ghi", name])
    sky = sk.Sky.from_record(replace(record, data=data.filter([name, "albedo"])))
    own = sk.plane_irradiance(sky, *record.planes[name])["poa_global"]
    assert sky.ghi[sky.recorded].sum() == pytest.approx(data["ghi"].sum(), rel=0.03)
    assert own[sky.recorded].sum() == pytest.approx(data[name].sum(), rel=0.01)


def test_a_measured_year(graz):
    check_against_the_pyranometer(graz, "south_30")


def test_two_more_stations(golden, albuquerque):
    check_against_the_pyranometer(golden.record, "south_40")
    check_against_the_pyranometer(albuquerque.record, "south_35")


@settings(max_examples=8)
@given(tilt=st.integers(0, 90), azimuth=st.integers(0, 359), first=st.integers(0, 330))
def test_any_plane_comes_back_and_is_no_fault(greensboro, tilt, azimuth, first):
    table = sensor(greensboro, tilt, azimuth)[24 * first : 24 * (first + 30)]
    sky = climbed(greensboro, table, tilt, azimuth, label="middle")
    back = sk.plane_irradiance(sky, tilt, azimuth)["poa_global"]
    assert back.sum() == pytest.approx(table["Roof"].sum(), rel=0.01)
    assert codes(sky) <= {"poor_plane"} and not sky.record.flagged_days
    assert (sky.dhi <= sky.ghi + 1e-9).all() and (sky.dni <= sky.dni_extra).all()


@pytest.mark.parametrize("angles", [(90, 180), (90, 90), (25, 0)])
def test_a_poor_plane_has_a_caution_and_an_interval_that_holds(greensboro, alone, angles):
    sky = climbed(greensboro, sensor(greensboro, *angles), *angles)
    assert codes(sky) == {"poor_plane"} and "poor_plane" not in codes(alone)
    assert sky.allowance.horizontal_pct > 2 * alone.allowance.horizontal_pct > 0
    assert sky.total(sky.ghi) == pytest.approx(1566, rel=sky.allowance.horizontal_pct / 100)


def test_faults_are_still_found(greensboro):
    table = sensor(greensboro, 30, 180)
    assert "clock" in codes(climbed(greensboro, table.shift(freq="1h"), 30, 180, label="middle"))
    assert "plane_unexplained" in codes(climbed(greensboro, table, 30, 90))
    assert not climbed(greensboro, 1.6 * table, 30, 180).reliable
    with pytest.raises(sk.InputError, match='"Roof": "kW'):
        climbed(greensboro, table[:300] / 1000, 30, 180)
    with pytest.raises(sk.InputError, match="mostly the ground"):
        climbed(greensboro, table / 2, 150, 180, label="middle", units={"Roof": "W/m2"})


def test_the_best_sensor_is_taken_and_measured_diffuse_is_kept(greensboro):
    table = sensor(greensboro, 30, 180).assign(Wall=sensor(greensboro, 90, 90)["Roof"], dhi=greensboro.dhi)
    planes = {"Wall": (90, 90), "Roof": (30, 180)}
    sky = sk.load_sky(table, latitude=36.1, longitude=-79.95, planes=planes)
    assert sky.record.lone_plane == "Roof"
    assert sky.total(sky.ghi) == pytest.approx(1566, rel=0.005)
    assert sky.total(sky.dhi) == pytest.approx(greensboro.total(greensboro.dhi), rel=0.005)


def test_a_named_decomposition_splits_the_same_global(alone):
    other = sk.Sky.from_record(alone.record, split_model="maxwell_disc")
    assert other.total(other.ghi) == pytest.approx(alone.total(alone.ghi))
    assert [step.model for step in other.steps[:2]] == ["erbs", "maxwell_disc"]


def test_no_model_is_scored_on_it(alone):
    assert sk.compare(alone).to_frame().empty
    with pytest.raises(sk.InputError, match="GHI was found from the plane"):
        sk.refit(alone)
    assert "found from its tilted sensor" in refit_effects.attempt(alone)[1]


def test_every_account_says_what_was_measured(alone, tmp_path):
    site = sk.assess(alone)
    summary = site.summary()
    assert summary["input"]["measured"] == ["south_30"]
    assert "too few" in summary["uncertainty"]["ladder"]["stations"]
    assert poorer_records.provenance(alone).startswith("POA irradiance is measured")
    account = sk.export(alone, tmp_path / "year.epw").path.read_text()
    assert "Measured: POA irradiance" in account and "No irradiance was measured" not in account


def test_it_corrects_a_reference_and_serves_as_one(graz, alone):
    level = replace(graz, data=0.9 * graz.data[["ghi"]], planes={})
    assert sk.Sky.from_record(alone.record, reference=level).adaptation.ratio == pytest.approx(
        1 / 0.9, rel=0.03
    )
    assert sk.Sky.from_record(level, reference=alone.record).adaptation.ratio == pytest.approx(0.9, rel=0.03)


def test_under_the_midnight_sun_a_roof_has_a_caution_and_an_interval_that_holds(shared):
    site = {"latitude": 78.9224, "longitude": 11.9217, "label": "middle", "planes": {"S_45": (45, 180)}}
    record = sk.read(shared / "measured" / "ny_alesund_2025_10min.csv", **site)
    both = record.data.dropna(subset=["ghi", "S_45"])
    sky = sk.Sky.from_record(replace(record, data=both[["S_45", "albedo"]]))
    assert "poor_plane" in [notice.code for notice in sky.warnings]
    within = sky.allowance.horizontal_pct / 100
    assert within < 0.15 and sky.ghi[sky.recorded].sum() == pytest.approx(both["ghi"].sum(), rel=within)
