"""Fitting Perez's table to measured planes: the thesis's way, and a way that is robust and shrunk."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise
from numbers import Real

import numpy as np

from solarkit.errors import InputError
from solarkit.models import perez, scores
from solarkit.models.arrays import Array
from solarkit.models.perez import TABLE_1990
from solarkit.sky import Sky
from solarkit.studies.measured import MeasuredPlane, measured_planes

BINS = len(TABLE_1990)
MIN_BIN_ROWS = 30
MIN_TILT = 1.0
MAX_PENALTY = 1e9
_TOLERANCE = 1e-4  # a tenth of the published table's last digit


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
    bin: Array
    time: Array
    day: Array
    plane: Array  # an index into `planes`
    planes: tuple[MeasuredPlane, ...]

    @classmethod
    def of(cls, sky: Sky) -> "Readings":
        """The readings that a fit can use. Refuses a record that has none."""
        planes = _tilted_planes(sky)
        parts = [_linear_form(plane, index) for index, plane in enumerate(planes)]
        joined = {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
        return cls(**joined, planes=planes).take(np.argsort(joined["bin"], kind="stable"))

    def take(self, rows: Array) -> "Readings":
        """The chosen readings, which must stay in order of bin."""
        index = np.flatnonzero(rows) if rows.dtype == bool else rows
        arrays = (getattr(self, f.name).take(index, axis=-1) for f in fields(self)[:-1])
        return Readings(*arrays, planes=self.planes)  # type: ignore[misc]

    @cached_property
    def by_bin(self) -> list[slice]:
        """Where each bin's readings lie."""
        edges = np.searchsorted(self.bin, np.arange(BINS + 1))
        return [slice(start, stop) for start, stop in pairwise(edges)]

    @cached_property
    def rows_per_bin(self) -> Array:
        """Rows of the record. Five planes read at one time have seen one sky, so they count once."""
        times = (np.sort(self.time[rows].view("int64")) for rows in self.by_bin)
        return np.array([np.count_nonzero(np.diff(t)) + (len(t) > 0) for t in times])

    def predict(self, table: Array) -> Array:
        """The total on the plane for each reading, as `plane_irradiance` gives it with this table."""
        return self.rest + np.maximum(0, self._unclipped(table)[1])

    def linearised(self, table: Array) -> tuple[Array, Array]:
        """The residuals at a table, and their six slopes. What a clip holds at zero has no slope."""
        f1, diffuse = self._unclipped(table)
        free = diffuse > 0
        slopes = np.vstack([self.terms * (self.disc * (free & (f1 > 0))), self.terms * (self.band * free)])
        return self.measured - self.rest - diffuse * free, slopes

    def _unclipped(self, table: Array) -> tuple[Array, Array]:
        f1, f2 = np.hstack(
            [table[i].reshape(2, 3) @ self.terms[:, rows] for i, rows in enumerate(self.by_bin)]
        )
        return f1, self.dome + np.maximum(0, f1) * self.disc + f2 * self.band


def fit(readings: Readings, penalty: float, *, robust: bool = True, rounds: int = 50) -> Array:
    """The table that minimises the mean Huber loss plus `penalty` times its squared change from 1990.

    `penalty` is in (W/m²)². A bin with too few rows keeps its published values.
    """
    if isinstance(penalty, bool) or not isinstance(penalty, Real) or not 0 <= penalty <= MAX_PENALTY:
        raise InputError(
            f"The penalty must be a number from 0 to {MAX_PENALTY:g}, such as 100; got {penalty!r}."
        )
    table, stride, last = TABLE_1990, np.ones((BINS, 1)), np.zeros_like(TABLE_1990)
    for _ in range(rounds):
        gram, moment = normal_equations(readings, table, robust=robust)
        step = solve(gram[0], moment[0], penalty * len(readings.measured), readings.rows_per_bin) - table
        # Rows that cross the clip on F1 can make the steps swing to and fro. Shorter ones settle.
        swinging = (step * last).sum(axis=1, keepdims=True) < -0.5 * (last**2).sum(axis=1, keepdims=True)
        stride, last = np.where(swinging, stride / 2, stride), step
        table = table + stride * step
        if np.abs(stride * step).max() < _TOLERANCE:
            break
    return table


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


def normal_equations(
    readings: Readings, table: Array, *, robust: bool = True, group: Array = None
) -> tuple[Array, Array]:
    """Weighted least squares for the change from 1990, linearised at `table`, by group and bin."""
    residual, slopes = readings.linearised(table)
    weighted = slopes * scores.huber_weights(residual) if robust else slopes
    groups = 1 if group is None else group.max() + 1
    gram, moment = np.zeros((groups, BINS, 6, 6)), np.zeros((groups, BINS, 6))
    for g, i, rows in _cells(readings, group, groups):
        gram[g, i] = weighted[:, rows] @ slopes[:, rows].T
        moment[g, i] = weighted[:, rows] @ residual[rows] + gram[g, i] @ (table[i] - TABLE_1990[i])
    return gram, moment


def solve(gram: Array, moment: Array, ridge: float, rows_per_bin: Array) -> Array:
    """The table from the normal equations. Whatever the readings cannot fix stays as published."""
    inverse = np.linalg.pinv(gram + ridge * np.eye(6), rcond=1e-13, hermitian=True)
    return TABLE_1990 + np.einsum("bij,bj->bi", inverse, moment) * (rows_per_bin >= MIN_BIN_ROWS)[:, None]


def _cells(readings: Readings, group: Array, groups: int) -> Iterator[tuple[int, int, Array]]:
    for i, rows in enumerate(readings.by_bin):
        for g in range(groups):
            yield g, i, rows if group is None else rows.start + np.flatnonzero(group[rows] == g)


def _linear_form(plane: MeasuredPlane, index: int) -> dict[str, Array]:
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
            "Name its column with --plane HEADER=TILT,AZIMUTH."
        )
    if not sky.record.timed:
        raise InputError(
            f"The planes in this record are {sky.record.resolution} values, and Perez's sky depends on "
            "where the sun is. A refit needs hourly or finer data."
        )
    if not (planes := measured_planes(sky)):
        raise InputError(
            "No plane has a usable reading in daylight. `solarkit check` shows how the file was read."
        )
    if not (tilted := tuple(plane for plane in planes if MIN_TILT <= plane.tilt <= 180 - MIN_TILT)):
        raise InputError(
            "A horizontal plane gets the same light whatever Perez's coefficients are, so it cannot fit "
            "them. Give a tilted one with --plane HEADER=TILT,AZIMUTH."
        )
    if dead := [plane.name for plane in tilted if plane.dead]:
        raise InputError(
            f"The plane {dead[0]!r} reads nothing in daylight. Check the sensor and the column's unit, "
            "or leave the plane out."
        )
    return tilted
