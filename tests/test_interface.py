"""The Python interface, as a newcomer meets it."""

import inspect
from dataclasses import fields

import numpy as np
import pvlib
import pytest

import solarkit as sk
from solarkit.options import LADDER, READING, Options, declared
from solarkit.sky import sky_for


@pytest.mark.parametrize(
    ("function", "takes"),
    [
        (sk.read, lambda option: option.metadata["group"] in READING),
        (sk.load_sky, lambda option: option in declared(*READING, *LADDER)),
        (sk.summarise, lambda option: True),
    ],
)
def test_the_keywords_are_the_options(function, takes):
    _, *keywords = inspect.signature(function).parameters.values()
    assert {each.kind for each in keywords} == {inspect.Parameter.KEYWORD_ONLY}
    assert {each.name: each.default for each in keywords} == {
        option.name: option.default for option in fields(Options) if takes(option)
    }
    with pytest.raises(sk.InputError, match="Did you mean 'timezone'"):
        function("graz", time_zone="UTC")


def test_load_sky_is_both_steps():
    options = {"split_model": "liu_jordan_monthly", "hour_model": "smooth"}
    record = sk.read("kuching", albedo=0.5)
    at_once, by_steps = sk.load_sky("kuching", albedo=0.5, **options), sk.Sky.from_record(record, **options)
    assert at_once.to_frame().equals(by_steps.to_frame())
    assert (at_once.hour_model, at_once.clear_dni) == ("smooth", None)


def test_the_frame_goes_straight_into_pvlib(greensboro):
    frame = greensboro.to_frame()
    theirs = pvlib.irradiance.get_total_irradiance(30, 180, model="haydavies", **frame.drop(columns="weight"))
    ours = sk.plane_irradiance(greensboro, 30, 180, "hay_davies")
    assert frame["weight"] @ theirs["poa_global"] / 1000 == pytest.approx(
        greensboro.total(ours["poa_global"]), rel=1e-3
    )


def test_a_part_of_a_sky_has_only_its_own_months(greensboro):
    summer = greensboro.take(np.isin(greensboro.month, [6, 7]))
    assert (summer.months, summer.whole_year) == ((6, 7), False)
    assert np.isnan(summer.monthly(summer.ghi)).sum() == 10
    best = sk.optimum(summer)
    assert best.annual_kwh_m2 is None
    assert best.total_kwh_m2 == pytest.approx(sk.optimum(greensboro, months="6-7").total_kwh_m2)


def test_slips_get_the_remedy(greensboro):
    with pytest.raises(sk.InputError, match="Give it to load_sky"):
        sk.optimum(greensboro, albedo=0.3)
    with pytest.raises(sk.InputError, match="Did you mean 'latitude'"):
        sk.read("graz", lat=47)
    with pytest.raises(sk.InputError, match="load_sky"):
        sk.Sky.from_record("greensboro")
    with pytest.raises(sk.InputError, match="poa_global"):
        greensboro.total(sk.plane_irradiance(greensboro, 30, 180))


def test_a_sky_shows_what_was_modelled_and_what_to_doubt():
    months = sk.read("kuching").data.iloc[:6]
    shown = repr(sk.load_sky(months, latitude=1.55, name="Half", units={"ghi": "W/m2"}))
    assert shown.startswith("Sky of Half (1.55° N): ")
    assert "in January to June" in shown
    assert "\nSteps: " in shown


def test_a_refit_gets_one_sky_however_it_and_the_site_are_given(tmp_path):
    refit = sk.refit(sk.load_sky("hambantota"))
    refit.save(file := tmp_path / "refit.json")
    given = {"albedo": 0.3}
    expected, made = sk.load_sky("delhi", hour_model="smooth", **given), sk.load_sky("delhi", **given)
    assert (made.steps, made.allowance) != (expected.steps, expected.allowance)
    for way in ({"coefficients": file}, {"sky_model": refit.model}):
        for sky in (sky_for("delhi", Options(**way, **given)), sky_for(made, Options(**way))):
            assert sky.to_frame().equals(expected.to_frame())
            assert (sky.steps, sky.allowance) == (expected.steps, expected.allowance)
        # What the user chose or changed stands.
        for own in (sk.load_sky("delhi", hour_model="mixture"), made.take(made.month < 7)):
            assert sky_for(own, Options(**way)) is own
    assert sky_for(made, Options(sky_model=sk.models.find("sky", "perez_hambantota"))) is made


def test_an_array_of_no_dimension_is_one_number():
    assert Options(albedo=np.array(0.3), months=np.array(6)) == Options(albedo=0.3, months=6)
