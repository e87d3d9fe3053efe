"""How the days of a month scatter about its mean clearness (Bendt, Collares-Pereira and Rabl 1981)."""

import numpy as np

from solarkit.models.arrays import Array

DULLEST = 0.05
MEAN_RANGE = (0.1, 0.8)  # beyond it, the mean would reach the dullest or the brightest day

# On 0 to 1, a density that goes as exp(slope·x) has this mean. The grid steps over a slope of zero.
_SLOPES = np.linspace(-60, 60, 2400)
_MEANS = -1 / np.expm1(-_SLOPES) - 1 / _SLOPES


def daily_clearness(mean: Array, quantile: Array) -> Array:
    """The clearness index below which the share `quantile` of a month's days lie."""
    mean = np.clip(mean, *MEAN_RANGE)
    span = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8 - DULLEST
    slope = np.interp((mean - DULLEST) / span, _MEANS, _SLOPES)
    slope = np.where(np.abs(slope) < 1e-9, 1e-9, slope)
    return DULLEST + span * np.log1p(quantile * np.expm1(slope)) / slope
