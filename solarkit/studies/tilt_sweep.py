"""The studies' own question: along one compass line, which tilt is best for each day, month and year?

Tilts here are signed, as in the studies' tables: positive faces south and negative faces north. The
sign picks the azimuth, and never reaches a transposition model.
"""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, ratio
from solarkit.sky import Sky
from solarkit.studies.irradiance import Angles, SkyModel, choose_model, listed_angles
from solarkit.studies.many_planes import yields
from solarkit.studies.orientation import equator, orientation_map
from solarkit.wording import compass

Part = Literal["global", "beam", "diffuse"]
PARTS: tuple[Part, ...] = ("global", "beam", "diffuse")
ROOF_PITCHES = (10, 15, 20, 25, 30, 35, 40, 45)


def sweep(
    sky: Sky,
    tilts: Angles = range(-90, 91),
    sky_model: SkyModel = "perez",
    *,
    by: Literal["month", "day"] = "month",
    part: Part = "global",
    azimuth: float = 180,
) -> pd.DataFrame:
    """kWh/m² with a row for each month (or day) of a mean year and a column for each signed tilt.

    A positive tilt faces `azimuth`. "diffuse" is all but the beam, ground reflection included.
    """
    signed = listed_angles(tilts, "tilts")
    unsigned, position = np.unique(np.abs(signed), return_inverse=True)
    group, count = (sky.month, 12) if by == "month" else (sky.day, 365)

    def collected(of: Sky) -> Array:
        sides = np.array([azimuth, (azimuth + 180) % 360])
        both = yields(of, choose_model(sky_model), unsigned, sides, group - 1, count)
        return both[:, position, (signed < 0).astype(int)]

    if part == "global":
        values = collected(sky)
    else:
        beam = collected(replace(sky, dhi=0 * sky.dhi, albedo=0 * sky.albedo))
        values = beam if part == "beam" else collected(sky) - beam
    return pd.DataFrame(values, pd.RangeIndex(1, count + 1, name=by), pd.Index(signed, name="tilt"))


def best_tilts(table: pd.DataFrame) -> pd.DataFrame:
    """For each sunlit row of a `sweep`: the best signed tilt, its irradiation, and the gain over flat."""
    lit = table[table.max(axis=1) > 0]
    gain = 100 * (ratio(lit.max(axis=1), lit[0], np.nan) - 1)
    return pd.DataFrame({"tilt": lit.idxmax(axis=1), "kwh_m2": lit.max(axis=1), "gain_pct": gain})


def best_tilts_by_part(sky: Sky, sky_model: SkyModel = "perez") -> pd.DataFrame:
    """The best signed tilt for global, beam and diffuse, in each month and over all of them."""
    sweeps = {part: sweep(sky, sky_model=sky_model, part=part) for part in PARTS}
    best = {part: best_tilts(pd.concat([t, t.sum().to_frame("all").T]))["tilt"] for part, t in sweeps.items()}
    return pd.DataFrame(best, best["global"].index).rename_axis("month")


def roof_table(sky: Sky, sky_model: SkyModel = "perez") -> pd.DataFrame:
    """kWh/m² on a flat roof, on common pitches and on walls, from the equator's side round."""
    azimuths = (equator(sky) + np.array([0, -45, 45, -90, 90, -135, 135, 180])) % 360
    table = orientation_map(sky, [0, *ROOF_PITCHES, 90], azimuths, sky_model)
    return table.rename(columns=compass).rename_axis(columns="facing")
