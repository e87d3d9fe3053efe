"""The precise sun of a time-stamped record, for the sunlit part of each interval."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from solarkit.models import geometry
from solarkit.models.arrays import Array, cos

_EPOCH = pd.Timestamp("1970-01-01", tz="UTC")


@dataclass(frozen=True)
class Sun:
    """The sun at the middle of the sunlit part of each interval, or of the interval if it is dark."""

    zenith: Array
    azimuth: Array
    declination: Array
    hour_angle: Array
    sunlit: Array  # share of the interval with the sun up, 0 to 1
    dni_extra: Array  # W/m² above the atmosphere, as a mean over the whole interval, dark part included

    @cached_property
    def ghi_extra(self) -> Array:
        """The same on the horizontal."""
        return self.dni_extra * np.maximum(0, cos(self.zenith))


def ephemeris(times: pd.DatetimeIndex, longitude: float) -> tuple[Array, Array]:
    """Declination and hour angle at zone-aware times, from NREL's Solar Position Algorithm in pvlib.

    Both drift slowly, so the algorithm runs once a day and the rest is interpolated. That stays
    within 0.01° of running it for every row, and makes years of minutes affordable.
    """
    from pvlib.solarposition import spa_python

    days = np.asarray((times - _EPOCH) / pd.Timedelta(days=1), dtype=float)
    whole = pd.unique(np.floor(days))
    nodes = np.union1d(whole, whole + 1)
    # Seen from the north pole, the sun's elevation is its declination.
    pole = spa_python(pd.to_datetime(nodes, unit="D", utc=True), 90, 0)
    equation = np.interp(days, nodes, pole["equation_of_time"])
    solar_hours = geometry.solar_time(days % 1 * 24, longitude, 0, equation)
    return np.interp(days, nodes, pole["elevation"]), geometry.hour_angle(solar_hours)


def sun_over(latitude: float, day: Array, declination: Array, hour_angle: Array, hours: float) -> Sun:
    """The sun for intervals `hours` long (0 for instants) that are centred on `hour_angle`."""
    sunset = geometry.sunset_hour_angle(latitude, declination)
    if hours == 0:
        sunlit = ((np.abs(hour_angle) < sunset) | (sunset == 180)).astype(float)
    else:
        # Fold the morning onto the afternoon. An interval may also reach past midnight to a sunrise.
        start, end = np.abs(hour_angle) - 7.5 * hours, np.abs(hour_angle) + 7.5 * hours
        first, last = np.clip(start, -sunset, sunset), np.clip(end, -sunset, sunset)
        sunlit = np.clip((last - first + np.maximum(0, end - (360 - sunset))) / (15 * hours), 0, 1)
        partial = (sunlit > 0) & (sunset < 180)
        hour_angle = np.where(partial, np.copysign((first + last) / 2, hour_angle), hour_angle)
    zenith, azimuth = geometry.sun_position(latitude, declination, hour_angle)
    sunlit = np.where(zenith < 90, sunlit, 0.0)
    return Sun(
        zenith, azimuth, declination, hour_angle, sunlit, sunlit * geometry.extraterrestrial_normal(day)
    )


def precise_sun(middles: pd.DatetimeIndex, latitude: float, longitude: float, hours: float) -> Sun:
    """The sun for intervals `hours` long (0 for instants) that are centred on zone-aware times."""
    declination, hour_angle = ephemeris(middles, longitude)
    return sun_over(latitude, middles.day_of_year.to_numpy(), declination, hour_angle, hours)
