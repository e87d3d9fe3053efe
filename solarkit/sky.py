"""The top of the ladder: one structure that every study reads, whatever the station recorded."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from solarkit.errors import Notice
from solarkit.ladder.climb import climb, part_of, without_slivers
from solarkit.ladder.trail import Step, Trail
from solarkit.ladder.weighing import weigh
from solarkit.models.arrays import Array
from solarkit.models.geometry import MONTH_DAYS
from solarkit.models.plane import Light
from solarkit.options import Options
from solarkit.records.record import Record, Site

DEFAULT_ALBEDO = 0.2


@dataclass(frozen=True, eq=False, repr=False)
class Sky(Light):
    """Samples of the sun's direction and of global, diffuse and beam, each a mean over an interval.

    `weight` is the hours of a mean year that a sample stands for, so `weight @ ghi` is Wh/m² in the
    `months` that have a total. Samples of other months weigh nothing. If no month has a total,
    `weight` is simply the length of each sample, and sums are over the record.
    """

    azimuth: Array
    declination: Array
    hour_angle: Array
    sunlit: Array  # share of the interval with the sun up
    albedo: Array
    weight: Array
    filled: Array  # true where global comes from a weather model
    times: pd.DatetimeIndex  # middle of each interval; solar time, with no zone, if made from days or months
    step_hours: float
    months: tuple[int, ...]
    coverage: float
    record: Record
    leap_day: bool = False  # only where the record makes no whole year
    horizon: pd.Series | None = None  # elevation of the skyline by azimuth, where it is to be applied
    steps: tuple[Step, ...] = ()
    warnings: tuple[Notice, ...] = field(default=())

    @classmethod
    def from_record(
        cls,
        record: Record,
        *,
        albedo: Any = None,
        split_model: str | None = None,
        weather_model: str | None = None,
        calibration: Any = None,
    ) -> "Sky":
        """Carry a record up the ladder. `steps` says what was modelled, and `warnings` what to doubt."""
        options = Options(
            albedo=albedo, split_model=split_model, weather_model=weather_model, calibration=calibration
        )
        trail = Trail(warnings=list(record.warnings))
        samples = climb(record, options, trail)
        known = ~np.isnan(samples.ghi)
        rows = slice(None) if known.all() else known
        times, sun = samples.times[rows], part_of(samples.sun, rows)
        year = weigh(record, times, sun, samples.step_hours, trail)
        sun = without_slivers(sun, samples.dhi[rows])
        return cls(
            **{f.name: getattr(sun, f.name) for f in fields(sun)},
            ghi=samples.ghi[rows],
            dhi=samples.dhi[rows],
            dni=samples.dni[rows],
            albedo=_albedo(options.albedo or record.albedo, samples.albedo, samples.times)[rows],
            weight=year.weight,
            filled=samples.filled[rows],
            times=times,
            step_hours=samples.step_hours,
            months=year.months,
            coverage=year.coverage,
            record=record,
            leap_day=year.leap_day,
            horizon=_horizon(record, trail),
            steps=tuple(trail.steps),
            warnings=tuple(trail.warnings),
        )

    @property
    def site(self) -> Site:
        return self.record.site

    @property
    def whole_year(self) -> bool:
        """Whether every month has a total."""
        return len(self.months) == 12

    @property
    def month_days(self) -> Array:
        """The days that each month's total stands for."""
        return MONTH_DAYS + self.leap_day * (np.arange(12) == 1)

    @cached_property
    def month(self) -> Array:
        """1 to 12, for each sample."""
        return self.times.month.to_numpy()

    @cached_property
    def day(self) -> Array:
        """The day of a 365-day year, for each sample; 29 February counts as the 28th."""
        day = self.times.day_of_year.to_numpy()
        return day - (self.times.is_leap_year & (day >= 60))

    def total(self, irradiance: Array) -> float:
        """kWh/m² over the mean year, or over the period that the record has."""
        return float(self.weight @ np.asarray(irradiance)) / 1000

    def monthly(self, irradiance: Array) -> Array:
        """kWh/m² in each calendar month; NaN for a month that has no total."""
        sums = np.bincount(self.month - 1, self.weight * np.asarray(irradiance), 12) / 1000
        return np.where(np.isin(np.arange(1, 13), self.months), sums, np.nan)

    def __repr__(self) -> str:
        return f"<Sky of {self.site.name}: {len(self.times):,} samples, {len(self.months)} months>"


def _albedo(stated: tuple[float, ...] | None, column: Array | None, times: pd.DatetimeIndex) -> Array:
    """The stated values; else the column, with its holes filled by the month's median; else 0.2."""
    if stated is None and column is not None and not np.isnan(column).all():
        values = pd.Series(column)
        by_month = values.groupby(times.month.to_numpy()).transform("median")
        return values.fillna(by_month).fillna(values.median()).to_numpy()
    return np.array(stated or [DEFAULT_ALBEDO] * 12)[times.month - 1]


def _horizon(record: Record, trail: Trail) -> pd.Series | None:
    if record.horizon is not None and record.terrain_included:
        trail.warn(
            "horizon_ignored",
            "The publisher has already shaded this data by the terrain, so the horizon file was not applied "
            "again. To apply it, download the data without the horizon.",
        )
        return None
    return record.horizon
