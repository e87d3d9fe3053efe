"""What the sun can deliver to each row. It needs no clock, so it is known before the clock is."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from solarkit.models import solarposition
from solarkit.models.arrays import Array, Indices, cos
from solarkit.records.clock.timeline import DAY, HOUR, Spacing, index_of, seconds_of, thinned
from solarkit.records.units.spelling import SECONDS, Unit

_LONG_DAYS, _LONG_MONTHS = 150, 6  # enough to average out the weather
_DARK_NOON, _DARK_DAY = 150, 25  # W/m² above the air, below which twilight spoils the clearness
_BRIGHT_NOONS = 0.85  # the quantile of the days' peaks that stands for a timed record
FEWEST_DAYS = 20  # among three weeks of days a few are fair, wherever the station is
FAIR_NOONS = (0.55, 0.95)
Range = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Rows:
    index: pd.DatetimeIndex  # as written
    spacing: Spacing
    step: int  # seconds; a day for days and months
    latitude: float

    @property
    def timed(self) -> bool:
        return self.spacing in ("timed", "month-hour")

    @property
    def monthly(self) -> bool:
        return self.spacing == "monthly"

    @cached_property
    def long(self) -> bool:
        """Whether there are rows enough to average out the weather."""
        if self.spacing in ("monthly", "month-hour"):
            return int(self.index.month.nunique()) >= _LONG_MONTHS
        return len(self.index) * self.step >= _LONG_DAYS * DAY

    @cached_property
    def seconds(self) -> int | Indices:
        return self.index.days_in_month.to_numpy() * DAY if self.monthly else self.step

    @cached_property
    def day_length(self) -> Array:
        """Hours."""
        return solarposition.day_length(
            self.latitude, solarposition.declination_cooper(self._days(self.index))
        )

    def _days(self, index: pd.DatetimeIndex) -> Indices:
        return np.asarray(solarposition.MEAN_DAYS[index.month - 1] if self.monthly else index.day_of_year)

    def scale(self, unit: Unit) -> float | Array:
        """What turns this unit into the row's mean in W/m²."""
        if unit.per == "daylight":
            return unit.factor * (1 if self.timed else self.day_length / 24)
        if not unit.energy:
            return unit.factor
        own = not unit.per or (self.monthly and unit.per == "month")
        return unit.factor / (self.seconds if own else SECONDS[unit.per])

    def mean_scale(self, unit: Unit) -> float:
        return float(np.mean(self.scale(unit)))

    def forms(self, unit: Unit) -> list[Unit]:
        """A month's sum may be its total or its daily mean."""
        if self.monthly and unit.energy and not unit.per:
            return [replace(unit, text=f"{unit.text}/{per}", per=per) for per in ("day", "month")]
        return [unit]

    def clearness(self, light: Array) -> pd.Series:
        """Over the light above the air: each row's mean, or each day's brightest hour against noon."""
        rows = thinned(len(light), self.step)
        known = ~np.isnan(light[rows])
        light, index = light[rows][known], self.index[rows][known]
        if self.timed:
            hour, hours = pd.factorize(seconds_of(index) // HOUR)
            days, day = np.unique(hours // 24, return_inverse=True)
            means = np.bincount(hour, light) / np.bincount(hour)
            light, index = np.zeros(len(days)), index_of(days * DAY)
            np.maximum.at(light, day, means)
            number = self._days(index)
            height = cos(self.latitude - solarposition.declination_cooper(number))
            top, dark = solarposition.extraterrestrial_normal(number) * height, _DARK_NOON
        else:
            top, dark = solarposition.extraterrestrial_daily(self.latitude, self._days(index)) / 24, _DARK_DAY
        bright = (top > dark) & (light > 0)
        return pd.Series(light[bright] / top[bright], index[bright])

    def level(self, clearness: pd.Series) -> float:
        """One number for how bright a record of this `clearness` is; NaN if it is all dark."""
        return (
            float(np.quantile(clearness, _BRIGHT_NOONS if self.timed else 0.5)) if len(clearness) else np.nan
        )

    @property
    def likely(self) -> Range:
        """The levels that real climates have."""
        if self.spacing == "month-hour":  # a mean noon holds the dull days too
            return (0.33 if self.long else 0.2), 1.0
        if self.timed:
            return (0.5 if self.long else 0.33), 1.0
        return (0.25, 0.8) if self.long else (0.12, 0.85)

    @property
    def convincing(self) -> Range:
        """The levels that speak for a unit which nobody states. Some unit would make any few days dull."""
        return (FAIR_NOONS[0], self.likely[1]) if self.spacing == "timed" and not self.long else self.likely

    @property
    def possible(self) -> Range:
        """The levels beyond which no weather and no ageing sensor is an explanation."""
        if self.timed:
            return (0.84 * self.likely[0] if self.long else 0.01), 1.45
        return (0.22, 0.9) if self.long else (0.03, 1.0)


def by_month(values: pd.Series, quantile: float, fewest: int = 1, *, dated: bool = False) -> pd.Series:
    """A quantile of each calendar month that has enough values; or, if `dated`, of each month of each year.

    pandas takes ten times as long to group so few.
    """
    months = values.index.to_numpy().astype("datetime64[M]") if dated else values.index.month.to_numpy()
    order = np.lexsort((values, months))
    names, starts, counts = np.unique(months[order], return_index=True, return_counts=True)
    places = (starts + quantile * (counts - 1))[counts >= fewest]
    found = np.interp(places, range(len(order)), values.to_numpy()[order]) if len(places) else places
    return pd.Series(found, names[counts >= fewest])


def within(value: float, limits: Range) -> bool:
    return bool(limits[0] <= value <= limits[1])
