"""Quality control: impossible values become NaN, and each is counted under its reason.

The limits for minutes and hours are the Baseline Surface Radiation Network's (Long and Dutton).
"""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from solarkit.errors import Notice
from solarkit.models import geometry
from solarkit.models.arrays import Array, cos, ratio, sin
from solarkit.models.sun import Sun
from solarkit.options import IRRADIANCES
from solarkit.records.convert import WEATHER_LIMITS
from solarkit.records.planes import disagreeing_days
from solarkit.records.record import Record
from solarkit.records.timeline import DAY, index_of, seconds_of

MAX_OFFSET = 25  # W/m² that a healthy thermopile may read in the dark, either way
_STUCK_HOURS, _STUCK_ROWS, _STUCK_DAYS = 3, 5, 7
_MUCH = 0.25  # of a day's light or of a column's values


@dataclass
class _Screen:
    """The columns under test, and what has been done to them."""

    columns: dict[str, Array]
    lights: list[str]
    counts: dict[str, int]
    warnings: list[Notice]
    rejected: dict[str, Array] = field(default_factory=dict)

    def reject(self, name: str, where: Array, reason: str) -> None:
        if name in self.columns and (where := where & ~np.isnan(self.columns[name])).any():
            self.rejected[name] = self.rejected.get(name, False) | where
            self.set(name, where, np.nan, reason)

    def set(self, name: str, where: Array, value: float, reason: str) -> None:
        if where.any():
            self.columns[name][where] = value
            self.counts[reason] = self.counts.get(reason, 0) + int(where.sum())

    def get(self, name: str) -> Array:
        return self.columns.get(name, np.float64("nan"))


def control(record: Record, *, vetted: bool = False) -> Record:
    """A copy of the record without its faulty values. `vetted` data is spared the tests for sensor faults."""
    screen = _Screen(
        {name: column.to_numpy(dtype=float, copy=True) for name, column in record.data.items()},
        [name for name in (*IRRADIANCES, *record.planes) if name in record.data],
        dict(record.quality),
        list(record.warnings),
    )
    day, days = pd.factorize(seconds_of(record.data.index.tz_localize(None)) // DAY)
    if record.timed:
        potential = _timed(screen, record, day, vetted)
    else:
        potential = _untimed(screen, record, vetted)
    _weather(screen, record)

    flagged = np.zeros(len(days), dtype=bool)
    for name in screen.lights:
        if name in screen.rejected:
            lost, had = screen.rejected[name] * potential, record.data[name].notna().to_numpy() * potential
            flagged |= np.bincount(day, lost) > _MUCH * np.bincount(day, had)
            if (share := ratio(lost.sum(), had.sum())) > 0.1:
                message = (
                    f"Quality control rejected {100 * share:.0f} % of the daylight in {name!r}. What is left may "
                    "not be typical; check the sensor, the site's coordinates and the clock."
                )
                screen.warnings.append(Notice("quality", message))
    flagged_days: tuple[date, ...] = tuple(index_of(days[flagged] * DAY).date)
    checked = replace(
        record,
        data=pd.DataFrame(screen.columns, record.data.index, copy=False),
        quality=screen.counts,
        flagged_days=flagged_days,
        warnings=tuple(screen.warnings),
    )
    if record.timed:
        vars(checked)["sun"] = record.sun  # the same rows, so spare the work
    return checked


def _timed(screen: _Screen, record: Record, day: Array, vetted: bool) -> Array:
    """Test minutes and hours. The answer is the light above the air, as a weight for each row."""
    sun, slack = record.sun, 0.25
    # A wrong clock has its own warning. Judge the values by the sun that really shone on them.
    if doubted := any(notice.code == "clock" for notice in record.warnings):
        late = np.nan_to_num(np.array(record.clock_offset_minutes, dtype=float))
        index = record.data.index
        sun, slack = record.sun_at(index - pd.to_timedelta(late[index.month - 1], "min")), 1.25
    reach = 15 * (slack + record.step_hours / 2)
    highest = _height(record.site.latitude, sun, -reach)
    normal = geometry.extraterrestrial_normal(np.arange(1, 367))[record.data.index.dayofyear - 1]
    power, night = normal * np.maximum(0, highest) ** 1.2, highest < -0.05
    means = record.step_hours >= 1 and not record.instant  # a cloud's edge does not brighten a whole hour
    for name in screen.lights:
        values = screen.columns[name]
        screen.reject(name, values < -MAX_OFFSET, "Readings far below zero")
        screen.set(name, values < 0, 0, "Small negative offsets, set to zero")
        screen.reject(name, night & (values > MAX_OFFSET), "Light at night")
        screen.set(name, night & (values > 0), 0, "Small offsets at night, set to zero")
        if name == "ghi":
            limit = 1.2 * power + 50 if means else 1.5 * power + 100
        else:
            limit = 0.95 * power + 50 if name == "dhi" else normal if name == "dni" else 1.5 * normal + 100
        screen.reject(name, values > limit, "Above the physical limit for the sun's height")
    ghi, dhi, dni = map(screen.get, IRRADIANCES)
    screen.reject("dhi", (dhi > 1.1 * ghi + 4) & (ghi <= 50), "Diffuse above global")
    if vetted or record.resolution == "month-hour":
        screen.reject("dhi", dhi > 1.1 * ghi + 4, "Diffuse above global")
        return sun.ghi_extra

    well_up = _height(record.site.latitude, sun, reach) > 0.17
    for name in screen.lights:
        screen.reject(name, _stuck(screen.columns[name], record.step_hours, sun.ghi_extra), "Stuck sensor")
        if name != "dni":
            screen.reject(name, well_up & (screen.columns[name] == 0), "No light at all with the sun well up")
    if "ghi" in screen.columns:
        known = ~np.isnan(ghi)
        total, top = np.bincount(day, np.where(known, ghi, 0)), np.bincount(day, known * sun.ghi_extra)
        hours = np.bincount(day, known * sun.sunlit) * record.step_hours
        bright = (total > top + 10 * hours / record.step_hours) & (hours >= 4) & (not doubted)
        for name in screen.lights:
            screen.reject(
                name, bright[day] & (sun.sunlit > 0), "Days brighter than the top of the atmosphere"
            )
        _compare(screen, sun, closure=not doubted)
        if not doubted:
            for plane, angles in record.planes.items():
                _check_plane(screen, record, plane, angles, day)
    return sun.ghi_extra


def _height(latitude: float, sun: Sun, further_from_noon: float) -> Array:
    angle = np.clip(np.abs(sun.hour_angle) + further_from_noon, 0, 180)
    upright = sin(sun.declination)
    return sin(latitude) * upright + cos(latitude) * np.sqrt(1 - upright**2) * cos(angle)


def _runs(values: Array) -> tuple[Array, Array]:
    """Where each run of equal values starts, and its length."""
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    return starts, np.diff(starts, append=len(values))


def _stuck(values: Array, step_hours: float, ghi_extra: Array) -> Array:
    """One value for hours, though the sun moved a good way. Dim values may only be coarsely rounded."""
    starts, lengths = _runs(values)
    long = (lengths >= max(_STUCK_ROWS, _STUCK_HOURS / step_hours)) & (values[starts] > 0)
    if long.any():
        moved = np.maximum.reduceat(ghi_extra, starts) - np.minimum.reduceat(ghi_extra, starts)
        long &= (moved > 50) & ((values[starts] > 60) | (lengths * step_hours > 8))
    return np.repeat(long, lengths)


def _compare(screen: _Screen, sun: Sun, *, closure: bool) -> None:
    """Global, diffuse and beam against each other. A shading ring or a tracker fails sooner than a plain dome."""
    ghi, dhi, dni = map(screen.get, IRRADIANCES)
    low = sun.zenith > 75
    if closure and "dni" in screen.columns:
        beam = dni * np.maximum(0, cos(sun.zenith))
        summed = dhi + beam
        # An hour's mean beam does not project exactly by one zenith, so allow more than a minute would need.
        apart = np.abs(ghi - summed) > np.where(low, 0.15, 0.08) * summed + 20
        covered = (apart & (ghi < 0.6 * summed)) | (beam > 1.3 * ghi + 50)  # by snow, frost or a shadow
        for name, where in (("ghi", covered), ("dhi", apart), ("dni", apart)):
            screen.reject(name, where, "Global disagrees with diffuse plus beam")
    screen.reject("dhi", dhi > np.where(low, 1.1, 1.05) * ghi + 4, "Diffuse above global")


def _check_plane(
    screen: _Screen, record: Record, plane: str, angles: tuple[float, float], day: Array
) -> None:
    if plane not in screen.columns:
        return
    light = {name: screen.get(name) for name in IRRADIANCES}
    faulty, usual = disagreeing_days(screen.columns[plane], light, record.sun, angles, day, record.step_hours)
    screen.reject(
        plane, faulty[day] & (record.sun.sunlit > 0), "Days when a plane and the horizontal disagree"
    )
    if angles[0] <= 60 and abs(usual - 1) > 0.25:
        message = (
            f"The plane {plane!r} reads {usual:.2f} times what the horizontal suggests for a tilt of "
            f"{angles[0]:g}° and an azimuth of {angles[1]:g}°. Check its unit and its angles (180° is south)."
        )
        screen.warnings.append(Notice("plane_disagrees", message))


def _untimed(screen: _Screen, record: Record, vetted: bool) -> Array:
    """Test days and months. The answer is the light above the air, as a weight for each row."""
    index, latitude = record.data.index, record.site.latitude
    year = np.arange(1, 367)
    by_day = pd.DataFrame({"top": geometry.extraterrestrial_daily(latitude, year) / 24})
    # Refraction lengthens the day, by hours near the poles.
    by_day["hours"] = geometry.twilight_hour_angle(latitude, geometry.declination_spencer(year), -1.5) / 7.5
    if record.resolution == "monthly":
        rows = (
            by_day[:365].groupby(np.repeat(np.arange(12), geometry.MONTH_DAYS)).mean().iloc[index.month - 1]
        )
    else:
        rows = by_day.iloc[index.dayofyear - 1]
    top, hours = rows.to_numpy().T
    for name in screen.lights:
        values = screen.columns[name]
        screen.reject(name, values < np.where(top < 10, -5, 0), "Readings far below zero")
        screen.set(name, values < 0, 0, "Small negative offsets, set to zero")
        limit = 0.95 * top + 5 if name in ("ghi", "dhi") else geometry.SOLAR_CONSTANT * hours / 24 + 5
        screen.reject(name, values > limit, "More than the sunlight above the air")
        if name != "dni" and not vetted:
            screen.reject(name, (values == 0) & (top > 50), "No light at all with the sun well up")
            starts, lengths = _runs(values)
            stuck = (lengths >= _STUCK_DAYS) & (values[starts] > 30) & (record.resolution == "daily")
            screen.reject(name, np.repeat(stuck, lengths), "Stuck sensor")
    screen.reject("dhi", screen.get("dhi") > 1.05 * screen.get("ghi") + 1, "Diffuse above global")
    screen.reject("sunshine", screen.get("sunshine") > hours + 0.1, "Sunshine longer than the day")
    return top


def _weather(screen: _Screen, record: Record) -> None:
    if record.timed:
        screen.reject(
            "sunshine", screen.get("sunshine") > 1.05 * record.step_hours, "Sunshine longer than its row"
        )
    for name in ("temp_air", "relative_humidity", "albedo"):  # some loggers write zeros while they sleep
        zero = screen.get(name) == 0
        if name != "temp_air" or np.mean(zero) > 0.2:
            screen.reject(name, zero, "Zeros that stand for a missing value")
    for name, (low, high) in WEATHER_LIMITS.items():
        values = screen.get(name)
        screen.reject(name, (values < low) | (values > high), "Weather or albedo outside its possible range")
    for name, full in (("relative_humidity", 100), ("cloud", 1)):
        screen.set(name, screen.get(name) > full, full, "Humidity or cloud just over full, set to full")
    crossed = screen.get("temp_max") < screen.get("temp_min")
    for name in ("temp_max", "temp_min"):
        screen.reject(name, crossed, "Highest temperature below the lowest")
