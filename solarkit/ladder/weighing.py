"""The samples' weights in the mean year, and what the reader should know about the holes."""

from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit.ladder.mean_year import MeanYear, mean_year, whole_months
from solarkit.ladder.spread import textbook_sun
from solarkit.ladder.trail import Trail
from solarkit.models.geometry import MONTH_DAYS, MONTH_STARTS, extraterrestrial_daily
from solarkit.models.sun import Sun
from solarkit.records.record import Record


def weigh(record: Record, times: pd.DatetimeIndex, sun: Sun, hours: float, trail: Trail) -> MeanYear:
    """Weights for the mean year, with nothing for the months that are too incomplete to count."""
    month, solar = times.month.to_numpy(), times.tz is None
    if record.resolution == "month-hour" and not solar:
        months = _with_polar_night(tuple(np.unique(month).tolist()), record.site.latitude)
        return MeanYear(hours * MONTH_DAYS[month - 1], months, 1.0)
    grid = whole_months(times, pd.Timedelta(hours=hours).round("ms"))
    if len(grid) == len(times) and (grid == times).all():
        grid_sun = sun
    else:
        grid_sun = textbook_sun(grid, record.site.latitude) if solar else record.sun_at(grid)
    year = mean_year(times, sun, grid, grid_sun, hours)
    if not sun.sunlit[np.isin(month, year.months)].any():
        return replace(year, months=(), weight=np.full(len(times), hours))
    if year.coverage < 0.9995:
        gaps = f"{100 * (1 - year.coverage):.1f} % of the daylight hours are missing"
        trail.step("Gaps filled", f"{gaps}, and take the clearness of their month and hour.")
        if year.coverage < 0.9:
            trail.warn("gaps", f"{gaps}. If they were unusually bright or dull, the totals are biased.")
    months = _with_polar_night(year.months, record.site.latitude)
    return replace(year, months=months, weight=year.weight * np.isin(month, months))


def _with_polar_night(months: tuple[int, ...], latitude: float) -> tuple[int, ...]:
    """All twelve months, if the sun never rises in those that are missing."""
    sunlight = np.add.reduceat(extraterrestrial_daily(latitude, np.arange(1, 366)), MONTH_STARTS - 1)
    whole_year = tuple(range(1, 13))
    return whole_year if all(m in months or sunlight[m - 1] <= 0 for m in whole_year) else months
