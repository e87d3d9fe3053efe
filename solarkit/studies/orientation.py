"""The orientation map, and the best fixed plane on it."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.errors import InputError
from solarkit.files import PathLike
from solarkit.models.arrays import Array, Indices, Mask, ratio
from solarkit.models.catalogue import Model
from solarkit.options import Months, Options, Span, takes_options
from solarkit.sky import Sky, require_sky
from solarkit.studies.irradiance import Angles, SkyModel, checked_angles, choose_model, listed_angles
from solarkit.studies.many_planes import yields
from solarkit.wording import KWH

NEAR = 0.99  # a plane is as good as the best if it gets this share of it
# A best plane is nearly flat if it is no steeper than this, and a flat one loses no more than this share.
FLAT_TILT, FLAT_LOSS = 20.0, 0.015


@dataclass(frozen=True, repr=False)
class Optimum:
    """The best fixed plane, to the degree, as `optimum` returns it.

    Attributes
    ----------
    sky_model
        The id of the transposition model.
    tilt
        Degrees from the horizontal.
    azimuth
        Degrees clockwise from north.
    annual_kwh_m2
        What the plane gets in a whole mean year; None if the record lacks a month.
    months
        The months, 1 to 12, that it is best for.
    total_kwh_m2
        What it gets in those months, and in the chosen hours.
    gain_pct
        Its gain in percent over a flat plane under the same model and skyline, in the same months and
        hours. For "worst-month", that is in its own darkest month.
    tilt_range
        The tilts in degrees that are within 1 % of the best, at its azimuth.
    azimuth_range
        The same for azimuths at its tilt, clockwise; (0, 360) is all round.
    nearly_flat
        Whether a flat plane is allowed and within about 1 %, so that direction hardly matters.
    objective
        What was maximised: "total" or "worst-month".
    hours
        The hours of solar time that it is best for; None for the whole day.
    worst_month, worst_month_kwh_m2_day
        The plane's darkest month, 1 to 12, and its mean day; None unless the objective is "worst-month".
    scores
        The objective for every plane tried, by tilt and azimuth: kWh/m², or kWh/m² a day for "worst-month".

    Examples
    --------
    >>> best = sk.optimum(sk.load_sky("greensboro"))
    >>> best.tilt, best.tilt_range
    (32.0, (23.0, 41.0))
    >>> round(best.scores.loc[90, 180])  # a south wall
    1143
    """

    sky_model: str
    tilt: float
    azimuth: float
    annual_kwh_m2: float | None
    months: tuple[int, ...]
    total_kwh_m2: float
    gain_pct: float
    tilt_range: tuple[float, float]
    azimuth_range: tuple[float, float]
    nearly_flat: bool
    objective: str = "total"
    hours: tuple[float, float] | None = None
    worst_month: int | None = None
    worst_month_kwh_m2_day: float | None = None
    scores: pd.DataFrame = field(default=None, compare=False)

    def __repr__(self) -> str:
        if self.worst_month and self.worst_month_kwh_m2_day:
            month = wording.period([self.worst_month])
            energy = f"{KWH.number(self.worst_month_kwh_m2_day)} kWh/m² a day in its darkest month, {month}"
        else:
            energy = f"{KWH.number(self.total_kwh_m2)} kWh/m² in {wording.period(self.months)}"
        if self.annual_kwh_m2 is None:
            energy += " as recorded"
        if self.hours:
            energy += f", from {self.hours[0]:g} to {self.hours[1]:g} h solar time"
        return (
            f"Optimum: {wording.plane(self.tilt, self.azimuth)}, under the {self.sky_model} sky\n"
            f"{energy}; {self.gain_pct:+.1f} % against flat"
        )


@takes_options
def orientation_map(
    sky: Sky,
    tilts: Angles = range(91),
    azimuths: Angles = range(360),
    sky_model: SkyModel = "perez",
    *,
    coefficients: PathLike | None = None,
    months: Months | None = None,
    hours: Span | None = None,
) -> pd.DataFrame:
    """The irradiation on every plane of a grid of tilts and azimuths, in a mean year.

    Parameters
    ----------
    sky
        From `load_sky` or `Sky.from_record`.
    tilts
        Degrees from the horizontal, 0 to 180: one or several.
    azimuths
        Degrees clockwise from north, 0 to 360: one or several.
    sky_model
        The transposition model: an id from `sk.models.models("sky")`, or the `model` of a refit.
    coefficients
        A file of Perez coefficients saved by a refit, to use in place of the published ones.
    months
        Count only these months, 1 to 12: such as 6, [6, 7, 8], or "11-2" for November to February.
    hours
        Count only these hours of solar time: such as (9, 15) or "9-15".

    Returns
    -------
    pandas.DataFrame
        kWh/m², with a row for each tilt and a column for each azimuth. If the record lacks a month,
        the sum is over `sky.months`.

    Examples
    --------
    >>> sk.orientation_map(sk.load_sky("greensboro"), tilts=[0, 30, 90], azimuths=[90, 180]).round()
    azimuth     90      180
    tilt
    0        1566.0  1566.0
    30       1464.0  1778.0
    90        902.0  1143.0
    """
    require_sky(sky)
    model, options = choose_model(sky_model, coefficients), Options.of({"months": months, "hours": hours})
    rows, columns = listed_angles(tilts, "tilts"), listed_angles(azimuths, "azimuths")
    period = during(sky, options.months, options.hours)
    values = yields(period, model, *checked_angles(model, rows, columns))
    return _table(values[0], rows, columns)


@takes_options
def optimum(
    sky: Sky,
    sky_model: SkyModel = "perez",
    *,
    coefficients: PathLike | None = None,
    azimuth: float | None = None,
    tilt_range: Span | None = None,
    months: Months | None = None,
    hours: Span | None = None,
    objective: str = "total",
) -> Optimum:
    """The fixed plane that gets most irradiation in a mean year.

    Parameters
    ----------
    sky
        From `load_sky` or `Sky.from_record`.
    sky_model
        The transposition model: an id from `sk.models.models("sky")`, or the `model` of a refit.
    coefficients
        A file of Perez coefficients saved by a refit, to use in place of the published ones.
    azimuth
        Degrees clockwise from north. If given, only the tilt is chosen.
    tilt_range
        The least and the greatest tilt allowed, in degrees: such as (10, 35) or "10-35". By default 0 to 90.
    months
        Count only these months, 1 to 12: such as 6, [6, 7, 8], or "11-2" for November to February.
    hours
        Count only these hours of solar time: such as (9, 15) or "9-15".
    objective
        "total" maximises the sum. "worst-month" maximises the mean day of the darkest month, for
        off-grid sizing.

    Returns
    -------
    Optimum
        The plane, its kWh/m², and the angles that do nearly as well.

    Examples
    --------
    >>> sky = sk.load_sky("greensboro")
    >>> sk.optimum(sky)
    Optimum: tilted 32°, facing 181° (south), under the perez_1990 sky
    1,779 kWh/m² in the year; +13.6 % against flat
    >>> sk.optimum(sky, azimuth=180, months="11-2").tilt
    57.0
    """
    require_sky(sky)
    model = choose_model(sky_model, coefficients)
    options = Options.among(locals())
    tilts, azimuths = checked_angles(
        model,
        allowed_tilts(options.tilt_range),
        np.arange(360) if options.azimuth is None else [options.azimuth % 360],
    )
    period, worst = during(sky, options.months, options.hours), options.objective == "worst-month"
    # The total is one layer. For the worst month, each month's mean day is a layer of its own.
    and_flat = np.append(tilts, 0)
    layers = (
        _mean_days(period, model, and_flat, azimuths) if worst else yields(period, model, and_flat, azimuths)
    )
    scores = layers.min(axis=0)
    scores, flat = scores[:-1], scores[-1, 0]
    if not np.isfinite(scores).all():
        raise InputError(
            f"The sky model {model.id} gives no number for some planes. Mend its formula.", "bad_model"
        )
    if scores.max() <= 0:
        raise InputError(
            "No sunlight falls in the chosen months and hours. Widen `months=` or `hours=`.", "no_light"
        )

    # Among equals, as when a flat plane wins, prefer the least tilt and the equator's direction.
    rows, columns = np.nonzero(scores >= scores.max() * (1 - 1e-12))
    turn = np.abs((azimuths[columns] - equator(sky) + 180) % 360 - 180)
    preferred = np.lexsort((turn, rows))[0]
    row, column = rows[preferred], columns[preferred]
    best, near = scores[row, column], scores >= NEAR * scores[row, column]

    def total(of: Sky) -> float:
        return float(yields(of, model, tilts[[row]], azimuths[[column]]).item())

    first, last = _run(np.pad(near[:, column], 1), row + 1)
    if options.azimuth is None and near[row].all():
        azimuth_range = 0.0, 360.0
    else:
        left, right = _run(np.tile(near[row], 3), column + len(azimuths))
        azimuth_range = float(azimuths[left % len(azimuths)]), float(azimuths[right % len(azimuths)])
    in_period = total(period) if worst else float(best)
    annual = None
    if sky.whole_year:
        annual = in_period if period is sky else total(sky)
    darkest = layers[:, row, column].argmin()
    flat_will_do = tilts[0] == 0 and best - flat <= FLAT_LOSS * best and tilts[row] <= FLAT_TILT
    return Optimum(
        sky_model=model.id,
        tilt=float(tilts[row]),
        azimuth=float(azimuths[column]),
        annual_kwh_m2=annual,
        months=period.months or tuple(pd.unique(sky.month).tolist()),
        total_kwh_m2=in_period,
        gain_pct=100 * float(ratio(best, layers[darkest, -1, 0], otherwise=1) - 1),
        tilt_range=(float(tilts[first - 1]), float(tilts[last - 1])),
        azimuth_range=azimuth_range,
        nearly_flat=bool(flat_will_do and options.azimuth is None),
        objective=options.objective,
        hours=options.hours,
        worst_month=period.months[darkest] if worst else None,
        worst_month_kwh_m2_day=float(best) if worst else None,
        scores=_table(scores, tilts, azimuths),
    )


def allowed_tilts(tilt_range: tuple[float, float] | None) -> Array:
    """Both ends of the range (by default 0 to 90), and every whole degree between them."""
    low, high = tilt_range or (0, 90)
    return np.unique([low, *np.arange(np.ceil(low), high), high])


def equator(sky: Sky) -> float:
    """The azimuth that faces the equator."""
    return 180.0 if sky.site.latitude >= 0 else 0.0


def during(sky: Sky, months: tuple[int, ...] | None, hours: tuple[float, float] | None = None) -> Sky:
    """The same sky with no weight outside these months and hours of solar time."""
    if months is not None:
        if lacking := [month for month in months if month not in sky.months]:
            raise InputError(
                f"The record has too little of {wording.period(lacking)}. Choose other `months=`.",
                "too_short",
            )
        sky = replace(sky, weight=sky.weight * np.isin(sky.month, months), months=months)
    if hours is not None:
        middle, half = 12 + sky.hour_angle / 15, sky.step_hours * np.where(sky.sunlit > 0, sky.sunlit, 1) / 2
        inside = np.clip(middle + half, *hours) - np.clip(middle - half, *hours)
        sky = replace(sky, weight=sky.weight * inside / (2 * half))
    return sky


def _mean_days(sky: Sky, model: Model, tilts: Array, azimuths: Array) -> Array:
    """kWh/m² a day, by month that has a total, tilt and azimuth."""
    if not sky.months:
        raise InputError(
            '`objective="worst-month"` needs at least one month with half of its daylight recorded.',
            "too_short",
        )
    daily: Array = yields(sky, model, tilts, azimuths, sky.month - 1, 12) / sky.month_days[:, None, None]
    if dark := [month for month in sky.months if daily[month - 1].max() <= 0]:
        raise InputError(
            f"It is dark in {wording.period(dark)}, so no plane is best then. Choose other `months=`.",
            "no_light",
        )
    return daily[[month - 1 for month in sky.months]]


def _run(mask: Mask, at: int) -> tuple[int, int]:
    """The first and last index of the unbroken run of true values around `at`."""
    gaps = np.flatnonzero(~mask)
    return gaps[gaps < at].max(initial=-1) + 1, gaps[gaps > at].min(initial=len(mask)) - 1


def _table(values: Array, tilts: Array | Indices, azimuths: Array | Indices) -> pd.DataFrame:
    return pd.DataFrame(values, pd.Index(tilts, name="tilt"), pd.Index(azimuths, name="azimuth"))
