"""The companion studies' own method: one mean day for each month, tilted by a daily formula."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.ladder import inputs
from solarkit.ladder.days import day_table, is_monthly, month_table
from solarkit.models import geometry
from solarkit.models.arrays import ratio
from solarkit.models.catalogue import Model, find
from solarkit.models.daily_tilt import daily_liu_jordan_klein, hourly_tilt_factor, klein_theilacker
from solarkit.records.record import Record
from solarkit.sky import DEFAULT_ALBEDO, Sky

WALLS = {"north": 0, "east": 90, "south": 180, "west": 270}


def mean_days(record: Record, split_model: str = "erbs_monthly") -> pd.DataFrame:
    """For each calendar month with a global: Klein's `day`, and `ghi_extra`, `ghi` and `dhi` in kWh/m² a day.

    The record's own diffuse is kept. Where it has none, `split_model` gives it.
    """
    model = find("split", split_model)
    if model.scale != "monthly":
        raise InputError(f"{model.id} is not a monthly split model. Choose one such as erbs_monthly.")
    table = day_table(record) if is_monthly(record) else month_table(day_table(record), record.site)
    if "ghi" not in table:
        raise InputError(
            "The mean-day methods need a month of global radiation. Use Sky.from_record instead."
        )
    months = table.dropna(subset="ghi").groupby("month").mean().reset_index().set_index("month", drop=False)
    months["ghi_extra"] = geometry.extraterrestrial_daily(record.site.latitude, months["day"]) / 24
    months["kt"] = np.clip(ratio(months["ghi"], months["ghi_extra"]), 0, 1)
    months["dhi"] = months.get("dhi", np.nan)
    if months["dhi"].isna().any():
        inputs.require(model, months)
        fraction = np.where(months["ghi_extra"] > 0, inputs.diffuse_fraction(model, months, len(months)), 1)
        months["dhi"] = months["dhi"].fillna(months["ghi"] * fraction)
    return months[["day"]].astype(int).join(months[["ghi_extra", "ghi", "dhi"]] * 24 / 1000)


def mean_day_table(
    record: Record,
    tilts: Iterable[float] = range(-90, 91),
    sky_model: str | Model = "liu_jordan",
    *,
    split_model: str = "erbs_monthly",
    azimuth: float = 180,
) -> pd.DataFrame:
    """kWh/m² a day, with a row for each month and a column for each signed tilt.

    A positive tilt faces `azimuth`, and a negative one the other way. `sky_model` is any sky with a
    daily form, or "klein_theilacker".
    """
    months, signed = mean_days(record, split_model), np.array(list(tilts))
    day, ghi, dhi = (months[name].to_numpy()[:, None] for name in ("day", "ghi", "dhi"))
    albedo = np.array(record.albedo or [DEFAULT_ALBEDO] * 12)[months.index - 1, None]
    latitude, plane = record.site.latitude, (np.abs(signed), (azimuth + 180 * (signed < 0)) % 360, albedo)
    if sky_model == "klein_theilacker":
        values = ghi * klein_theilacker(ratio(dhi, ghi), latitude, geometry.declination_cooper(day), *plane)
    else:
        values = daily_liu_jordan_klein(1000 * ghi, 1000 * dhi, latitude, day, *plane, sky_model) / 1000
    return pd.DataFrame(values, months.index, pd.Index(signed, name="tilt"))


def wall_hours(sky: Sky, month: int) -> pd.DataFrame:
    """The Himalaya paper's table, done right: W/m² on four walls in each solar hour of a month's mean day."""
    rows = (sky.month == month) & (sky.weight > 0)
    if not rows.any():
        raise InputError(f"The record has too little of month {month}. Choose another month.")
    part = sky.take(rows)
    fraction, hour = ratio(part.dhi, part.ghi), np.floor(12 + part.hour_angle / 15).astype(int) % 24
    days = sky.month_days[month - 1]
    walls = {}
    for name, azimuth in WALLS.items():
        beam_ratio = geometry.rb_instant(part.zenith, part.azimuth, 90, azimuth)
        wall = part.ghi * hourly_tilt_factor(fraction, beam_ratio, 90, part.albedo)
        walls[name] = np.bincount(hour, part.weight * wall, 24) / days
    return pd.DataFrame(walls, pd.Index(np.arange(24) + 0.5, name="solar_hour"))
