"""The ladder against measurements: hourly and daily stations, the Hong Kong Observatory and KNMI."""

import runpy
from pathlib import Path

import pandas as pd
import pytest

import solarkit as sk
from solarkit import Sky
from solarkit.chapters.poorer_records import cut_down
from solarkit.ladder import error_bars
from solarkit.models import pooled_weather
from solarkit.studies.compare.weather_models import rank_weather_models

BENCHMARK = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "ladder.py"))
FITTED = ["angstrom_prescott", "ogelman_quadratic", "chen_2004", "temperature_rain", "rainfall_rf"]
UNFITTED = ["angstrom_fao", "hargreaves_samani", "rainfall_rf"]


@pytest.fixture(scope="module")
def stations(shared):
    files = BENCHMARK["DAILY_RECORDS"].items()
    return {name: sk.read(shared / "measured" / file, **site) for name, (file, site) in files}


@pytest.fixture(scope="module")
def hourly(shared):
    return BENCHMARK["hourly_stations"](shared / "stations" / "hourly")


@pytest.fixture(scope="module")
def daily(shared):
    return BENCHMARK["pooled"].stations(shared / "stations" / "daily")


def test_each_rung_against_measured_hours(hourly):
    targets = {
        "hourly global": (0.9, 1.4, 1.1),
        "daily global": (1.1, 2.1, 2.0),
        "monthly global": (1.1, 2.1, 1.7),
        "month-by-hour global and diffuse": (0.8, 1.3, 1.0),
    }
    found = BENCHMARK["at_stations"](hourly, list(error_bars.LIGHT_RUNGS))
    for rung, most in targets.items():
        assert (BENCHMARK["rms"](found.loc[rung]) <= list(most)).all(), rung
    bars = pd.DataFrame(
        [error_bars.measured()["light"]["rungs"][rung] for rung, _ in found.index], found.index
    )
    within, cases, width = BENCHMARK["covered"]({rung: found.loc[rung] for rung in BENCHMARK["MAIN_RUNGS"]})
    assert (within >= 28, cases, width <= 2) == (True, 32, True)
    assert (found.abs() <= bars).mean().min() >= 0.9
    assert (bars <= 3 * found.abs().groupby(level=0).transform("max")).all(axis=None)


def test_the_shape_of_the_day_suits_east_and_west_walls(hourly):
    def walls(record):
        sky = Sky.from_record(record, albedo=0.2)
        return sk.orientation_map(sky, [90], [90, 270]).to_numpy().sum() / sky.total(sky.ghi)

    ratios = [walls(cut_down(record, "daily", ("ghi", "dhi"))) / walls(record) for record in hourly.values()]
    errors = pd.Series(ratios) - 1
    assert abs(errors.mean()) < 0.02 and BENCHMARK["rms"](errors) < 0.038
    assert errors.abs().nlargest(2).lt([0.085, 0.04]).all()  # the first is Temixco, in the tropics


@pytest.mark.parametrize(
    ("model", "total", "day"),
    [("pooled_temperature", 9.2, 4.1), ("pooled_rain", 8.0, 4.7), ("pooled_temperature_rain", 8.4, 3.9)],
)
def test_pooled_models_with_each_region_held_out(daily, model, total, day):
    pooled = BENCHMARK["pooled"]
    held = pooled.held_out(model, daily).abs()
    assert held["total_pct"].mean() <= total and held["rmse_mj_m2"].mean() <= day
    assert 0.87 <= (held["total_pct"] <= error_bars.of_weather(model, "", 30).horizontal_pct).mean() <= 0.94
    refitted = pd.DataFrame(pooled.fit(pooled.cases_for(model, daily)))
    pd.testing.assert_frame_equal(pd.DataFrame(pooled_weather._table(model)), refitted, rtol=0.002)


@pytest.mark.parametrize(
    ("name", "year", "fitted", "unfitted", "line"),
    [
        ("Hong Kong", 1360, [1.96, 1.85, 4.96, 4.22, 5.36], [2.79, 5.48, 7.57], {"a": 0.174, "b": 0.550}),
        ("De Bilt", 995, [1.39, 1.30, 3.05, 2.86, 3.89], [1.59, 3.49, 5.39], {"a": 0.203, "b": 0.558}),
    ],
)
def test_held_out_errors_match_an_independent_calculation(stations, name, year, fitted, unfitted, line):
    ranking, sky = rank_weather_models(stations[name]).set_index("model"), Sky.from_record(stations[name])
    assert ranking["rmse_mj_m2"][FITTED].tolist() == pytest.approx(fitted, rel=0.03)
    assert ranking["published_rmse_mj_m2"][UNFITTED].tolist() == pytest.approx(unfitted, rel=0.01)
    assert ranking["coefficients"]["angstrom_prescott"] == pytest.approx(line, abs=0.005)
    assert sky.total(sky.ghi) == pytest.approx(year, rel=0.003)


@pytest.mark.parametrize("seed", [0, 1])
def test_blanked_weeks_are_restored(stations, seed):
    rmse, year_pct = BENCHMARK["blanked"](stations["Hong Kong"], seed)
    assert rmse < 2.1 and abs(year_pct) < 0.5
