"""Scoring a refit on readings that it has not seen, and choosing how hard to shrink it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models import metrics
from solarkit.models.arrays import Array, Numbers
from solarkit.models.perez import TABLE_1990
from solarkit.studies.refit.perez_fit import BINS, MIN_BIN_ROWS, Readings, fit, solve
from solarkit.studies.refit.sensor_fit import angle_between

PENALTIES = (1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 3000.0, 10000.0)
HARD_PENALTY = 3000.0  # the least, unless planes face three different ways
APART = 45.0  # degrees between two planes' normals that count as different ways
NEARLY_BEST = 1.005  # a harder penalty is preferred if its error is within this factor of the best
MIN_DAYS = 2 * metrics.FOLDS

Fitter = Callable[[Readings], Array]


@dataclass(frozen=True)
class HeldOut:
    """RMSE as a percentage of the measured mean, on readings that the refit did not see."""

    published_rmse_pct: float
    refit_rmse_pct: float
    gain_pct: float  # the share of the published table's error that the refit removes
    gain_low_pct: float  # 95 % interval, from resampling whole days
    gain_high_pct: float

    @classmethod
    def of(cls, readings: Readings, predicted: Array) -> "HeldOut":
        both = readings.predict(TABLE_1990), predicted
        before, after = map(readings.rmse_pct, both)
        draws = (metrics.resampled_rmse_pct(values, readings.measured, readings.day) for values in both)
        return cls(before, after, float(_gain(before, after)), *metrics.interval(_gain(*draws)))


def fold_tables(readings: Readings, fitter: Fitter, *, without_plane: int = -1) -> list[Array]:
    """For each fold of `metrics.folds`, the table fitted without its days, and without that plane."""
    if (days := len(np.unique(readings.day))) < MIN_DAYS:
        raise InputError(
            f"The planes have readings on {days} {'day' if days == 1 else 'days'}. A refit is tested on days "
            f"that it has not seen, so it needs at least {MIN_DAYS}. Give a longer record; a year is best.",
            "too_short",
        )
    fold = metrics.folds(readings.day)
    trainings = (readings.take((fold != k) & (readings.plane != without_plane)) for k in range(metrics.FOLDS))
    return [fitter(training) if len(training.measured) else TABLE_1990 for training in trainings]


def predict_held_out(readings: Readings, fitter: Fitter, *, planes_too: bool = False) -> Array:
    """Each reading as predicted by a fit that saw nothing of its block of days, nor of its plane if asked."""
    fold, predicted = metrics.folds(readings.day), np.empty(len(readings.measured))
    for plane in range(len(readings.planes)) if planes_too else [-1]:
        for k, table in enumerate(fold_tables(readings, fitter, without_plane=plane)):
            rows = (fold == k) & ((readings.plane == plane) | (not planes_too))
            predicted[rows] = readings.take(rows).predict(table)
    return predicted


def covers_the_sky(readings: Readings) -> bool:
    """Whether three of the planes face different ways, so that a fit cannot suit one at the others' cost."""
    present = np.flatnonzero(np.bincount(readings.plane))
    facings = [(readings.planes[i].tilt, readings.planes[i].azimuth) for i in present]
    return any(
        all(angle_between(a, b) > APART - 1e-6 for a, b in combinations(three, 2))
        for three in combinations(facings, 3)
    )


def choose_penalty(readings: Readings) -> float:
    """The hardest penalty that is nearly the best on blocks of days held out from these readings.

    The trials share the published table's robust weights and clipped rows, so each is one small solve.
    """
    allowed = PENALTIES if covers_the_sky(readings) else PENALTIES[PENALTIES.index(HARD_PENALTY) :]
    fold, errors = metrics.folds(readings.day), readings.measured - readings.predict(TABLE_1990)
    weights = metrics.huber_weights(errors)
    gram, moment = np.zeros((metrics.FOLDS, BINS, 6, 6)), np.zeros((metrics.FOLDS, BINS, 6))
    for i in np.flatnonzero(readings.rows_per_bin >= MIN_BIN_ROWS).tolist():
        rows, (residual, slopes) = readings.by_bin[i], readings.linearised(i, TABLE_1990[i])
        for k in range(metrics.FOLDS):
            weighted = slopes * (weights[rows] * (fold[rows] == k))
            gram[k, i], moment[k, i] = weighted @ slopes.T, weighted @ residual

    def held_out_loss(penalty: float) -> float:
        ridge = penalty * len(fold) * (1 - 1 / metrics.FOLDS)
        change = solve(gram.sum(axis=0) - gram, moment.sum(axis=0) - moment, ridge)
        removed = 2 * (change * moment).sum() - np.einsum("kbi,kbij,kbj->", change, gram, change)
        return max(0.0, float(weights @ errors**2 - removed))

    loss = np.array([held_out_loss(penalty) for penalty in allowed])
    return allowed[int(np.flatnonzero(loss <= NEARLY_BEST**2 * loss.min())[-1])]


def fit_shrunk(readings: Readings) -> Array:
    """The default refit: robust, with the penalty chosen from these readings alone."""
    return fit(readings, choose_penalty(readings))


def penalty_path(readings: Readings, penalties: Iterable[float] = (0.0, 0.1, *PENALTIES)) -> pd.DataFrame:
    """By penalty: RMSE in percent on the fitted days and on days held out, and the largest change."""

    def row(penalty: float) -> dict[str, float]:
        table = fit(readings, penalty)
        return {
            "penalty": penalty,
            "published_rmse_pct": readings.rmse_pct(readings.predict(TABLE_1990)),
            "fitted_rmse_pct": readings.rmse_pct(readings.predict(table)),
            "held_out_rmse_pct": readings.rmse_pct(
                predict_held_out(readings, lambda some: fit(some, penalty))
            ),
            "largest_change": np.abs(table - TABLE_1990).max(),
        }

    return pd.DataFrame(map(row, penalties)).set_index("penalty")


def _gain(before: Numbers, after: Numbers) -> Array:
    """In percent. An error of under a millionth of a percent is rounding, and leaves nothing to gain."""
    return 100 * (before - after) / np.maximum(before, 1e-6)
