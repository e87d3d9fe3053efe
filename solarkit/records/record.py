"""What a station recorded, in one form whatever the file looked like."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.errors import Notice
from solarkit.models.arrays import Mask, cos, ratio
from solarkit.models.solarposition import Sun, ground_distance_km, precise_sun
from solarkit.options import IRRADIANCES, QUANTITIES
from solarkit.records.claims import Fact
from solarkit.records.exported import Exported
from solarkit.records.findings import findings

Resolution = Literal["subhourly", "hourly", "month-hour", "daily", "monthly"]
TYPICAL_YEAR = 2001  # where rows that belong to no real year are placed; not a leap year


@dataclass(frozen=True)
class Site:
    """Days and months need no longitude, so it may be unknown for them."""

    name: str
    latitude: float
    longitude: float | None = None
    elevation: float | None = None

    def __str__(self) -> str:
        return f"{self.name} ({wording.coordinates(self.latitude, self.longitude)})"

    def km_from(self, other: "Site") -> float:
        """Along the ground; by latitude alone if a longitude is not known."""
        apart = 0 if self.longitude is None or other.longitude is None else self.longitude - other.longitude
        return ground_distance_km(self.latitude, other.latitude, apart)


def lone_plane(data: pd.DataFrame, planes: dict[str, tuple[float, float]], latitude: float) -> str | None:
    """The plane that must give GHI, if nothing else can: a full one, near the level and the equator."""
    if not planes:
        return None
    counts = data.count()
    held = set(counts.index[counts > 0])
    if "ghi" in held or ("dhi" in held and held & {"dni", "bhi", "beam"}):
        return None

    def merit(name: str) -> float:
        tilt, azimuth = planes[name]
        return float(counts[name] * (1 + cos(tilt * (2 + np.sign(latitude) * cos(azimuth)) / 3)))

    return max((name for name in planes if name in held), key=merit, default=None)


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """A station's values after reading and quality control. Nothing in it is modelled.

    `data` has sorted, unique rows, and NaN for what is missing or was rejected. Its index is:

    - for minutes and hours, the middle of each interval (or the instant), with a fixed UTC offset
      that is the site's standard time or near it;
    - for a month-by-hour table, the same on each month's mean day;
    - for days and months, the date or the month's first day, with no zone.

    `ghi`, `dhi` and `dni` are global horizontal, diffuse horizontal and direct normal irradiance. They
    and the measured planes are means over the row in W/m², for days and months too.
    `sunshine` (hours) and `rain` (mm) are sums over the row, but daily means for months.
    Temperatures are in °C, `relative_humidity` in percent, and `cloud` and `albedo` from 0 to 1.
    `wind_speed` is a mean in m/s, at the height of its sensor.

    Attributes
    ----------
    site
        Its `name`, `latitude` and `longitude` in degrees, and `elevation` in metres.
    resolution
        "subhourly", "hourly", "month-hour", "daily" or "monthly".
    data
        The values, as above.
    quality
        How many values were rejected or changed, by reason.
    provenance
        The share of the irradiation from each source.
    warnings
        What to doubt, each with a `code` and a `message`.

    Examples
    --------
    >>> sk.read("kuching")
    Record of Kuching (1.55° N, 110.42° E): 12 monthly rows of ghi
    """

    site: Site
    resolution: Resolution
    data: pd.DataFrame
    step_hours: float = 1.0  # spacing of the rows, for resolutions finer than a day
    instant: bool = False  # values are instants rather than means
    typical: bool = False  # the rows lie in TYPICAL_YEAR and stand for no real year
    planes: dict[str, tuple[float, float]] = field(default_factory=dict)  # column: tilt and azimuth
    albedo: tuple[float, ...] | None = None  # twelve stated values, which outrank an albedo column
    horizon: pd.Series | None = None  # elevation by azimuth from north
    terrain_included: bool | None = False  # the publisher has shaded the data; None if it may have
    origin: str = ""  # the files' names or the publisher, with credit; never a full path
    modelled_by: str = ""  # how the publisher derived values that no instrument at the site measured
    reading: dict[str, str] = field(default_factory=dict)  # how the file was understood, for people
    quality: dict[str, int] = field(default_factory=dict)  # values rejected or changed, by reason
    flagged_days: tuple[date, ...] = ()  # where over 5 % of a column's light was rejected
    # For each month, how much later than the clock says the data's day runs; None where it cannot tell.
    clock_offset_minutes: tuple[float | None, ...] = (None,) * 12
    warnings: tuple[Notice, ...] = ()
    quality_by_column: dict[str, dict[str, int]] = field(default_factory=dict)
    facts: tuple[Fact[object], ...] = ()  # what was settled, and on whose word
    columns: dict[str, list[str]] = field(default_factory=dict)  # used, not_needed and unknown
    assumed: tuple[str, ...] = ()  # what rests on a default or a near tie
    # Of most of the irradiation, unless that was measured:
    # "satellite", "reanalysis", "grid", "typical" or "temperature".
    modelled_from: str = ""
    product: str = ""  # which one of that kind, if the source names it
    sources: pd.Series | None = None  # of each row, if files from several were joined
    exported: Exported | None = None  # if solarkit made this typical year

    @property
    def measured(self) -> list[str]:
        """The quantities and planes that have any value."""
        held = {name for name, column in self.data.items() if pd.notna(column.to_numpy()).any()}
        return [name for name in (*QUANTITIES, *self.planes) if name in held]

    @property
    def lone_plane(self) -> str | None:
        """The tilted sensor from which the ladder finds GHI, if the record has no other way to it."""
        real_hours = self.resolution in ("hourly", "subhourly")
        return lone_plane(self.data, self.planes, self.site.latitude) if real_hours else None

    @property
    def provenance(self) -> dict[str, float]:
        """The share of a mean year's irradiation from each source, the largest first.

        A source is "station", a product such as "nsrdb", or a kind of product such as "satellite".
        """
        if self.sources is None:
            typical_hours = self.typical and self.resolution in ("hourly", "subhourly")
            otherwise = "typical" if typical_hours else "station"
            return {(self.product or self.modelled_from) if self.modelled_from else otherwise: 1.0}
        sums = self._irradiation.groupby(self._at(self.sources, self.data.index, "nearest").to_numpy()).sum()
        sums = sums[sums > 0].sort_values(ascending=False)
        return {name: float(each / sums.sum()) for name, each in sums.items()} or {self.sources.iloc[0]: 1.0}

    @property
    def split_share(self) -> float:
        """The share of a mean year's irradiation whose DHI and DNI are left to a decomposition model."""
        split = self.needs_split(self.data.index)
        if split.all() or not split.any():
            return float(split.all())
        light = self._irradiation.to_numpy()
        return float(ratio(light[split].sum(), light.sum(), otherwise=1))

    @cached_property
    def _irradiation(self) -> pd.Series:
        """In proportion to each row's part in a mean year. A day with no global counts as a mean one."""
        days = self.data.index.normalize()
        held = self.data.drop(columns="wind_speed", errors="ignore").notna().any(axis=1)
        ghi = self.data.get("ghi", held * np.nan)
        ghi = ghi.mask(held & ~days.isin(days[ghi.notna()]), ghi.mean() if ghi.any() else 1).clip(lower=0)
        recorded = np.bincount(days[held].unique().month, minlength=13)
        return ghi.fillna(0) * ratio(days.days_in_month.to_numpy(), recorded[days.month])

    @property
    def timed(self) -> bool:
        """Whether rows have a time of day."""
        return self.resolution not in ("daily", "monthly")

    def needs_split(self, times: pd.DatetimeIndex) -> Mask:
        """Whether each of these times lacks two of the three irradiances, from which the third follows."""
        known = sum(pd.notna(self.data[name].to_numpy()) for name in IRRADIANCES if name in self.data)
        return ~np.asarray(self._at(pd.Series(known, self.data.index), times) >= 2)

    def modelled_at(self, times: pd.DatetimeIndex) -> Mask:
        """Whether the values at each of these times come from a publisher's model."""
        if self.sources is None:
            return np.full(len(times), "station" not in self.provenance)
        return np.asarray(self._at(self.sources, times, "nearest") != "station")

    def _at(self, rows: pd.Series, times: pd.DatetimeIndex, method: str | None = None) -> pd.Series:
        """The value in the row that holds each time."""
        if not self.timed:
            times = times.to_period("M" if self.resolution == "monthly" else "D").to_timestamp()
        if times.tz is None:
            rows = rows.tz_localize(None)
        return rows.reindex(times, method=method)

    def sun_at(self, middles: pd.DatetimeIndex) -> Sun:
        """The precise sun for intervals like this record's."""
        assert self.site.longitude is not None, "a record with times of day has a longitude"
        hours = 0 if self.instant else self.step_hours
        return precise_sun(middles, self.site.latitude, self.site.longitude, hours)

    @cached_property
    def sun(self) -> Sun:
        """The precise sun for each row of a timed record."""
        return self.sun_at(self.data.index)

    def check(self) -> None:
        """Print how the source was understood, and what is wrong with it.

        Examples
        --------
        >>> sk.read("kuching").check()
        Site: Kuching (latitude 1.55, ...)
        Holds: 12 monthly rows of ghi
        ...
        """
        for label, text in findings(self.to_dict()):
            print(f"{label}: {text}")

    def to_dict(self) -> dict[str, Any]:
        """What `check` prints, as a document that is ready for strict JSON.

        `clock_offset_minutes` has a value for each month, January first: positive where the data's day
        runs later than the stated clock, and `None` where the month is absent or has no time of day.
        """
        index = self.data.index
        return {
            "schema": 1,
            "site": dict(vars(self.site)),
            "origin": self.origin,
            "resolution": self.resolution,
            "rows": len(index),
            "period": {
                "start": f"{index[0]:%Y-%m-%d}",
                "end": f"{index[-1]:%Y-%m-%d}",
                "typical": self.typical,
            },
            "measured": self.measured,
            "modelled_by": self.modelled_by or None,
            "reading": dict(self.reading),
            "facts": [fact.to_dict() for fact in self.facts],
            "columns": dict(self.columns),
            "assumed": list(self.assumed),
            "quality": dict(self.quality),
            "quality_by_column": {
                reason: {name: number for name, number in counts.items() if name}
                for reason, counts in self.quality_by_column.items()
            },
            "flagged_days": [day.isoformat() for day in self.flagged_days],
            "clock_offset_minutes": list(self.clock_offset_minutes),
            "warnings": [dict(vars(notice)) for notice in self.warnings],
        }

    def __repr__(self) -> str:
        held = f"{len(self.data):,} {self.resolution} rows of {wording.listed(self.measured)}"
        if len(self.data) and not self.typical:
            held += f", {self.data.index[0]:%Y-%m-%d} to {self.data.index[-1]:%Y-%m-%d}"
        return "\n".join([f"Record of {self.site}: {held}", *map(str, self.warnings)])
