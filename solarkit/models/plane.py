"""What a transposition model is given, and how its answer becomes plane-of-array (POA) irradiance."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, Indices, Mask, Numbers, cos, ratio, sin
from solarkit.models.catalogue import Model
from solarkit.models.separable import WITHHELD, NotSeparable
from solarkit.models.solarposition import COS_89, airmass_kasten_young, cos_incidence

_LEAST_TILT = 0.01  # degrees; to turn a plane that is quite flat shows nothing
_REFRACTION, _AIR_POWER = 0.02, 1.2  # clear-sky light goes as (cos(zenith) + the first) to the second
_FAIR_BEAM, _HALF_BEAM = 0.8, 0.2  # the beam's share of GHI nears the first; the cos(zenith) that halves it


@dataclass(frozen=True, eq=False)
class Light:
    """The sun's zenith and azimuth in degrees, and the irradiances in W/m², for one sample or many."""

    zenith: Array
    ghi: Array
    dhi: Array
    dni: Array
    dni_extra: Array
    azimuth: Array = WITHHELD  # clockwise from north

    def take(self, rows: Mask | Indices | slice) -> Self:
        """The chosen samples."""
        values = {f.name: getattr(self, f.name) for f in fields(self)}
        by_sample = {name: v[rows] for name, v in values.items() if isinstance(v, np.ndarray | pd.Index)}
        return replace(self, **by_sample)

    @cached_property
    def cos_zenith(self) -> Array:
        """Zero with the sun down."""
        return np.less(self.zenith, 90) * np.abs(cos(self.zenith))

    @cached_property
    def bhi(self) -> Array:
        """Beam on the horizontal."""
        return self.dni * self.cos_zenith

    @property
    def ghi_extra(self) -> Array:
        """Extraterrestrial irradiance on the horizontal."""
        return self.dni_extra * self.cos_zenith

    @cached_property
    def anisotropy(self) -> Array:
        """Hay's anisotropy index: DNI over extraterrestrial irradiance."""
        return np.clip(ratio(self.dni, self.dni_extra), 0, 1)

    @cached_property
    def clearness(self) -> Array:
        """GHI over extraterrestrial, on the horizontal."""
        return np.clip(ratio(self.ghi, self.ghi_extra), 0, 1)

    @cached_property
    def airmass(self) -> Array:
        """Relative air mass; that of the horizon with the sun down."""
        return airmass_kasten_young(np.minimum(self.zenith, 90))


@dataclass(frozen=True, eq=False)
class Plane:
    """A plane as a transposition model sees it."""

    tilt: Numbers  # degrees from the horizontal, 0 to 180
    cos_incidence: Array  # zero with the sun behind the plane
    beam_ratio: Array  # beam on the plane over beam on the horizontal
    azimuth: Numbers = WITHHELD  # degrees clockwise from north

    @classmethod
    def under(cls, sky: Light, tilt: Numbers, cos_incidence: Array, azimuth: Numbers = WITHHELD) -> "Plane":
        return cls(tilt, cos_incidence, cos_incidence / np.maximum(sky.cos_zenith, COS_89), azimuth)

    @cached_property
    def sky_view(self) -> Array:
        """The share of an isotropic sky that the plane sees."""
        return (1 + cos(self.tilt)) / 2

    @cached_property
    def horizon_view(self) -> Array:
        """Temps and Coulson's weight for the bright band along the horizon."""
        return sin(self.tilt / 2) ** 3


def sky_diffuse(model: Model, sky: Light, plane: Plane, open_sky: Array | None = None) -> Array:
    """A model's sky diffuse in W/m², never negative, and isotropic once the sun is down.

    `open_sky` is the share of the plane's sky that a skyline leaves. It trims all but the circumsolar
    irradiance, which the skyline blocks through `plane.cos_incidence` instead.
    """
    # A model need not guard against darkness: it is shown a stand-in there, and its answer dropped.
    lit = np.less(sky.zenith, 90) & np.greater(sky.dhi, 0)
    stand_in = {"zenith": 45.0, "ghi": 100.0, "dhi": 100.0, "dni": 0.0, "dni_extra": 1367.0}
    light = {name: np.where(lit, getattr(sky, name), value) for name, value in stand_in.items()}
    shown, twilight = Light(**light, azimuth=sky.azimuth), sky.dhi * plane.sky_view
    if open_sky is None:
        return np.maximum(0, np.where(lit, model.function(shown, plane), twilight))
    diffuse, background = (np.where(lit, part, twilight) for part in _with_background(model, shown, plane))
    return np.maximum(0, diffuse - (1 - open_sky) * background)


def _with_background(model: Model, sky: Light, plane: Plane) -> tuple[Array, Array]:
    """What the model gives a plane whose sun may be hidden, and the part that is not from around the sun."""
    try:
        background = model.function(sky, Plane.under(sky, plane.tilt, 0 * plane.cos_incidence))
    except NotSeparable:  # it reads the plane's azimuth, so it may find the sun even behind a skyline
        facing, diffuse = _in_the_open(model, sky, plane.tilt, plane.azimuth)
        circumsolar = np.clip(_circumsolar(model, sky, plane.tilt), 0, ratio(diffuse, facing))
        background = diffuse - circumsolar * facing
        return background + circumsolar * plane.cos_incidence, background
    return model.function(sky, plane), background


def _circumsolar(model: Model, sky: Light, tilt: Numbers) -> Array:
    """The light from around the sun for each unit of cos θ, found by turning the plane to the sun and away.

    That is exact if the model is linear in cos θ, as Hay's, Reindl's and Perez's are.
    """
    tilt = np.maximum(tilt, _LEAST_TILT)
    towards, most = _in_the_open(model, sky, tilt, sky.azimuth)
    away, least = _in_the_open(model, sky, tilt, (sky.azimuth + 180) % 360)
    return ratio(most - least, towards - away)


def _in_the_open(model: Model, sky: Light, tilt: Numbers, azimuth: Numbers) -> tuple[Array, Array]:
    """cos θ and the sky diffuse, with no skyline."""
    facing = np.maximum(0, cos_incidence(sky.zenith, sky.azimuth, tilt, azimuth))
    return facing, model.function(sky, Plane.under(sky, tilt, facing, azimuth))


def fair_day(
    latitude: float, declination: Array, hour_angle: Array, tilt: float = 0, azimuth: float = 180
) -> Array:
    """The rough shape of a fair day's irradiance on a plane, where 1 is a level one under an overhead sun."""
    up = sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(hour_angle)
    level = np.maximum(0, up + _REFRACTION) ** _AIR_POWER
    if not tilt:
        return np.asarray(level)
    north = cos(latitude) * sin(declination) - sin(latitude) * cos(declination) * cos(hour_angle)
    east = -cos(declination) * sin(hour_angle)
    facing = np.maximum(0, cos(tilt) * up + sin(tilt) * (cos(azimuth) * north + sin(azimuth) * east))
    beam = _FAIR_BEAM * np.maximum(0, up) / (np.abs(up) + _HALF_BEAM)  # as a share of GHI
    diffuse = (1 - beam) * (1 + cos(tilt)) / 2 + ground_reflected(1.0, 0.2, tilt)
    return np.asarray(level * (diffuse + ratio(beam * facing, up)))


def ground_reflected(ghi: Numbers, albedo: Numbers, tilt: Numbers) -> Array:
    """Irradiance from level ground that reflects alike in all directions (Liu and Jordan)."""
    return albedo * ghi * (1 - cos(tilt)) / 2
