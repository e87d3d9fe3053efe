"""Refitted Perez coefficients as a file."""

from typing import Any

import numpy as np

from solarkit.errors import InputError, Notice
from solarkit.files import PathLike, read_saved
from solarkit.models.catalogue import Model
from solarkit.models.perez import TABLE_1990, with_table
from solarkit.models.solarposition import ground_distance_km

KIND = "perez_coefficients"
SCHEMA = 1
COLUMNS = ("f11", "f12", "f13", "f21", "f22", "f23")
FAR_KM = 200.0
_LARGEST = 1e9  # no fit gives such a coefficient, and far larger ones overflow
_MADE_BY = "sk.refit(sky).save(path)"


def load(path: PathLike) -> Model:
    """The Perez model with the coefficients saved at `path`."""
    document = read_saved(path, KIND, SCHEMA, _MADE_BY)
    try:
        table = np.array(document["coefficients"])
    except (KeyError, ValueError):
        table = np.empty(0)
    if table.shape != TABLE_1990.shape or table.dtype.kind not in "if" or not (abs(table) < _LARGEST).all():
        raise InputError(
            f"{path} is damaged: it needs 8 rows of 6 coefficients. Save it again with `{_MADE_BY}`.",
            "damaged_file",
        )
    return with_table(table)


def cautions(path: PathLike, latitude: float, longitude: float | None) -> list[Notice]:
    """Reasons to doubt the coefficients saved at `path`, for use at this site."""
    document = read_saved(path, KIND, SCHEMA, _MADE_BY)
    notices = []
    if (verdict := document.get("verdict")) != "refit":
        reason = {
            "published": "The refit that made these Perez coefficients advised keeping the published table.",
            "check_sensor": "These Perez coefficients were fitted to a sensor that seems to be at fault.",
        }.get(str(verdict), "Nothing shows that these Perez coefficients were tested on unseen data.")
        notices.append(Notice("coefficients_not_recommended", f"{reason} Leave out `coefficients=`."))
    if document.get("diffuse_modelled") is True:
        message = (
            "These Perez coefficients were fitted to modelled diffuse light, and absorb that model's errors."
        )
        notices.append(Notice("coefficients_from_modelled_diffuse", message))
    distance = _distance_km(document.get("site"), latitude, longitude)
    if np.isnan(distance) or distance > FAR_KM:
        where = "at an unknown place" if np.isnan(distance) else f"{round(distance, -1):,.0f} km or so away"
        message = (
            f"These Perez coefficients were fitted {where}. The published table may suit this site better."
        )
        notices.append(Notice("coefficients_from_elsewhere", message))
    return notices


def _distance_km(site: Any, latitude: float, longitude: float | None) -> float:
    """Along the great circle, or the meridian if `longitude` is unknown. NaN if `site` is not one."""
    try:
        north, east = float(site["latitude"]), float(site["longitude"])
    except (KeyError, TypeError, ValueError, OverflowError):
        return np.nan
    if not (abs(north) <= 90 and abs(east) <= 180):
        return np.nan
    turn = 0 if longitude is None else east - longitude
    return ground_distance_km(north, latitude, turn)
