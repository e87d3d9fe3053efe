"""The best tilt of rows on level ground, which shade each other and hide part of the sky."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from solarkit.models.arrays import Array, ratio, sum_by
from solarkit.models.catalogue import Model
from solarkit.sky import Sky
from solarkit.studies.many_planes import yields
from solarkit.studies.neighbours import Neighbours
from solarkit.studies.orientation import Optimum, during

_COARSE = 5  # every fifth tilt is tried, and then each one around the best of those


@dataclass(frozen=True)
class Spacing:
    """The best tilt at one GCR, for the period and objective of the open plane's optimum."""

    ground_coverage: float
    tilt: float
    azimuth: float
    kept_pct: float  # of what the open plane's best gets


class Sheds:
    """Rows that face one way, at any GCR and any of these tilts, for the aim of the open `best`."""

    def __init__(self, sky: Sky, model: Model, best: Optimum, tilts: Sequence[float], azimuth: float) -> None:
        self.best, self.tilts, self.azimuth = best, np.array(tilts), azimuth
        period = during(sky, best.months if sky.months else None, best.hours)
        self._open = yields(period, model, self.tilts, np.array([azimuth]), sky.month - 1, 12)[..., 0]
        self._days = sky.month_days

        self.neighbours = cells = Neighbours(sky)
        self._month = np.rint(cells.mean(sky.month.astype(float) - 1)).astype(int)
        self._weight, self._albedo = np.bincount(cells.cell, period.weight), cells.mean(sky.albedo)
        self._score = cache(self._objective)

    def _by_month(self, light: Array) -> Array:
        above, ground = light
        return sum_by(self._month, self._weight * (above + self._albedo * ground), 12)

    def _objective(self, place: int, coverage: float) -> float:
        shaded = self._by_month(self.neighbours.on_rows(self.tilts[place], self.azimuth, coverage))
        alone = self._by_month(self.neighbours.alone(self.tilts[place], self.azimuth))
        months = self._open[:, place] * np.minimum(1, ratio(shaded, alone, otherwise=1))
        if self.best.worst_month:
            return float((months / self._days)[np.array(self.best.months) - 1].min())
        return float(months.sum())

    def spacing(self, coverage: float) -> Spacing:
        def best_of(places: range) -> int:
            return max(places, key=lambda place: self._score(place, coverage))

        count = len(self.tilts)
        rough = best_of(range(0, count, _COARSE))
        place = best_of(range(max(0, rough - _COARSE), min(count, rough + _COARSE)))
        alone = self.best.worst_month_kwh_m2_day or self.best.total_kwh_m2
        kept = 100 * self._score(place, coverage) / alone
        return Spacing(coverage, float(self.tilts[place]), self.azimuth, kept)
