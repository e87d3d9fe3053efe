"""The weather rung on decades of measurements by the Hong Kong Observatory and KNMI."""

import runpy
from pathlib import Path

import pytest

from solarkit import Sky
from solarkit.studies.weather_ranking import rank_weather_models

BENCHMARK = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "ladder.py"))
FITTED = ["angstrom_prescott", "ogelman_quadratic", "chen_2004", "temperature_rain", "rainfall_rf"]
UNFITTED = ["angstrom_fao", "hargreaves_samani", "rainfall_rf"]


@pytest.fixture(scope="module")
def stations(shared):
    return BENCHMARK["read_all"](shared, BENCHMARK["STATIONS"])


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
