"""The resource on the horizontal: by month, by hour and by date."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, ratio
from solarkit.models.solarposition import cos_zenith_integral, day_length, ephemeris
from solarkit.options import IRRADIANCES
from solarkit.records.record import Record
from solarkit.sky import Sky

MONTH_INDEX = pd.RangeIndex(1, 13, name="month")


def monthly_resource(sky: Sky) -> pd.DataFrame:
    """Irradiation in kWh/m² in each month, and the clearness index. A month that has no total is NaN.

    Beam is what remains of GHI after DHI, so that the two add up.
    """
    parts = {"global": sky.ghi, "beam": sky.ghi - sky.dhi, "diffuse": sky.dhi, "beam_normal": sky.dni}
    table = pd.DataFrame({name: sky.monthly(values) for name, values in parts.items()}, MONTH_INDEX)
    table["clearness"] = ratio(table["global"], sky.monthly(sky.ghi_extra), np.nan)
    return table


def month_by_hour(sky: Sky, irradiance: Array) -> pd.DataFrame:
    """Mean W/m² with a row for each hour of the day (by its start) and a column for each month."""
    cell = sky.times.hour.to_numpy() * 12 + sky.month - 1
    hours = np.bincount(cell, sky.weight, 24 * 12).reshape(24, 12)
    energy = np.bincount(cell, sky.weight * np.asarray(irradiance), 24 * 12).reshape(24, 12)
    # In a month that has a total, the hours that no sample stands for are dark.
    whole = np.isin(MONTH_INDEX, sky.months) & (sky.step_hours <= 1)
    means = np.where(whole, energy / sky.month_days, ratio(energy, hours, np.nan))
    return pd.DataFrame(means, pd.RangeIndex(24, name="hour"), MONTH_INDEX)


def recorded_daily_mean(sky: Sky) -> float:
    """kWh/m² of GHI on a mean day of the year, or of the days recorded if a month is lacking."""
    if sky.whole_year or (sky.months and sky.record.resolution == "month-hour"):
        return sky.total(sky.ghi) / float(sky.month_days[np.array(sky.months) - 1].sum())
    # A date counts for the share of its sunlight that was recorded, or as one if that is nearly all.
    whole_day = 12 / np.pi * cos_zenith_integral(sky.site.latitude, sky.declination) / sky.step_hours
    date, _ = pd.factorize(sky.times.normalize())
    share = np.bincount(date, ratio(sky.sunlit * sky.cos_zenith, whole_day))
    return float(ratio(sky.ghi.sum() * sky.step_hours / 1000, np.where(share > 0.97, 1, share).sum(), np.nan))


def split_is_modelled(record: Record) -> bool:
    """Whether DNI and DHI mostly come from a model: it takes two of GHI, DNI and DHI to know the third."""
    return record.split_share > 0.5


def clock_name(sky: Sky) -> str:
    """The clock of `sky.times`."""
    return "solar time" if sky.times.tz is None else str(sky.times[0].tzname())


@dataclass(frozen=True)
class Diary:
    """One recorded irradiance with a row for each time of day and a column for each date."""

    quantity: str
    values: pd.DataFrame
    sunrise: Array  # clock hours, for each date; NaN in the polar day and night
    sunset: Array


def has_diary(record: Record) -> bool:
    """Whether it holds an irradiance by the hour or finer."""
    return record.resolution in ("hourly", "subhourly") and bool(set(IRRADIANCES) & set(record.measured))


def diary(record: Record) -> Diary | None:
    if not has_diary(record) or record.site.longitude is None:
        return None
    quantity = next(name for name in IRRADIANCES if name in record.measured)
    local = record.data.index.tz_localize(None)
    day, dates = local.normalize(), pd.date_range(local[0].normalize(), local[-1].normalize())
    slots = max(1, min(144, int(24 / record.step_hours)))
    slot = ((local - day) / pd.Timedelta(days=1) * slots + 1e-6).astype(int)
    values = (
        record.data[quantity].groupby([slot, day]).mean().unstack().reindex(index=range(slots), columns=dates)
    )

    noons = (dates + pd.Timedelta(hours=12)).tz_localize(record.data.index.tz)
    declination, hour_angle = ephemeris(noons, record.site.longitude)
    half = day_length(record.site.latitude, declination) / 2
    half = np.where((half > 0) & (half < 12), half, np.nan)
    noon = 12 - hour_angle / 15
    return Diary(quantity, values, (noon - half) % 24, (noon + half) % 24)
