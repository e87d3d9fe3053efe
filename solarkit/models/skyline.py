"""What a skyline hides: the sun for part of the day, and part of the sky for good.

A skyline is a Series of elevations in degrees, indexed by azimuth from north.
"""

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, atan2, cos, ratio, sin
from solarkit.models.geometry import sun_position

_AROUND = np.arange(0.5, 360)  # the directions over which the hidden sky is summed
_MINUTES_PER_LOOK = 5


def elevation_at(skyline: pd.Series, azimuth: Array) -> Array:
    """Straight lines between the given points, all the way round. Ground below the level hides nothing."""
    return np.maximum(
        0, np.interp(azimuth, skyline.index.to_numpy(float), skyline.to_numpy(float), period=360)
    )


def sun_visible(
    skyline: pd.Series, latitude: float, declination: Array, hour_angle: Array, hours: Array
) -> Array:
    """The share of the `hours` of daylight around each hour angle in which the sun clears the skyline."""
    looks = max(1, round(60 * np.max(hours, initial=0) / _MINUTES_PER_LOOK))
    hidden = np.zeros(np.shape(hour_angle))
    for position in (np.arange(looks) + 0.5) / looks - 0.5:
        zenith, azimuth = sun_position(latitude, declination, hour_angle + 15 * hours * position)
        hidden += np.maximum(0, 90 - zenith) < elevation_at(skyline, azimuth)
    return 1 - hidden / looks


def open_sky(skyline: pd.Series, tilt: Array, azimuth: Array) -> Array:
    """The share of a plane's view of a uniform sky that the skyline leaves open."""
    hidden = np.zeros(np.broadcast(tilt, azimuth).shape)
    up, lean = cos(tilt), sin(tilt)
    for direction, top in zip(_AROUND, elevation_at(skyline, _AROUND), strict=True):
        if top == 0:
            continue
        # Up this line of sight, cos θ = up·sin e + out·cos e changes sign once, at the elevation `edge`.
        out = lean * cos(direction - azimuth)
        edge = np.clip(atan2(-out * np.sign(up), np.abs(up)), 0, top)
        low, high = np.where(up >= 0, edge, 0), np.where(up >= 0, top, edge)
        hidden += up * (sin(high) ** 2 - sin(low) ** 2) / 2
        hidden += out * (np.radians(high - low) / 2 + (sin(2 * high) - sin(2 * low)) / 4)
    return np.clip(1 - ratio(2 * hidden / len(_AROUND), (1 + up) / 2), 0, 1)
