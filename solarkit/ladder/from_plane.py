"""GHI from a tilted sensor alone: in each row, the GHI that would give the plane its reading."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from solarkit import wording
from solarkit.errors import InputError
from solarkit.ladder import error_bars
from solarkit.ladder.closure import given, height
from solarkit.ladder.downscaling import MAX_SPLIT_ZENITH
from solarkit.ladder.model_inputs import Conditions, diffuse_fraction
from solarkit.ladder.steps import Trail
from solarkit.ladder.surroundings import albedo_of, monthly_albedo
from solarkit.models.arrays import Array, Indices, Mask, Numbers, cos, ratio
from solarkit.models.catalogue import find
from solarkit.models.plane import Light, Plane, ground_reflected, sky_diffuse
from solarkit.models.solarposition import cos_incidence
from solarkit.options import Options
from solarkit.records.record import Record

SPLIT, SKY = "erbs", "perez_driesse"  # the ladder's defaults, without the steps between Perez's bins
_CLEAREST, _CLOUD_EDGE = 0.9, 1.15  # clearness indices: the most of an hour, and of minutes in a high sun
_TWILIGHT, _NOISE = 15, 1  # W/m² that the sky may add to the extraterrestrial, and that do not matter
_WELL_SEEN = 0.25  # cosines of incidence and zenith above which a reading tells of the beam
_BRACKETS, _HALVINGS = 12, 8
_STEEPEST = 100  # degrees; beyond it a sensor sees mostly ground
_BRIGHTEST_SKY = 0.5  # of the clearest GHI: the most DHI that bright cloud may add to the model's
_UNEXPLAINED = 0.025  # of the sensor's total
_BLOCK = 50_000  # rows


def with_global(record: Record, name: str, options: Options, trail: Trail) -> Record:
    """The record with the GHI and DHI that explain the plane `name`. A measured DHI or DNI is kept."""
    (tilt, azimuth), sun, times = record.planes[name], record.sun, record.data.index
    if tilt > _STEEPEST:
        raise InputError(
            f"The plane {name!r} is tilted {tilt:g}°, so it sees mostly the ground and cannot give GHI. "
            "Name a sensor that faces the sky with `planes=`.",
            "no_horizontal",
        )
    reading = record.data[name].to_numpy(dtype=float)
    column = record.data["albedo"].to_numpy() if "albedo" in record.data else None
    usual = monthly_albedo(times, column, sun)
    albedo = albedo_of(options.albedo or record.albedo, times, column, usual, reading > 0, Trail())
    facing = np.maximum(0, cos_incidence(sun.zenith, sun.azimuth, tilt, azimuth))
    seen = np.minimum(facing, height(sun)) > _WELL_SEEN

    # With the sun down, the sky is isotropic.
    ghi = reading / ((1 + cos(tilt)) / 2 + ground_reflected(1.0, albedo, tilt))
    dhi, lacking = ghi.copy(), np.zeros(len(reading))
    most = np.where(seen & (record.step_hours < 1), _CLOUD_EDGE, _CLEAREST) * sun.ghi_extra + _TWILIGHT
    likely = most / 2
    # Where the sun is low or behind the plane, a dull sky and a clear one can read alike. Those rows are
    # solved last, and take the answer that is nearest in clearness to the rows around them.
    lit = (sun.sunlit > 0) & (reading > 0)
    for group in (np.flatnonzero(lit & seen), np.flatnonzero(lit & ~seen)):
        for rows in (group[start : start + _BLOCK] for start in range(0, len(group), _BLOCK)):
            forward = _forward(record, rows, tilt, facing[rows], albedo[rows], seen[rows])
            ghi[rows] = _solve(forward, reading[rows], most[rows], likely[rows])
            explained, dhi[rows] = forward(ghi[rows])
            lacking[rows] = reading[rows] - explained
            # A reading above any that the decomposition allows comes from bright cloud, and adds to DHI.
            if len(rows := rows[lacking[rows] > _NOISE]):
                forward = partial(
                    _forward(record, rows, tilt, facing[rows], albedo[rows], seen[rows]), ghi[rows]
                )
                more = _solve(forward, reading[rows], _BRIGHTEST_SKY * most[rows], np.zeros(len(rows)))
                ghi[rows], dhi[rows] = ghi[rows] + more, forward(more)[1]
        if len(group):
            likely = sun.ghi_extra * np.interp(range(len(ghi)), group, ghi[group] / sun.ghi_extra[group])

    _account(record, name, float(ratio(lacking.sum(), np.nansum(reading))), trail)
    _, own_dhi, own_dni = given(record.data)
    ghi = np.where(np.isnan(ghi), np.nan, np.fmax(ghi, np.fmax(own_dhi, own_dni * height(sun))))
    ours = np.isnan(own_dhi) & np.isnan(own_dni) & (options.split_model is None)
    data = record.data.assign(ghi=ghi, dhi=np.where(ours, dhi, own_dhi))
    derived = replace(record, data=data)
    vars(derived)["sun"] = sun  # the same rows, so spare the work
    return derived


def _forward(
    record: Record, rows: Indices, tilt: float, facing: Array, albedo: Array, seen: Mask
) -> Callable[..., tuple[Array, Array]]:
    """From GHI in these rows, and any `more` diffuse, to the plane's irradiance and the DHI."""
    split, model = find("split", SPLIT), find("sky", SKY)
    zenith, extra, cos_zenith = record.sun.zenith[rows], record.sun.dni_extra[rows], height(record.sun)[rows]
    _, own_dhi, own_dni = (np.where(seen, values[rows], np.nan) for values in given(record.data))

    def forward(ghi: Array, more: Numbers = 0) -> tuple[Array, Array]:
        fraction = diffuse_fraction(split, Conditions(record, rows, ghi), len(rows))
        measured = np.clip(np.fmin(own_dhi, ghi - own_dni * cos_zenith), 0, ghi)
        fraction[zenith > MAX_SPLIT_ZENITH] = 1
        dhi = np.where(np.isnan(measured), fraction * ghi, measured)
        dni = np.minimum(ratio(ghi - dhi, cos_zenith), extra)
        sky = Light(zenith, ghi + more, ghi + more - dni * cos_zenith, dni, extra)
        diffuse = sky_diffuse(model, sky, Plane.under(sky, tilt, facing))
        return dni * facing + diffuse + ground_reflected(sky.ghi, albedo, tilt), sky.dhi

    return forward


def _solve(
    forward: Callable[[Array], tuple[Array, Array]], reading: Array, most: Array, likely: Array
) -> Array:
    """By bisection, the value nearest to `likely` that gives each reading, or else the closest to it."""
    grid, row = np.linspace(0, most, _BRACKETS + 1), np.arange(len(reading))
    excess = np.array([forward(ghi)[0] - reading for ghi in grid])
    crosses = (excess[:-1] < 0) != (excess[1:] < 0)
    best = np.where(crosses, np.abs((grid[:-1] + grid[1:]) / 2 - likely), np.inf).argmin(axis=0)
    low, high, rising = grid[best, row], grid[best + 1, row], excess[best, row] < 0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        beyond = (forward(middle)[0] < reading) == rising
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return np.asarray(np.where(crosses.any(axis=0), (low + high) / 2, grid[excess.argmax(axis=0), row]))


def _account(record: Record, name: str, missed: float, trail: Trail) -> None:
    angles, latitude = record.planes[name], record.site.latitude
    sensor = f"the sensor {name!r}, {wording.plane(*angles)}"
    trail.step(
        "Global from a tilted sensor",
        f"GHI was not measured. Each row has the GHI that gives the reading of {sensor}, by the {SPLIT} "
        f"decomposition and the {SKY} transposition.",
        find("split", SPLIT),
    )
    if error_bars.poorness(*angles, latitude):
        allowance = error_bars.of_plane(*angles, latitude)
        trail.warn(
            "poor_plane",
            f"GHI rests on {sensor}. The sun is often behind a plane that is steep, turned from the equator "
            "or within a polar circle. So the horizontal total may be off by "
            f"{allowance.horizontal_pct:.0f} %, and other planes and the best direction are unsure too. "
            f"{allowance.grounds}",
        )
    if missed > _UNEXPLAINED:
        trail.warn(
            "plane_unexplained",
            f"No usual sky explains {100 * missed:.0f} % of the total of {sensor}, so every total is in "
            "doubt. Check its unit, its angles in `planes=` (180 is south), the clock, and `albedo=` if "
            "there is snow.",
        )
