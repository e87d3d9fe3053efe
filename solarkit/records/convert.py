"""Into the record's units, with the sun as the judge of whether a unit can be right."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models import geometry
from solarkit.models.arrays import Array, cos
from solarkit.options import Options
from solarkit.records import units
from solarkit.records.columns import WORDS
from solarkit.records.dates import plain
from solarkit.records.raw import Raw
from solarkit.records.timeline import DAY, HOUR, index_of, seconds_of, thinned
from solarkit.records.units import Unit
from solarkit.records.weather import convert_weather

_USUAL = ("W/m2", "kWh/m2", "MJ/m2", "Wh/m2", "kJ/m2", "J/cm2", "kW/m2")


@dataclass(frozen=True)
class _Rows:
    """What the sun can deliver to each row. It needs no clock, so it is known before the clock is."""

    raw: Raw
    step: int
    latitude: float

    @cached_property
    def seconds(self) -> Array:
        return self.raw.values.index.days_in_month.to_numpy() * DAY if self.monthly else self.step

    @property
    def monthly(self) -> bool:
        return self.raw.spacing == "monthly"

    @cached_property
    def long(self) -> bool:
        """Whether there are rows enough to average out the weather."""
        if self.raw.spacing in ("monthly", "month-hour"):
            return self.raw.values.index.month.nunique() >= 6
        return len(self.raw.values) * self.step >= 150 * DAY

    def scale(self, unit: Unit) -> Array:
        if not unit.energy:
            return unit.factor
        own = not unit.per or (self.monthly and unit.per == "month")
        return unit.factor / (self.seconds if own else units.SECONDS[unit.per])

    def clearness(self, light: Array) -> pd.Series:
        """Over the light above the air: each row's mean, or each day's brightest hour against noon."""
        rows = thinned(len(light), self.step)
        series = pd.Series(light[rows], self.raw.values.index[rows]).dropna()
        if self.raw.timed:
            hours = series.groupby(seconds_of(series.index) // HOUR).mean()
            series = hours.groupby(hours.index // 24).max()
            series.index = index_of(series.index.to_numpy() * DAY)
        day = (
            geometry.MEAN_DAYS[series.index.month - 1]
            if self.monthly
            else series.index.day_of_year.to_numpy()
        )
        if self.raw.timed:
            top = geometry.extraterrestrial_normal(day) * cos(
                self.latitude - geometry.declination_cooper(day)
            )
        else:
            top = geometry.extraterrestrial_daily(self.latitude, day) / 24
        bright = (top > (150 if self.raw.timed else 25)) & (series.to_numpy() > 0)
        return series[bright] / top[bright]

    def level(self, light: Array) -> float:
        """One number for how bright the record is; NaN if it is all dark."""
        return self.clearness(light).quantile(0.85 if self.raw.timed else 0.5)

    @property
    def likely(self) -> tuple[float, float]:
        """The levels that real climates have."""
        if self.raw.spacing == "month-hour":  # a mean noon holds the dull days too
            return (0.33 if self.long else 0.2), 1.0
        if self.raw.timed:
            return (0.5 if self.long else 0.33), 1.0
        return (0.25, 0.8) if self.long else (0.12, 0.85)

    @property
    def possible(self) -> tuple[float, float]:
        """The levels beyond which no weather and no ageing sensor is an explanation."""
        if self.raw.timed:
            return (0.84 * self.likely[0] if self.long else 0.01), 1.45
        return (0.22, 0.9) if self.long else (0.03, 1.0)

    def forms(self, unit: Unit) -> list[Unit]:
        """A month's sum may be its total or its daily mean."""
        if self.monthly and unit.energy and not unit.per:
            return [replace(unit, text=f"{unit.text}/{per}", per=per) for per in ("day", "month")]
        return [unit]


def convert(raw: Raw, options: Options, step: int, *, from_frame: bool) -> None:
    """Bring `raw.values` into the record's units, and note each column's unit."""
    assert options.latitude is not None
    rows = _Rows(raw, step, options.latitude)
    given = _given(raw, options.units or {})
    found: dict[str, Unit] = {}
    for name in list(raw.values):
        unit = given.get(name) or units.parse(name, raw.units.get(name, ""))
        values = raw.values[name].to_numpy()
        note = "" if unit else " (not stated, but it fits the sun)" if name == "ghi" else " (not stated)"
        if not units.is_light(name):
            if (unit := convert_weather(name, unit, raw, step, options.latitude)) is None:
                continue
        else:
            if name == "ghi":
                unit = _global_unit(values, unit, rows, insisted=name in given, from_frame=from_frame)
            else:
                unit = _partner_unit(name, values, unit, found.get("ghi"), rows)
            if unit.text != "W/m²":
                raw.values[name] = values * rows.scale(unit)
        found[name] = unit
        header = f"Column {raw.headers[name]!r}, in" if name in raw.headers else "In"
        label = WORDS[name].capitalize() if name in WORDS else f"Plane {name}"
        raw.reading[label] = f"{header} {unit.text}{note}.".replace("n fraction", "n fractions of one")


def _given(raw: Raw, texts: dict[str, str]) -> dict[str, Unit]:
    names = {plain(header): name for name, header in raw.headers.items()} | {plain(n): n for n in raw.values}
    given = {}
    for key, text in texts.items():
        if (name := names.get(plain(key))) is None:
            raise InputError(
                f"--units names {key!r}, which was not read. The columns read are {', '.join(raw.values)}; "
                "--column adds another."
            )
        if (unit := units.parse(name, text)) is None:
            raise InputError(f"--units {key} must be one of {units.choices(name)}; got {text!r}.")
        given[name] = unit
    return given


def _global_unit(values: Array, unit: Unit | None, rows: _Rows, *, insisted: bool, from_frame: bool) -> Unit:
    raw = rows.raw
    watts = Unit("W/m²", 1)
    base = rows.level(values)
    if np.isnan(base):
        if unit is None and not raw.timed:
            raise InputError(
                f"No unit is given for global radiation. Add --units ghi=UNIT: {units.choices('ghi')}."
            )
        return rows.forms(unit or watts)[0]

    def level(unit: Unit) -> float:
        return base * float(np.mean(rows.scale(unit)))

    usual = [form for text in _USUAL if (one := units.parse("ghi", text)) for form in rows.forms(one)]
    fitting = [one for one in usual if rows.likely[0] <= level(one) <= rows.likely[1]]
    fitting = list({round(level(one), 6): one for one in reversed(fitting)}.values())[::-1]
    remedy = " or ".join(f"--units ghi={one.text.replace('²', '2')}" for one in fitting)
    remedy = remedy or f"--units ghi=UNIT, with one of {units.choices('ghi')}"
    column = repr(raw.headers.get("ghi", "ghi"))
    if unit is None and not raw.timed:
        if len(fitting) > 1 and not (from_frame and watts in fitting):
            raise InputError(
                f"The unit of {column} is not given, and more than one fits the sun. Add {remedy}."
            )
        if not fitting:
            raise InputError(
                f"The unit of {column} is not given, and no usual one fits the sun at latitude "
                f"{rows.latitude:g}. Check --latitude, and add {remedy}."
            )
        unit = fitting[0]  # W/m² if it fits, which is the convention of a DataFrame
        if len(fitting) > 1:
            raw.warn(
                "units", f"{column} was taken as W/m², but other units fit too. To be sure, add {remedy}."
            )
    unit = min(rows.forms(unit or watts), key=lambda form: abs(np.log(level(form) / 0.5)))
    _check_hemisphere(values * rows.scale(unit), rows)

    low, high = rows.possible
    share = f"{100 * level(unit):,.{0 if level(unit) > 0.1 else 2}f} %"
    verb = "peaks at" if raw.timed else "is"
    found = f"Read as {unit.text}, {column} {verb} {share} of the sunlight above the air"
    per_row = ", which is the sum over each row" if raw.timed and fitting and fitting[0].energy else ""
    if level(unit) > high or level(unit) < (0.01 if insisted else low):
        raise InputError(
            f"{found}, which cannot be right. If it is global horizontal radiation and no running total, "
            f"and --latitude {rows.latitude:g} is right, the unit is another: add {remedy}{per_row}."
        )
    if level(unit) > (0.97 if raw.timed else 0.82):
        raw.warn(
            "sensor_high",
            f"{found}, more than clear skies let through. Unless the latitude is wrong, the sensor is "
            "uncalibrated or tilted, and every total is too high.",
        )
    elif level(unit) < rows.likely[0] and len(rows.clearness(values)) >= 5:
        advice = f", and the unit: {remedy} would fit" if fitting else " and the latitude"
        raw.warn("units", f"{found}, which is very dull. Check the sensor{advice}.")
    else:
        _check_months(values * rows.scale(unit), rows)
    return unit


def _check_months(ghi: Array, rows: _Rows) -> None:
    """A month without one bright day, in a record that has many, points to a change of unit or of sensor."""
    clearness = rows.clearness(ghi)
    months = clearness.groupby(clearness.index.to_period("M")).agg(["max", "count"])
    best = months["max"][months["count"] >= (1 if rows.raw.spacing in ("monthly", "month-hour") else 15)]
    if len(dull := best[best < 0.33 * best.quantile(0.75)]):
        first = dull.index[0].strftime("%B" if rows.raw.typical else "%B %Y")
        when = first if len(dull) == 1 else f"{len(dull)} months, the first being {first},"
        rows.raw.warn(
            "units",
            f"In {when} the radiation never reaches a third of its usual level. If the unit changed or "
            "the sensor failed there, the totals are too low: correct those rows, or blank them.",
        )


def _check_hemisphere(ghi: Array, rows: _Rows) -> None:
    def by_month(rows: _Rows) -> pd.Series:
        clearness = rows.clearness(ghi)
        return clearness.groupby(clearness.index.month).median()

    ceiling = 0.95 if rows.raw.timed else 0.92
    if rows.long and (here := by_month(rows)).max() > ceiling > here.min():
        there = by_month(replace(rows, latitude=-rows.latitude))
        if there.max() < ceiling and there.max() / there.min() < 0.6 * here.max() / here.min():
            raise InputError(
                f"The seasons in the data belong to the other hemisphere. Latitude is positive north: "
                f"try --latitude {-rows.latitude:g}."
            )


def _partner_unit(name: str, values: Array, unit: Unit | None, of_global: Unit | None, rows: _Rows) -> Unit:
    """Diffuse, beam and planes share the unit of global unless they have their own."""
    forms = rows.forms(unit or of_global or Unit("W/m²", 1))
    data = rows.raw.values
    if of_global is None:
        share, low, high, whole = rows.level(values), 0.02, 8.0, "the sunlight above the air"
    else:
        ghi, values = (column[thinned(len(values), rows.step)] for column in (data["ghi"].to_numpy(), values))
        lit = (values > 0) & (ghi > max(20, 0.5 * np.nan_to_num(ghi).mean()))
        share, whole = (float(np.median(values[lit] / ghi[lit])) if lit.any() else np.nan), "global"
        low, high = {
            "dhi": (0.04, 1.2),
            "dni": (0.02, 3.3 if abs(rows.latitude) < 50 and rows.long else 15),
        }.get(name, (0.04, 8))
    unit = min(forms, key=lambda form: abs(np.log(share * np.mean(rows.scale(form)) / 0.6)))
    share *= np.mean(rows.scale(unit))
    if share > high or (share < low and rows.long):
        raise InputError(
            f"Read as {unit.text}, {rows.raw.headers.get(name, name)!r} is {share:.3g} times {whole}, which "
            f'cannot be right. State its unit with --units "{name}=UNIT", or check the choice of column.'
        )
    return unit
