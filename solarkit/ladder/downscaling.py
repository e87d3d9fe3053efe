"""Months into days and days into hours, with every total conserved."""

import numpy as np
import pandas as pd

from solarkit.ladder.daily_table import calendar, clearness, dates_in
from solarkit.models import solarposition
from solarkit.models.arrays import Array, Indices, Numbers, cos, ratio, sum_by
from solarkit.models.catalogue import Model
from solarkit.models.decomposition import erbs_daily
from solarkit.models.disaggregation import daily_clearness, liu_jordan_hourly
from solarkit.models.solarposition import Sun, sun_over

SPREAD_CITATION = "Bendt, Collares-Pereira and Rabl (1981), Solar Energy 27"
MAX_SPLIT_ZENITH = 87.0  # nearer the horizon, a split model gives no beam
_CLEANEST_AIR = 1.5  # a Linke turbidity that no site undercuts for a whole day
# Through the mean day, diffuse and beam normal go as these powers of cos(zenith). Both were chosen on
# the reference years, where the textbook's power of 1 for diffuse gives 5 to 9 % too much beam normal.
_DIFFUSE_POWER, _BEAM_POWER = 0.7, 0.65
_GOLDEN = (5**0.5 - 1) / 2
_TRACE = 1e-9  # lets a total find a place where its shape is zero


def share_out(total: Array, shape: Array, group: Indices, cap: Numbers = np.inf) -> Array:
    """Values in proportion to `shape` that add up to each group's `total`, as far as `cap` allows."""
    values, free = np.zeros(len(group)), np.asarray(shape, dtype=float)
    while True:
        left = np.maximum(0, total - sum_by(group, values, len(total)))
        values = values + left[group] * ratio(free, sum_by(group, free, len(total))[group])
        over = values > cap
        if not over.any():
            return values
        values, free = np.minimum(values, cap), free * ~over


def solar_hours(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The middles of the 24 hours of each date."""
    middles = np.arange(30, 24 * 60, 60).astype("timedelta64[m]")
    return pd.DatetimeIndex((dates.to_numpy()[:, None] + middles).ravel())


def textbook_sun(times: pd.DatetimeIndex, latitude: float) -> Sun:
    """The studies' sun, for hours of solar time that are centred on `times`."""
    day, hour_angle = times.day_of_year.to_numpy(), solarposition.hour_angle(times.hour.to_numpy() + 0.5)
    return sun_over(latitude, day, solarposition.declination_cooper(day), hour_angle, 1.0)


def with_beam(table: pd.DataFrame, monthly: bool) -> pd.DataFrame:
    """Global from diffuse and beam, or diffuse from global and beam, in the rows that lack only one."""
    table = table.reindex(columns=table.columns.union(["ghi", "dhi", "dni"], sort=False))
    if table["dni"].notna().any():
        dates, group = dates_in(table.index) if monthly else (table.index, np.arange(len(table)))
        sun = textbook_sun(solar_hours(dates), table["latitude"].iloc[0])
        height, group = np.maximum(0, cos(sun.zenith)), group.repeat(24)
        beam = sun.dni_extra * height**_BEAM_POWER
        bhi = table["dni"] * ratio(sum_by(group, beam * height), sum_by(group, beam))
        table["ghi"] = table["ghi"].fillna(table["dhi"] + bhi)
        table["dhi"] = table["dhi"].fillna((table["ghi"] - bhi).clip(lower=0))
    return table.assign(kt=clearness(table))


def to_days(months: pd.DataFrame) -> pd.DataFrame:
    """Dull and bright days, interleaved, that add up to each month's global, diffuse and beam."""
    dates, group = dates_in(months.index)
    days = calendar(dates, months["latitude"].iloc[0])
    days = days.join(months.drop(columns=days.columns).iloc[group].set_axis(dates))
    length, extra = np.bincount(group), days["ghi_extra"].to_numpy()
    ghi, dhi, dni = months.reindex(columns=["ghi", "dhi", "dni"]).to_numpy().T * length

    rank = pd.Series(dates.day * _GOLDEN % 1).groupby(group).rank().to_numpy()
    kt = daily_clearness(days["kt"].to_numpy(), (rank - 0.5) / length[group])
    lit = share_out(ghi, kt * extra, group, extra)
    twilight = (ghi - sum_by(group, lit)).clip(0)
    days["ghi"] = lit + (twilight / length)[group]
    days["kt"] = clearness(days)
    days["dhi"] = diffuse_by_day(days, dhi, group)
    days["dni"] = share_out(dni, (days["ghi"] - days["dhi"]).fillna(0) + _TRACE * extra, group)
    return days.assign(
        dhi=days["dhi"].where(~np.isnan(dhi)[group]), dni=days["dni"].where(~np.isnan(dni)[group])
    )


def diffuse_by_day(days: pd.DataFrame, totals: Array, group: Indices) -> Array:
    """Each month's diffuse, shared among its days so that the dull ones have the larger fractions."""
    ghi = days["ghi"].to_numpy()
    return share_out(totals, ghi * erbs_daily(days["kt"].to_numpy(), days["sunset"].to_numpy()), group, ghi)


def to_hours(
    days: pd.DataFrame, sun: Sun, group: Indices, hours: float, profile: Model, clear_dni: Array | None
) -> tuple[Array, Array, Array]:
    """Global, diffuse and beam for samples `hours` long. `group` gives each sample's row in `days`.

    The sun is as likely to shine in one hour as in another, so the beam has the shape of `clear_dni`.
    Without that, as under the older hour models, it is what a mean day's diffuse leaves. On a dull day
    that is only around noon, which costs a tracker 2 %.

    Where the column `split` says that a day's diffuse was modelled, beam beyond what the cleanest air
    lets through becomes diffuse. Daily models know nothing of a sun that never leaves the horizon.
    """
    day_ghi, day_dhi, day_dni = days.reindex(columns=["ghi", "dhi", "dni"]).to_numpy().T * 24 / hours
    inputs = {name: days[name].to_numpy()[group] for name in ("sunset", "latitude", "declination", "kt")}
    # Only the profile's departure from the extraterrestrial shape is taken, which holds at any latitude.
    flat = liu_jordan_hourly(sun.hour_angle, inputs["sunset"])
    peak = ratio(profile(hour_angle=sun.hour_angle, **inputs), flat, otherwise=1)
    ghi = share_out(day_ghi, sun.ghi_extra * (peak + _TRACE), group, sun.ghi_extra)
    # Around the polar night a day can exceed its extraterrestrial total. The excess is twilight.
    twilight = np.maximum(0, cos(sun.zenith)) + 0.05 * np.exp(np.minimum(0, 90 - sun.zenith) / 2)
    ghi += share_out(day_ghi - sum_by(group, ghi), twilight, group)

    airmass = solarposition.airmass_kasten_young(np.minimum(sun.zenith, 90))
    cleanest = np.exp(-_CLEANEST_AIR * airmass / (9.4 + 0.9 * airmass)) * (sun.zenith <= MAX_SPLIT_ZENITH)
    ceiling = np.minimum(ghi, sun.ghi_extra * np.where(days["split"].to_numpy()[group], cleanest, 1))
    height = np.maximum(0, cos(sun.zenith))
    if clear_dni is None:
        beam = np.maximum(0, ghi - share_out(day_dhi, sun.dni_extra * height**_DIFFUSE_POWER, group))
    else:
        beam = clear_dni * height
    bhi = share_out(day_ghi - day_dhi, beam + _TRACE * ghi, group, ceiling)
    dhi, dni = ghi - bhi, ratio(bhi, height)
    if (measured := ~np.isnan(day_dni)).any():
        shape = _leaning(dni + _TRACE * sun.ghi_extra, height, group, sum_by(group, bhi), day_dni)
        bhi = np.where(measured[group], share_out(sum_by(group, bhi), shape * height, group), bhi)
        dni = np.where(measured[group], share_out(np.nan_to_num(day_dni), shape, group, sun.dni_extra), dni)
    return dhi + bhi, dhi, dni


def _leaning(dni: Array, height: Array, group: Indices, day_bhi: Array, day_dni: Array) -> Array:
    """The beam, leant towards noon or away from it until its normal and horizontal totals both fit."""
    power, height = np.full(len(day_bhi), 1.0), np.maximum(height, 0.01)
    for step in 0.5 ** np.arange(14):
        shape = dni * height ** power[group]
        too_high = sum_by(group, shape * height) * day_dni > sum_by(group, shape) * day_bhi
        power += np.where(too_high, -step, step)
    lean: Array = height ** power[group]
    return dni * lean
