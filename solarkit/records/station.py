"""A station's stamps as written, and where each way of reading them puts the sun."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array
from solarkit.models.geometry import equation_of_time_spencer
from solarkit.records import sundial, timeline
from solarkit.records.raw import Raw
from solarkit.records.timeline import index_of
from solarkit.records.zones import find_zone

_LABELS = {"end": 0.5, "start": -0.5, "middle": 0.0, "instant": 0.0}  # the stamp after the middle, in rows


@dataclass(frozen=True)
class Station:
    raw: Raw
    wall: Array  # seconds, as written
    step: int
    latitude: float
    longitude: float

    def offsets(self, zone: str | None) -> Array:
        """Each row's minutes east of Greenwich; NaN for a time that the zone skips."""
        if zone is None:
            return self.raw.offsets
        if zone == "solar":
            return 4 * self.longitude + equation_of_time_spencer(index_of(self.wall).day_of_year.to_numpy())
        rules = find_zone(zone)
        if (constant := rules.utcoffset(None)) is not None:
            return np.full(len(self.wall), constant.total_seconds() / 60)
        wall = index_of(self.wall)  # when clocks go back, an hour occurs twice: summer time comes first
        local = wall.tz_localize(rules, ambiguous=~wall.duplicated(), nonexistent="NaT")
        return ((wall - local.tz_convert(None)) / pd.Timedelta(minutes=1)).to_numpy()

    def lateness(self, offsets: Array) -> pd.DataFrame:
        """By month, the minutes by which the stamps follow the sun, if they are read with these offsets."""
        rows = timeline.thinned(len(self.wall), self.step)
        light = self.raw.values.iloc[rows].reindex(columns=["ghi" if "ghi" in self.raw.values else "dhi"])
        light, offsets = light.to_numpy()[:, 0], offsets[rows]
        utc = self.wall[rows] - np.round(60 * np.nan_to_num(offsets)).astype("int64")
        light = np.where(np.isnan(offsets), np.nan, light)
        late = sundial.offsets(utc, light, self.step, self.latitude, self.longitude)
        if self.raw.spacing == "month-hour":
            late["days"] = 30
        late = late[late["days"] >= min(3, late["days"].max())]
        centre = np.angle(np.exp(late["minutes"].to_numpy() * np.pi / 720 * 1j).sum()) * 720 / np.pi
        return late.assign(minutes=centre + around(late["minutes"] - centre))

    def after_middle(self, label: str) -> float:
        return _LABELS[label] * self.step / 60


def around(minutes: Array) -> Array:
    """The same time of day, within twelve hours of zero."""
    return (minutes + 720) % 1440 - 720
