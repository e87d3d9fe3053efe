"""Weather columns into the record's units."""

from dataclasses import replace

import numpy as np

from solarkit.errors import InputError
from solarkit.models import geometry
from solarkit.models.arrays import Array
from solarkit.options import IRRADIANCES
from solarkit.records import units
from solarkit.records.raw import Raw
from solarkit.records.timeline import DAY, HOUR
from solarkit.records.units import Unit

WEATHER_LIMITS = {
    "sunshine": (0, 24),
    "temp_air": (-90, 60),
    "temp_max": (-90, 60),
    "temp_min": (-90, 60),
    "relative_humidity": (0, 105),
    "cloud": (0, 1.13),  # nine oktas mean a hidden sky
    "rain": (0, 2000),
    "albedo": (0, 1),
}


def convert_weather(name: str, unit: Unit | None, raw: Raw, step: int, latitude: float) -> Unit | None:
    """Convert a column in place and give its unit. A senseless one is dropped if it can be spared."""
    values, index = raw.values[name].to_numpy(), raw.values.index
    known = values[~np.isnan(values)]
    top = np.quantile(known, 0.98, method="lower")
    if name == "relative_humidity" and top <= 1.05:
        unit = None  # a spreadsheet shows 0.85 as 85 %
    unit = unit or units.parse(name, _usual(name, known, top, raw))
    assert unit is not None
    converted = values * unit.factor + unit.shift
    monthly = raw.spacing == "monthly"
    if name == "sunshine" and unit.text in ("%", "fraction"):
        day = geometry.MEAN_DAYS[index.month - 1] if monthly else index.day_of_year.to_numpy()
        converted *= (
            step / HOUR if raw.timed else geometry.day_length(latitude, geometry.declination_cooper(day))
        )
        unit = replace(unit, text=f"{unit.text} of the possible hours")
    elif name in ("sunshine", "rain"):
        if monthly and not unit.per:
            per = "day" if name == "sunshine" and top * unit.factor <= 24 else "month"
            unit = replace(unit, text=f"{unit.text}/{per}", per=per)
        if unit.per:
            converted *= step / (
                index.days_in_month.to_numpy() * DAY if unit.per == "month" else units.SECONDS[unit.per]
            )

    low, high = WEATHER_LIMITS[name]
    high = 1.05 * step / HOUR if name == "sunshine" and raw.timed else high
    senseless = (converted < min(low, -1)) | (converted > high)
    if name == "albedo" or senseless.sum() <= max(1, 0.1 * len(known)):
        raw.values[name] = np.round(converted, 9)  # or three tenths would exceed a threshold of 0.3
        return unit
    found = (
        f"Read as {unit.text}, {raw.headers.get(name, name)!r} has impossible values such as "
        f"{values[senseless][0]:g}. State its unit with --units {name}=UNIT: {units.choices(name)}, "
        "with 0.1 in front for tenths."
    )
    if not raw.values.columns.isin(IRRADIANCES).any():
        raise InputError(found)
    raw.warn("units", f"{found} The column was left out.")
    raw.values = raw.values.drop(columns=name)
    return None


def _usual(name: str, values: Array, top: float, raw: Raw) -> str:
    """The unit to take where none is given."""
    return {
        "sunshine": "fraction" if 0 < top <= 1 and len(values) >= 12 and not raw.timed else "hours",
        "rain": "mm",
        "relative_humidity": "fraction" if top <= 1.05 else "%",
        "cloud": "fraction" if top <= 1 else "oktas" if top <= 9 else "tenths" if top <= 10 else "%",
        "albedo": "fraction" if np.median(values) <= 1 else "%",
    }.get(name, "°C")
