"""One year of 8,760 clock hours that stands for a sky's mean year."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from solarkit.ladder import clock_hours, mixture
from solarkit.ladder.downscaling import solar_hours
from solarkit.ladder.surroundings import DEFAULT_ALBEDO
from solarkit.ladder.temperature import temperature_at
from solarkit.models.arrays import Array, Indices, Mask, ratio, sum_by
from solarkit.models.plane import Light
from solarkit.models.solarposition import Sun, precise_sun
from solarkit.options import IRRADIANCES
from solarkit.sky import Sky
from solarkit.studies.horizontal import split_is_modelled
from solarkit.tmy import sandia
from solarkit.tmy.adjustments import CELL, HOURS, MONTH, aimed, monthly_albedo, parts, scaled, tempered

_WEATHER = ("temp_air", "wind_speed", "relative_humidity", "cloud")
_WHOLE_MONTH = 0.9  # of its sunlight; a month with less is chosen only if no year has more
_NEAR_ENOUGH = 0.003  # a lone year whose GHI is this close to the mean year's is left as it is
_LONE_YEAR = 1.02  # values for each recorded hour of the year
_SMOOTHED = 6  # hours on each side of a join between years


@dataclass(frozen=True, eq=False)
class TypicalYear:
    """`hours` has the irradiances, `_WEATHER` and the `year` that each month is from. NaN is unknown."""

    hours: pd.DataFrame
    modelled: bool  # the record has no real hours
    chosen_by: list[str]  # the quantities by which months were chosen; none if there was no choice
    borrowed: int  # hours of daylight taken from the same date of another year
    filled: int  # hours of daylight that no year has
    filled_weather: dict[str, int]
    assumed: dict[str, list[int]]  # the months without a temperature, and without a wind
    factors: pd.DataFrame | None  # by which each month's "GHI", "beam" and "diffuse" were scaled
    leant: bool  # the beam was moved to keep the best azimuth


def typical_year(sky: Sky, temperature: tuple[float, ...] | None = None) -> TypicalYear:
    """Of a sky that has every month. `temperature` is as for `Sky.to_weather`."""
    years, every, times = _every_year(sky, temperature)
    assert sky.site.longitude is not None, "`to_weather` refuses a site without one"
    sun = precise_sun(times, sky.site.latitude, sky.site.longitude, 1)
    usual = _usual_light(every, sun)
    order, chosen_by = _best_first(sky, every, usual, sun)
    hours = pd.DataFrame({name: _first_known(values, order) for name, values in every.items()}, times)
    hours["year"] = years[order[0]]

    gaps, day = hours["ghi"].isna().to_numpy(), sun.sunlit > 0
    borrowed = np.isnan(every["ghi"][order[0], np.arange(len(HOURS))]) & ~gaps
    clear = mixture.clear_beam(sun, sky.record, "mixture") * gaps
    filling = usual if sky.hour_model == "smooth" else mixture.in_turn(usual, clear, CELL, HOURS.day.values)
    for name in IRRADIANCES:
        hours[name] = np.where(gaps, getattr(filling, name), hours[name])
    hours = tempered(hours, sun, np.where(gaps, CELL, CELL.max() + 1 + np.arange(len(HOURS))))

    known, factors = ~np.isnan(every["ghi"]), None
    off = abs(hours["ghi"].sum() / 1000 / sky.total(sky.ghi) - 1)
    if known.sum() > _LONE_YEAR * known.any(axis=0).sum() or off > _NEAR_ENOUGH:
        hours, factors = scaled(hours, sky, every, usual)
    modelled = sky.times.tz is None or sky.record.resolution == "month-hour"
    if modelled:  # days keep their totals, and a table its cells'
        hours = tempered(hours, sun, np.arange(len(HOURS)) // 24 if sky.times.tz is None else CELL)
    if (leant := aimed(hours, sky, sun)) is not None:
        hours = leant
    if (sky.albedo != DEFAULT_ALBEDO).any():
        hours["albedo"] = monthly_albedo(sky)[MONTH]
    hours, holes, assumed = _with_whole_weather(hours, sky, sun, temperature)
    counts = int((borrowed & day).sum()), int((gaps & day).sum())
    return TypicalYear(hours, modelled, chosen_by, *counts, holes, assumed, factors, leant is not None)


def _every_year(
    sky: Sky, temperature: tuple[float, ...] | None
) -> tuple[Indices, dict[str, Array], pd.DatetimeIndex]:
    """The years; each quantity by year and hour, without 29 February; and `HOURS` in standard time."""
    record = sky.record
    weather = replace(sky, unseen=None).to_weather(temperature)  # with the hours that the ladder estimated
    by_the_hour = record.resolution in ("hourly", "subhourly")
    hours = weather[list(IRRADIANCES)]
    if by_the_hour and sky.times.tz is not None:
        hours = clock_hours.light_by_hour(record, hours)
    years = np.unique(hours.index.year)
    dates = pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    dates = dates[dates.year.isin(years) & ((dates.month != 2) | (dates.day != 29))]
    times = solar_hours(dates).tz_localize(hours.index.tz)
    hours = hours.reindex(times)
    for name in _WEATHER:
        wanted = by_the_hour or name == "wind_speed"
        hours[name] = clock_hours.recorded(record, name, times, 1) if wanted else np.nan
    if not (by_the_hour and "temp_air" in record.measured):
        hour_angle = precise_sun(times, sky.site.latitude, sky.site.longitude or 0, 1).hour_angle
        own = times.tz_localize(None)
        air, lacking = temperature_at(record, own, hour_angle, temperature)
        if record.resolution == "month-hour" and "temp_air" in record.measured:
            air, lacking = weather["temp_air"].reindex(times).to_numpy(), _lacks(record.data, times)
        hours["temp_air"] = np.where(lacking, np.nan, air)
    every = {str(name): column.to_numpy(float).reshape(-1, len(HOURS)) for name, column in hours.items()}
    return years, every, HOURS.tz_localize(times.tz)


def _lacks(table: pd.DataFrame, times: pd.DatetimeIndex) -> Mask:
    return np.isin(times.month, table["temp_air"].dropna().index.month, invert=True)


def _usual_light(every: dict[str, Array], sun: Sun) -> Light:
    """Each hour with the clearness of its month and time of day, over all the years."""
    count = (~np.isnan(every["ghi"])).sum(axis=0)

    def clearness(values: Array, potential: Array) -> Array:
        by_cell = ratio(sum_by(CELL, np.nansum(values, axis=0)), sum_by(CELL, count * potential))
        return np.array(by_cell[CELL])

    beam, diffuse = parts(every["ghi"], every["dhi"])
    through, potential = np.minimum(1, clearness(beam, sun.ghi_extra)), clock_hours.potential(sun)
    dhi = clearness(diffuse, potential) * potential
    return Light(sun.zenith, dhi + through * sun.ghi_extra, dhi, through * sun.dni_extra, sun.dni_extra)


def _best_first(sky: Sky, every: dict[str, Array], usual: Light, sun: Sun) -> tuple[Indices, list[str]]:
    """For each hour, the places of the years: its month's most typical, and then the fullest."""
    order, used = np.zeros(every["ghi"].shape, dtype=int), set[str]()
    names = ["ghi", "temp_air", "wind_speed", *([] if split_is_modelled(sky.record) else ["dni"])]
    for month in range(12):
        at = month == MONTH
        potential = clock_hours.potential(sun)[at]
        share = ~np.isnan(every["ghi"][:, at]) @ potential / potential.sum()
        places, whole = np.argsort(-share, kind="stable"), np.flatnonzero(share >= _WHOLE_MONTH)
        if len(whole) > 1:
            days = {}
            for name in names:
                values = every[name][whole][:, at]
                known = ~np.isnan(values)
                if name in IRRADIANCES:
                    days[name] = np.where(known, values, getattr(usual, name)[at])
                elif known.mean(axis=1).min() >= _WHOLE_MONTH:
                    days[name] = np.where(known, values, values[known].mean())
            best = whole[sandia.most_typical({n: v.reshape(len(whole), -1, 24) for n, v in days.items()})]
            places, used = np.append(best, places[places != best]), used | set(days)
        order[:, at] = places[:, None]
    return order, [name for name in names if name in used]


def _first_known(values: Array, order: Indices) -> Array:
    values = np.take_along_axis(values, order, axis=0)
    first: Array = values[np.argmax(~np.isnan(values), axis=0), np.arange(len(HOURS))]
    return first


def _with_whole_weather(
    hours: pd.DataFrame, sky: Sky, sun: Sun, temperature: tuple[float, ...] | None
) -> tuple[pd.DataFrame, dict[str, int], dict[str, list[int]]]:
    """A temperature and a wind in every hour, since no simulation runs without them."""
    otherwise = {
        "temp_air": temperature_at(sky.record, HOURS, sun.hour_angle, temperature)[0],
        "wind_speed": np.full(len(HOURS), clock_hours.WIND_SPEED),
    }
    whole, holes, assumed = {}, {}, {}
    for name, default in otherwise.items():
        values = hours[name]
        lacking = values.groupby(MONTH).transform("count").to_numpy() == 0
        holes[name] = int((values.isna() & ~lacking).sum())
        assumed[name] = np.unique(MONTH[lacking] + 1).tolist()
        values = values.fillna(values.groupby(CELL).transform("mean")).interpolate(limit_direction="both")
        whole[name] = np.where(lacking, default, values)

    air, fading = whole["temp_air"], (np.arange(_SMOOTHED) + 0.5) / _SMOOTHED
    for join in np.flatnonzero(np.diff(hours["year"])) + 1:
        half = (air[join] - air[join - 1]) / 2
        air[join - _SMOOTHED : join] += half * fading
        air[join : join + _SMOOTHED] -= half * fading[::-1]
    return hours.assign(**whole), holes, assumed
