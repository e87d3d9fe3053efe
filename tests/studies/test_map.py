import math
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solarkit as sk
from solarkit.models.catalogue import Model, models
from solarkit.studies import irradiance, many_planes

pytestmark = pytest.mark.filterwarnings("ignore::solarkit.errors.OutOfRangeWarning")
RIDGE = pd.Series([0, 25, 25, 0, 8], [10, 60, 120, 170, 270], dtype=float)


def assert_map_is_the_sum(sky, model, tilts=(0, 13, 90, 124, 180), azimuths=(0, 77.7, 180, 257.7)):
    found = sk.orientation_map(sky, tilts, azimuths, model).to_numpy()
    summed = [
        [sky.total(sk.plane_irradiance(sky, t, a, model)["poa_global"]) for a in azimuths] for t in tilts
    ]
    assert np.abs(found - summed).max() < 1e-9


@pytest.mark.parametrize("model", [model.id for model in models("sky")])
def test_map_equals_the_summed_time_series(model, synthetic_sky, example):
    for latitude in (-90, -34, 0, 69, 90):
        assert_map_is_the_sum(synthetic_sky(latitude), model)
    assert_map_is_the_sum(example("greensboro"), model, tilts=(0.0, 32.5, 151.25), azimuths=(360, 181))
    assert_map_is_the_sum(replace(synthetic_sky(20), horizon=RIDGE), model, azimuths=(90, 200))


@settings(max_examples=25)
@given(
    st.floats(-90, 90),
    st.lists(st.floats(0, 180), min_size=1, max_size=3),
    st.lists(st.floats(0, 360), min_size=1, max_size=3),
)
def test_any_grid_of_planes(synthetic_sky, latitude, tilts, azimuths):
    assert_map_is_the_sum(synthetic_sky(latitude), "perez", tilts, azimuths)


def test_blocks_and_groups_change_nothing(monkeypatch, synthetic_sky):
    sky, model = synthetic_sky(45), irradiance.choose_model("perez_hambantota")
    whole = sk.orientation_map(sky, range(0, 181, 9), range(0, 360, 15), model)
    monkeypatch.setattr(irradiance, "_BLOCK", 97)
    monkeypatch.setattr(many_planes, "_CELLS", 500)
    monthly = many_planes.yields(sky, model, whole.index, whole.columns, sky.month - 1, 12)
    assert np.abs(monthly.sum(axis=0) - whole.to_numpy()).max() < 1e-9
    assert monthly[:, 5, 3] == pytest.approx(
        sky.monthly(sk.plane_irradiance(sky, 45, 45, model)["poa_global"])
    )


@pytest.mark.parametrize(
    "function",
    [
        lambda sky, plane: sky.dhi * (plane.sky_view - 0.3 * plane.cos_incidence) / (1 + plane.tilt / 90),
        lambda sky, plane: sky.dhi * plane.cos_incidence**3,
        lambda sky, plane: np.where(plane.cos_incidence > 0.5, sky.dhi, 0.5 * sky.dhi),
        lambda sky, plane: sky.dhi * np.clip(plane.beam_ratio, 0.2, 2),
        lambda sky, plane: sky.dhi * np.exp(-plane.tilt * sky.clearness / 90),
        lambda sky, plane: sky.dhi * plane.beam_ratio.clip(0.2, 2),
        lambda sky, plane: sky.dhi * np.maximum(plane.beam_ratio, plane.sky_view),
        lambda sky, plane: sky.dhi * np.maximum(plane.sky_view, 0.7),
        lambda sky, plane: sky.dhi * (1 + math.cos(math.radians(plane.tilt))) / 2,
        lambda sky, plane: sky.dhi * (1.0 if plane.tilt < 45 else 0.5),
        lambda sky, plane: sky.dhi,
    ],
)
def test_a_readers_model_of_any_form(function, synthetic_sky):
    model = Model("mine", "sky", function, "", ())
    assert_map_is_the_sum(synthetic_sky(-20), model)
    assert_map_is_the_sum(replace(synthetic_sky(-20), horizon=RIDGE), model, azimuths=(90,))


def test_a_slow_model_warns_once_and_only_for_many_planes(monkeypatch, synthetic_sky):
    sky = synthetic_sky(45, days=range(1, 366, 30))
    model = Model("mine", "sky", lambda sky, plane: sky.dhi * plane.beam_ratio.clip(0.2, 2), "", ())
    monkeypatch.setattr(irradiance, "_BLOCK", 97)
    for study in (
        lambda: sk.orientation_map(sky, [0, 30, 60], sky_model=model),
        lambda: sk.optimum(sky, model),
    ):
        with pytest.warns(UserWarning, match="mine is evaluated plane by plane, which is slow") as caught:
            study()
        assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        sk.optimum(sky, model, azimuth=180)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", [model.id for model in models("sky")])
def test_no_shipped_model_is_slow(model, example, synthetic_sky):
    for sky in (example("hambantota"), replace(synthetic_sky(20), horizon=RIDGE)):
        sk.orientation_map(sky, [0, 30, 60], sky_model=model)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("function", "error", "text", "calls"),
    [
        (lambda sky, plane: sky.diffuse * plane.sky_view, AttributeError, "diffuse", 1),
        (lambda sky, plane: sky.dhi * plane.skyview, AttributeError, "skyview", 1),
        (lambda sky, plane: sky.dhi * len(3), TypeError, "len", 1),
        # Only a real plane can show that this is no method of an array.
        (lambda sky, plane: sky.dhi * plane.beam_ratio.clipp(0, 2), AttributeError, "clipp", 2),
    ],
)
def test_a_faulty_model_raises_its_own_error_at_once(function, error, text, calls, synthetic_sky):
    seen = []

    def counted(sky, plane):
        seen.append(plane)
        return function(sky, plane)

    with pytest.raises(error, match=text) as caught:
        sk.optimum(synthetic_sky(45), Model("mine", "sky", counted, "", ()))
    assert len(seen) == calls and caught.value.__context__ is None


def test_time_series_equals_pvlibs(example):
    sky = example("greensboro")
    sky = sky.take((sky.zenith < 85) & (sky.dhi > 0))
    expected = pvlib.irradiance.get_total_irradiance(
        35, 200, sky.zenith, sky.azimuth, sky.dni, sky.ghi, sky.dhi, sky.dni_extra, albedo=0.2, model="perez"
    )
    found = sk.plane_irradiance(sky, 35, 200)
    assert list(found) == list(expected)
    assert np.abs(found.to_numpy() - pd.DataFrame(expected).to_numpy()).max() < 1e-9


def test_a_model_for_walls_at_most_warns_beyond_them(example):
    with pytest.warns(UserWarning, match="up to 90°"):
        sk.plane_irradiance(example("hambantota"), 120, 180, "badescu")
    summary = sk.summarise("hambantota", tilt=120, azimuth=0, sky_model="badescu")
    assert [notice["code"] for notice in summary["warnings"]] == ["model_out_of_range", "faces_the_ground"]


@pytest.mark.parametrize(
    ("tilt", "azimuth", "cause"), [(-5, 180, "tilt"), (30, -20, "from north"), ("x", 0, "numbers")]
)
def test_signed_angles_are_refused(example, tilt, azimuth, cause):
    with pytest.raises(sk.InputError, match=cause):
        sk.plane_irradiance(example("hambantota"), tilt, azimuth)


def test_the_table_of_degrees_agrees_with_the_arctangent():
    angles = np.r_[np.random.default_rng(0).uniform(-90, 90, 50_000), np.arange(-89, 90) + 1e-7]
    angles = np.r_[angles, np.arange(-89, 91) - 1e-7]
    passed = many_planes._degrees_passed(np.tan(np.radians(angles)))
    assert (passed == np.floor(angles) + 91).all()
