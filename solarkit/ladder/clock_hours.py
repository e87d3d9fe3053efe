"""Samples in solar time, on each month's mean day, or at any step, as regular hours by the clock.

Other programs put the sun where it stands at each stamp. So these hours are lit under that sun, and
GHI = DHI + DNI·cos(zenith) holds there.
"""

import math
from datetime import timedelta, timezone, tzinfo

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.ladder import mixture
from solarkit.ladder.daily_table import month_starts
from solarkit.ladder.downscaling import share_out, solar_hours
from solarkit.ladder.temperature import temperature_at
from solarkit.models import solarposition
from solarkit.models.arrays import Array, Indices, Mask, cos, ratio, sum_by
from solarkit.models.plane import Light
from solarkit.models.solarposition import Sun
from solarkit.records.record import TYPICAL_YEAR, Record

WIND_SPEED = 1.0  # m/s, where none is read
_HOUR, _SHORTEST_PIECE = 3600, 300  # seconds
_ENOUGH = 0.5  # of an hour's sunlight
_TRACE = 1e-9  # gives twilight a place on a day when the sun is up at no stamp


def own_intervals(record: Record) -> pd.DatetimeIndex:
    """The rows of a timed record, and those that it skips if they lie on one grid."""
    rows = record.data.index
    grid = pd.date_range(rows[0], rows[-1], freq=pd.Timedelta(hours=record.step_hours).round("ms"))
    return grid if rows.isin(grid).all() else rows


def potential(sun: Sun) -> Array:
    """What diffuse is in proportion to, in W/m². A low sun gives more than its share, and twilight some."""
    return sun.ghi_extra + 0.05 * sun.dni_extra + 1


def recorded(record: Record, name: str, middles: pd.DatetimeIndex, hours: float) -> Array:
    """A column's mean over intervals `hours` long: from its rows there, or else the row that holds them."""
    if name not in record.data:
        return np.full(len(middles), np.nan)
    column, dates = record.data[name].dropna(), middles.tz_localize(None).normalize()
    if record.resolution == "month-hour":
        at = middles.tz_convert(column.index.tz)
        cells = column.groupby(column.index.month * 24 + column.index.hour).mean()
        return np.array(cells.reindex(dates.month * 24 + at.hour), dtype=float)
    if not record.timed:
        rows = month_starts(dates) if record.resolution == "monthly" else dates
        return np.array(column.reindex(rows), dtype=float)
    reach = pd.Timedelta(hours=max(hours, record.step_hours) / 2).round("s")
    rows, sums = column.index.as_unit("ns"), np.append(0, column.to_numpy(float).cumsum())
    first, last = rows.searchsorted(middles - reach), rows.searchsorted(middles + reach, "right")
    return ratio(sums[last] - sums[first], last - first, np.nan)


def monthly_wind(record: Record, times: pd.DatetimeIndex) -> Array:
    """The mean wind in the calendar month of each time, in m/s; NaN if the record has none then."""
    wind = record.data["wind_speed"]
    return np.array(wind.groupby(wind.index.month).mean().reindex(times.month), dtype=float)


def wind_at(record: Record, times: pd.DatetimeIndex) -> tuple[Array, Mask]:
    """m/s at any rung, and where it is the assumed `WIND_SPEED`. A gap first takes its month's mean."""
    if "wind_speed" not in record.data:
        return np.full(len(times), WIND_SPEED), np.ones(len(times), dtype=bool)
    if record.timed and times.tz is None:  # solar time is near enough to the record's clock
        times = times.tz_localize(record.data.index.tz)
    if times.equals(record.data.index):
        wind = record.data["wind_speed"].to_numpy(float)
    else:
        own_rows = record.timed and times.isin(record.data.index).any()
        wind = recorded(record, "wind_speed", times, record.step_hours if own_rows else 1)
    if np.isnan(wind).any():
        wind = np.where(np.isnan(wind), monthly_wind(record, times), wind)
    return np.nan_to_num(wind, nan=WIND_SPEED), np.isnan(wind)


def light_by_hour(record: Record, rows: pd.DataFrame) -> pd.DataFrame:
    """`ghi`, `dhi` and `dni` in a timed record's own intervals, as means over the hours of standard time.

    A row that lies in several hours is shared among them by the sun's height. An hour that lacks some rows
    takes the clearness of the others, and one that lacks half of its sunlight is left out.
    """
    site, rows = record.site, rows.dropna()
    assert site.longitude is not None, "a record with times of day has a longitude"
    zone, step = _zone(record, site.longitude), record.step_hours * _HOUR
    middles = rows.index.tz_convert(zone).as_unit("ms")
    start = round((middles[0] - middles[0].floor("h")).total_seconds() - step / 2)
    count = max(1, round(step / max(_SHORTEST_PIECE, math.gcd(round(step), _HOUR, start))))
    row, length = np.arange(len(rows)).repeat(count), record.step_hours / count
    shifts = pd.to_timedelta((np.arange(count) + 0.5 - count / 2) * length, "h").round("ms")
    pieces = middles[row] + np.tile(shifts, len(rows))
    hour, starts = pd.factorize(pieces.floor("h"))
    times = starts + pd.Timedelta(minutes=30)
    suns = [
        solarposition.precise_sun(at, site.latitude, site.longitude, hours)
        for at, hours in ((pieces, length), (times, 1))
    ]
    whole = np.bincount(hour) * length > 0.999

    def by_hour(values: pd.Series, shape: Array, whole_hour: Array) -> Array:
        shared = share_out(values.to_numpy().clip(0) * count, shape + _TRACE, row)
        share = ratio(sum_by(hour, shape) * length, whole_hour, otherwise=1).clip(_ENOUGH, 1)
        return sum_by(hour, shared) * length / np.where(whole, 1, share)

    ghi, dhi = rows["ghi"], rows["dhi"]
    diffuse = [potential(sun) for sun in suns]
    hours = {
        "ghi": by_hour(ghi - dhi, *(sun.ghi_extra for sun in suns)) + by_hour(np.minimum(ghi, dhi), *diffuse),
        "dhi": by_hour(dhi, *diffuse),
        "dni": by_hour(rows["dni"], *(sun.dni_extra for sun in suns)),
    }
    return pd.DataFrame(hours, times)[whole | (sum_by(hour, diffuse[0]) * length >= _ENOUGH * diffuse[1])]


def spread(
    record: Record,
    samples: pd.DataFrame,
    months: tuple[int, ...],
    hour_model: str | None,
    given: tuple[float, ...] | None,
) -> pd.DataFrame:
    """Irradiances and `temp_air` for every hour of the samples' days, or of the typical year.

    Each day keeps its GHI and DHI totals, and a mean day its month's. What has no samples is NaN.
    Unless they are smooth, hours are sunny and overcast in turn. `given` is as for `temperature_at`.
    """
    site, mean_days = record.site, samples.index.tz is not None
    if site.longitude is None:
        raise InputError(
            "Hours by the clock need the site's longitude, and the record has none. "
            "Read it again with `longitude=`, in degrees with east positive.",
            "no_longitude",
        )
    first, last = samples.index[[0, -1]].date
    if record.typical or mean_days:
        first, last = f"{TYPICAL_YEAR}-01-01", f"{TYPICAL_YEAR}-12-31"
    times = solar_hours(pd.date_range(first, last)).tz_localize(_zone(record, site.longitude))
    sun = solarposition.precise_sun(times, site.latitude, site.longitude, 0)

    # A period is what keeps its totals: a day, or the month of a mean day.
    if mean_days:
        samples = samples[samples.index.month.isin(months)]
        samples = samples.iloc[np.argsort(samples.index.month, kind="stable")]  # it may have several years
        period, source = times.month.to_numpy() - 1, samples.index.month.to_numpy() - 1
        hour_angle, hours = solarposition.ephemeris(samples.index, site.longitude)[1], samples["weight"]
    else:
        period, source = np.arange(len(times)) // 24, (samples.index - pd.Timestamp(first)).days.to_numpy()
        hour_angle, hours = solarposition.hour_angle(samples.index.hour.to_numpy() + 0.5), 1.0
    step = record.step_hours if mean_days else 1.0
    diffuse, beam, air = _at_hour_angles(samples, source, hour_angle, step, period, sun.hour_angle)
    if np.isnan(air).any():  # a table may leave out the polar night
        air = np.where(
            np.isnan(air), temperature_at(record, times.tz_localize(None), sun.hour_angle, given)[0], air
        )
    ghi, dhi = (sum_by(source, samples[name] * hours, period[-1] + 1) for name in ("ghi", "dhi"))

    height = sun.sunlit * cos(sun.zenith)
    bhi = share_out(ghi - dhi, (beam + _TRACE) * height, period, sun.ghi_extra)
    dhi = share_out(ghi - sum_by(period, bhi), (diffuse + _TRACE) * (sun.sunlit + _TRACE), period)
    light = Light(sun.zenith, dhi + bhi, dhi, ratio(bhi, height), sun.dni_extra)
    if hour_model != "smooth":
        hour = times.hour.to_numpy()
        group, slot = (period * 24 + hour, times.day.to_numpy()) if mean_days else (period, hour)
        light = mixture.in_turn(light, mixture.clear_beam(sun, record, hour_model), group, slot)
    weather = pd.DataFrame({"ghi": light.ghi, "dhi": light.dhi, "dni": light.dni, "temp_air": air}, times)
    polar_night = sum_by(period, height) == 0
    return weather[np.isin(period, source) | polar_night[period]].reindex(times)


def _zone(record: Record, longitude: float) -> tzinfo:
    """The record's own, unless it has none or its clock is solar."""
    offset = record.data.index[0].utcoffset()
    if offset is None or offset % timedelta(minutes=15):
        offset = timedelta(hours=round(longitude / 15))
    return timezone(offset)


def _at_hour_angles(
    samples: pd.DataFrame, source: Indices, hour_angle: Array, step: float, period: Indices, wanted: Array
) -> Array:
    """DHI, DNI and temperature at the `wanted` hour angles, between the samples of the same period.

    A `step` of hours from any sample it is dark, since tables leave out the night. The periods are in order.
    """
    light, air = samples[["dhi", "dni"]].to_numpy(), samples["temp_air"].to_numpy()
    found = np.zeros((3, len(wanted)))
    found[2] = np.nan
    for each in np.unique(source):
        have, want = (slice(*np.searchsorted(rows, [each, each + 1])) for rows in (source, period))
        hours_apart = np.abs((wanted[want] - hour_angle[have, None] + 180) % 360 - 180) / 15
        found[:2, want] = light[have].T @ np.maximum(0, 1 - hours_apart / step)
        found[2, want] = np.interp(wanted[want], hour_angle[have], air[have], period=360)
    return found
