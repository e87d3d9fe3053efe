"""Make the `graz` example: hourly means of the minutes in the package `sunpeek-exampledata`.

    pip download --no-deps sunpeek-exampledata==0.2.1
    python scripts/make_graz.py sunpeek_exampledata-0.2.1-py3-none-any.whl

Nothing is cleaned, so that the example shows quality control at work.
"""

import argparse
import zipfile
from pathlib import Path

import pandas as pd

MINUTES = "sunpeek_exampledata/FHW/FHW__array_ArcS__2017-01-01__2017-12-31__1m__UTC.csv"
COLUMNS = {"rd_ghi": "ghi", "rd_dni": "dni", "rd_gti": "south_30"}
MIN_MINUTES = 50
TARGET = Path(__file__).resolve().parent.parent / "data" / "graz" / "hourly_2017.csv"


def hourly_means(minutes: pd.DataFrame) -> pd.DataFrame:
    """Means stamped at the start of the hour, blank where too many minutes are missing."""
    hours = minutes.resample("h")
    return hours.mean().where(hours.count() >= MIN_MINUTES).round(1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("wheel", type=Path)
    with zipfile.ZipFile(parser.parse_args().wheel) as wheel, wheel.open(MINUTES) as file:
        minutes = pd.read_csv(file, sep=";", index_col=0, parse_dates=True)
    hours = hourly_means(minutes[list(COLUMNS)].rename(columns=COLUMNS))
    hours.to_csv(TARGET, index_label="time", date_format="%Y-%m-%dT%H:%MZ")


if __name__ == "__main__":
    main()
