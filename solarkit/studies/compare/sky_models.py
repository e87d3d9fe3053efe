"""Every transposition model in the catalogue against the measured planes."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.files import PathLike
from solarkit.models import metrics
from solarkit.models.arrays import Array
from solarkit.models.catalogue import Model, models
from solarkit.sky import Sky
from solarkit.studies.compare.measured_planes import MeasuredPlane, measured_planes, modelled_inputs
from solarkit.studies.irradiance import SkyModel, beyond_range, choose_model, saved_model

TARGETS = ("total", "sky_diffuse")
# The width of the classes into which each variable is cut.
VARIABLES = {"clearness": 0.1, "daily_clearness": 0.1, "declination": 4.0, "hour": 1.0}
_RANKING = ["model", *metrics.STATISTICS, "rmse_pct_low", "rmse_pct_high", "tied", "note"]

Models = Iterable[SkyModel] | None


def compare_sky_models(
    sky: Sky, *, target: str = "total", coefficients: PathLike | None = None, sky_models: Models = None
) -> pd.DataFrame:
    """The models' errors, pooled over the measured planes and best first. Empty if none was measured.

    `target` is the plane's "total", or its "sky_diffuse": what is left of the reading after beam and
    ground reflection. `rmse_pct_low` and `rmse_pct_high` hold 95 % of the records made by resampling
    whole days, and a model is `tied` unless the best one beats it in 97.5 % of them. With under
    five days the interval is NaN and all are tied. `note` says why a row may mislead, and
    `attrs["warnings"]` holds the cautions for the whole table.
    """
    planes, entrants = _prepare(sky, target, coefficients, sky_models)
    rows, draws = [], []
    for model in entrants if planes else []:
        calculated, measured = _pairs(planes, model, target)
        draws.append(
            metrics.resampled_rmse_pct(calculated, measured, np.concatenate([p.day for p in planes]))
        )
        low, high = metrics.interval(draws[-1])
        row = {"model": model.id, "rmse_pct_low": low, "rmse_pct_high": high, "note": _note(model, planes)}
        rows.append(row | metrics.statistics(calculated, measured))
    table = pd.DataFrame(rows, columns=_RANKING).sort_values("rmse", kind="stable")
    table["tied"] = np.array(
        [not metrics.interval(draws[i] - draws[table.index[0]])[0] > 1e-9 for i in table.index], dtype=bool
    )
    table.attrs.update(warnings=modelled_inputs(planes), target=target)
    return table.reset_index(drop=True)


def compare_by_plane(
    sky: Sky, *, target: str = "total", coefficients: PathLike | None = None, sky_models: Models = None
) -> pd.DataFrame:
    """The same errors with a row for each plane and model, best first within each plane."""
    planes, entrants = _prepare(sky, target, coefficients, sky_models)
    rows = []
    for plane in planes:
        where = {"plane": plane.name, "tilt": plane.tilt, "azimuth": plane.azimuth}
        scored = [{"model": m.id} | metrics.statistics(*_pairs([plane], m, target)) for m in entrants]
        rows += [where | row for row in sorted(scored, key=lambda row: row["rmse"])]
    return pd.DataFrame(rows, columns=["plane", "tilt", "azimuth", "model", *metrics.STATISTICS])


def errors_against(
    sky: Sky,
    variable: str,
    *,
    target: str = "total",
    coefficients: PathLike | None = None,
    sky_models: Models = None,
) -> pd.DataFrame:
    """The errors in each class of "clearness", "daily_clearness", "declination" or "hour" of solar time.

    There is a row for each model and class. The first column, named for the variable, is the
    class's middle.
    """
    if variable not in VARIABLES:
        raise InputError(f"Errors can be set against {', '.join(VARIABLES)}; got {variable!r}.", "bad_option")
    planes, entrants = _prepare(sky, target, coefficients, sky_models)
    rows = []
    if planes:
        values = np.concatenate([_variable(plane, variable) for plane in planes])
        middles = np.round((np.floor(values / VARIABLES[variable]) + 0.5) * VARIABLES[variable], 2)
        classes = {middle: np.flatnonzero(middles == middle) for middle in np.unique(middles)}
        for model in entrants:
            calculated, measured = _pairs(planes, model, target)
            rows += [
                {variable: middle, "model": model.id} | metrics.statistics(calculated[some], measured[some])
                for middle, some in classes.items()
            ]
    return pd.DataFrame(rows, columns=[variable, "model", *metrics.STATISTICS])


def _prepare(
    sky: Sky, target: str, coefficients: PathLike | None, sky_models: Models
) -> tuple[list[MeasuredPlane], list[Model]]:
    if target not in TARGETS:
        raise InputError(f"The target must be one of {', '.join(TARGETS)}; got {target!r}.", "bad_option")
    if isinstance(sky_models, str | Model):
        sky_models = [sky_models]
    entrants = models("sky") if sky_models is None else [choose_model(model) for model in sky_models]
    if coefficients is not None:
        entrants.append(saved_model(coefficients))
    return measured_planes(sky), entrants


def _pairs(planes: list[MeasuredPlane], model: Model, target: str) -> tuple[Array, Array]:
    """Calculated and measured values, plane after plane."""
    diffuse, rest = np.concatenate([plane.modelled(model) for plane in planes], axis=1)
    if not np.isfinite(diffuse).all():
        raise InputError(
            f"The sky model {model.id} gives no number for some readings. Mend its formula.", "bad_model"
        )
    measured = np.concatenate([plane.measured for plane in planes])
    return (diffuse + rest, measured) if target == "total" else (diffuse, measured - rest)


def _variable(plane: MeasuredPlane, name: str) -> Array:
    sky = plane.sky
    if name == "hour":
        return 12 + sky.hour_angle / 15
    if name == "declination":
        return sky.declination
    clearness = sky.clearness
    if name == "daily_clearness":
        day = np.unique(plane.day, return_inverse=True)[1]
        clearness = (np.bincount(day, sky.ghi) / np.bincount(day, sky.ghi_extra))[day]
    return np.minimum(clearness, 0.999)


def _note(model: Model, planes: list[MeasuredPlane]) -> str:
    if notice := beyond_range(model, [plane.tilt for plane in planes]):
        return notice.message
    if model.id == "perez_refit":
        return "If these are the readings that it was fitted to, the score flatters it."
    return model.valid if model.doubtful else ""
