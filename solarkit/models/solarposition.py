"""Where the sun stands, when it shines on a plane, and its extraterrestrial irradiance.

The textbook formulas come first, then the precise sun of a time-stamped record. Angles are in degrees.
Latitude is positive north, longitude positive east, azimuth runs clockwise from north, and the hour
angle is negative before solar noon. `day` is the day of the year.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, Numbers, acos, atan2, cos, ratio, sin, tan

SOLAR_CONSTANT = 1367.0  # W/m², as in the studies; the modern measurement is about 1361
COS_89 = 0.01745  # floor on cos(zenith) in the beam ratio, the same as pvlib's
MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_STARTS = np.cumsum(MONTH_DAYS) - MONTH_DAYS + 1
# Klein (1977): the day of each month whose extraterrestrial total is nearest the month's mean.
MEAN_DAYS = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])
TWILIGHTS = {"almanac": -0.833, "civil": -6.0, "nautical": -12.0, "astronomical": -18.0}
_KM_PER_DEGREE = 111.2
_EPOCH = pd.Timestamp("1970-01-01", tz="UTC")

_Same = TypeVar("_Same", float, Array)  # plain arithmetic gives a number for a number


def declination_cooper(day: Numbers) -> Array:
    """Cooper (1969), the studies' default. Up to 1.1° from the precise sun."""
    return 23.45 * sin(360 * (284 + day) / 365)


def _spencer(day: Numbers, constant: float, *harmonics: tuple[float, float]) -> Array:
    year_angle = 360 * (day - 1) / 365
    waves = [a * cos(k * year_angle) + b * sin(k * year_angle) for k, (a, b) in enumerate(harmonics, 1)]
    return constant + sum(waves[1:], start=waves[0])


def declination_spencer(day: Numbers) -> Array:
    """Spencer (1971). Up to 0.34° from the precise sun."""
    return np.degrees(
        _spencer(day, 0.006918, (-0.399912, 0.070257), (-0.006758, 0.000907), (-0.002697, 0.00148))
    )


def equation_of_time(day: Numbers) -> Array:
    """Minutes by which the sundial leads the mean sun: the textbook fit, good to 1.3 minutes."""
    b = 360 * (day - 81) / 364
    return 9.87 * sin(2 * b) - 7.53 * cos(b) - 1.5 * sin(b)


def equation_of_time_spencer(day: Numbers) -> Array:
    """Minutes, by Spencer (1971)."""
    return 1440 / (2 * np.pi) * _spencer(day, 0.0000075, (0.001868, -0.032077), (-0.014615, -0.040849))


def solar_time(clock: _Same, longitude: float, utc_offset: float, equation: _Same, dst: float = 0) -> _Same:
    """Apparent solar time in hours, from clock hours and the equation of time in minutes."""
    return clock - dst + (equation + 4 * (longitude - 15 * utc_offset)) / 60


def hour_angle(solar_hours: _Same) -> _Same:
    """From −180° to 180°, and 0 at solar noon."""
    return 15 * solar_hours % 360 - 180


def sun_vector(latitude: Numbers, declination: Numbers, hour_angle: Numbers) -> tuple[Array, Array, Array]:
    """The unit vector to the sun: east, north and up."""
    meridian = cos(declination) * cos(hour_angle)
    east = -cos(declination) * sin(hour_angle)
    north = cos(latitude) * sin(declination) - sin(latitude) * meridian
    up = sin(latitude) * sin(declination) + cos(latitude) * meridian
    return east, north, up


def sun_position(latitude: Numbers, declination: Numbers, hour_angle: Numbers) -> tuple[Array, Array]:
    """Zenith and azimuth, without refraction. The azimuth of a sun straight overhead is 180°."""
    east, north, up = sun_vector(latitude, declination, hour_angle)
    return acos(up), np.where((east == 0) & (north == 0), 180.0, atan2(east, north) % 360)[()]


def cos_incidence(zenith: Numbers, sun_azimuth: Numbers, tilt: Numbers, azimuth: Numbers) -> Array:
    """Cosine of the angle between the sun and a plane's normal; negative behind the plane."""
    return cos(zenith) * cos(tilt) + sin(zenith) * sin(tilt) * cos(np.subtract(sun_azimuth, azimuth))


def incidence_terms(
    latitude: Numbers, declination: Numbers, tilt: Numbers, azimuth: Numbers
) -> tuple[Array, Array, Array]:
    """P, Q and S in cos θ = P + Q cos ω + S sin ω, for the hour angle ω."""
    from_south = azimuth - 180
    p = sin(declination) * (sin(latitude) * cos(tilt) - cos(latitude) * sin(tilt) * cos(from_south))
    q = cos(declination) * (cos(latitude) * cos(tilt) + sin(latitude) * sin(tilt) * cos(from_south))
    s = cos(declination) * sin(tilt) * sin(from_south)
    return p, q, s


def sunset_hour_angle(latitude: Numbers, declination: Numbers) -> Array:
    """When the centre of the disc sets: 0 in the polar night and 180 in the polar day."""
    return acos(-tan(latitude) * tan(declination))


def day_length(latitude: Numbers, declination: Numbers) -> Array:
    """Hours from geometric sunrise to sunset."""
    return 2 * sunset_hour_angle(latitude, declination) / 15


def twilight_hour_angle(latitude: Numbers, declination: Numbers, altitude: Numbers) -> Array:
    """When the sun sinks to `altitude`: 0 if it never climbs so high, 180 if it never sinks so low."""
    return acos((sin(altitude) - sin(latitude) * sin(declination)) / (cos(latitude) * cos(declination)))


def _equivalent_latitude(latitude: Numbers, tilt: Numbers) -> Array:
    return np.where(np.less(latitude, 0), latitude + tilt, latitude - tilt)


def sunset_on_slope(latitude: Numbers, declination: Numbers, tilt: Numbers) -> Array:
    """Klein (1977): the hour angle at which a plane that faces the equator loses the sun."""
    on_plane = sunset_hour_angle(_equivalent_latitude(latitude, tilt), declination)
    return np.minimum(sunset_hour_angle(latitude, declination), on_plane)


def _daylight(latitude: Numbers, declination: Numbers, start: Numbers, end: Numbers) -> tuple[Array, Array]:
    sunset = sunset_hour_angle(latitude, declination)
    return np.clip(start, -sunset, sunset), np.clip(end, -sunset, sunset)


def sunlit_intervals(
    latitude: Numbers,
    declination: Numbers,
    tilt: Numbers,
    azimuth: Numbers,
    start: Numbers = -180,
    end: Numbers = 180,
) -> list[tuple[Array, Array]]:
    """Hour angles between which the sun is up and in front of a plane, within `start` to `end`.

    There are always three pairs, so that arrays work. At most two have a length.
    """
    low, high = _daylight(latitude, declination, start, end)
    p, q, s = incidence_terms(latitude, declination, tilt, azimuth)
    centre, half = atan2(s, q), acos(-p / np.maximum(np.hypot(q, s), 1e-300))
    return [
        (np.clip(centre - half + turn, low, high), np.clip(centre + half + turn, low, high))
        for turn in (-360, 0, 360)
    ]


def eccentricity_simple(day: Numbers) -> Array:
    """The inverse square of the distance to the sun, in astronomical units (Duffie and Beckman)."""
    return 1 + 0.033 * cos(360 * day / 365)


def eccentricity_spencer(day: Numbers) -> Array:
    """The same by Spencer (1971)."""
    return _spencer(day, 1.000110, (0.034221, 0.001280), (0.000719, 0.000077))


def extraterrestrial_normal(day: Numbers, solar_constant: float = SOLAR_CONSTANT) -> Array:
    """Extraterrestrial irradiance in W/m²: above the atmosphere, on a plane that faces the sun."""
    return solar_constant * eccentricity_simple(day)


def extraterrestrial_horizontal(
    day: Numbers, zenith: Numbers, solar_constant: float = SOLAR_CONSTANT
) -> Array:
    """Extraterrestrial irradiance on the horizontal, in W/m²."""
    return extraterrestrial_normal(day, solar_constant) * np.maximum(0, cos(zenith))


def cos_zenith_integral(
    latitude: Numbers, declination: Numbers, start: Numbers = -180, end: Numbers = 180
) -> Array:
    """∫ cos(zenith) dω over the daylight between two hour angles, with dω in radians."""
    low, high = _daylight(latitude, declination, start, end)
    steady = sin(latitude) * sin(declination) * np.radians(high - low)
    return np.maximum(0, steady + cos(latitude) * cos(declination) * (sin(high) - sin(low)))


def extraterrestrial_interval(
    latitude: Numbers, day: Numbers, start: Numbers, end: Numbers, solar_constant: float = SOLAR_CONSTANT
) -> Array:
    """Extraterrestrial irradiation on the horizontal in Wh/m², between two hour angles."""
    integral = cos_zenith_integral(latitude, declination_cooper(day), start, end)
    return 12 / np.pi * extraterrestrial_normal(day, solar_constant) * integral


def extraterrestrial_daily(latitude: Numbers, day: Numbers, solar_constant: float = SOLAR_CONSTANT) -> Array:
    """A day's extraterrestrial irradiation on the horizontal, in Wh/m²."""
    return extraterrestrial_interval(latitude, day, -180, 180, solar_constant)


def airmass_secant(zenith: Numbers) -> Array:
    """Slant path over vertical path through a flat atmosphere; NaN with the sun down."""
    return 1 / cos(np.where(np.less(zenith, 90), zenith, np.nan))


def standard_pressure(elevation: _Same) -> _Same:
    """Pa in the standard atmosphere, at an elevation in metres."""
    share_of_sea_level: _Same = (1 - 2.25577e-5 * elevation) ** 5.25588
    return 101325 * share_of_sea_level


def airmass_kasten_young(zenith: Numbers) -> Array:
    """Relative air mass by Kasten and Young (1989); NaN with the sun down."""
    zenith = np.where(np.less_equal(zenith, 90), zenith, np.nan)
    return 1 / (cos(zenith) + 0.50572 * (96.07995 - zenith) ** -1.6364)


def rb_instant(zenith: Numbers, sun_azimuth: Numbers, tilt: Numbers, azimuth: Numbers) -> Array:
    """Beam on a plane over beam on the horizontal (Hottel and Woertz 1942)."""
    facing = np.maximum(0, cos_incidence(zenith, sun_azimuth, tilt, azimuth))
    beam_ratio: Array = np.less(zenith, 90) * facing / np.maximum(cos(zenith), COS_89)
    return beam_ratio


def cos_incidence_integral(
    latitude: Numbers,
    declination: Numbers,
    tilt: Numbers,
    azimuth: Numbers,
    start: Numbers = -180,
    end: Numbers = 180,
) -> Array:
    """∫ cos θ dω while the sun shines on a plane, with dω in radians."""
    terms = incidence_terms(latitude, declination, tilt, azimuth)
    intervals = sunlit_intervals(latitude, declination, tilt, azimuth, start, end)
    total = np.zeros(np.shape(intervals[0][0]))
    for ends in intervals:
        lit = ends[0] != ends[1]  # most are empty, and sines are dear
        p, q, s, u, v = (np.broadcast_to(each, total.shape)[lit] for each in (*terms, *ends))
        total[lit] += p * np.radians(v - u) + q * (sin(v) - sin(u)) - s * (cos(v) - cos(u))
    return np.maximum(0, total)


def rb_interval(
    latitude: Numbers,
    declination: Numbers,
    tilt: Numbers,
    azimuth: Numbers,
    start: Numbers = -180,
    end: Numbers = 180,
) -> Array:
    """The beam ratio of any plane between two hour angles (by default all day), for a steady beam."""
    on_plane = cos_incidence_integral(latitude, declination, tilt, azimuth, start, end)
    return ratio(on_plane, cos_zenith_integral(latitude, declination, start, end))


def rb_daily_klein(latitude: Numbers, declination: Numbers, tilt: Numbers) -> Array:
    """Klein's (1977) daily beam ratio, for a plane that faces the equator with a tilt up to 90°."""
    sunset = sunset_on_slope(latitude, declination, tilt)
    on_plane = cos_zenith_integral(_equivalent_latitude(latitude, tilt), declination, -sunset, sunset)
    return ratio(on_plane, cos_zenith_integral(latitude, declination))


def ground_distance_km(latitude: float, other_latitude: float, longitudes_apart: float) -> float:
    """Between two places, along the great circle."""
    across = cos(latitude) * cos(other_latitude) * cos(longitudes_apart)
    return _KM_PER_DEGREE * float(acos(sin(latitude) * sin(other_latitude) + across))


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
    days = np.asarray((times - _EPOCH) / pd.Timedelta(days=1), dtype=float)
    whole = pd.unique(np.floor(days))
    nodes = np.union1d(whole, whole + 1)
    declination, equation = (np.interp(days, nodes, daily) for daily in _at_midnights(nodes.tobytes()))
    return declination, hour_angle(solar_time(days % 1 * 24, longitude, 0, equation))


@lru_cache(maxsize=8)
def _at_midnights(days: bytes) -> Array:
    """Declination and the equation of time. Every site has the same, so typical years share them."""
    from pvlib.solarposition import spa_python

    # Seen from the north pole, the sun's elevation is its declination.
    pole = spa_python(pd.to_datetime(np.frombuffer(days), unit="D", utc=True), 90, 0)
    return np.asarray(pole[["elevation", "equation_of_time"]]).T


def sun_over(latitude: float, day: Numbers, declination: Array, hour_angle: Array, hours: float) -> Sun:
    """The sun for intervals `hours` long (0 for instants) that are centred on `hour_angle`."""
    sunset = sunset_hour_angle(latitude, declination)
    if hours == 0:
        sunlit = ((np.abs(hour_angle) < sunset) | (sunset == 180)).astype(float)
    else:
        # Fold the morning onto the afternoon. An interval may also reach past midnight to a sunrise.
        start, end = np.abs(hour_angle) - 7.5 * hours, np.abs(hour_angle) + 7.5 * hours
        first, last = np.clip(start, -sunset, sunset), np.clip(end, -sunset, sunset)
        sunlit = np.clip((last - first + np.maximum(0, end - (360 - sunset))) / (15 * hours), 0, 1)
        partial = (sunlit > 0) & (sunset < 180)
        hour_angle = np.where(partial, np.copysign((first + last) / 2, hour_angle), hour_angle)
    zenith, azimuth = sun_position(latitude, declination, hour_angle)
    sunlit = np.where(zenith < 90, sunlit, 0.0)
    return Sun(zenith, azimuth, declination, hour_angle, sunlit, sunlit * extraterrestrial_normal(day))


def precise_sun(middles: pd.DatetimeIndex, latitude: float, longitude: float, hours: float) -> Sun:
    """The sun for intervals `hours` long (0 for instants) that are centred on zone-aware times."""
    declination, hour_angle = ephemeris(middles, longitude)
    return sun_over(latitude, middles.day_of_year.to_numpy(), declination, hour_angle, hours)
