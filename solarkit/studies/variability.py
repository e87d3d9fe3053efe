"""How much one year differs from the next: P50, P90 and any trend."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, ratio
from solarkit.sky import Sky

MIN_YEARS = 5
COMPLETE_MONTH = 0.9  # a year is complete if each month has this share of its possible sunlight recorded
Z_90 = 1.282


@dataclass(frozen=True)
class Variability:
    """How yearly totals vary with the weather alone, in kWh/m². No error of sensor or model is in it."""

    totals: pd.Series  # by year
    p50: float
    p90: float  # exceeded in nine years of ten
    standard_deviation: float
    trend_per_year: float
    has_trend: bool  # significant at the 5 % level

    @property
    def scatter_pct(self) -> float:
        return float(100 * ratio(self.standard_deviation, self.p50))


def yearly_totals(sky: Sky, irradiance: Array) -> pd.Series:
    """kWh/m² in each complete calendar year, each of 365 days, with small holes filled by clearness."""
    if sky.record.typical or not sky.whole_year:
        return pd.Series(dtype=float)
    year, years = pd.factorize(sky.times.year)

    def by_month(values: Array) -> Array:
        sums = np.bincount(year * 12 + sky.month - 1, values, 12 * len(years))
        return sums.reshape(-1, 12) * sky.step_hours / 1000

    light, possible = by_month(np.asarray(irradiance)), by_month(sky.ghi_extra)
    recorded = by_month(sky.ghi_extra * sky.recorded)
    full = sky.monthly(sky.ghi_extra)
    # The slack of 1 kWh/m² lets pass a month that is all but dark.
    complete = (recorded >= COMPLETE_MONTH * full - 1).all(axis=1)
    return pd.Series(ratio(light, possible) @ full, years.rename("year"))[complete]


def variability(sky: Sky, irradiance: Array) -> Variability | None:
    """None with fewer than five complete years, when the variability is unknown."""
    totals = yearly_totals(sky, irradiance)
    if len(totals) < MIN_YEARS:
        return None
    from scipy.stats import linregress

    line, mean, deviation = linregress(totals.index, totals), float(totals.mean()), float(totals.std())
    drifts = line.pvalue < 0.05 and abs(line.slope) * len(totals) > 0.005 * mean
    return Variability(totals, mean, mean - Z_90 * deviation, deviation, float(line.slope), bool(drifts))
