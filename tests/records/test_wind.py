"""The wind's mean speed is read in any usual unit, and changes nothing else."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import solarkit as sk
from solarkit.records.quantities.wind import rank_as_wind

GHI = "ghi (MJ/m2)"
WIND = np.tile([2.0, 3.5, 5.0, 1.5], 5)  # m/s


def june(**columns):
    light = {GHI: np.linspace(15, 25, len(WIND))}
    return pd.DataFrame(light | columns, pd.date_range("2021-06-01", periods=len(WIND), name="date"))


def read(source, **options):
    return sk.read(source, latitude=50, **options)


@pytest.mark.parametrize(
    ("header", "in_one_m_s"),
    [
        ("wind_speed", 1),
        ("Wind (m s-1)", 1),
        ("WS_ms_Avg", 1),
        ("WindSpeed_S_L", 1),
        ("Wind speed, 10 min mean [m/s]", 1),
        ("平均風速(m/s)", 1),
        ("Windgeschwindigkeit (km/h)", 3.6),
        ("Vitesse du vent (km h-1)", 3.6),
        ("wind_kph", 3.6),
        ("Velocidad del viento (nudos)", 1.94384),
        ("wind_speed_10m_mean (kn)", 1.94384),
        ("Avg Wind Speed (mph)", 2.23694),
        ("wind_speed_10m (mp/h)", 2.23694),
        ("windspeed (0.1 m/s)", 10),
        ("Wind (km/day)", 86.4),
        ("Wind run (km)", 86.4),
        ("Wind Run", 86.4),
        ("Wind Run (miles)", 53.6865),
    ],
)
def test_names_and_units(saved, header, in_one_m_s):
    record = read(saved(june(**{header: WIND * in_one_m_s})))
    assert_allclose(record.data["wind_speed"], WIND, rtol=1e-4)
    assert bool(record.assumed) == (header in ("wind_speed", "WindSpeed_S_L", "Wind Run"))


@pytest.mark.parametrize(
    "header",
    [
        "Wind gust (m/s)",
        "Max wind speed",
        "WS_ms_Max",
        "WS_ms_Std",
        "windspeedmax",
        "wind_speed_10m_max (km/h)",
        "Wind Dir",
        "WD10M",
        "Wind (deg)",
        "wind (°)",
        "Wind Chill",
        "Peak Wind Speed @ 3m [m/s]",
        "VENTO, RAJADA MAXIMA (m/s)",
        "wind_speed_sd",
        "最大風速(m/s)",
        "WS50M",
        "u wind (m/s)",
        "Windspitze (m/s)",
        "Wind (Beaufort)",
        "wind power (kW)",
        "window",
        "fan speed (m/s)",
        "wind_speed_flag",
        "Wind speed min",
    ],
)
def test_what_is_no_mean_speed(header):
    assert rank_as_wind(header) is None


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.permutations(["WS2M", "WS10M", "WS10M_MAX", "Wind run (km)"]))
def test_the_speed_at_ten_metres_is_taken_wherever_it_stands(headers):
    record = read(june(**{header: WIND * (1 if header == "WS10M" else 1.5) for header in headers}))
    assert_allclose(record.data["wind_speed"], WIND)


def test_options_name_the_column_and_its_unit():
    record = read(june(v7=3.6 * WIND), columns={"wind_speed": "v7"}, units={"wind_speed": "km/h"})
    assert_allclose(record.data["wind_speed"], WIND)


@pytest.mark.parametrize(("header", "in_a_degree"), [("temp (F)", 1), ("temp (0.1 F)", 10)])
def test_beside_fahrenheit_it_is_assumed_in_mph(header, in_a_degree):
    record = read(june(**{header: (60 + WIND) * in_a_degree, "wind": WIND * 2.23694}))
    assert_allclose(record.data["wind_speed"], WIND, rtol=1e-4)
    assert record.assumed == ("the unit of wind speed (mph)",)


@pytest.mark.parametrize(
    ("head", "row", "speed"),
    [
        ("STN,YYYYMMDD,FHX,FG,Q", "260,2021060{d},90,35,2000", 3.5),
        ("date,tmin,tmax,wdir,wspd,wpgt,tsun", "2021-06-0{d},9,21,200,18,40,300", 5),
        ("DATE,TEMP,TEMP_ATTRIBUTES,WDSP,MXSPD,MAX,MIN,FRSHTT", "2021-06-0{d},60,24,10,15,70,50,0", 5.144),
        ("DATE,SRAD,TMAX,TMIN,WIND", "2021-06-0{d},20,21,9,432", 5),
        ("date,ind,maxtp,wdsp,hm,glorad", "0{d}-jun-2021,0,18.2,10,20,2000", 5.144),
        ("date,ghi (MJ/m2),u10,v10", "2021-06-0{d},20,-3,4", 5),
    ],
)
def test_publishers_units(saved, head, row, speed):
    record = read(saved("\n".join([head, *(row.format(d=d) for d in (1, 2, 3))])))
    assert_allclose(record.data["wind_speed"], speed, rtol=1e-3)


def test_typical_years_have_the_wind_that_pvlib_reads(pvlib_data, greensboro):
    tmy3 = pvlib.iotools.read_tmy3(pvlib_data / "723170TYA.CSV")
    for record in (greensboro.record, sk.read(tmy3)):
        assert_allclose(record.data["wind_speed"], tmy3[0]["wind_speed"])
    miami = sk.read("miami").data["wind_speed"]
    assert miami.mean() == pytest.approx(4.337, abs=0.001)  # from pvlib's reader, which is slow


@pytest.mark.parametrize("wind", [4 * WIND, 60 * WIND, 0 * WIND, 1, [f"NW {n}" for n in range(20)], np.nan])
def test_a_useless_wind_is_left_out_and_the_rest_is_read(saved, wind):
    weather = june(tmax=20 + WIND, tmin=WIND).drop(columns=GHI)
    record = read(saved(weather.assign(wind=wind)))
    assert record.measured == ["temp_max", "temp_min"]
    assert record.data[record.measured].equals(read(saved(weather)).data)


def test_an_unlikely_speed_asks_for_its_unit():
    (notice,) = read(june(wind=4 * WIND)).warnings
    assert "no likely wind speed" in notice.message and "km/h" in notice.message


def test_a_seized_anemometer_is_screened(hours, stated):
    wind = np.resize(WIND, len(hours))
    wind[100:110] = wind[1000:1100] = 0
    record = sk.read(hours.assign(wind_speed=wind), **stated)
    assert np.flatnonzero(record.data["wind_speed"].isna()).tolist() == list(range(1000, 1100))


def test_wind_is_no_reason_to_refuse_or_to_accept(saved):
    first, second = june(wind=WIND)[:12], june(**{"wind (km/h)": 3.6 * WIND})[12:]
    assert len(read([saved(first, "a.csv"), saved(second, "b.csv")]).data) == 20
    assert len(read(pd.concat([first, first.assign(wind=7)])).data) == 12
    assert len(read(saved(first.to_csv() + "gale,,20\n" * 5)).data) == 12
    with pytest.raises(sk.InputError, match="Wind alone"):
        read(first[["wind"]])
