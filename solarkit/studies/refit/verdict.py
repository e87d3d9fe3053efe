"""A Perez refit with its scores on data that it has not seen, and a verdict on whether to use it."""

from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, Literal, TypedDict

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.display import Displayed, Shown
from solarkit.errors import InputError, Notice
from solarkit.files import PathLike, write_saved
from solarkit.models import perez, perez_file
from solarkit.models.arrays import Array
from solarkit.models.catalogue import Model
from solarkit.models.perez import TABLE_1990
from solarkit.options import takes_options
from solarkit.records.record import Site
from solarkit.sky import Sky, require_sky
from solarkit.studies.compare.measured_planes import modelled_inputs
from solarkit.studies.refit import cross_validation
from solarkit.studies.refit.cross_validation import HARD_PENALTY, HeldOut
from solarkit.studies.refit.perez_fit import MIN_BIN_ROWS, Readings, fit, fit_thesis
from solarkit.studies.refit.sensor_check import SensorCheck, check_sensors

METHODS = ("robust", "thesis")
WORTHWHILE_PCT = 1.0  # a smaller gain is not worth leaving the published table for

Verdict = Literal["refit", "published", "check_sensor"]
_ADVICE = {
    "refit": "use the refit",
    "published": "keep the published table",
    "check_sensor": "check the sensor",
}


class Period(TypedDict):
    """The first and last date with readings (None in a typical year), and how many dates have any."""

    start: str | None
    end: str | None
    days: int


@dataclass(frozen=True, eq=False, repr=False)
class Refit(Displayed):
    """Refitted coefficients, how they did on readings held out, and what to do about it.

    An RMSE is a percentage of the measured mean. `model` is the refitted Perez model, for any `sky_model`
    argument, and `save` writes it for any `coefficients` argument.

    Attributes
    ----------
    verdict
        "refit" to use these coefficients, "published" to keep the 1990 table, or "check_sensor".
    message
        The verdict and its reasons, in words.
    method
        "robust" or "thesis".
    penalty
        How hard the table was held to the published one, in (W/m²)²; None for the thesis's method.
    held_out
        `published_rmse_pct` and `refit_rmse_pct` on blocks of days that the fit did not see, pooled over
        the planes, and the `gain_pct` between them with its 95 % interval.
    held_out_planes
        The same with the plane held out as well; None with one plane.
    fitted_rmse_pct
        The RMSE on the readings that it was fitted to, which flatters it.
    rows_per_bin
        The rows of the record in each of Perez's eight bins of clearness.
    kept_bins
        The bins, 1 to 8, that keep the published values.
    table
        The coefficients: eight bins by f11, f12, f13, f21, f22 and f23. `bins` has them with labels.
    planes
        Each plane's angles in degrees, its rows, and its held-out RMSEs.
    sensors
        Each sensor's check of gain and aim.
    site, period
        Where the readings were taken, and their `start`, `end` and number of `days`.
    warnings
        Cautions about the record and about what it leaves untested.

    Examples
    --------
    >>> sky = sk.load_sky("graz")
    >>> result = sk.refit(sky)
    >>> result.verdict, round(result.held_out.gain_pct)
    ('refit', 2)
    >>> sk.optimum(sky, result.model).sky_model
    'perez_refit'
    """

    verdict: Verdict
    message: str
    method: str
    penalty: float | None
    held_out: HeldOut
    held_out_planes: HeldOut | None
    fitted_rmse_pct: float
    rows_per_bin: tuple[int, ...]
    kept_bins: tuple[int, ...]
    table: Array
    planes: pd.DataFrame
    sensors: tuple[SensorCheck, ...]
    site: Site
    period: Period
    warnings: tuple[Notice, ...]

    def __repr__(self) -> str:
        return (
            f"Refit at {self.site.name}: {_ADVICE[self.verdict]} (.message says why)\n"
            f"RMSE on days held out {self.held_out.refit_rmse_pct:.2f} % of the mean, "
            f"against {self.held_out.published_rmse_pct:.2f} % as published"
        )

    def _shown(self) -> Shown:
        title = f"Refit at {self.site.name}: {_ADVICE[self.verdict]}"
        cautions = [notice for notice in self.warnings if notice.message not in self.message]
        return title, self.to_frame().dropna(axis=1, how="all").round(2), [self.message, *cautions]

    def to_frame(self) -> pd.DataFrame:
        """A row for each plane: its angles, its rows, and its RMSEs held out. `bins` has the coefficients.

        Examples
        --------
        >>> sk.refit(sk.load_sky("graz")).to_frame()["refit_rmse_pct"].round(1).tolist()
        [6.4]
        """
        return self.planes.set_index("plane")

    @property
    def model(self) -> Model:
        """Perez with this table, for any `sky_model` argument."""
        return perez.with_table(self.table)

    @property
    def diffuse_modelled(self) -> bool:
        return any(notice.code == "diffuse_modelled" for notice in self.warnings)

    @property
    def bins(self) -> pd.DataFrame:
        """The table for people: a row for each bin, with its rows of data and whether it was refitted."""
        table = pd.DataFrame(self.table, pd.RangeIndex(1, 9, name="bin"), list(perez_file.COLUMNS))
        return table.assign(rows=self.rows_per_bin, refitted=~table.index.isin(self.kept_bins))

    def to_dict(self) -> dict[str, Any]:
        """The result for strict JSON. It is also the content of a saved file."""
        return {
            "kind": perez_file.KIND,
            "schema": perez_file.SCHEMA,
            "verdict": self.verdict,
            "message": self.message,
            "site": asdict(self.site),
            "period": dict(self.period),
            "diffuse_modelled": self.diffuse_modelled,
            "method": self.method,
            "penalty": self.penalty,
            "held_out": asdict(self.held_out),
            "held_out_planes": asdict(self.held_out_planes) if self.held_out_planes else None,
            "fitted_rmse_pct": self.fitted_rmse_pct,
            "planes": self.planes.astype(object).where(self.planes.notna(), None).to_dict("records"),
            "rows_per_bin": list(self.rows_per_bin),
            "kept_bins": list(self.kept_bins),
            "columns": list(perez_file.COLUMNS),
            "coefficients": self.table.tolist(),
            "sensors": [check.to_dict() for check in self.sensors],
            "warnings": [asdict(notice) for notice in self.warnings],
        }

    def save(self, path: PathLike) -> None:
        """Write the file that `coefficients=` reads."""
        write_saved(path, self.to_dict())


@takes_options
def refit(sky: Sky, *, method: str = "robust", penalty: float | None = None) -> Refit:
    """Refit Perez's coefficients to the measured planes, and judge the result.

    Parameters
    ----------
    sky
        From `load_sky` or `Sky.from_record`, with ten days or more of a tilted plane, hourly or finer.
    method
        "robust" fits F1 and F2 with Huber weights, shrunk toward the 1990 table. "thesis" fits F2 alone
        by plain least squares.
    penalty
        How hard "robust" shrinks, in (W/m²)², such as 100. By default it is chosen in the training folds.

    Returns
    -------
    Refit
        The coefficients, their scores on days that the fit did not see, and a verdict on using them.

    Examples
    --------
    >>> sk.refit(sk.load_sky("graz"))
    Refit at Graz: use the refit (.message says why)
    RMSE on days held out 6.37 % of the mean, against 6.51 % as published
    """
    sky = require_sky(sky).measured
    fitter = _fitter(method, penalty)
    readings = Readings.of(sky)
    by_days = cross_validation.predict_held_out(readings, fitter)
    by_planes = None
    if len(readings.planes) > 1:
        by_planes = cross_validation.predict_held_out(readings, fitter, planes_too=True)
    if method == "robust" and penalty is None:
        penalty = cross_validation.choose_penalty(readings)
    table = _fitter(method, penalty)(readings)

    days = HeldOut.of(readings, by_days)
    planes = None if by_planes is None else HeldOut.of(readings, by_planes)
    sensors = check_sensors(sky)
    verdict, message = _judge(readings, days, planes, sensors, penalty)
    kept = tuple((np.flatnonzero((table == TABLE_1990).all(axis=1)) + 1).tolist())
    modelled = modelled_inputs(list(readings.planes))
    return Refit(
        verdict=verdict,
        message=" ".join([message, *(notice.message for notice in modelled)]),
        method=method,
        penalty=None if penalty is None else float(penalty),
        held_out=days,
        held_out_planes=planes,
        fitted_rmse_pct=readings.rmse_pct(readings.predict(table)),
        rows_per_bin=tuple(readings.rows_per_bin.tolist()),
        kept_bins=kept,
        table=table,
        planes=_by_plane(readings, by_days, by_planes),
        sensors=tuple(sensors),
        site=sky.site,
        period=_period(sky, readings),
        warnings=(*sky.record.warnings, *modelled, *_limits(sky, readings, kept)),
    )


def _fitter(method: str, penalty: float | None) -> cross_validation.Fitter:
    if method not in METHODS:
        raise InputError(f"`method=` must be one of {', '.join(METHODS)}; got {method!r}.", "bad_option")
    if method == "robust":
        return cross_validation.fit_shrunk if penalty is None else partial(fit, penalty=penalty)
    if penalty is not None:
        raise InputError(
            "The thesis's refit is plain least squares and takes no penalty. Leave it out.", "option_clash"
        )
    return fit_thesis


def _judge(
    readings: Readings,
    days: HeldOut,
    planes: HeldOut | None,
    sensors: list[SensorCheck],
    penalty: float | None,
) -> tuple[Verdict, str]:
    """The first reason against the refit, or else its recommendation."""
    if faults := [check.message for check in sensors if check.at_fault]:
        return "check_sensor", (
            f"Check the sensor before trusting any refit. {' '.join(faults)} A refit would build the fault "
            "into the sky, so keep the published Perez table until then."
        )
    score = (
        f"On days that it had not seen, the refit's error was {days.refit_rmse_pct:.2f} % of the mean, "
        f"against {days.published_rmse_pct:.2f} % for the published table"
    )
    keep = f"Keep the published Perez table. {score}"
    if days.gain_pct <= 0:
        return "published", f"{keep}, so it gains nothing."
    if not days.gain_low_pct > 0:
        return "published", f"{keep}. That could be the luck of the days recorded."
    if days.gain_pct < WORTHWHILE_PCT:
        return "published", f"{keep}. That improvement is too small to matter."
    if planes and planes.gain_high_pct < 0:
        return "published", (
            f"{keep}. But on planes that it had not seen it did worse, {planes.refit_rmse_pct:.2f} %, "
            "so it should not be trusted for other orientations."
        )
    if cross_validation.covers_the_sky(readings):
        return (
            "refit",
            f"Use the refit. {score}. The improvement is clear of the noise, and other planes do not "
            "pay for it.",
        )
    if penalty is None or penalty < HARD_PENALTY:
        return "published", (
            f"{keep}. But a fit this free can ruin the orientations that were not measured, and too few "
            "were measured to show that it has not. The default method guards against that."
        )
    if rivals := _rival_sensors(readings, days, sensors):
        return "published", (
            f"{keep}. But another gain or aim for {rivals} would do better still, and with so few "
            "orientations the sky cannot be told from the sensor."
        )
    return "refit", (
        f"Use the refit. {score}. The improvement is clear of the noise. Too few orientations were "
        "measured to vouch for the others, so the coefficients were held close to the published ones."
    )


def _rival_sensors(readings: Readings, days: HeldOut, sensors: list[SensorCheck]) -> str:
    """The sensors that may be off, and whose correction removes more of their error than the refit does."""
    fitted = {plane.name for plane in readings.planes}
    return " and ".join(
        f"“{check.plane}”"
        for check in sensors
        if check.plane in fitted
        and check.finding != "sound"
        and check.fits[0].corrected_rmse_pct < check.fits[0].stated_rmse_pct * (1 - days.gain_pct / 100)
    )


def _by_plane(readings: Readings, by_days: Array, by_planes: Array | None) -> pd.DataFrame:
    predictions = {"published": readings.predict(TABLE_1990), "refit": by_days, "unseen_plane": by_planes}
    rows = []
    for index, plane in enumerate(readings.planes):
        row = {"plane": plane.name, "tilt": plane.tilt, "azimuth": plane.azimuth, "rows": len(plane.measured)}
        for name, values in predictions.items():
            row[f"{name}_rmse_pct"] = np.nan if values is None else readings.rmse_pct(values, index)
        rows.append(row)
    return pd.DataFrame(rows)


def _period(sky: Sky, readings: Readings) -> Period:
    """A typical year, or a table of mean days, has no real dates."""
    days = np.unique(readings.day)
    start, end = (None, None) if sky.record.typical else (str(days[0]), str(days[-1]))
    return {"start": start, "end": end, "days": len(days)}


def _limits(sky: Sky, readings: Readings, kept: tuple[int, ...]) -> list[Notice]:
    """What the readings leave untested."""
    notices = []
    if numbers := wording.listed([str(number) for number in kept]):
        message = (
            f"The published values stay in clearness {'bin' if len(kept) == 1 else 'bins'} "
            f"{numbers}: a bin needs {MIN_BIN_ROWS} rows under varied skies to be refitted."
        )
        notices.append(Notice("thin_bins", message))
    if sky.record.resolution == "month-hour":
        message = "The readings are monthly means of each hour, which blur clear and cloudy skies together."
        notices.append(Notice("mean_days", message))
    months = len(np.unique(np.concatenate([plane.sky.month for plane in readings.planes])))
    if months < 9:
        message = f"The readings cover {months} of the twelve months, so the refit is untested in the others."
        notices.append(Notice("part_of_year", message))
    if unused := [name for name in sky.record.planes if name not in {p.name for p in readings.planes}]:
        message = f"Left out of the fit, as horizontal or without usable readings: {wording.listed(unused)}."
        notices.append(Notice("planes_left_out", message))
    return notices
