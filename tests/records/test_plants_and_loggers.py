"""Made-up tables with the habits of PV plants' monitoring and of loggers."""

import pandas as pd
import pvlib
import pytest

import solarkit as sk

SITE = {"latitude": 35, "longitude": -105}
TILTED, LEVEL = "Mast (GHI and POA) light A", "Mast (GHI and POA) light B"


@pytest.fixture(scope="module")
def light():
    """Ten clear days by pvlib, on the level and on a plane of 30° that faces south."""
    times = pd.date_range("2021-03-03", periods=960, freq="15min", tz="Etc/GMT+7")
    place = pvlib.location.Location(**SITE)
    sun, sky = place.get_solarposition(times), place.get_clearsky(times, model="simplified_solis")
    plane = pvlib.irradiance.get_total_irradiance(30, 180, sun.zenith, sun.azimuth, sky.dni, sky.ghi, sky.dhi)
    return pd.DataFrame({"ghi": sky.ghi, "poa": plane.poa_global}).round(1)


@pytest.fixture
def mast(light, tmp_path):
    light.rename(columns={"poa": TILTED, "ghi": LEVEL}).to_csv(tmp_path / "mast.csv", index_label="Time")
    return tmp_path / "mast.csv"


def test_headers_that_name_both_sensors_are_asked_about(mast, light):
    with pytest.raises(sk.InputError, match="Both GHI and a tilted plane") as refusal:
        sk.read(mast, **SITE)
    assert "no column is on the horizontal" not in str(refusal.value)
    record = sk.read(mast, **SITE, columns={"ghi": LEVEL})
    assert record.data["ghi"].sum() == pytest.approx(light["ghi"].sum(), rel=0.002)


def test_a_sensor_that_may_be_level_is_not_passed_over_in_silence(mast):
    record = sk.read(mast, **SITE, planes={TILTED: (30, 180)})
    assert [notice.code for notice in record.warnings if LEVEL in notice.message] == ["unused_light"]


def test_whole_stamps_under_an_odd_name_beat_parts_that_resampling_spoiled(light, tmp_path):
    hours = light.index[::4]
    parts = pd.DataFrame({part: getattr(hours, part) for part in ("hour", "day", "month", "year")}, hours)
    table = parts.reindex(light.index).interpolate().assign(ghi=light["ghi"])
    table.to_csv(tmp_path / "resampled.csv", index_label="logged")
    record = sk.read(tmp_path / "resampled.csv", **SITE)
    assert len(record.data) == len(light)
    assert "unreadable" not in [notice.code for notice in record.warnings]


def test_a_plants_sensor_is_not_called_level_in_silence(hours, stated):
    table = pd.DataFrame({"Einstrahlung": hours["ghi"], "Modultemperatur": hours["temp_air"] + 9})
    (doubt,) = sk.read(table, **stated).warnings
    assert (doubt.code, [remedy.option for remedy in doubt.remedies]) == (
        "level_assumed",
        ["planes", "columns"],
    )
    assert not sk.read(table, columns=doubt.remedies[1].value, **stated).warnings
    assert not sk.read(table.rename(columns={"Einstrahlung": "Globalstrahlung"}), **stated).warnings


@pytest.mark.parametrize(
    "names", [["POAirradiance"], ["POA2"], ["XQ (W/m2)", "GTI (W/m2)"], ["Globalstrahlung Fassade"]]
)
def test_the_angles_are_asked_for_before_the_zone(hours, site, names):
    table = hours[["temp_air"]].assign(**dict.fromkeys(names, hours["ghi"]))
    with pytest.raises(sk.InputError) as refusal:
        sk.read(table, **site)
    assert refusal.value.remedies[0].value == {names[-1]: [..., ...]}


def test_a_loggers_clock_is_found_after_columns_that_could_be_hours(hours, site, saved):
    june = hours["ghi"]["2021-06"].resample("10min").interpolate()
    when = june.index
    cells = [101, 1200, when.year, when.day_of_year, 12, 100 * when.hour + when.minute, june.round(1)]
    path = saved(pd.DataFrame(dict(enumerate(cells))).to_csv(header=False, index=False))
    record = sk.read(path, columns={"ghi": "column 7"}, **site)
    assert (len(record.data), record.data["ghi"].sum()) == (len(june), pytest.approx(june.sum(), rel=0.001))


def test_a_forecast_beside_the_sensor_is_not_read(hours, stated):
    ours = {"site_irrad": hours["ghi"], "WindSpeedKph": 7.2 + hours["temp_air"].abs()}
    forecast = {"nwp_global_irrad": 0.9 * hours["ghi"], "fcst wind speed": ours["WindSpeedKph"]}
    data = sk.read(pd.DataFrame(forecast | ours), **stated).data
    assert data["ghi"].sum() == pytest.approx(hours["ghi"].sum(), rel=0.001)
    assert data["wind_speed"].to_numpy() == pytest.approx(ours["WindSpeedKph"].to_numpy() / 3.6)
