"""The Perez transposition model: an isotropic dome, a circumsolar disc and a band along the horizon."""

from dataclasses import replace
from functools import partial

import numpy as np

from solarkit.models.arrays import Array, Indices, cos, ratio, sin
from solarkit.models.catalogue import PVLIB, Model, find, register
from solarkit.models.plane import Light, Plane

BIN_EDGES = np.array([1.065, 1.230, 1.500, 1.950, 2.800, 4.500, 6.200])  # a bin includes its lower edge
COS_85 = cos(85)

# A row for each bin of clearness, from overcast to clear: f11, f12, f13, f21, f22, f23.
TABLE_1990 = np.array(
    [
        [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022],
        [0.130, 0.683, -0.151, -0.019, 0.066, -0.029],
        [0.330, 0.487, -0.221, 0.055, -0.064, -0.026],
        [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
        [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
        [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
        [1.060, -1.600, -0.359, 0.264, -1.127, 0.131],
        [0.678, -0.327, -0.250, 0.156, -1.377, 0.251],
    ]
)
TABLE_HAMBANTOTA = np.column_stack(
    [
        TABLE_1990[:, :3],
        [0.055, -0.032, -0.063, -0.204, -0.517, -1.140, -1.732, -3.910],
        [-0.194, -0.012, -0.187, -0.120, 0.295, 1.684, 3.224, 16.730],
        [-0.011, 0.004, 0.106, 0.212, 0.358, 0.553, 0.923, 1.275],
    ]
)

_entry = partial(register, "sky", inputs=("dhi", "dni", "zenith"), coefficients={})


def clearness(sky: Light) -> Array:
    """Perez's ε: 1 under full cloud, and above 6 under a clear sky."""
    low_sun: Array = 1.041 * np.radians(sky.zenith) ** 3
    return (1 + ratio(sky.dni, sky.dhi) + low_sun) / (1 + low_sun)


def brightness(sky: Light) -> Array:
    """Perez's Δ: the sky's brightness, DHI times air mass over extraterrestrial irradiance."""
    return ratio(sky.airmass * sky.dhi, sky.dni_extra)


def bins(sky: Light) -> Indices:
    """The row of the table for each sample, from 0 to 7."""
    return np.digitize(clearness(sky), BIN_EDGES)


def brightening(sky: Light, table: Array) -> tuple[Array, Array]:
    """F1, the circumsolar share, and F2, the strength of the horizon band."""
    f11, f12, f13, f21, f22, f23 = table.T[:, bins(sky)]
    delta, zenith = brightness(sky), np.radians(sky.zenith)
    return np.maximum(0, f11 + f12 * delta + f13 * zenith), f21 + f22 * delta + f23 * zenith


def _three_parts(sky: Light, plane: Plane, f1: Array, f2: Array) -> Array:
    """The dome, the disc and the band."""
    disc = plane.cos_incidence / np.maximum(COS_85, sky.cos_zenith)
    return sky.dhi * ((1 - f1) * plane.sky_view + f1 * disc + f2 * sin(plane.tilt))


def perez(sky: Light, plane: Plane, *, table: Array) -> Array:
    """Sky diffuse irradiance on the plane of array in W/m², for any table of coefficients."""
    return _three_parts(sky, plane, *brightening(sky, table))


def with_table(table: Array) -> Model:
    """The Perez model with other coefficients, as a model that is not in the catalogue."""
    return replace(
        find("sky", "perez_1990"),
        id="perez_refit",
        function=partial(perez, table=np.asarray(table, dtype=float)),
        citation="Perez et al. (1990), with refitted coefficients",
        standing="Fitted to one site's measurements.",
        aliases=(),
        refitted=True,
    )


_entry(
    "perez_1990",
    citation="Perez, Ineichen, Seals, Michalsky and Stewart (1990), Solar Energy 44",
    description="An isotropic dome, a circumsolar disc and a horizon band, in eight bins of clearness.",
    standing=PVLIB,
    aliases=("perez",),
)(partial(perez, table=TABLE_1990))
_entry(
    "perez_hambantota",
    citation="The Hambantota thesis, Table 4.4",
    description="The Perez model with the horizon band refitted at Hambantota.",
    standing="Not independently confirmed: the hourly data are not published.",
    valid="Fitted to one plane at 7°, where it seems to absorb a sensor difference. It does not transfer.",
    doubtful=True,
    refitted=True,
)(partial(perez, table=TABLE_HAMBANTOTA))


@_entry(citation="Driesse, Jensen and Perez (2024), Solar Energy 267", standing="Computed by pvlib.")
def perez_driesse(sky: Light, plane: Plane) -> Array:
    """The Perez model with smooth curves in place of the eight bins."""
    from pvlib import irradiance

    # A wall shows F1 and F2 apart: it gets (1 − F1)/2 of the dome and all of F2.
    dhi, dni, extra, zenith = np.broadcast_arrays(sky.dhi, sky.dni, sky.dni_extra, sky.zenith)
    flat = (a.ravel() for a in (dhi, dni, extra, zenith))
    parts = irradiance.perez_driesse(90, 0, *flat, 0, return_components=True)
    dome = ratio(np.reshape(parts["poa_isotropic"], dhi.shape), dhi, otherwise=0.5)
    f1, f2 = 1 - 2 * dome, ratio(np.reshape(parts["poa_horizon"], dhi.shape), dhi)
    return _three_parts(sky, plane, f1, f2)
