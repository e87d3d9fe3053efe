"""Days that are longer in the data than at the site. What quality control leaves of them is biased."""

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.models import solarposition
from solarkit.models.arrays import Array, Indices
from solarkit.records.claims import Log
from solarkit.records.clock.timeline import DAY, index_of, local_seconds
from solarkit.records.record import Record
from solarkit.records.units.sunlight import by_month

_REFRACTED_SUNSET = -1.5  # degrees of altitude
SUNSHINE_SLACK = 0.1  # hours
_OFTEN, _FEWEST_DAYS = 0.1, 10  # of a month's days
# At 16 stations, the sun gave at most 0.45 of the light above the air while that was under 120 W/m².
_LOW_SUN, _MOST_AT_LOW_SUN, _TWILIGHT = 120, 0.6, 10  # the last is Wh/m² at one end of a day
_SOME_MONTHS, _FINE_ENOUGH = 0.1, 0.34  # of the record's months; hours between rows


def longest_sunshine(latitude: float, day: Indices) -> Array:
    """Hours. Refraction lengthens the day, by hours near the poles."""
    declination = solarposition.declination_spencer(day)
    return 2 * solarposition.twilight_hour_angle(latitude, declination, _REFRACTED_SUNSET) / 15


def check_day_length(record: Record, log: Log) -> None:
    """By the global where that has times of day, and by the sunshine where the record rests on that."""
    counts = {name: record.data[name].count() if name in record.data else 0 for name in ("ghi", "sunshine")}
    if counts["sunshine"] > 2 * counts["ghi"]:
        months, found = _long_sunshine(record), "the sunshine often lasts longer than the day"
        others = "the dates, and the unit of sunshine"
    elif counts["ghi"] and record.timed:
        months, found = _long_light(record), "the light begins before sunrise and ends after sunset"
        others = "and the dates"
    else:
        return
    if len(months) > 1:
        log.warn(
            "day_length",
            f"The days in the data are not those of latitude {record.site.latitude:g}: in "
            f"{wording.period(months)} {found}. Until that is put right, the results are wrong. "
            f"Check `latitude=`, which is positive north, {others}.",
        )


def _long_sunshine(record: Record) -> list[int]:
    hours = record.data["sunshine"].dropna()
    if record.timed:
        hours = hours.groupby(hours.index.normalize()).sum()
    day = hours.index.day_of_year.to_numpy()
    if record.resolution == "monthly":
        day = solarposition.MEAN_DAYS[hours.index.month - 1]
    over = (hours > longest_sunshine(record.site.latitude, day) + SUNSHINE_SLACK).groupby(hours.index.month)
    often = (over.mean() > _OFTEN) & (over.count() >= (1 if "month" in record.resolution else _FEWEST_DAYS))
    return sorted(often.index[often])


def _long_light(record: Record) -> list[int]:
    """A wrong clock moves light from one end of the day to the other, and a wrong latitude adds to both."""
    rows = slice(None, None, max(1, int(_FINE_ENOUGH / record.step_hours)))
    index, ghi = record.data.index[rows], record.data["ghi"].to_numpy()[rows]
    sun, known = record.sun if rows.step == 1 else record.sun_at(index), ~np.isnan(ghi)
    dark = ghi[known & (sun.ghi_extra <= 0)]
    offset = max(0, np.median(dark)) if len(dark) > 0.2 * known.sum() else 0
    excess = (ghi - offset - _MOST_AT_LOW_SUN * sun.ghi_extra) * record.step_hours * rows.step
    low = known & (sun.ghi_extra < _LOW_SUN)
    day, days = pd.factorize(local_seconds(index)[low] // DAY)
    end = 2 * day + (sun.hour_angle[low] < 0)
    sums, counts = (
        np.bincount(end, weights, 2 * len(days)).reshape(-1, 2) for weights in (excess[low], None)
    )
    least = pd.Series(sums.min(axis=1), index_of(days * DAY))[counts.all(axis=1)]
    long = by_month(least, 0.5, dated=True) > _TWILIGHT
    return np.unique(long.index[long].month).tolist() if long.mean() > _SOME_MONTHS else []
