import numpy as np
import pandas as pd
import pytest

import solarkit as sk
from solarkit import summarise
from solarkit.errors import InputError
from solarkit.records.read import read


def moved(hours, minutes):
    return hours.set_axis(hours.index + pd.Timedelta(minutes=minutes))


def with_daylight_saving(hours):
    return hours.tz_localize("-05:00").tz_convert("America/New_York").tz_localize(None)


def clock_warning(record):
    return " ".join(notice.message for notice in record.warnings if notice.code == "clock")


@pytest.mark.parametrize(
    ("minutes", "cause"),
    [
        (30, "-04:30"),
        (-30, '`label="middle"`'),
        (60, '`timezone="-04:00"`'),
        (-60, '`label="start"`'),
        (300, '`timezone="UTC"`'),
    ],
)
def test_a_moved_clock_is_measured_and_explained(hours, saved, stated, minutes, cause):
    record = read(saved(moved(hours, minutes)), **stated)
    assert cause in clock_warning(record)
    assert record.clock_offset_minutes == pytest.approx([minutes] * 12, abs=10)
    assert record.data["ghi"].sum() == pytest.approx(hours["ghi"].sum(), rel=0.001)


def test_daylight_saving(hours, saved, stated, site):
    path = saved(with_daylight_saving(hours))
    record = read(path, **stated)
    assert "follows daylight saving" in clock_warning(record)
    assert record.clock_offset_minutes[::6] == pytest.approx([0, 60], abs=10)
    with pytest.raises(InputError, match=r"daylight saving.*IANA"):
        read(path, **site)
    right = read(path, timezone="America/New_York", **site)
    assert not right.warnings and right.data["ghi"].tolist() == hours["ghi"].tolist()
    assert 'ignores daylight saving: add `timezone="-05:00"`' in clock_warning(
        read(hours, timezone="America/New_York", **site)
    )


def test_the_longitudes_sign(hours, stated):
    assert "`longitude=-79.95`" in clock_warning(read(hours, **stated | {"longitude": 79.95}))
    with pytest.raises(InputError, match="positive east"):
        read(moved(hours, 300), latitude=36.1, longitude=79.95)


def test_the_latitudes_sign(hours, days, stated):
    for frame in (hours, days / [24, 1]):
        with pytest.raises(InputError, match=r"`latitude=36\.1"):
            read(frame, **stated | {"latitude": -36.1})


@pytest.mark.parametrize("minutes", [0, -30, -60, 300])
@pytest.mark.parametrize("given", [{}, {"label": "end"}])
def test_the_light_settles_an_unstated_clock(hours, saved, site, minutes, given):
    path = saved(moved(hours, minutes))
    record = read(path, **site, **given)
    assert record.data.index[0] == pd.Timestamp("2021-01-01 00:30-05:00")
    assert "found from the light" in record.reading["Clock"] and not record.warnings


def test_the_best_azimuth_with_no_clock_stated(hours, saved, site):
    assert summarise(saved(hours), **site)["optimum"]["azimuth"] == pytest.approx(180, abs=4)


def test_solar_time_is_recognised(site):
    from pvlib import solarposition

    utc = pd.date_range("2021-01-01 05:30", periods=8760, freq="h", tz="UTC")
    equation = solarposition.spa_python(utc, 36.1, -79.95)["equation_of_time"].to_numpy()
    true = utc - pd.to_timedelta(equation + 4 * (75 - 79.95), "min")
    ghi = (
        1000
        * np.cos(np.radians(solarposition.spa_python(true, 36.1, -79.95)["zenith"])).clip(0).to_numpy()
        ** 1.15
    )
    record = read(pd.DataFrame({"ghi": ghi}, utc.tz_convert("-05:00").tz_localize(None)), **site)
    assert record.reading["Clock"].startswith("Solar time")
    assert np.abs(record.data.index - true).max() < pd.Timedelta("90s")


@pytest.mark.parametrize("dimming", [([12.4, 12.5], [1, 0.4]), ([11, 16], [1, 0.35]), ([8, 11], [0.4, 1])])
def test_cloud_at_one_end_of_the_day_is_no_clock_error(hours, stated, dimming):
    assert not read(hours["ghi"] * np.interp(hours.index.hour - 0.5, *dimming), **stated).warnings


def test_utc_is_never_assumed(saved):
    path = saved("time,ghi\n2021-06-21 12:00,950\n")
    site = {"latitude": 40, "longitude": -105}
    with pytest.raises(InputError, match="Add `timezone=`"):
        read(path, **site)
    with pytest.raises(InputError, match="Add `label="):
        read(path, timezone="-07:00", **site)
    for zone, zenith in {"-07:00": 16.6, "America/Denver": 21.1}.items():
        assert read(path, timezone=zone, label="instant", **site).sun.zenith == pytest.approx(
            [zenith], abs=0.1
        )
    with pytest.raises(InputError, match="`timezone=` must be"):
        read(path, timezone="Mars/Olympus", **site)


def test_stamps_keep_their_offset_unless_the_sun_objects(hours, stated):
    true = hours.tz_localize("-05:00")
    kept, overridden = read(true.tz_convert("UTC"), **stated), read(hours.tz_localize("UTC"), **stated)
    assert [notice.code for notice in kept.warnings] == ["timezone_ignored"] and not overridden.warnings
    assert kept.data.index[0] == overridden.data.index[0] == pd.Timestamp("2021-01-01 00:30-05:00")


def test_24_o_clock_ends_its_own_day(saved, stated):
    record = read(saved("time,temp_air\n1996-02-28 23:00,1\n1996-02-28 24:00,2\n"), **stated)
    assert record.data.index[-1] == pd.Timestamp("1996-02-28 23:30-05:00")


@pytest.mark.parametrize("zone", ["-05:00", "UTC", "-08:00"])
def test_months_from_many_years_are_one_year(pvlib_data, hours, saved, site, zone):
    from pvlib.iotools import read_tmy3

    mixed = read_tmy3(pvlib_data / "723170TYA.CSV")[0]["ghi"]
    record = read(saved(mixed.tz_convert(zone).tz_localize(None)), timezone=zone, label="end", **site)
    assert record.typical and len(record.data) == 8760 and set(record.data.index.year) == {2001}
    assert np.roll(record.data["ghi"], 3 * (zone == "-08:00")).tolist() == hours["ghi"].tolist()


def test_missing_summer_afternoons_bias_nothing(hours, saved, stated):
    chosen = np.random.default_rng(1).random(367)[hours.index.day_of_year] < 0.3
    gone = chosen & hours.index.month.isin([5, 6, 7, 8]) & (hours.index.hour > 12)
    whole, holed = (summarise(saved(frame), **stated) for frame in (hours, hours[~gone]))
    assert holed["horizontal"]["annual_kwh_m2"] == pytest.approx(
        whole["horizontal"]["annual_kwh_m2"], rel=0.015
    )
    assert holed["optimum"]["azimuth"] == pytest.approx(whole["optimum"]["azimuth"], abs=2.5)
    assert "clock" not in [warning["code"] for warning in holed["warnings"]]


def test_a_summer_has_no_annual_optimum(hours, stated):
    best = sk.optimum(sk.Sky.from_record(read(hours["2021-06-01 01:00":"2021-09-01 00:00"], **stated)))
    assert (tuple(best.months), best.annual_kwh_m2) == ((6, 7, 8), None) and best.tilt < 20


def test_the_first_zone_offered_for_daylight_saving_gives_the_true_clock(hours, saved, stated, site):
    path = saved(with_daylight_saving(hours))
    with pytest.raises(sk.InputError) as refusal:
        sk.read(path, **site)
    record = sk.read(path, timezone=refusal.value.remedies[0].value, **site)
    assert record.data.index.equals(sk.read(hours, **stated).data.index) and not record.warnings
