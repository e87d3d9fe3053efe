"""What a table of Perez coefficients does: to the planes that were measured, and to all the others."""

from dataclasses import replace
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.files import PathLike, read_saved
from solarkit.models import find, perez, perez_file
from solarkit.models.arrays import Array, ratio
from solarkit.options import IRRADIANCES
from solarkit.sky import Sky
from solarkit.studies.irradiance import Angles, listed_angles
from solarkit.studies.orientation import orientation_map
from solarkit.studies.refit import Refit, refit
from solarkit.studies.refit.perez_fit import BINS, Readings

FILE_NAME = "perez_coefficients.json"
# The tables of 1988 that were each fitted in one place.
_PLACES = ("Albany", "Albuquerque", "Cape Canaveral", "El Monte", "France", "Osage", "Phoenix")


def attempt(sky: Sky) -> tuple[Refit | None, str]:
    """The refit to measured DHI and planes; or else None, and what would have to be measured."""
    record = sky.record
    if record.modelled_by or len(set(IRRADIANCES) & set(record.measured)) < 2:
        lack = "This record has no measured DHI"
        if record.lone_plane:
            return None, (
                "This record's GHI was found from its tilted sensor by the Perez model, which that sensor "
                "therefore cannot test. Measure GHI, with DHI or DNI, beside it."
            )
        if record.planes and record.timed:
            return None, (
                f"{lack}, so a refit to its planes would absorb the errors of the model that gave it. "
                "Measure DHI or DNI beside GHI and the planes, for ten days at least and best for a year."
            )
        lack += "." if record.planes else " and no measured plane."
    elif not record.planes:
        lack = "This record has no measured plane."
    else:
        try:
            return refit(sky), ""
        except InputError as refusal:
            return None, str(refusal)
    return None, (
        f"{lack} A refit needs GHI with DHI or DNI, and the irradiance on a tilted plane, measured together "
        "by the hour or finer, for ten days at least and best for a year. Three planes that face different "
        "ways are better than one. The parameter “planes” names their columns."
    )


def save(result: Refit, folder: PathLike) -> None:
    """Save the refit in `folder`. It replaces an earlier refit, but not a table that was typed in."""
    path = Path(folder).expanduser() / FILE_NAME
    try:
        free = not path.exists() or "verdict" in read_saved(path, perez_file.KIND, perez_file.SCHEMA)
    except InputError:
        free = False
    if not free:
        raise InputError(
            f"The folder has a {FILE_NAME} that is not a saved refit. Move it, or give another `output_dir`.",
            "file_in_the_way",
        )
    result.save(path)


def shares_by_bin(sky: Sky) -> pd.DataFrame:
    """The percentage of the daylight `hours`, and of the `dhi`, in each bin, as Perez's model sees them."""
    table = pd.DataFrame(0.0, pd.RangeIndex(1, BINS + 1, name="bin"), ["hours", "dhi"])
    for share, light in sky.states(find("sky", "perez_1990")):
        for name, each in {"hours": sky.sunlit * (light.dhi > 0), "dhi": light.dhi}.items():
            table[name] += np.bincount(perez.bins(light), share * sky.weight * each, BINS)
    return 100 * table / table.sum()


def local_tables() -> dict[str, Array]:
    """Perez's tables for single places, which pvlib carries."""
    from pvlib.irradiance import _get_perez_coefficients

    return {
        name: np.hstack(_get_perez_coefficients(f"{name.lower().replace(' ', '')}1988")) for name in _PLACES
    }


def brightening_by_bin(readings: Readings, table: Array) -> pd.DataFrame:
    """The mean `F1` and `F2` that this table gives the readings of each bin; NaN if it has none."""
    bins = readings.bin
    f1, f2 = (table[bins].T.reshape(2, 3, -1) * readings.terms).sum(axis=1)
    means = pd.DataFrame({"F1": np.maximum(0, f1), "F2": f2}).groupby(bins + 1).mean()
    return means.reindex(range(1, BINS + 1))


def mismatch_by_hour(readings: Readings) -> pd.DataFrame:
    """By solar hour and plane: the sum of the readings over that of the published model."""
    model, columns = perez.with_table(perez.TABLE_1990), {}
    for plane in readings.planes:
        both = pd.DataFrame({"measured": plane.measured, "modelled": np.add(*plane.modelled(model))})
        sums = both.groupby(np.floor(12 + plane.sky.hour_angle / 15) % 24 + 0.5).sum()
        columns[plane.name] = sums["measured"] / sums["modelled"]
    return pd.DataFrame(columns)


def residuals(readings: Readings, table: Array) -> pd.DataFrame:
    """Sky diffuse in W/m² for each reading, in order of time: `measured`, `fitted` and their `residual`.

    The residual is measured minus fitted, as is usual in regression and opposite to a model's error.
    `normal_score` is where it would lie, in standard deviations, if the residuals were normal.
    """
    measured, fitted = readings.measured - readings.rest, readings.predict(table) - readings.rest
    residual = measured - fitted
    share = (residual.argsort().argsort() + 0.5) / len(residual)
    columns = {
        "time": readings.time,
        "plane": np.array([plane.name for plane in readings.planes])[readings.plane],
        "bin": readings.bin + 1,
        "measured": measured,
        "fitted": fitted,
        "residual": residual,
        "normal_score": list(map(NormalDist().inv_cdf, share)),
    }
    return pd.DataFrame(columns).sort_values(["time", "plane"], ignore_index=True)


def on_measured_planes(readings: Readings, table: Array) -> pd.DataFrame:
    """By plane: RMSE in percent with the published table and with this one, and the `ratio` of the two."""
    predictions = readings.predict(perez.TABLE_1990), readings.predict(table)
    rows = {}
    for index, plane in enumerate(readings.planes):
        if index in readings.plane:
            before, after = (readings.rmse_pct(each, index) for each in predictions)
            rows[plane.name] = before, after, float(ratio(after, before, np.nan))
    columns = ["published_rmse_pct", "refit_rmse_pct", "ratio"]
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="plane"), columns)


def on_any_plane(
    sky: Sky,
    table: Array,
    tilts: Angles = (0, 15, 30, 45, 60, 75, 90),
    azimuths: Angles = (0, 90, 180, 270),
) -> pd.DataFrame:
    """By tilt and azimuth: the percentage by which this table changes the total from the published one's."""
    tilts, azimuths = listed_angles(tilts, "tilts"), listed_angles(azimuths, "azimuths")
    sky = replace(sky, clear_dni=None)  # both tables see the hours that a refit sees
    published = orientation_map(sky, tilts, azimuths)
    return 100 * (orientation_map(sky, tilts, azimuths, perez.with_table(table)) / published - 1)
