"""Guesses that need a witness, and remedies that are tried. Each case has a made-up sibling."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib import irradiance, solarposition

import solarkit as sk
from solarkit.cli import parser
from solarkit.errors import InputError, Remedy, sentences
from solarkit.options import READING, Options
from solarkit.records import remedies
from solarkit.records.container.load import Document, load
from solarkit.records.remedies import applied, offers, with_tried_remedies

H = {"latitude": 36.1, "longitude": -79.95, "timezone": "-05:00"}


def outcome(source, **options):
    try:
        return sk.read(source, **options)
    except InputError as refusal:
        return refusal


def messages(result):
    return [result] if isinstance(result, InputError) else list(result.warnings)


def codes(result):
    return [said.code for said in messages(result)]


def offered(said):
    return [remedy.value for offer in offers(said.message) for remedy in offer]


def totals(said):
    return [float(total) for total in re.findall(r"` \(([\d.]+) kWh/m²", said.message)]


def listed_cases(folder):
    """Each file of the folder's table that is a source, with its options."""
    text = (folder / "README.md").read_text("utf-8")
    letters = dict(re.findall(r"(?m)^\| \*\*(\w)\*\* \| `(.*)` \|", text))
    for names, cell in re.findall(r"(?m)^\| (`\w+\.\w+`[^|]*)\|([^|]*)\|", text):
        if "batch" not in cell and "--horizon" not in cell:
            flags = " ".join(
                letters.get(letter, flag) for flag, letter in re.findall(r"`(.*?)`|(\b[A-Z]\b)", cell)
            )
            options = Options.among(vars(parser().parse_args(["summary", "FILE", *shlex.split(flags)])))
            yield from ((folder / name, options) for name in re.findall("`(.*?)`", names))


def test_every_remedy_printed_for_every_case_works_and_changes_the_outcome(shared):
    cases, count = list(listed_cases(shared / "cases")), 0
    assert len(cases) >= len(list((shared / "cases").iterdir())) - 3  # the table, a list and a skyline
    for path, options in cases:
        for said in messages(outcome(path, **options.given(*READING))):
            printed = offers(said.message)
            assert [r for offer in printed for r in offer] == [r for r in said.remedies if r.concrete], said
            for offer in printed:
                after = outcome(path, **applied(offer, options).given(*READING))
                assert said.cause not in [again.cause for again in messages(after)], (path.name, offer)
                if isinstance(after, InputError):  # it may only ask for something else
                    asked = [r for r in after.remedies if not isinstance(r.value, dict) or r.concrete]
                    assert after.code != said.code and asked, (path.name, offer, after)
                    assert not any(remedy in after.remedies for remedy in offer), (path.name, offer, after)
                count += 1
    assert count >= 5


def test_the_cases(shared):
    def case(name, **options):
        return outcome(shared / "cases" / f"{name}.csv", **options)

    (dull,) = case("failing_sensor", latitude=36.1).warnings
    assert dull.code == "too_dull" and "far too dull for the temperatures" in dull.message
    (doubt,) = case("daytime_mean", latitude=-6.8).warnings
    assert offered(doubt)[1] == {"ghi": "W/m2 of daylight"}
    assert totals(doubt) == pytest.approx([1794, 1853], rel=0.01)
    assert "not_horizontal" in codes(case("tracker_as_global", **H))
    assert case("temperature_offered_as_light", latitude=23.4).measured == ["temp_max", "temp_min"]
    bulk = case("meteostat_bulk", latitude=48, longitude=8)
    assert offered(bulk)[0] == {"sunshine": "column 11"} and "may as well be a temperature" in bulk.message
    assert Remedy("columns", {"temp_max": "column 4", "temp_min": "column 3"}) in bulk.remedies
    volts = case("millivolts_no_header", **H)
    assert "no known unit fits" in volts.message and not offered(volts)
    kilowatts = case("kilowatts", **H)
    assert offered(kilowatts)[0] == {"ghi": "kW/m2"} and "sum" not in kilowatts.message
    assert totals(kilowatts)[0] == pytest.approx(4.42, rel=0.01)
    assert offered(case("clock_remedy_loop", **H | {"timezone": "America/Jamaica"}).warnings[0]) == ["-04:00"]


@pytest.fixture
def weather(hours):
    by_day = hours.groupby((hours.index - pd.Timedelta("1h")).normalize().rename("Datum"))
    sunshine = by_day["dni"].agg(lambda dni: (dni > 200).sum())
    lowest, highest = by_day["temp_air"].min(), by_day["temp_air"].max()
    return pd.DataFrame(
        {"TN": lowest, "TX": highest, "sunshine (h)": sunshine, "srad": by_day["ghi"].sum() * 0.0036}
    )


@pytest.mark.parametrize("witnesses", [["TN", "TX"], ["sunshine (h)"]])
def test_the_weather_confirms_a_unit_or_shows_a_dying_sensor(weather, saved, witnesses):
    table = weather[[*witnesses, "srad"]]
    assert codes(sk.read(saved(table), latitude=36.1)) == []
    dying = sk.read(saved(table.assign(srad=0.15 * table["srad"])), latitude=36.1)
    assert "too_dull" in codes(dying) and any("beside it" in notice.message for notice in dying.warnings)


def test_a_unit_that_nothing_confirms_is_told_as_assumed(weather, saved):
    assert codes(sk.read(saved(weather["srad"]), latitude=36.1)) == []  # its clear days are the witness
    path = saved(weather["srad"].resample("MS").mean())
    record = sk.read(path, latitude=36.1)
    assert codes(record) == ["unit_assumed"] and "MJ/m²/day" in record.assumed[0]
    assert codes(sk.read(path, latitude=36.1, units=offered(record.warnings[0])[0])) == []


def test_the_seasons_tell_a_daytime_mean_from_calories(days, saved):
    declination = solarposition.declination_cooper69(days.index.day_of_year.to_numpy())
    length = 24 / np.pi * np.arccos(-np.tan(np.radians(36.1)) * np.tan(declination))
    for values, unit in ((days["ghi"] / length, "W/m² of daylight"), (days["ghi"] / 11.62, "cal/cm²")):
        record = sk.read(saved(values.rename("Globalstrahlung")), latitude=36.1)
        assert f"in {unit}" in record.reading["Global horizontal"]
        assert record.data["ghi"].sum() * 0.024 == pytest.approx(1566, rel=0.01)


def test_a_sensor_that_faces_the_sun_is_not_taken_for_level(hours, stated):
    spring = hours.loc["2021-04":"2021-05"]
    sun = solarposition.get_solarposition(
        (spring.index - pd.Timedelta("30min")).tz_localize("-05:00"), 36.1, -79.95
    )
    zenith, azimuth = sun["zenith"].to_numpy(), sun["azimuth"].to_numpy()
    light = (spring[name].to_numpy() for name in ("dni", "ghi", "dhi"))
    plane = irradiance.get_total_irradiance(np.minimum(zenith, 45), azimuth, zenith, azimuth, *light)
    tracked = pd.DataFrame({"Einstrahlung global": 0.9 * plane["poa_global"]}, spring.index)
    assert "not_horizontal" in codes(sk.read(tracked, **stated))
    assert "not_horizontal" not in codes(sk.read(spring[["ghi"]], **stated | {"timezone": "-07:00"}))


def test_temperatures_are_not_offered_as_light_alone(weather):
    named = weather[["TN", "TX"]].set_axis(["obs_tempmin", "obs_tempmax"], axis=1)
    assert sk.read(named, latitude=36.1).measured == ["temp_max", "temp_min"]
    tropical = 19 + 2 * np.sin(np.arange(365)) + 3 * np.sin(np.arange(365) / 3.1)
    refusal = outcome(pd.DataFrame({"x1": tropical}, weather.index), latitude=2)
    assert "may as well be a temperature" in refusal.message


def test_a_signal_in_no_known_unit(hours, stated):
    refusal = outcome((hours.loc["2021-06-01":"2021-06-09", "ghi"] / 120).rename("ch3"), **stated)
    assert "no known unit fits" in refusal.message and not offered(refusal)


def test_rival_units_come_with_their_totals(hours, stated):
    june = hours.loc["2021-06", "ghi"]
    refusal = outcome((june.resample("15min").ffill() / 1000).rename("Globalstraling"), **stated)
    assert offered(refusal) == [{"ghi": "kW/m2"}, {"ghi": "MJ/m2"}]
    assert totals(refusal) == pytest.approx(june.sum() / 30_000 * np.array([1, 1 / 0.9]), rel=0.01)


def test_the_clock_in_use_is_not_offered(hours, site):
    early = hours.loc["2021-02"].shift(freq="-1h")
    clock = sk.read(early, **site, timezone="America/Panama", label="end").warnings[0]
    assert offered(clock) == ["start", "-06:00"] and "ignores" not in clock.message


def test_a_remedy_that_leads_on_to_another_question_stays(saved):
    refusal = outcome(saved("date,ghi (kWh/m2)\n01/02/2021,3\n01/03/2021,4\n01/04/2021,5\n"))
    assert offered(refusal) == ["day-first", "month-first"]


def readings(message, works, size=1):
    """A made-up reader's refusal once its remedies are tried, and the latitudes that it was read with."""
    asked, kuching = [], sk.read("kuching")

    def read(documents, options):
        asked.append(options.latitude)
        assert len(list(documents)) == 1
        if options.latitude in works:
            return kuching
        raise InputError(message, "made_up")

    with pytest.raises(InputError) as caught:
        with_tried_remedies(read, iter([Document("", "", {}, {"": size})]), Options())
    assert str(caught.value) == caught.value.message
    return caught.value, asked


@settings(max_examples=15)
@given(st.lists(st.integers(1, 20), min_size=1, max_size=12, unique=True), st.sets(st.integers(1, 20)))
def test_just_those_that_fail_are_dropped_and_the_trials_are_few(proposed, works):
    rivals = " or ".join(str(Remedy("latitude", value)) for value in proposed)
    refusal, asked = readings(f"It is wrong. Add {rivals}.", works)
    assert asked == [None, *proposed[:8]]
    assert offered(refusal) == [value for value in proposed[:8] if value in works] + proposed[8:]
    assert refusal.message.startswith("It is wrong. ") and "Add ." not in refusal.message


@pytest.mark.parametrize(("share", "tried"), [(0.6, [1]), (1.1, [])])
def test_a_large_source_is_read_again_less_often(share, tried):
    refusal, asked = readings(
        "Wrong. Add `latitude=1` or `latitude=2`.", (), int(share * remedies._MOST_BYTES)
    )
    assert asked == [None, *tried] and offered(refusal) == [1, 2][len(tried) :]


def test_a_trial_opens_no_file_again(weather, saved, monkeypatch):
    path = saved(weather["srad"].rename("ghi (kWh/m2)"))

    def once(source, options):
        yield from load(source, options)
        path.unlink()

    monkeypatch.setattr("solarkit.records.read.load", once)
    assert offered(outcome(path, latitude=36.1)) == [{"ghi": "MJ/m2"}] and not path.exists()


def test_a_full_stop_in_a_columns_name_ends_no_sentence():
    parts = ["It is odd.", 'Add `columns={"ghi": "Rad. Glob."}`.', "`latitude=` may be wrong."]
    assert sentences(" ".join(parts)) == parts
