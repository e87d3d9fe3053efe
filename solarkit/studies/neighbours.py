"""What long rows on level ground take from each other, and what reaches their rear.

The open plane's irradiance, under the chosen transposition model and skyline, is multiplied by the share
that rows keep: pvlib's infinite sheds at their ground coverage ratio (GCR), over the same with the
rows far apart.
"""

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, Numbers, acos, atan2, cos, ratio, sin
from solarkit.models.solarposition import cos_incidence
from solarkit.sky import Sky
from solarkit.studies.irradiance import ground_light, sun_share

HEIGHT = 0.75  # of a row's middle above the ground, in slant widths; it moves only the ground's light
REAR_LOSS = 0.05  # assumed, for the structure's shade and the uneven light
_DAYS, _DEGREES = 5, 3.75  # samples this close in date and hour angle share one sun


class Neighbours:
    """A sky's samples in cells that share one sun. Angles are one for all, or one for each cell."""

    def __init__(self, sky: Sky) -> None:
        slot = np.floor(sky.hour_angle % 360 / _DEGREES).astype(int)
        place = (sky.month * 100 + sky.day // _DAYS) * 100 + slot
        self.cell, _ = pd.factorize(place * (sky.ghi + sky.dhi + sky.dni > 0))  # the dark is one cell
        self._count, self._albedo, share = np.bincount(self.cell), sky.albedo, sun_share(sky)

        east, north = (self.mean(sin(sky.zenith) * way(sky.azimuth)) for way in (sin, cos))
        up = self.mean(cos(sky.zenith))
        self.zenith = np.minimum(89.9, acos(up / np.sqrt(east**2 + north**2 + up**2)))
        self.azimuth = atan2(east, north) % 360
        self._ghi = ground_light(sky, share)
        ghi, dhi, dni, extra = map(self.mean, (self._ghi, sky.dhi, share * sky.dni, sky.dni_extra))
        # Hay and Davies's circumsolar is shaded as beam is. pvlib would move it there again for every tilt.
        around = dhi * dni / np.maximum(extra, 1) / np.maximum(cos(self.zenith), cos(89))
        self._light = {"ghi": ghi, "dhi": dhi - around * cos(self.zenith), "dni": dni + around}

    def mean(self, values: Array) -> Array:
        return np.bincount(self.cell, values) / self._count

    def alone(self, tilt: Numbers, azimuth: Numbers) -> Array:
        """Two rows of W/m² for each cell: from the sun and the sky, and from ground of albedo 1."""
        ghi, dhi, dni = self._light.values()
        facing = np.maximum(0, cos_incidence(self.zenith, self.azimuth, tilt, azimuth))
        return np.array([dni * facing + dhi * (1 + cos(tilt)) / 2, ghi * (1 - cos(tilt)) / 2])

    def on_rows(self, tilt: Numbers, azimuth: Numbers, coverage: float) -> Array:
        """The same among neighbours."""
        from pvlib.bifacial.infinite_sheds import get_irradiance_poa

        rows = {"gcr": coverage, "height": HEIGHT, "pitch": 1 / coverage, "albedo": 1.0}
        with np.errstate(divide="ignore", invalid="ignore"):  # pvlib divides by zero for a flat row
            light = get_irradiance_poa(tilt, azimuth, self.zenith, self.azimuth, **rows, **self._light)
        return np.maximum(0, [light["poa_direct"] + light["poa_sky_diffuse"], light["poa_ground_diffuse"]])

    def kept(self, tilt: Numbers, azimuth: Numbers, coverage: float) -> tuple[Array, Array]:
        """For each sample, the share that a row keeps of the light from above, and of the ground's."""
        shaded, alone = self.on_rows(tilt, azimuth, coverage), self.alone(tilt, azimuth)
        above, ground = np.minimum(1, ratio(shaded, alone, otherwise=1))[:, self.cell]
        return above, ground

    def rear(self, tilt: Numbers, azimuth: Numbers, coverage: float) -> Array:
        """For each sample, the W/m² that reach the module from behind."""
        behind = self.on_rows(180 - tilt, (azimuth + 180) % 360, coverage)
        above, ground = ratio(behind, self._light["ghi"])[:, self.cell]
        return np.asarray((1 - REAR_LOSS) * self._ghi * (above + self._albedo * ground))
