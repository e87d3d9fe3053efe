"""Completing global, diffuse and beam from whichever of them a row has."""

import numpy as np
import pandas as pd

from solarkit.ladder.trail import Trail
from solarkit.models.arrays import Array, cos, ratio
from solarkit.models.catalogue import Model
from solarkit.models.sun import Sun
from solarkit.options import IRRADIANCES

MIN_COS_ZENITH = 0.065  # floor when forming the clearness index, as in pvlib
MAX_SPLIT_ZENITH = 87.0  # nearer the horizon, a split model gives no beam
CLOSURE_TOLERANCE = 0.01


def complete(data: pd.DataFrame, sun: Sun, split: Model, trail: Trail) -> tuple[Array, Array, Array]:
    """Global, diffuse and beam in W/m². A given value is kept; a row that has too few stays NaN."""
    ghi, dhi, dni = data.reindex(columns=list(IRRADIANCES)).to_numpy(dtype=float).T
    up = sun.sunlit > 0
    height = np.where(up, cos(sun.zenith), 0)
    dni = np.where(up, dni, 0)
    _check_closure(ghi[up], dhi[up] + dni[up] * height[up], trail)

    if (summed := up & np.isnan(ghi) & ~np.isnan(dhi + dni)).any():
        trail.step("Global by sum", f"Global is diffuse plus beam in {summed.sum():,} rows that lack it.")
    ghi = np.where(np.isnan(ghi), dhi + dni * height, ghi)
    dhi = np.where(np.isnan(dhi), np.maximum(0, ghi - dni * height), dhi)

    unsplit = np.isnan(dhi) & ~np.isnan(ghi)
    if (unsplit & (ghi > 0)).any():
        detail = f"Diffuse and beam were modelled from global in {(unsplit & (ghi > 0)).sum():,} rows."
        trail.step("Split into beam and diffuse", detail, split)
    if unsplit.any():
        dhi = np.where(unsplit, ghi * _diffuse_fraction(ghi, sun, split), dhi)

    # Dividing by a low sun's cosine can give a beam brighter than the sun. The excess is diffuse.
    derived = np.isnan(dni)
    beam = ratio(np.maximum(0, ghi - dhi), height)
    dni = np.where(derived, np.minimum(beam, sun.dni_extra), dni)
    if (bounded := derived & (beam > sun.dni_extra)).any():
        detail = (
            f"In {bounded.sum():,} rows of low sun, beam brighter than the sun itself was counted as diffuse."
        )
        trail.step("Beam bounded", detail)
    return ghi, np.where(derived | ~up, ghi - dni * height, dhi), dni


def _diffuse_fraction(ghi: Array, sun: Sun, split: Model) -> Array:
    kt = np.clip(ratio(ghi, sun.dni_extra * np.maximum(cos(sun.zenith), MIN_COS_ZENITH)), 0, 1)
    return np.where(sun.zenith > MAX_SPLIT_ZENITH, 1, np.clip(split(kt=kt), 0, 1))


def _check_closure(ghi: Array, summed: Array, trail: Trail) -> None:
    both = ~np.isnan(ghi + summed)
    gap = ratio(summed[both].sum(), ghi[both].sum(), otherwise=1) - 1
    if abs(gap) > CLOSURE_TOLERANCE:
        trail.warn(
            "components_disagree",
            f"Diffuse plus beam comes to {100 * abs(gap):.1f} % {'more' if gap > 0 else 'less'} than global. "
            "Each is used as given, so totals on a plane are uncertain by about as much.",
        )
