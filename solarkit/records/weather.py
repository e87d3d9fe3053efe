"""Weather columns into the record's units."""

from dataclasses import replace

import numpy as np

from solarkit.errors import InputError
from solarkit.models import geometry
from solarkit.models.arrays import Array
from solarkit.options import IRRADIANCES
from solarkit.records import units
from solarkit.records.raw import Raw
from solarkit.records.timeline import DAY, HOUR, seconds_of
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
    known, header = values[~np.isnan(values)], repr(raw.headers.get(name, name))
    top = np.quantile(known, 0.98, method="lower")
    if name == "relative_humidity" and top <= 1.05:
        unit = None  # a spreadsheet shows 0.85 as 85 %
    if name == "rain" and (gaps := _gaps_for_zeros(values, raw, step)):
        dry = "row" if raw.timed else "day"
        return _leave_out(
            name,
            f"{header} has {gaps:,} gaps and not one zero, so the dry {dry}s seem to be blank or left out. "
            f"Write 0 for each dry {dry}, and leave blank only those that were not observed.",
            raw,
            needed=_rests_on(name, raw),
        )
    if unit is None:
        usual, *rivals = _fitting(name, known, top, raw)
        if rivals:
            remedy = " or ".join(f"--units {name}={text}" for text in (usual, *rivals))
            doubt = f"The unit of {header} is not given, and more than one fits. Add {remedy}."
            if name == "sunshine" or _rests_on(name, raw):
                return _leave_out(name, doubt, raw, needed=_rests_on(name, raw))
            raw.warn("units", f"{doubt} It was taken as {usual}.")
        unit = units.parse(name, usual)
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
        f"Read as {unit.text}, {header} has impossible values such as "
        f"{values[senseless][0]:g}. State its unit with --units {name}=UNIT: {units.choices(name)}, "
        "with 0.1 in front for tenths."
    )
    return _leave_out(name, found, raw, needed=not raw.values.columns.isin(IRRADIANCES).any())


def _leave_out(name: str, why: str, raw: Raw, *, needed: bool) -> Unit | None:
    if needed:
        raise InputError(why)
    raw.warn("units", f"{why} The column was left out.")
    raw.values = raw.values.drop(columns=name)
    return None


def _rests_on(name: str, raw: Raw) -> bool:
    """Whether the record holds nothing better to tell the radiation by."""
    temperature = {"temp_air"} if raw.timed else {"temp_max", "temp_min"}
    sources = [{"ghi"}, {"dhi", "dni"}, {"sunshine"}, {"cloud"}, temperature, {"rain"}]
    return next(source for source in sources if source <= set(raw.values)) == {name}


def _gaps_for_zeros(rain: Array, raw: Raw, step: int) -> int:
    """The number of gaps, if there are many and no row is dry."""
    if raw.spacing not in ("timed", "daily") or (rain == 0).any():
        return 0
    seconds = seconds_of(raw.values.index)
    rows = np.ptp(seconds) // step + 1
    gaps = int(rows - len(np.unique(seconds[~np.isnan(rain)])))
    return gaps if gaps >= max(10, 0.1 * rows) else 0


def _fitting(name: str, values: Array, top: float, raw: Raw) -> list[str]:
    """The units that the range allows where none is given, the most usual first."""
    if name == "sunshine":
        if 0 < top <= 1 and len(values) >= 12 and not raw.timed:
            return ["fraction"]
        return ["hours", "%"] if raw.spacing == "monthly" and 24 < top <= 100 else ["hours"]
    if name == "cloud":
        if not 1 < top <= 10:
            return ["fraction" if top <= 1 else "%"]
        if ((values > 9) & (values <= 10)).any():
            return ["tenths"]
        # Among many days or hours some are overcast, and those show where the scale ends.
        overcast = raw.spacing in ("timed", "daily") and (values == 8).sum() >= max(3, 0.02 * len(values))
        return ["oktas"] if overcast else ["oktas", "tenths"]
    usual = {
        "rain": "mm",
        "relative_humidity": "fraction" if top <= 1.05 else "%",
        "albedo": "fraction" if np.median(values) <= 1 else "%",
    }
    return [usual.get(name, "°C")]
