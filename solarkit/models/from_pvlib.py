"""Two later models that the studies do not have. pvlib computes them; these entries only adapt them."""

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, cos, ratio, sin
from solarkit.models.catalogue import register
from solarkit.models.perez import COS_85
from solarkit.models.plane import Light, Plane

_STANDING = "Computed by pvlib."


@register(
    "split",
    citation="Perez, Ineichen, Maxwell, Seals and Zelenka (1992), ASHRAE Transactions 98",
    standing=_STANDING,
)
def dirint(ghi: Array, zenith: Array, times: pd.DatetimeIndex, follows: Array, pressure: Array) -> Array:
    """DISC, corrected by how much the clearness varies from one sample to the next."""
    from pvlib import irradiance

    # pvlib takes adjacent rows for neighbours, so an empty row goes wherever the series breaks.
    place = np.cumsum(2 - follows)
    source = np.searchsorted(place, np.arange(place.max(initial=0) + 1))
    padded = pd.DataFrame({"ghi": ghi, "zenith": zenith}).set_axis(place).reindex(range(len(source)))
    padded.index = times[source]
    arguments = (padded["ghi"], padded["zenith"], padded.index, pressure)
    dni = irradiance.dirint(*arguments).to_numpy()[place]
    if (alone := np.isnan(dni)).any():
        dni[alone] = irradiance.dirint(
            pd.Series(ghi, times)[alone], pd.Series(zenith, times)[alone], times[alone], pressure, False
        )
    return np.clip(1 - ratio(np.nan_to_num(dni) * cos(zenith), ghi), 0, 1)


@register(
    "sky",
    citation="Driesse, Jensen and Perez (2024), Solar Energy 267",
    standing=_STANDING,
    inputs=("dhi", "dni", "zenith"),
)
def perez_driesse(sky: Light, plane: Plane) -> Array:
    """Perez's sky with smooth curves in place of the eight bins."""
    from pvlib import irradiance

    # A wall shows F1 and F2 apart: it gets (1 − F1)/2 of the dome and all of F2.
    dhi, dni, extra, zenith = np.broadcast_arrays(sky.dhi, sky.dni, sky.dni_extra, sky.zenith)
    flat = (a.ravel() for a in (dhi, dni, extra, zenith))
    parts = irradiance.perez_driesse(90, 0, *flat, 0, return_components=True)
    dome = ratio(np.reshape(parts["poa_isotropic"], dhi.shape), dhi, otherwise=0.5)
    f1, f2 = 1 - 2 * dome, ratio(np.reshape(parts["poa_horizon"], dhi.shape), dhi)
    disc = plane.cos_incidence / np.maximum(COS_85, sky.cos_zenith)
    return sky.dhi * ((1 - f1) * plane.sky_view + f1 * disc + f2 * sin(plane.tilt))
