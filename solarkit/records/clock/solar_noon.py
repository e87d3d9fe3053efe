"""Reading the time from the light: how far each month's day lies from the sun's.

A month's mean day is slid along the day that the sun's height predicts. The two are compared in
logarithms, so that dawn and dusk decide, and the morning and the afternoon may each have their own
brightness. Cloud at one end of the day therefore dims that end without moving it.
"""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd

from solarkit.models import solarposition
from solarkit.models.arrays import Array
from solarkit.models.plane import fair_day
from solarkit.records.clock.timeline import DAY, Seconds, index_of, thinned
from solarkit.records.clock.zones import find_zone

Minutes = TypeVar("Minutes", float, Array, pd.Series)

_GRID = np.arange(-720, 720, 2)  # minutes from solar noon
_SHIFTS = np.arange(0, len(_GRID), 2)  # in steps of the grid
_FLOOR = 0.01  # light below this share of the day's peak is noise
_SLOT = 600  # finer rows are averaged to this many seconds; twice as many in a long record
_MAX_MISFIT = 1.2  # in the logarithm; beyond it the light has no daily shape
_MIN_LIGHT = 30  # W/m² at the peak of a month's mean day
_BRIGHTEST = 1500  # W/m²; a spike counts for no more
_LONG_RECORD = 800 * DAY
_THIN_SLOT = 0.2  # of the fullest slot's rows; a time of day with fewer is left out
_FEWEST_HOURS = 5  # of a mean day, and as many slots
_SHAPELESS = 0.7  # the least over the most of a day that has no shape to fit
_NIGHTLY, _WHOLE_DAY = 0.15, 0.9  # shares of the 24 hours: dark, and recorded
_HAS_NIGHT, _HAS_DUSK, _LOW_SUN = 0.02, 0.4, 0.5  # shares of the clear day's peak
_TURN = 100  # minutes over which the morning's weather becomes the afternoon's
_SIDED = np.tanh(_GRID / _TURN) * (1 - (_GRID / 720) ** 8)  # from −1 before noon to 1 after; 0 at midnight
# How dearly the fit pays for weather: all day, before noon against after, and at low sun against high.
_RESTRAINT, _POLAR_RESTRAINT = (0.001, 0.05, 0.003), (0.001, 1, 0.003)
_FEWEST_DAYS = 3  # in a month that is judged
_SEASON = 0.2  # the least share of the months in summer or in winter time
_NEAR_AN_HOUR = 15  # minutes
_LABELS = {"end": 0.5, "start": -0.5, "middle": 0.0, "instant": 0.0}  # the stamp after the middle, in rows


@dataclass(frozen=True)
class Station:
    """A station's stamps as written, and where each way of reading them puts the sun."""

    wall: Seconds  # as written
    own_offsets: Array | None  # minutes east of Greenwich, if the stamps carry them
    light: Array | None  # global, or else a lone plane, or else diffuse
    step: int
    latitude: float
    longitude: float
    means: bool  # each row is a month's mean
    facing: tuple[float, float] = (0, 180)  # the tilt and azimuth of the sensor

    def offsets(self, zone: str | None) -> Array:
        """Each row's minutes east of Greenwich; NaN for a time that the zone skips."""
        if zone is None:
            assert self.own_offsets is not None, "without a zone, the stamps carry offsets"
            return self.own_offsets
        wall = index_of(self.wall)
        if zone == "solar":
            return 4 * self.longitude + solarposition.equation_of_time_spencer(wall.day_of_year.to_numpy())
        rules = find_zone(zone)
        if (constant := rules.utcoffset(None)) is not None:
            return np.broadcast_to(constant.total_seconds() / 60, len(self.wall))
        # When clocks go back, an hour occurs twice: summer time comes first.
        local = wall.tz_localize(rules, ambiguous=~wall.duplicated(), nonexistent="NaT")
        return np.asarray((wall - local.tz_convert(None)) / pd.Timedelta(minutes=1), dtype=float)

    def lateness(self, offsets: Array) -> pd.DataFrame:
        """By month, the minutes by which the stamps follow the sun, if they are read with these offsets."""
        rows = thinned(len(self.wall), self.step)
        offsets = offsets[rows]
        utc = self.wall[rows] - np.round(60 * np.nan_to_num(offsets)).astype("int64")
        light = np.where(np.isnan(offsets), np.nan, np.nan if self.light is None else self.light[rows])
        late = _by_month(utc, light, self)
        minutes, days = np.array(list(late.values()), dtype=float).reshape(-1, 2).T
        if self.means:
            days[:] = 30
        judged = days >= min(_FEWEST_DAYS, days.max(initial=0))
        centre = np.angle(np.exp(minutes[judged] * np.pi / 720 * 1j).sum()) * 720 / np.pi
        table = np.column_stack([centre + around(minutes - centre), days])
        return pd.DataFrame(table[judged], pd.DatetimeIndex(list(late))[judged], ["minutes", "days"])

    def after_middle(self, label: str) -> float:
        """The minutes by which a stamp with this label follows the middle of its row."""
        return _LABELS[label] * self.step / 60


def around(minutes: Minutes) -> Minutes:
    """The same time of day, within twelve hours of zero."""
    return (minutes + 720) % 1440 - 720


def usual(late: pd.DataFrame) -> float:
    """The median lateness over the days."""
    return float(np.median(np.repeat(late["minutes"], late["days"].astype(int))))


def seasonal(late: pd.DataFrame) -> bool:
    """Whether some months lie an hour from the others, as daylight saving makes them."""
    minutes = late["minutes"]
    later = minutes > (minutes.max() + minutes.min()) / 2
    apart = minutes[later].median() - minutes[~later].median()
    return bool(_SEASON <= later.mean() <= 1 - _SEASON and abs(apart - 60) < _NEAR_AN_HOUR)


def _by_month(utc: Seconds, light: Array, station: Station) -> dict[np.datetime64, tuple[float, int]]:
    """For each month that shows both ends of the day: how many `minutes` late it is, over how many `days`.

    `utc` is the supposed middle of each row, in seconds.
    """
    known = ~np.isnan(light)
    mean_time, light = utc[known] + round(240 * station.longitude), np.clip(light[known], 0, _BRIGHTEST)
    found = {}
    if known.any():
        width = max(station.step, _SLOT if np.ptp(mean_time) < _LONG_RECORD else 2 * _SLOT)
        day, second = np.divmod(mean_time, DAY)
        days = index_of(np.arange(day.min(), day.max() + 1) * DAY)
        day -= day.min()
        month_of_day, months = pd.factorize(days.to_numpy().astype("datetime64[M]"))
        day_of_year = days.day_of_year.to_numpy()
        from_noon = second / 60 - 720 + solarposition.equation_of_time_spencer(day_of_year)[day]
        shape = (len(months), DAY // width)
        cell = month_of_day[day] * shape[1] + second // width
        count, total, minutes = (
            np.bincount(cell, w, np.prod(shape)).reshape(shape) for w in (None, light, from_noon)
        )
        lit = np.bincount(day, light, len(days)) > 0
        declination = solarposition.declination_spencer(day_of_year)
        for month in np.unique(month_of_day[lit]):
            slots = count[month] >= max(1, _THIN_SLOT * count[month].max())
            mean, when = (sums[month, slots] / count[month, slots] for sums in (total, minutes))
            these = lit & (month_of_day == month)
            clear = _clear_day(station, declination[these], width)
            if station.facing[0] and clear.all():
                continue  # with no night, a tilted sensor's day follows its azimuth and the ground
            if (late := _fit(when, mean, clear, width)) is not None:
                found[months[month]] = (late, these.sum())
    return found


def _clear_day(station: Station, declinations: Array, width: int) -> Array:
    """The shape of a mean day on the grid, averaged over a row's length, with a peak of 1."""
    picks = (np.array([0.1, 0.3, 0.5, 0.7, 0.9]) * len(declinations)).astype(int)
    declination = np.sort(declinations)[picks, None]
    day = fair_day(station.latitude, declination, _GRID / 4, *station.facing).mean(axis=0)
    half = width // 240
    day = np.convolve(np.pad(day, half, "wrap"), np.ones(2 * half + 1), "valid")
    return np.asarray(day / max(day.max(), 1e-9), dtype=float)


def _fit(minutes: Array, mean: Array, clear: Array, width: int) -> float | None:
    if (
        len(mean) * width < _FEWEST_HOURS * 3600
        or len(mean) < _FEWEST_HOURS
        or mean.max() < _MIN_LIGHT
        or clear.min() > _SHAPELESS
        or not clear.any()
    ):
        return None
    if np.mean(clear == 0) > _NIGHTLY and len(mean) * width > _WHOLE_DAY * DAY:
        mean = mean - mean.min()  # a sensor's offset at night
    if mean.max() < _MIN_LIGHT or mean.min() > _SHAPELESS * mean.max():
        return None
    position = (minutes - _GRID[0]) / 2
    place = (np.round(position).astype(int) - _SHIFTS[:, None]) % len(_GRID)
    residual = np.log(mean / mean.max() + _FLOOR) - np.log(clear + _FLOOR)[place]
    # What weather does to the logarithm: all day, before noon against after, and at low sun against high.
    lit = clear / (clear + _FLOOR)
    shapes = np.stack([lit, lit * _SIDED, lit * (1 - clear) ** 2], axis=-1).take(place, axis=0)
    # Under the midnight sun there is no dawn to hold the day in place, so it may not lean.
    restraint = np.diag(_RESTRAINT if clear.min() < _HAS_NIGHT else _POLAR_RESTRAINT)
    normal = shapes.mT @ shapes / len(mean) + restraint
    moments = shapes.mT @ residual[..., None] / len(mean)
    loss = (residual**2).mean(axis=1) - (np.linalg.solve(normal, moments) * moments).sum(axis=(1, 2))
    best = int(np.argmin(loss))
    seen = _GRID[place[best]][clear[place[best]] < _LOW_SUN]
    if clear.min() < _HAS_DUSK and not ((seen < 0).any() and (seen > 0).any()):
        return None
    before, at, after = loss[[best - 1, best, (best + 1) % len(loss)]]
    between = 0.5 * (before - after) / max(before - 2 * at + after, 1e-12)
    shift = 4 * (best + between) + 2 * np.mean(position - np.round(position))
    return around(float(shift)) if at < _MAX_MISFIT**2 else None
