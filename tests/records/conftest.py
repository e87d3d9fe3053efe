from pathlib import Path

import pandas as pd
import pytest


@pytest.fixture(scope="session")
def greensboro_year(pvlib_data):
    """The typical year as pvlib reads it: stamps at the hour's end, in standard time, without a zone."""
    from pvlib.iotools import read_tmy3

    data, _ = read_tmy3(pvlib_data / "723170TYA.CSV", coerce_year=2021)
    return data[["ghi", "dhi", "dni", "temp_air"]].astype(float).tz_localize(None).rename_axis("time")


@pytest.fixture
def hours(greensboro_year):
    return greensboro_year.copy()


@pytest.fixture
def days(hours):
    """Daily global in Wh/m², and the lowest temperature."""
    by_day = hours.groupby((hours.index - pd.Timedelta("1h")).normalize().rename("date"))
    return pd.DataFrame({"ghi": by_day["ghi"].sum(), "temp_min": by_day["temp_air"].min()})


@pytest.fixture
def site():
    return {"latitude": 36.1, "longitude": -79.95}


@pytest.fixture
def stated(site):
    return site | {"timezone": "-05:00", "label": "end"}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="station.csv") -> Path:
        content = content.to_csv() if isinstance(content, pd.DataFrame | pd.Series) else content
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save
