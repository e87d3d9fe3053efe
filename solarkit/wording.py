"""Directions, dates, periods and energies as people say them."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import pandas as pd

Energy = TypeVar("Energy", float, pd.Series)


MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
QUANTITIES = {
    "ghi": "global",
    "dhi": "diffuse",
    "dni": "beam normal",
    "sunshine": "sunshine hours",
    "temp_air": "temperature",
    "temp_max": "highest temperature",
    "temp_min": "lowest temperature",
    "relative_humidity": "humidity",
    "cloud": "cloud",
    "rain": "rain",
    "wind_speed": "wind speed",
}
RESOLUTIONS = {
    "subhourly": "Recorded within the hour",
    "hourly": "Recorded by the hour",
    "month-hour": "Means of each month and hour",
    "daily": "Recorded by the day",
    "monthly": "Monthly means",
}
UNRELIABLE = "These results are wrong. Do not use them."
_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def compass(azimuth: float) -> str:
    """The nearest of the eight points."""
    return _POINTS[int((azimuth + 22.5) % 360 // 45)]


def facing(azimuth: float) -> str:
    """An azimuth never stands without its compass word, since some tools count from south."""
    return f"{azimuth:g}° ({compass(azimuth)})"


def plane(tilt: float, azimuth: float) -> str:
    return "flat" if tilt == 0 else f"tilted {tilt:g}°, facing {facing(azimuth)}"


def setting(tilt: float, azimuth: float) -> str:
    """A plane in short, for a calendar."""
    return f"{tilt:g}° {compass(azimuth)}" if tilt else "flat"


def than(percent: float) -> str:
    """A difference, as it reads before what it is compared with."""
    if abs(percent) < 0.05:
        return "the same as"
    return f"{abs(percent):.1f} % {'more' if percent > 0 else 'less'} than"


def signed(percent: float) -> str:
    size = f"{abs(percent):.1f}\N{NO-BREAK SPACE}%"
    return size if abs(percent) < 0.05 else f"{'+' if percent > 0 else '−'}{size}"


def rounded(value: float, digits: int = 4) -> str:
    """To so many significant digits, with no exponent, and no decimals from 100 up."""
    near = float(f"{value:.{digits}g}")
    return KWH.number(value if near < 1000 else near)


def kwp(size: float) -> str:
    return f"{size:,.7g}\N{NO-BREAK SPACE}kWp"


def coordinates(latitude: float, longitude: float | None) -> str:
    north = f"{abs(latitude):.2f}° {'N' if latitude >= 0 else 'S'}"
    if longitude is None:
        return north
    return f"{north}, {abs(longitude):.2f}° {'E' if longitude >= 0 else 'W'}"


def date(day: int) -> datetime.date:
    """The day of a 365-day year, as a date in such a year."""
    return datetime.date(2001, 1, 1) + datetime.timedelta(days=int(day - 1) % 365)


def day_name(day: int) -> str:
    return f"{date(day).day} {MONTHS[date(day).month - 1]}"


def short_day_name(day: int) -> str:
    return f"{date(day).day} {MONTHS[date(day).month - 1][:3]}"


def listed(items: Sequence[str]) -> str:
    """a, b and c."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def period(months: Sequence[int]) -> str:
    """ "the year", "November to February", or a list of such runs."""
    if len(set(months)) == 12:
        return "the year"
    runs = []
    for first in (m for m in months if (m - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        runs.append(MONTHS[first - 1] + (f" to {MONTHS[last - 1]}" if last != first else ""))
    return listed(runs)


@dataclass(frozen=True)
class Unit:
    """kWh/m² or MJ/m². Everything is computed in kWh/m², and converted only to be shown."""

    name: str = "kWh"

    def __str__(self) -> str:
        return f"{self.name}/m²"

    def of(self, kwh_m2: Energy) -> Energy:
        return kwh_m2 * (3.6 if self.name == "MJ" else 1.0)

    def number(self, kwh_m2: float) -> str:
        """To three digits at least, and no decimals beyond that."""
        value = self.of(kwh_m2)
        if value >= 100:
            return f"{value:,.0f}"
        return f"{value:.1f}" if value >= 10 else f"{value:.2f}"

    def text(self, kwh_m2: float) -> str:
        return f"{self.number(kwh_m2)}\N{NO-BREAK SPACE}{self}"


KWH = Unit()
