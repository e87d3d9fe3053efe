"""Fitting Perez's table to measured planes: the thesis's way, and a way that is robust and shrunk."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solarkit.errors import InputError
from solarkit.models import metrics, perez
from solarkit.models.arrays import Array, Indices, Mask
from solarkit.models.perez import TABLE_1990
from solarkit.sky import Sky
from solarkit.studies.compare.measured_planes import MeasuredPlane, measured_planes

BINS = len(TABLE_1990)
MIN_BIN_ROWS = 30
MIN_TILT = 1.0
MAX_PENALTY = 1e9
_SETTLED = 0.9  # the outlier limit is settled once a refit leaves this share of it
_TOLERANCE = 5e-4  # half of the published table's last digit


@dataclass(frozen=True, eq=False)
class Readings:
    """Every reading of every tilted plane, in the form in which Perez is linear. Sorted by bin.

    A plane gets `rest + dome + F1·disc + F2·band` in W/m², where F1 and F2 are linear in `terms`.
    """

    terms: Array  # three rows: 1, the brightness Δ, and the zenith in radians
    rest: Array  # beam and ground light
    dome: Array
    disc: Array
    band: Array
    measured: Array
    bin: Indices
    time: NDArray[np.datetime64]
    day: NDArray[np.datetime64]
    plane: Indices  # an index into `planes`
    planes: tuple[MeasuredPlane, ...]

    @classmethod
    def of(cls, sky: Sky) -> "Readings":
        """The readings that a fit can use. Refuses a record that has none."""
        planes = _tilted_planes(sky)
        parts = [_linear_form(plane, index) for index, plane in enumerate(planes)]
        joined = {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
        return cls(**joined, planes=planes).take(np.argsort(joined["bin"], kind="stable"))

    def take(self, rows: Mask | Indices) -> "Readings":
        """The chosen readings, which must stay in order of bin."""
        index = np.flatnonzero(rows) if rows.dtype == bool else rows
        names = [f.name for f in fields(self) if f.name != "planes"]
        return replace(self, **{name: getattr(self, name).take(index, axis=-1) for name in names})

    @cached_property
    def by_bin(self) -> list[slice]:
        """Where each bin's readings lie."""
        edges = np.searchsorted(self.bin, np.arange(BINS + 1))
        return [slice(start, stop) for start, stop in pairwise(edges)]

    @cached_property
    def rows_per_bin(self) -> Indices:
        """Rows of the record. Five planes read at one time have seen one sky, so they count once."""
        times = (np.sort(self.time[rows].view("int64")) for rows in self.by_bin)
        return np.array([np.count_nonzero(np.diff(t)) + 1 if len(t) else 0 for t in times])

    def predict(self, table: Array) -> Array:
        """The plane-of-array irradiance for each reading, as `plane_irradiance` gives it with this table."""
        diffuse: Array = np.concatenate([self.diffuse(i, table[i])[0] for i in range(BINS)])
        return self.rest + diffuse

    def rmse_pct(self, predicted: Array, plane: int | None = None) -> float:
        """Of a value for each reading, over all the planes or on one of them."""
        rows = slice(None) if plane is None else self.plane == plane
        return metrics.statistics(predicted[rows], self.measured[rows])["rmse_pct"]

    def diffuse(self, i: int, coefficients: Array) -> tuple[Array, Array]:
        """Sky diffuse and F1 for the readings of bin `i`, from its six coefficients."""
        rows = self.by_bin[i]
        f1, f2 = coefficients.reshape(2, 3) @ self.terms[:, rows]
        f1 = np.maximum(0, f1)
        return np.maximum(0, self.dome[rows] + f1 * self.disc[rows] + f2 * self.band[rows]), f1

    def linearised(self, i: int, coefficients: Array) -> tuple[Array, Array]:
        """Bin `i`'s residuals and their six slopes. What a clip holds at zero has no slope."""
        rows, (diffuse, f1) = self.by_bin[i], self.diffuse(i, coefficients)
        parts = np.array([self.disc[rows] * (f1 > 0), self.band[rows]]) * (diffuse > 0)
        slopes = (parts[:, None] * self.terms[:, rows]).reshape(6, len(f1))
        return self.measured[rows] - self.rest[rows] - diffuse, slopes


def fit(readings: Readings, penalty: float, *, robust: bool = True) -> Array:
    """The table that minimises the mean Huber loss plus `penalty` times its squared change from 1990.

    `penalty` is in (W/m²)². A bin with too few rows keeps its published values.
    """
    if isinstance(penalty, bool) or not isinstance(penalty, Real) or not 0 <= penalty <= MAX_PENALTY:
        raise InputError(
            f"The penalty must be a number from 0 to {MAX_PENALTY:g}, such as 100; got {penalty!r}.",
            "bad_option",
        )
    table, ridge, limit = TABLE_1990.copy(), penalty * len(readings.measured), np.inf
    # What counts as an outlier depends on the fit, so the limit is set again until it settles.
    for _ in range(10):
        before = limit
        limit = metrics.huber_limit(readings.measured - readings.predict(table)) if robust else np.inf
        if limit > _SETTLED * before:
            break
        for i in np.flatnonzero(readings.rows_per_bin >= MIN_BIN_ROWS):
            table[i] = _fit_bin(readings, i, table[i], ridge, limit)
        if not robust:
            break
    return table


def _fit_bin(readings: Readings, i: int, coefficients: Array, ridge: float, limit: float) -> Array:
    """Reweighted least squares, each time on the rows that are not clipped."""
    stride, last = 1.0, np.zeros(6)
    for _ in range(50):
        residual, slopes = readings.linearised(i, coefficients)
        weighted, change = slopes * metrics.huber_weights(residual, limit), coefficients - TABLE_1990[i]
        gram = weighted @ slopes.T
        step = solve(gram, weighted @ residual + gram @ change, ridge) - change
        if step @ last < -0.5 * (last @ last):  # rows that cross a clip can make the steps swing
            stride /= 2
        coefficients, last = coefficients + stride * step, step
        if np.abs(stride * step).max() < _TOLERANCE:
            break
    return coefficients


def fit_thesis(readings: Readings, min_rows: int = MIN_BIN_ROWS) -> Array:
    """The thesis's refit: F1 as published, and F2 by plain least squares in each bin.

    A bin keeps its published values if it has under `min_rows` rows or cannot fix all three numbers.
    """
    table = TABLE_1990.copy()
    for i, rows in enumerate(readings.by_bin):
        if readings.rows_per_bin[i] < max(3, min_rows):
            continue
        terms = readings.terms[:, rows]
        f1 = np.maximum(0, table[i, :3] @ terms)
        left = (readings.measured - readings.rest - readings.dome)[rows] - f1 * readings.disc[rows]
        f2, _, rank, _ = np.linalg.lstsq((terms * readings.band[rows]).T, left, rcond=1e-10)
        if rank == 3:
            table[i, 3:] = f2
    return table


def solve(gram: Array, moment: Array, ridge: float) -> Array:
    """The change from 1990, for one set of normal equations or a stack. What they cannot fix stays 0."""
    matrix = gram + ridge * np.eye(6)
    inverse = np.linalg.inv(matrix) if ridge >= 1 else np.linalg.pinv(matrix, rcond=1e-13, hermitian=True)
    return (inverse @ moment[..., None])[..., 0]


def _linear_form(plane: MeasuredPlane, index: int) -> dict[str, NDArray[Any]]:
    """Read the three parts off the model itself, by giving it constant values of F1 and F2."""
    (dome, rest), (all_disc, _), (with_band, _) = (
        plane.modelled(perez.with_table(np.tile([f1, 0, 0, f2, 0, 0], (BINS, 1))))
        for f1, f2 in ((0, 0), (1, 0), (0, 1))
    )
    sky = plane.sky
    return {
        "terms": np.array([np.ones(len(dome)), perez.brightness(sky), np.radians(sky.zenith)]),
        "rest": rest,
        "dome": dome,
        "disc": all_disc - dome,
        "band": with_band - dome,
        "measured": plane.measured,
        "bin": perez.bins(sky),
        "time": sky.times.tz_localize(None).to_numpy(),
        "day": plane.day,
        "plane": np.full(len(dome), index),
    }


def _tilted_planes(sky: Sky) -> tuple[MeasuredPlane, ...]:
    if not sky.record.planes:
        raise InputError(
            "A refit needs irradiance measured on a tilted plane, and this record has none. "
            "Name its column, tilt and azimuth with `planes={...: [..., ...]}`.",
            "no_plane",
        )
    if not sky.record.timed:
        raise InputError(
            f"The planes in this record are {sky.record.resolution} values, and Perez's sky depends on "
            "where the sun is. A refit needs hourly or finer data.",
            "too_coarse",
        )
    if name := sky.record.lone_plane:
        raise InputError(
            f"GHI was found from the plane {name!r} by the Perez model, so no plane can test that model. "
            "A refit needs GHI measured beside the plane.",
            "no_horizontal",
        )
    if not (planes := measured_planes(sky)):
        raise InputError(
            "No plane has a usable reading in daylight. `sk.read(source).check()` shows how it was read.",
            "no_light",
        )
    if not (tilted := tuple(plane for plane in planes if MIN_TILT <= plane.tilt <= 180 - MIN_TILT)):
        raise InputError(
            "A horizontal plane gets the same total whatever Perez's coefficients are, so it cannot fit "
            "them. Give a tilted one with `planes={...: [..., ...]}`.",
            "no_plane",
        )
    if dead := [plane.name for plane in tilted if plane.dead]:
        raise InputError(
            f"The plane {dead[0]!r} reads nothing in daylight. Check the sensor and the column's unit, "
            "or leave the plane out.",
            "no_light",
        )
    return tilted
