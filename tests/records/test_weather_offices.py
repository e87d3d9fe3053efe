"""Kinds of table that weather offices hand out. Every table here is made up."""

import numpy as np
import pandas as pd
import pytest

import solarkit as sk


@pytest.fixture
def weather(hours):
    """Each day's extremes of temperature, and its hours of sunshine by the WMO's 120 W/m² of DNI."""
    day = (hours.index - pd.Timedelta("1h")).normalize().rename("date")
    temperature = hours["temp_air"].groupby(day)
    sunshine = 0.9 * (hours["dni"] > 120).groupby(day).sum()  # whole hours would outlast a clear day
    return pd.DataFrame({"tmax": temperature.max(), "tmin": temperature.min(), "sunshine": sunshine})


@pytest.mark.parametrize(
    ("liquid", "total"), [("Total Rain (mm)", "Total Precip (mm)"), ("rain", "precipitation_sum")]
)
def test_a_day_of_snow_is_not_dry(weather, site, liquid, total):
    fallen = np.resize([0, 4.0, 0, 0, 1.5], len(weather))
    table = weather[["tmax", "tmin"]].assign(**{liquid: fallen * (weather["tmin"] > 0), total: fallen})
    np.testing.assert_allclose(sk.read(table, **site).data["rain"], fallen)


@pytest.mark.parametrize("header", ["Sademäärä", "Sade (mm)", "Sadesumma", "Fassade", "Palisades"])
def test_finnish_rain_is_not_found_inside_another_word(weather, site, header):
    table = weather[["tmax", "tmin"]].assign(**{header: np.resize([0, 4.0, 0, 0, 1.5], len(weather))})
    assert ("rain" in sk.read(table, **site).data) == header.startswith("Sade")


def test_hours_of_precipitation_do_not_displace_rain(weather, site):
    fallen = np.resize([0, 4.0, 0, 0, 1.5], len(weather))
    table = weather[["tmax", "tmin"]].assign(precipitation_hours=2 * fallen, rain=fallen)
    np.testing.assert_allclose(sk.read(table, **site).data["rain"], fallen)


def test_a_known_office_is_read_by_names_where_it_uses_none_of_its_codes(weather, site, saved):
    names = {"tmax": "LUFTTEMPERATUR_MAXIMUM", "sunshine": "SONNENSCHEINDAUER"}
    table = weather[list(names)].rename(columns=names)
    table.insert(0, "MESS_DATUM", table.index.strftime("%Y%m%d"))
    table.insert(0, "STATIONS_ID", 77)
    record = sk.read(saved(table.to_csv(sep=";", index=False)), **site)
    assert record.reading["Format"] == "DWD."
    np.testing.assert_allclose(record.data["sunshine"], weather["sunshine"])
    np.testing.assert_allclose(record.data["temp_max"], weather["tmax"])


def test_short_names_of_the_extremes_need_no_legend(weather, site):
    record = sk.read(weather.rename(columns={"tmax": "MaxTp", "tmin": "MinTp"}), **site)
    np.testing.assert_allclose(record.data[["temp_max", "temp_min"]], weather[["tmax", "tmin"]])


def test_sunless_days_put_sunshine_before_global_among_the_remedies():
    days = pd.date_range("2021-01-01", "2021-12-31", name="date")
    sunshine = np.random.default_rng(0).uniform(-0.5, 8.8, len(days)).clip(0).round(1)
    table = pd.DataFrame({"tmax": 27 + sunshine / 2, "tmin": 23 - sunshine / 9, "jua": sunshine}, days)
    first, second = (w.message for w in sk.read(table, latitude=-3).warnings if w.code == "unused_light")
    assert '{"sunshine": "jua"}' in first
    assert '{"ghi": "jua"}' in second


def offered(source, **options):
    """The options with the first remedy that a refusal prints."""
    with pytest.raises(sk.InputError) as refusal:
        sk.read(source, **options)
    remedy = refusal.value.remedies[0]
    return options | {remedy.option: remedy.value}


@pytest.fixture
def fallen(weather):
    return np.resize([0, 4.0, 0, 0, 25.4, 0, 1.5], len(weather))


@pytest.mark.parametrize(
    ("degrees", "depth"),
    [(lambda c: (1.8 * c + 32).round(), 1 / 25.4), (lambda c: (10 * c).round(), 10)],
    ids=["Fahrenheit and inches", "tenths"],
)
def test_unstated_units_go_together_and_are_told(weather, fallen, site, degrees, depth):
    record = sk.read(degrees(weather[["tmin", "tmax"]]).assign(prcp=depth * fallen), **site)
    np.testing.assert_allclose(record.data[["temp_max", "temp_min"]], weather[["tmax", "tmin"]], atol=0.3)
    np.testing.assert_allclose(record.data["rain"], fallen)
    assert [notice.code for notice in record.warnings] == ["unit_assumed"]
    assert any("rain" in assumption for assumption in record.assumed)


def test_a_cold_season_of_whole_numbers_may_be_either(weather, site):
    winter = (1.8 * weather[["tmax", "tmin"]][:59] + 32).round()
    with pytest.raises(sk.InputError, match="more than one fits"):
        sk.read(winter, **site)


def test_scattered_minus_ones_are_dry_days_and_a_run_is_a_gap(weather, fallen, site):
    table = weather[["tmax", "tmin"]]
    record = sk.read(table.assign(rain=np.where(fallen, fallen, -1)), **site)
    np.testing.assert_allclose(record.data["rain"], fallen)
    assert any("-1" in assumption for assumption in record.assumed)
    lost = table.index.month == 6
    assert sk.read(table.assign(rain=np.where(lost, -1, fallen)), **site).data["rain"].isna().sum() == 30


def test_extremes_without_names_are_offered_as_a_pair(weather, fallen, site, saved):
    when = weather.index
    cells = [when.year, when.month, when.day, fallen, 0, weather["tmin"], "W", weather["tmax"]]
    path = saved(pd.DataFrame(dict(enumerate(cells))).to_csv(header=False, index=False))
    record = sk.read(path, **offered(path, **site))
    np.testing.assert_allclose(record.data[["temp_max", "temp_min"]], weather[["tmax", "tmin"]])


def test_the_day_of_an_extreme_is_no_part_of_a_months_key(weather, site):
    months = weather.groupby(weather.index.month)
    table = pd.DataFrame({"Jahr": 2021, "Monat": range(1, 13)}, range(1, 13))
    table["Highest temperature"], table["Tag"] = months["tmax"].max(), months["tmax"].idxmax().dt.day
    table["Mean maximum temperature"], table["tmin"] = months["tmax"].mean(), months["tmin"].mean()
    record = sk.read(table.reset_index(drop=True), **site)
    assert record.resolution == "monthly"
    np.testing.assert_allclose(record.data["temp_max"], months["tmax"].mean())


def test_the_time_of_an_extreme_is_no_part_of_a_days_key(weather, fallen, site, saved):
    wide = weather[["tmax", "tmin"]].assign(rain=fallen, **{f"Q{n}": 0.5 for n in range(12)})
    rows = wide.reset_index().melt("date", var_name="sigla").sort_values("date", kind="stable")
    minutes = np.random.default_rng(0).integers(0, 1440, len(rows))
    clocks = [f"{minute // 60}:{minute % 60:02}" for minute in minutes]
    rows.insert(1, "when", np.where(rows["sigla"].isin(["tmax", "tmin", *wide.columns[6:]]), clocks, ""))
    record = sk.read(saved(rows.to_csv(index=False)), **site)
    np.testing.assert_allclose(record.data[["temp_max", "temp_min", "rain"]], wide.iloc[:, :3])


def test_normals_stacked_under_their_titles(weather, site, saved):
    means = weather.groupby(weather.index.month).mean().round(1)
    header = ";".join(["Année", *pd.date_range("2021", periods=12, freq="MS").strftime("%b")])
    titles = {"sunshine": "Ensoleillement", "tmin": "Température minimale", "tmax": "Température maximale"}
    rows = (f"{title}\n{header}\n2021;{';'.join(map(str, means[name]))}\n" for name, title in titles.items())
    record = sk.read(saved("\n".join(["Latitude: 36.1\n", *rows])))
    np.testing.assert_allclose(record.data[["temp_max", "temp_min", "sunshine"]], means)


def test_years_across_with_the_latest_first(site, saved):
    totals = np.arange(36).reshape(12, 3) + 180
    months = pd.date_range("2021", periods=12, freq="MS").strftime("%B")
    text = "Sunshine (hours)\n" + pd.DataFrame(totals, months, [2023, 2022, 2021]).to_csv()
    hours = sk.read(saved(text), **site).data["sunshine"]
    np.testing.assert_allclose(hours * hours.index.days_in_month, totals[:, ::-1].T.ravel())


def test_ghcn_daily_with_a_value_that_failed_its_check(weather, site, saved):
    lines = []
    for (year, month), days in weather.groupby([weather.index.year, weather.index.month]):
        for element in ("tmax", "tmin"):
            cells = [f"{10 * value:5.0f}  7" for value in days[element]] + ["-9999   "] * (31 - len(days))
            lines.append(f"USW00000001{year}{month:02}{element.upper()}{''.join(cells)}".rstrip())
    lines[0] = lines[0][:27] + "X" + lines[0][28:]
    expected = weather[["tmax", "tmin"]].copy()
    expected.iloc[0, 0] = np.nan
    np.testing.assert_allclose(sk.read(saved("\n".join(lines), "a.dly"), **site).data, expected, atol=0.06)


def test_a_weak_name_that_does_not_fit_the_sun_is_not_global(weather, fallen, site):
    record = sk.read(weather.assign(rs=fallen, day_count=weather.index.day), **site)
    assert record.measured == ["sunshine", "temp_max", "temp_min"]
    (doubt,) = record.warnings
    assert doubt.code == "unused_light" and "'rs' was not used" in doubt.message


def test_hours_of_weather_alone_need_no_zone(hours, site):
    record = sk.read(hours[["temp_air"]], **site)
    assert "the time zone (-05:00)" in record.assumed
    stated = sk.load_sky(hours[["temp_air"]], timezone="-04:00", label="end", **site)
    sky = sk.Sky.from_record(record)
    assert sky.total(sky.ghi) == pytest.approx(stated.total(stated.ghi), rel=0.01)


def test_a_mark_of_utf8_outweighs_a_stray_byte(weather, site, saved):
    rows = weather["sunshine"].rename("日照時間").to_csv().encode()
    assert sk.read(saved(b"\xef\xbb\xbfStation \xa8\xca\xa4h\n" + rows), **site).measured == ["sunshine"]


def test_gsod_in_its_older_form(weather, site, saved):
    header = "STN--- WBAN   YEARMODA  TEMP DEWP SLP STP VISIB WDSP MXSPD GUST MAX MIN PRCP SNDP FRSHTT"
    rows = [
        f"700000 99999  {day:%Y%m%d}  50.0 24 40.0 24 999.9 0 999.9 0 9.0 24 {5 + day.day % 2}.0 24  9.0 "
        f" 999.9  {high:.2f}*  {low:.2f}  0.00G 999.9  000000"
        for day, high, low in (1.8 * weather[["tmax", "tmin"]] + 32).itertuples()
    ]
    data = sk.read(saved("\n".join([header, *rows])), **site).data
    np.testing.assert_allclose(data[["temp_max", "temp_min"]], weather[["tmax", "tmin"]], atol=0.01)
    assert data["wind_speed"].min() == pytest.approx(5 * 1852 / 3600)


def test_days_across_beside_columns_that_describe_the_gauge(weather, fallen, site):
    days = pd.Series(fallen, weather.index)
    table = days.groupby([days.index.to_period("M").to_timestamp(), days.index.day]).sum().unstack()
    table = table.rename(columns="Lluvia{:02}".format).rename_axis("Fecha")
    table.insert(0, "TipoLluvia", 1)
    table.insert(0, "Estacion 7", 540114)
    record = sk.read(table, **site)
    np.testing.assert_allclose(record.data["rain"], fallen)
    assert not record.warnings


def test_the_statistic_may_stand_between_a_name_and_its_unit(weather, site, saved):
    rows = weather[["tmin", "tmax"]].to_csv(header=False)
    record = sk.read(saved(f"Day,Temp,Temp\n,min,max\n,°C,°C\n{rows}"), **site)
    np.testing.assert_allclose(record.data[["temp_max", "temp_min"]], weather[["tmax", "tmin"]])


@pytest.mark.parametrize("year", ["2,021", "2.021", "2 021"])
def test_a_year_may_have_a_mark_of_thousands(weather, site, saved, year):
    when = weather.index
    table = pd.DataFrame(
        {"Year": year, "Month": when.month, "Day": when.day, "Sunshine": weather["sunshine"]}
    )
    assert sk.read(saved(table.to_csv(sep=";", index=False)), **site).data.index.equals(when.as_unit("s"))


@pytest.mark.parametrize("spell", ["{}.0".format, lambda day: str(day).replace("4", "４")])
def test_days_across_in_other_digits(weather, site, saved, spell):
    table = weather["sunshine"].groupby([weather.index.month.rename("Month"), weather.index.day]).sum()
    text = "Sunshine (hours)\n" + table.unstack().rename(columns=spell).to_csv()
    np.testing.assert_allclose(sk.read(saved(text), **site).data["sunshine"], weather["sunshine"])


def test_a_day_whose_quantities_are_read_at_two_hours(weather, site):
    morning, evening = (weather.index + pd.Timedelta(hours=hour) for hour in (6, 18))
    rows = [weather[["tmin"]].set_axis(morning), weather[["tmax", "sunshine"]].set_axis(evening)]
    record = sk.read(pd.concat(rows).sort_index(), **site)
    np.testing.assert_allclose(record.data[["temp_max", "temp_min", "sunshine"]], weather)
    with pytest.raises(sk.InputError, match="12 hours apart"):
        sk.read(pd.concat([weather.set_axis(morning), weather.set_axis(evening) / 2]).sort_index(), **site)


def test_a_statistics_offices_months(weather, site, saved):
    months = weather["sunshine"].resample("MS")
    rows = [
        f'"{name}","{month:%YM%m}","Hours",{value:.1f}'
        for name, values in (("Most sunshine in a day", months.max()), ("Sunshine", months.sum()))
        for month, value in values.items()
    ]
    record = sk.read(saved("\n".join(["Element,Period,Unit,Value", *rows])), **site)
    np.testing.assert_allclose(record.data["sunshine"], months.mean(), atol=0.01)


def test_unnamed_rain_is_offered_as_rain_and_a_flag_is_none(weather, site):
    draw = np.random.default_rng(0)
    fallen = (draw.gamma(0.7, 12, len(weather)) * (draw.random(len(weather)) < 0.3)).round(1)
    table = pd.DataFrame({"Wert": fallen}, weather.index)
    np.testing.assert_allclose(sk.read(table, **offered(table, **site)).data["rain"], fallen)
    assert "rain" not in sk.read(weather.assign(rain=np.sign(fallen)), **site).measured


def test_a_recorder_that_was_never_there_gives_no_sunless_year(weather, site):
    record = sk.read(weather.rename(columns={"sunshine": "cs_sun_dur"}).assign(sunshine=0), **site)
    np.testing.assert_allclose(record.data["sunshine"], weather["sunshine"])
    assert [notice.code for notice in record.warnings] == ["empty_column"]


def test_readings_at_an_instant_do_not_outvote_the_days(weather, site):
    days = weather[["sunshine"]].assign(hour_count=24)
    instants = [days[[]].assign(hour_count=0).shift(hour, freq="h") for hour in (9, 21)]
    record = sk.read(pd.concat([days, *instants]).sort_index(), **site)
    np.testing.assert_allclose(record.data["sunshine"], weather["sunshine"])


def test_degrees_and_minutes_without_a_side_are_doubted(weather, site, saved):
    def read(north, east, **options):
        return sk.read(
            saved(f"Latitude: 36°06'{north}\nLongitude: 79°57'{east}\n{weather.to_csv()}"), **options
        )

    assert [notice.code for notice in read("", "").warnings] == ["hemisphere_assumed"]
    assert not read("N", "W").warnings and not read("", "", **site).warnings


@pytest.mark.parametrize("last", ["Delta", "Rain Creek"])
def test_one_of_the_stations_across_is_never_taken_in_silence(weather, site, last):
    rows = weather.reset_index().melt("date", var_name="element").sort_values("date", kind="stable")
    stations = {name: rows["value"] + n for n, name in enumerate(["Alpha", "Bravo", "Carol"])}
    stations[last] = rows["value"].where(rows["element"] == "sunshine")
    with pytest.raises(sk.InputError, match="as stations do"):
        sk.read(rows[["date", "element"]].assign(**stations), **site)


def test_commas_in_an_observers_remarks_are_no_separator(weather, site, saved):
    remarks = ["mist, then cloud, 5, 7, rain", "cloud, low, thick, slow, rain", "cloud, 3, 4, 6, 8"]
    rows = weather.assign(remark=np.resize(remarks, len(weather))).to_csv(sep="\t")
    record = sk.read(saved(rows.replace("remark", "remark\tspare")), **site)
    np.testing.assert_allclose(record.data["sunshine"], weather["sunshine"])
