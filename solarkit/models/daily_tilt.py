"""The studies' methods for a plane, from a mean day's totals or from its mean hours.

Totals are in Wh/m² a day. For a month, use its mean totals and Klein's mean day.
"""

import numpy as np

from solarkit.errors import InputError
from solarkit.models import geometry
from solarkit.models.arrays import Array, cos, ratio, sin
from solarkit.models.catalogue import Model, find
from solarkit.models.plane import Light, Plane, ground_reflected
from solarkit.models.profiles import day_integral, peak_terms

# These read the sun's position itself, and a day has none.
NO_DAILY_FORM = ("temps_coulson", "bugler", "bugler_hay_mckay", "klucher")


def has_daily_form(model: Model) -> bool:
    return model.id not in NO_DAILY_FORM and not model.id.startswith("perez")


def daily_liu_jordan_klein(
    ghi: Array,
    dhi: Array,
    latitude: Array,
    day: Array,
    tilt: Array,
    azimuth: Array = 180,
    albedo: Array = 0.2,
    sky_model: str | Model = "liu_jordan",
) -> Array:
    """A day's total on any plane (Liu and Jordan 1961; Klein 1977), under any sky with a daily form.

    The sky model is shown the day's totals as if they came from a sun overhead. Its beam ratio is then
    the day's, its anisotropy is beam over extraterrestrial, and its clearness is the day's too.
    """
    model = sky_model if isinstance(sky_model, Model) else find("sky", sky_model)
    if not has_daily_form(model):
        raise InputError(
            f"The {model.id} sky needs the sun's position, so it has no daily form. "
            "Choose another, such as liu_jordan, hay_davies or reindl."
        )
    beam_ratio = geometry.rb_interval(latitude, geometry.declination_cooper(day), tilt, azimuth)
    totals = Light(0.0, ghi, dhi, ghi - dhi, geometry.extraterrestrial_daily(latitude, day))
    diffuse = np.maximum(0, model.function(totals, Plane(tilt, beam_ratio, beam_ratio)))
    return (ghi - dhi) * beam_ratio + diffuse + ground_reflected(ghi, albedo, tilt)


def klein_theilacker(
    diffuse_fraction: Array,
    latitude: Array,
    declination: Array,
    tilt: Array,
    azimuth: Array = 180,
    albedo: Array = 0.2,
) -> Array:
    """A day's total on any plane over that on the horizontal (Klein and Theilacker 1981).

    It integrates an isotropic sky over a day whose global peaks at noon, as Collares-Pereira and Rabl
    found. That profile is not normalised, so a flat plane gives 0.99 to 1.02 up to 60° of latitude.
    """
    sunset = geometry.sunset_hour_angle(latitude, declination)
    a, b = peak_terms(sunset)
    a = a - diffuse_fraction
    p, q, s = geometry.incidence_terms(latitude, declination, tilt, azimuth)

    def integral(w: Array) -> Array:
        """Of (a + b·cos ω)·cos θ, where cos θ = p + q·cos ω + s·sin ω."""
        steady = (a * p + b * q / 2) * np.radians(w) + (a * q + b * p) * sin(w) - a * s * cos(w)
        return steady + b / 2 * sin(w) * (q * cos(w) + s * sin(w))

    intervals = geometry.sunlit_intervals(latitude, declination, tilt, azimuth)
    beam = sum(integral(end) - integral(start) for start, end in intervals)
    # In the midnight sun the profile's own scale is that of a day that just touches the horizon.
    scale = np.maximum(
        2 * cos(latitude) * cos(declination) * day_integral(sunset),
        geometry.cos_zenith_integral(latitude, declination),
    )
    return np.maximum(0, ratio(beam, scale)) + _rest(diffuse_fraction, tilt, albedo)


def hourly_tilt_factor(diffuse_fraction: Array, beam_ratio: Array, tilt: Array, albedo: Array = 0.2) -> Array:
    """An hour's global on a plane or a wall over that on the horizontal (Chandel and Aggarwal 2011)."""
    return (1 - diffuse_fraction) * np.maximum(0, beam_ratio) + _rest(diffuse_fraction, tilt, albedo)


def _rest(diffuse_fraction: Array, tilt: Array, albedo: Array) -> Array:
    """An isotropic sky and the ground, as a share of global."""
    return diffuse_fraction * (1 + cos(tilt)) / 2 + ground_reflected(1, albedo, tilt)
