"""Radiation into W/m², with the sun as the judge of whether a unit can be right."""

import calendar
from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.errors import WRONG, InputError, Remedy
from solarkit.models.arrays import Array
from solarkit.records.claims import Claim, Log, Source
from solarkit.records.clock.timeline import thinned
from solarkit.records.units import spelling
from solarkit.records.units.spelling import WATTS, Unit
from solarkit.records.units.sunlight import FAIR_NOONS, FEWEST_DAYS, Rows, by_month, within

_USUAL = ("W/m2", "kW/m2", "kWh/m2", "MJ/m2", "Wh/m2", "kJ/m2", "J/cm2", "J/m2")  # the most usual first
_RARE = ("cal/cm2",)  # taken only if no usual unit fits
_DAYLIGHT = "W/m2 of daylight"  # over twelve hours, nearly the same number as a day's cal/cm²
_STEADIER = 0.7  # the right unit shrinks the scatter of the months' fair days to this share
_FAIR_QUANTILE, _FAIR_DAYS = 0.95, (0.42, 0.98)  # the clearness of the fair days tells the unit
_DESERT_LEVEL = 0.85  # no station's median day is clearer
_TOO_CLEAR = {True: 0.97, False: 0.82}  # by whether the rows are timed
_ONE_SEASON_TOO_CLEAR = {True: 0.95, False: 0.85}
# The clearness that a month's best tenth of days stays under; by the day, 162 stations reached 0.85.
_CLEAREST = {"daily": 0.92, "timed": 1.0, "monthly": 0.84, "month-hour": 0.92}
_BEST_DAYS, _SPIKE, _TEN_DAYS = 0.9, 1.3, 10
_EVENER = 0.6  # the other hemisphere must shrink the seasons' spread of clearness to this share
_USUAL_LEVEL, _USUAL_SHARE = 0.5, 0.6  # of the light above the air, and of global
_DULLEST_INSISTED = 0.01  # a user's own unit is refused only below this level
_FEWEST_TO_DOUBT = 5  # days
_DULL_MONTH, _HALF_MONTH = 0.33, 15  # of the other months' best days; days
# What diffuse, beam and a plane can be, as a multiple of global on its brighter rows.
_SHARES = {"dhi": (0.04, 1.2), "dni": (0.02, 15), "beam": (0.02, 15), "bhi": (0.02, 1.2)}
_PLANE_SHARE, _MIDLATITUDE_BEAM, _MIDLATITUDES, _LONE_LEVEL = (0.04, 8), 3.3, 50, (0.02, 8.0)
_LIT = 20  # W/m²


def usual_units(rows: Rows, texts: tuple[str, ...] = (*_USUAL, *_RARE)) -> list[Unit]:
    """Units that differ on these rows, the most usual first. By the hour, Wh/m² is W/m²."""
    units = [form for text in texts if (unit := spelling.parse("ghi", text)) for form in rows.forms(unit)]
    return list({f"{rows.mean_scale(unit):.6g}": unit for unit in reversed(units)}.values())[::-1]


def same_unit(rows: Rows, one: Unit, other: Unit) -> bool:
    """Whether two wordings can mean the same on these rows."""
    if "daylight" in (one.per, other.per):
        return one.factor == other.factor
    scales = [rows.mean_scale(form) for form in rows.forms(one)]
    return any(np.isclose(scales, rows.mean_scale(form)).any() for form in rows.forms(other))


def option_for(name: str, units: list[Unit]) -> str:
    return " or ".join(str(Remedy("units", {name: unit.text.replace("²", "2")})) for unit in units)


class _Global:
    """A column of global radiation, held against the sun in one unit after another."""

    def __init__(self, values: Array, header: str, rows: Rows) -> None:
        self.values, self.column, self.rows = values, repr(header), rows
        self.clearness = rows.clearness(values)
        self.base = rows.level(self.clearness)

    def level(self, unit: Unit) -> float:
        return self.base * self.rows.mean_scale(unit)

    def fitting(self, limits: tuple[float, float]) -> list[Unit]:
        units = [unit for unit in usual_units(self.rows) if within(self.level(unit), limits)]
        if self.rows.spacing == "daily" and len(self.clearness) >= FEWEST_DAYS:
            fair = self.clearness.quantile(_FAIR_QUANTILE)
            units = [unit for unit in units if within(fair * self.rows.mean_scale(unit), _FAIR_DAYS)] or units
        if self.rows.timed or len(units) != 1 or units[0] in usual_units(self.rows, _USUAL):
            return units
        # A rare unit has a twin, unless the seasons tell the two apart.
        twins = [*units, *usual_units(self.rows, (_DAYLIGHT,))]
        scatter = {unit: self._scatter(unit) for unit in twins if within(self.level(unit), limits)}
        return [unit for unit in scatter if not _STEADIER * scatter[unit] > min(scatter.values())]

    def _scatter(self, unit: Unit) -> float:
        """Of the clearness of the months' fair days, which is much the same all year; NaN for means."""
        if self.rows.monthly or not self.rows.long:
            return np.nan
        clearness = self.rows.clearness(self.values * self.rows.scale(unit))
        return float(np.log(by_month(clearness, _FAIR_QUANTILE)).std())

    def never_fair(self, unit: Unit) -> bool:
        if self.rows.spacing != "daily" or len(self.clearness) < FEWEST_DAYS:
            return False
        return float(self.clearness.max()) * self.rows.mean_scale(unit) < _FAIR_DAYS[0]

    def remedy(self, units: list[Unit]) -> str:
        return option_for("ghi", units) or f'`units={{"ghi": ...}}`, with one of {spelling.choices("ghi")}'


def global_unit(values: Array, header: str, rows: Rows, log: Log, *, from_frame: bool) -> Claim[Unit]:
    """The unit of global where nobody states one. Days and months take the one that fits the sun."""
    light = _Global(values, header, rows)
    if np.isnan(light.base):
        if not rows.timed:
            raise InputError(f"No unit is given for global radiation. Add {light.remedy([])}.", "no_unit")
        return Claim(WATTS, Source.DEFAULT)
    fitting = light.fitting(rows.likely)
    if rows.timed:
        unit, rivals = WATTS, []
        if rows.likely[0] <= light.level(WATTS) < FAIR_NOONS[0] and not rows.long:
            rivals = [u for u in usual_units(rows, _USUAL) if within(light.level(u), FAIR_NOONS)]
        tied = len(light.fitting(FAIR_NOONS)) > 1 or WATTS not in fitting
    else:
        usual = [unit for unit in fitting if unit in usual_units(rows, _USUAL)]
        possible = light.fitting((rows.likely[0], _DESERT_LEVEL))
        if not fitting and len(possible) != 1:
            raise InputError(
                f"The unit of {light.column} is not given, and no usual one fits the sun at latitude "
                f"{rows.latitude:g}. Check `latitude=`, and add {light.remedy([])}.",
                "no_unit",
            )
        if from_frame and WATTS in possible:  # the convention of a DataFrame
            unit = WATTS
        elif len(usual) > 1:
            raise InputError(
                f"The unit of {light.column} is not given, and more than one fits the sun. "
                f"Add {light.remedy(possible)}.",
                "no_unit",
            )
        else:
            unit = (usual or fitting or possible)[0]
        rivals, tied = [other for other in possible if other != unit], False
    if rivals:
        log.warn(
            "units",
            f"{light.column} was taken as {unit.text}, but its unit is not given and more than one fits the "
            f"sun. To be sure, add {light.remedy([unit, *rivals])}.",
        )
    if rivals or tied:
        return Claim(unit, Source.DEFAULT)
    return Claim(unit, Source.SUN, "the one unit that fits the sun")


def checked_global(
    values: Array, header: str, claim: Claim[Unit], rows: Rows, log: Log, typical: bool
) -> Unit:
    """The settled unit in the form that suits the rows. The sun may object, but not overrule it."""
    light = _Global(values, header, rows)
    if np.isnan(light.base):
        return rows.forms(claim.value)[0]
    unit = min(rows.forms(claim.value), key=lambda form: abs(np.log(light.level(form) / _USUAL_LEVEL)))
    clearness = light.clearness * rows.mean_scale(unit)
    _check_seasons(values, unit, clearness, rows, log)

    level, fitting = light.level(unit), light.fitting(rows.convincing)
    share = f"{100 * level:,.0f} %" if level > 0.1 else f"{100 * level:,.2f} %"
    verb = "peaks at" if rows.timed else "is"
    found = f"Read as {unit.text}, {light.column} {verb} {share} of the sunlight above the air"
    lowest = _DULLEST_INSISTED if claim.source == Source.OPTION else rows.possible[0]
    if not within(level, (lowest, rows.possible[1])):
        advice = "If so, the unit is another:" if fitting else "No known unit fits well. If you know it,"
        raise InputError(
            f"{found}, which cannot be right. It must be global horizontal radiation and no running total, "
            f"and `latitude=` ({rows.latitude:g}) must be right. {advice} add {light.remedy(fitting)}.",
            "wrong_unit",
        )
    if level > _TOO_CLEAR[rows.timed]:
        log.warn(
            "sensor_high",
            f"{found}, more than clear skies let through. Unless the latitude is wrong, the sensor is "
            "uncalibrated or tilted, and every total is too high.",
        )
    elif (level < rows.likely[0] and len(clearness) >= _FEWEST_TO_DOUBT) or light.never_fair(unit):
        others = [other for other in fitting if other != unit]
        advice = f" The unit may be another: {light.remedy(others)} would fit." if others else ""
        log.warn("units", f"{found}, which is very dull. Check the sensor and the latitude.{advice}")
        if level < rows.possible[0]:
            log.warn("too_dull", "No climate is as dull as this record, so every total is too low.")
    else:
        _check_months(clearness, rows, log, typical)
    if not any(notice.code in WRONG for notice in log.warnings):
        _check_best_days(clearness, rows, log)
    return unit


def _check_best_days(clearness: pd.Series, rows: Rows, log: Log) -> None:
    """Clouds hide a fault from the usual day, but not from the clear ones. A spike is no day's level."""
    if (spikes := clearness > _SPIKE).any():
        clearness = clearness[~spikes | (clearness.groupby(clearness.index.month).transform("median") >= 1)]
    best = by_month(clearness, _BEST_DAYS, 1 if "month" in rows.spacing else _TEN_DAYS)
    if len(bright := best[best > _CLEAREST[rows.spacing]]) > 1:
        log.warn(
            "too_bright",
            f"In {wording.period(list(bright.index))} the radiation reaches {100 * bright.max():.0f} % of "
            f"the sunlight above the air at latitude {rows.latitude:g}, more than clear skies let through. "
            "The latitude or the unit is wrong, or the sensor is uncalibrated or tilted; until that is put "
            "right, the results are wrong.",
        )


def _check_months(clearness: pd.Series, rows: Rows, log: Log, typical: bool) -> None:
    """A month without one bright day, in a record that has many, points to a change of unit or of sensor."""
    best = by_month(clearness, 1, 1 if "month" in rows.spacing else _HALF_MONTH, dated=True)
    if len(best) and len(dull := best[best < _DULL_MONTH * np.quantile(best, 0.75)]):
        first = dull.index[0].strftime("%B" if typical else "%B %Y")
        when = first if len(dull) == 1 else f"{len(dull)} months, the first being {first},"
        log.warn(
            "units",
            f"In {when} the radiation never reaches a third of its usual level. If the unit changed or "
            "the sensor failed there, the totals are too low: correct those rows, or blank them.",
        )


def _check_seasons(values: Array, unit: Unit, clearness: pd.Series, rows: Rows, log: Log) -> None:
    """Months that are too clear beside others that are not: the light was not recorded under this sun."""
    ceiling = _ONE_SEASON_TOO_CLEAR[rows.timed]
    if not rows.long:
        return
    here = by_month(clearness, 0.5)
    if not here.max() > ceiling > here.min():
        return
    there = by_month(replace(rows, latitude=-rows.latitude).clearness(values * rows.scale(unit)), 0.5)
    if there.max() < ceiling and there.max() / there.min() < _EVENER * here.max() / here.min():
        raise InputError(
            f"The seasons in the data belong to the other hemisphere. Latitude is positive north. "
            f"Try `latitude={-rows.latitude:g}`.",
            "wrong_hemisphere",
        )
    if len(months := here.index[here > 1]) > 1:
        log.warn(
            "seasons",
            f"The seasons in the data are not those of latitude {rows.latitude:g}: in "
            f"{', '.join(calendar.month_abbr[month] for month in months)} an ordinary day outshines the top "
            "of the atmosphere. The latitude or the dates are misread, the sensor is tilted, or its unit "
            "changed; until that is put right, the results are wrong.",
        )


def checked_partner(name: str, values: Array, header: str, unit: Unit, ghi: Array | None, rows: Rows) -> Unit:
    """The same for diffuse, beam or a plane, judged against global in W/m² where there is any."""
    if ghi is None:
        share, whole = rows.level(rows.clearness(values)), "the sunlight above the air"
        low, high = _LONE_LEVEL
    else:
        ghi, values = (column[thinned(len(values), rows.step)] for column in (ghi, values))
        lit = (values > 0) & (ghi > max(_LIT, 0.5 * np.nan_to_num(ghi).mean()))
        share = float(np.median(values[lit] / ghi[lit])) if lit.any() else np.nan
        whole = "global"
        low, high = _SHARES.get(name, _PLANE_SHARE)
        if name == "dni" and abs(rows.latitude) < _MIDLATITUDES and rows.long:
            high = _MIDLATITUDE_BEAM
    unit = min(rows.forms(unit), key=lambda form: abs(np.log(share * rows.mean_scale(form) / _USUAL_SHARE)))
    share *= rows.mean_scale(unit)
    key = header if name in ("beam", "bhi") else name
    if share > high or (share < low and rows.long):
        raise InputError(
            f"Read as {unit.text}, {header!r} is {share:.3g} times {whole}, which cannot be right. State its "
            f"unit with {Remedy('units', {key: ...})}, or check the choice of column.",
            "wrong_unit",
        )
    return unit
