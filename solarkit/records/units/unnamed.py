"""Whether a column behaves like light or sunshine, whatever it is called.

These tests need no clock. They are evidence, not proof: lowest temperature and evaporation can pass.
"""

from itertools import pairwise

import numpy as np
import pandas as pd

from solarkit.models import solarposition
from solarkit.models.arrays import Array, cos, ratio, sin
from solarkit.records.clock.timeline import DAY, HOUR, seconds_of, thinned
from solarkit.records.units import spelling
from solarkit.records.units.radiation import usual_units
from solarkit.records.units.spelling import WATTS, Unit
from solarkit.records.units.sunlight import FEWEST_DAYS, Rows, by_month, within

# By the day, a month's brightest tenth stays near three quarters of the light above the air, all year.
_BRIGHTEST, _DAYS_A_MONTH = 0.9, 10
_ENVELOPE = (0.47, 0.9)  # dirty pyranometers reach the lower end
_CLEAN_ENVELOPE = (0.56, 0.86)  # net radiation and latent heat stay below
_STEADY = (0.55, 1.35)  # a month's envelope over the year's
_MAX_DARK = 0.2  # share of days at zero or below; rain has more
_DULLEST_MEDIAN = 0.35  # over the envelope; rain's is far lower
_FLATTEST = 0.93  # the dullest tenth over the brightest; a clear-sky model's is higher
_FEWEST_LEVELS = 12  # distinct values; cloud in oktas or tenths has fewer
_MIN_CORRELATION = -0.05  # with the day's range of temperature; lowest temperature and humidity fall below
_CLEAR_CORRELATION = 0.15
_FICKLE = 0.09  # the mean change from day to day, over the envelope; temperatures and soil water change less
_MONTHLY, _MONTHLY_MEDIAN, _FEWEST_MONTHS = (0.2, 0.85), (0.33, 0.78), 6
_SHORT = (0.15, 0.85)  # the median clearness of a few days
# By the hour, light is zero at night and follows the sun's height.
_MAX_MISFIT = 0.13  # of the mean day, as a share of its peak
_DARK, _DEEP_NIGHT = 0.04, -0.25  # share of the peak; cosine of the zenith
_FEWEST_HOURS = 8
_SUNNY_DAYS, _SUNLESS_DAY = (0.65, 1.03), 0.3  # sunshine over the day's length
_SUNNY_MONTHS = (0.1, 0.95)
_FULL_ROW = (0.9, 1.02)
_DOWNPOURS = 2  # the skewness that days of rain exceed; sunshine has less than 1
_COUNTER = 0.8  # share of the rows that are one more than the last, as the days of a month are
# A day's extremes of temperature: °C that hold them, their usual distance, and the days out of order.
_AIR, _DAYS_RANGE, _CROSSED = (-60, 55), (3, 22), 0.01


def testable(rows: Rows) -> bool:
    """Whether there are rows enough for a column that fails the tests to be ruled out."""
    if rows.timed:
        return len(rows.index) * rows.step >= _FEWEST_HOURS * HOUR
    return len(rows.index) >= (_FEWEST_MONTHS if rows.monthly else FEWEST_DAYS)


def global_units(
    values: Array, rows: Rows, stated: Unit | None, spread: Array | None = None, *, strict: bool = False
) -> list[Unit]:
    """The units in which a column behaves like global; only the `stated` one is tried, if there is one.

    `spread` is each day's range of temperature. `strict` leaves no benefit of the doubt.
    """
    clearness = rows.clearness(values)
    is_label = len(values) > FEWEST_DAYS and (
        np.mean(np.diff(values) == 1) > _COUNTER or pd.Series(values).nunique() == 1
    )
    if clearness.empty or is_label or (rows.timed and not follows_the_sun(values, rows)):
        return []
    level = rows.level(clearness)
    if rows.timed:
        if strict and len(clearness) >= FEWEST_DAYS and _cloudless(clearness):
            return []
        limits = rows.likely
    elif not testable(rows):
        limits = _SHORT
    elif rows.monthly:
        lowest, highest = (_MONTHLY[0] * level / clearness.min(), _MONTHLY[1] * level / clearness.max())
        limits = max(_MONTHLY_MEDIAN[0], lowest), min(_MONTHLY_MEDIAN[1], highest)
    else:
        level = _envelope(values, clearness, rows)
        limits = _CLEAN_ENVELOPE if strict else _ENVELOPE
        if _with_the_range(values, rows, spread) < (_CLEAR_CORRELATION if strict else _MIN_CORRELATION):
            return []
        if strict and not clearness.sort_index().diff().abs().mean() > _FICKLE * level:
            return []
    units = rows.forms(stated) if stated else usual_units(rows)
    if rows.timed and not stated:
        units = [u for u in units if u == WATTS or within(level * rows.mean_scale(u), rows.convincing)]
    return [unit for unit in units if within(level * rows.mean_scale(unit), limits)]


def _cloudless(clearness: pd.Series) -> bool:
    return bool(clearness.quantile(1 - _BRIGHTEST) > _FLATTEST * clearness.quantile(_BRIGHTEST))


def _envelope(values: Array, clearness: pd.Series, rows: Rows) -> float:
    """The clearness of a month's brightest days; NaN if the days do not vary as light does."""
    known = values[~np.isnan(values)]
    months = by_month(clearness, _BRIGHTEST, _DAYS_A_MONTH)
    envelope = months.median()
    varies_like_light = (
        np.mean(known <= 0) <= _MAX_DARK + np.mean(rows.day_length == 0)
        and len(np.unique(known)) >= min(_FEWEST_LEVELS, len(known) // 4)
        and clearness.median() >= _DULLEST_MEDIAN * envelope
        and not _cloudless(clearness)
        and all(within(month / envelope, _STEADY) for month in months.quantile([0.1, 0.9]))
    )
    return float(envelope) if varies_like_light else np.nan


def _with_the_range(values: Array, rows: Rows, spread: Array | None) -> float:
    """A column's correlation with the range of temperature, within each month; NaN if it is not known."""
    pair = pd.DataFrame({"values": values, "spread": np.nan if spread is None else spread}).dropna()
    if len(pair) < FEWEST_DAYS:
        return np.nan
    pair -= pair.groupby(rows.index.month[pair.index]).transform("mean")
    return float(ratio((pair["values"] * pair["spread"]).sum(), np.sqrt((pair**2).sum().prod())))


def follows_the_sun(values: Array, rows: Rows, power: float = 1.2) -> bool:
    """Whether the mean day has the shape of the sun's height to this `power`, at some offset of the clock."""
    thin = thinned(len(values), rows.step)
    known = ~np.isnan(values[thin])
    values, index = values[thin][known], rows.index[thin][known]
    hour = seconds_of(index) % DAY // HOUR
    count = np.bincount(hour, minlength=24)
    seen = count >= 0.2 * count.max()
    mean = ratio(np.bincount(hour, values, 24), count)[seen]
    if seen.sum() < min(_FEWEST_HOURS, DAY // rows.step) or mean.max() <= 0:
        return False
    declination = solarposition.declination_cooper(np.quantile(index.day_of_year, np.arange(0.5, 12) / 12))
    noons = np.arange(0, 24, 0.25)
    angle = 15 * (np.arange(24) - noons[:, None, None])
    latitude, declination = rows.latitude, declination[:, None]
    height = sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(angle)
    shapes = np.where(height > 0, np.abs(height) ** power, 0).mean(axis=1)[:, seen]
    fitted = shapes * ratio(shapes @ mean, (shapes**2).sum(axis=1))[:, None]
    misfit = np.sqrt(((fitted - mean) ** 2).mean(axis=1)) / mean.max()
    dark_hours = height[np.argmin(misfit)].max(axis=0) < _DEEP_NIGHT
    night = np.abs(values[dark_hours[hour]])
    return bool(
        misfit.min() < _MAX_MISFIT and (not night.size or np.quantile(night, 0.9) < _DARK * mean.max())
    )


def sunshine_units(values: Array, rows: Rows, stated: Unit | None, spread: Array | None) -> list[Unit]:
    """The units in which a column behaves like the duration of sunshine."""
    known = ~np.isnan(values)
    if not testable(rows) or not known.any() or (rows.timed and not follows_the_sun(values, rows, 0.4)):
        return []
    texts = ("hours/day", "hours/month") if rows.monthly else ("hours", "minutes", "0.1 hours", "seconds")
    units = [stated] if stated and not rows.monthly else [spelling.parse("sunshine", text) for text in texts]
    return [unit for unit in units if unit and _like_sunshine(values * unit.factor, unit, rows, spread)]


def _like_sunshine(hours: Array, unit: Unit, rows: Rows, spread: Array | None) -> bool:
    if rows.timed:
        return within(np.nanquantile(hours, 0.97) * HOUR / rows.step, _FULL_ROW)
    days = rows.seconds / DAY if unit.per == "month" else 1
    share = ratio(hours / days, rows.day_length, otherwise=np.nan)
    if not (share := share[~np.isnan(share)]).size:
        return False
    if rows.monthly:
        return within(share.min(), _SUNNY_MONTHS) and within(share.max(), (0.4, _SUNNY_MONTHS[1]))
    lowest, median, bright, brightest = np.quantile(share, (0.02, 0.5, _BRIGHTEST, 0.99))
    return bool(
        0 <= lowest < _SUNLESS_DAY
        and median > _SUNNY_MONTHS[0]
        and within(bright, _SUNNY_DAYS)
        and within(brightest, _SUNNY_DAYS)
        and not _with_the_range(hours, rows, spread) < _MIN_CORRELATION
    )


def like_rain(days: pd.Series) -> bool:
    return bool(days.min() == 0 and (days == 0).mean() > _MAX_DARK and days.skew() > _DOWNPOURS)


def extremes(columns: pd.DataFrame) -> dict[str, str]:
    """The neighbouring columns, if any, that behave most like each day's highest and lowest temperature."""
    found = {}
    for pair in pairwise(columns.columns[columns.nunique() >= _FEWEST_LEVELS]):  # past any flags
        both = columns[list(pair)].dropna()
        low, high = both.median().sort_values().index
        spread = both[high] - both[low]
        like_air = both.stack().between(*_AIR).all() and both.min().all()  # sunshine and rain stop at zero
        if like_air and within(spread.median(), _DAYS_RANGE) and (spread < 0).mean() <= _CROSSED:
            found[spread.median()] = {"temp_max": high, "temp_min": low}
    return found[max(found)] if found else {}


# Beside global: under cloud diffuse is all of it and beam none; under a low sun beam is more than it.
_LIT, _OVERCAST, _SOME = 50, (0.9, 1.1), 0.03  # W/m²; diffuse over global; share of the lit rows
_CLEAR_DIFFUSE, _NO_BEAM, _LOW_SUN_BEAM = 0.5, 0.1, 1.3  # over global
_STRONGEST_BEAM = (500, 1200)  # W/m²


def component(light: Array, ghi: Array, rows: Rows) -> str | None:
    """Whether a column, in W/m² like global, behaves like "dhi" or "dni"."""
    lit = (ghi > _LIT) & ~np.isnan(light)
    if lit.sum() < FEWEST_DAYS or rows.monthly or (rows.timed and not follows_the_sun(light, rows, 0.7)):
        return None
    share = light[lit] / ghi[lit]
    low, high = np.quantile(share, (0.1, 0.98))
    if 0 < low < _CLEAR_DIFFUSE and high <= _OVERCAST[1] and np.mean(share > _OVERCAST[0]) > _SOME:
        return "dhi"
    strongest = np.quantile(light[lit], 0.99) if rows.timed else np.nan  # by the day, a temperature may pass
    beamlike = np.mean(share < _NO_BEAM) > _SOME and np.mean(share > _LOW_SUN_BEAM) > _SOME
    return "dni" if beamlike and within(strongest, _STRONGEST_BEAM) and np.median(share) > _NO_BEAM else None
