"""When to change the tilt, and to what: the best dates by dynamic programming around the year."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.errors import InputError
from solarkit.files import PathLike
from solarkit.models import solarposition
from solarkit.models.arrays import Indices, cos, ratio
from solarkit.options import Options, Span, takes_options
from solarkit.sky import Sky, require_sky
from solarkit.studies.irradiance import SkyModel, choose_model, listed_numbers
from solarkit.studies.orientation import allowed_tilts, equator
from solarkit.studies.tilt_sweep import sweep

SETTINGS = (1, 2, 3, 4, 6, 12)
# The 1st, 6th, … 26th of each month: at most six days apart, with the calendar months among them.
CANDIDATE_DAYS = (solarposition.MONTH_STARTS[:, None] + np.arange(0, 26, 5)).ravel()
SEASON_DAYS = 20.0  # standard deviation of the window that averages the weather away


@dataclass(frozen=True)
class Setting:
    """One step of a `Schedule`: from this day until the next setting, hold the plane so.

    Attributes
    ----------
    day
        The day of a 365-day year, 1 being 1 January.
    tilt
        Degrees from the horizontal.
    azimuth
        Degrees clockwise from north.

    Examples
    --------
    >>> (twice,) = sk.schedules(sk.load_sky("greensboro"), settings=2)
    >>> twice.plan[0]
    Setting(day=85, tilt=16.0, azimuth=180.0)
    """

    day: int
    tilt: float
    azimuth: float


@dataclass(frozen=True, repr=False)
class Schedule:
    """The best plan with so many settings a year, as `schedules` returns it.

    Attributes
    ----------
    settings
        How many times a year the tilt is set.
    annual_kwh_m2
        What the plan can expect in a mean year.
    plan
        Each `Setting`, in order of the calendar. The last one holds over New Year until the first.

    Examples
    --------
    >>> (twice,) = sk.schedules(sk.load_sky("greensboro"), settings=2)
    >>> round(twice.annual_kwh_m2), [setting.tilt for setting in twice.plan]
    (1845, [16.0, 51.0])
    """

    settings: int
    annual_kwh_m2: float
    plan: tuple[Setting, ...]

    def __repr__(self) -> str:
        energy, first = f"{wording.KWH.number(self.annual_kwh_m2)} kWh/m² a year", self.plan[0]
        if self.settings == 1:
            return f"<Schedule of 1 setting, {energy}: {wording.plane(first.tilt, first.azimuth)}>"
        one_way = all(setting.azimuth == first.azimuth for setting in self.plan)
        steps = []
        for setting in self.plan:
            way = "" if one_way or setting.tilt == 0 else f" {wording.compass(setting.azimuth)}"
            steps.append(f"{wording.short_day_name(setting.day)} {setting.tilt:g}°{way}")
        if one_way:
            steps.append(f"facing {wording.facing(first.azimuth)}")
        return f"<Schedule of {self.settings} settings, {energy}: {', '.join(steps)}>"


@takes_options
def schedules(
    sky: Sky,
    sky_model: SkyModel = "perez",
    *,
    coefficients: PathLike | None = None,
    azimuth: float | None = None,
    tilt_range: Span | None = None,
    settings: int | str | Iterable[int] = SETTINGS,
) -> list[Schedule]:
    """The best dates and tilts for a rack that is reset a few times a year.

    Parameters
    ----------
    sky
        From `load_sky` or `Sky.from_record`. It must have every month of the year.
    sky_model
        The transposition model: an id from `sk.models.models("sky")`, or the `model` of a refit.
    coefficients
        A file of Perez coefficients saved by a refit, to use in place of the published ones.
    azimuth
        Degrees clockwise from north; by default the equator's side. The rack tilts that way, or back
        over its hinge the other way.
    tilt_range
        The least and the greatest tilt allowed, in degrees: such as (10, 35) or "10-35". By default 0 to 90.
    settings
        How many times a year the tilt is set, 1 to 72: one number or several.

    Returns
    -------
    list of Schedule
        One for each number of `settings`, in the same order, with its kWh/m² and its `plan`.

    Examples
    --------
    >>> sk.schedules(sk.load_sky("greensboro"), settings=[1, 2])
    [<Schedule of 1 setting, 1,778 kWh/m² a year: tilted 32°, facing 180° (south)>,
     <Schedule of 2 settings, 1,845 kWh/m² a year: 26 Mar 16°, 16 Sep 51°, facing 180° (south)>]
    """
    require_sky(sky)
    options = Options.of({"azimuth": azimuth, "tilt_range": tilt_range})
    azimuth = equator(sky) if options.azimuth is None else options.azimuth
    daily = seasonal_sweep(sky, choose_model(sky_model, coefficients), azimuth, options.tilt_range)
    return best_schedules(daily, azimuth, settings)


def seasonal_sweep(
    sky: Sky,
    sky_model: SkyModel = "perez",
    azimuth: float = 180,
    tilt_range: tuple[float, float] | None = None,
) -> pd.DataFrame:
    """What each day can expect at each signed tilt: the season's weather under that day's own sun.

    A day's yield is divided by that of a steady sky, so that only the weather is left. That is
    averaged over the neighbouring weeks and multiplied back. Every tilt keeps its yearly total.
    """
    from scipy.linalg import circulant

    if not sky.whole_year:
        raise InputError("A schedule needs every month of the year, and this record lacks some.", "too_short")
    allowed = allowed_tilts(tilt_range)
    # Flatter tilts come first, so that they win ties.
    table = sweep(sky, pd.unique(np.c_[allowed, -allowed].ravel()), sky_model, by="day", azimuth=azimuth)

    days, signed = table.index.to_numpy()[:, None], table.columns.to_numpy()
    latitude, declination = sky.site.latitude, solarposition.declination_cooper(days)
    planes = np.abs(signed), azimuth + 180 * (signed < 0)
    seasons = np.array_split(declination, 6)  # each small enough to stay in the processor's cache
    beam = np.vstack([solarposition.cos_incidence_integral(latitude, season, *planes) for season in seasons])
    steady = beam + solarposition.cos_zenith_integral(latitude, declination) * (1.2 + 0.8 * cos(signed))
    # Days count as much as the record has of them: twelve mean days stand for their whole months.
    presence = ratio(
        np.bincount(sky.day - 1, sky.weight * sky.sunlit, 365)[:, None],
        solarposition.day_length(latitude, declination),
    )
    apart = np.minimum(np.arange(365), np.arange(365, 0, -1))
    window = circulant(np.exp(-0.5 * (apart / SEASON_DAYS) ** 2))
    expected = steady * ratio(window @ table.to_numpy(), window @ (steady * presence))
    return pd.DataFrame(
        expected * ratio(table.sum().to_numpy(), expected.sum(axis=0)), table.index, table.columns
    )


def best_schedules(
    daily: pd.DataFrame,
    azimuth: float = 180,
    settings: int | str | Iterable[int] = SETTINGS,
    candidates: Indices = CANDIDATE_DAYS,
) -> list[Schedule]:
    """The exact best plans for a table of yields by day and signed tilt, changing on `candidates`."""
    count = len(candidates)
    wanted = _numbers_of_settings(settings, count)
    # Positions count candidates through two years, so that a stretch can run over New Year.
    running = np.cumsum(np.vstack([np.zeros(daily.shape[1]), daily, daily]), axis=0)
    running = running[np.r_[candidates, np.add(candidates, len(daily))] - 1]
    # stretch[n, a] is the most that one tilt collects from position a to a + n.
    stretch = np.full((count + 1, 2 * count), -np.inf)
    for n in range(1, count + 1):
        stretch[n, :-n] = (running[n:] - running[:-n]).max(axis=1)

    best = np.full((max(wanted), count + 1, count), -np.inf)  # best[k]: the same with k changes on the way
    best[0] = stretch[:, :count]
    for k in range(1, len(best)):
        for cut in range(k, count):
            ways = best[k - 1, cut] + stretch[1 : count + 1 - cut, cut : cut + count]
            np.maximum(best[k, cut + 1 :], ways, out=best[k, cut + 1 :])

    def schedule(k: int) -> Schedule:
        around = best[k - 1, count]
        first = int(np.argmax(around >= around.max() * (1 - 1e-12)))
        cuts = [count]
        for earlier in best[: k - 1][::-1]:
            before = np.arange(cuts[0])
            cuts.insert(0, int(np.argmax(earlier[before, first] + stretch[cuts[0] - before, first + before])))
        plan = []
        for start, end in pairwise(first + cut for cut in [0, *cuts]):
            signed = float(daily.columns[(running[end] - running[start]).argmax()])
            facing = azimuth + 180 if signed < 0 else azimuth
            plan.append(Setting(int(candidates[start % count]), abs(signed), facing % 360.0))
        return Schedule(k, float(around.max()), tuple(sorted(plan, key=lambda setting: setting.day)))

    return [schedule(k) for k in wanted]


def _numbers_of_settings(settings: int | str | Iterable[int], most: int) -> list[int]:
    refusal = f"The number of settings must be a whole number from 1 to {most}, or several, such as [2, 4]"
    numbers = listed_numbers(settings, refusal).tolist()
    if wrong := [number for number in numbers if number not in range(1, most + 1)]:
        raise InputError(f"{refusal}; got {wrong[0]:g}.", "bad_option")
    return [int(number) for number in numbers]


def by_the_calendar(daily: pd.DataFrame) -> dict[str, float]:
    """kWh/m² a year from a `seasonal_sweep`, if the tilt is reset on the first of each month, or daily."""
    months = np.add.reduceat(daily.to_numpy(), solarposition.MONTH_STARTS - 1)
    return {"monthly": float(months.max(axis=1).sum()), "daily": float(daily.max(axis=1).sum())}


def worthwhile(plans: list[Schedule]) -> Schedule:
    """The simplest plan with any change that earns three quarters of the most that adjusting can."""
    fixed, most = plans[0].annual_kwh_m2, plans[-1].annual_kwh_m2
    return next(
        (plan for plan in plans[1:] if plan.annual_kwh_m2 - fixed >= 0.75 * (most - fixed)), plans[-1]
    )
