"""What each rung of the ladder costs: throw away part of a full record, and see what comes back."""

from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.ladder.days import day_table, is_monthly, month_table
from solarkit.models.geometry import MEAN_DAYS
from solarkit.records.record import TYPICAL_YEAR, Record, Resolution
from solarkit.sky import Sky
from solarkit.studies.irradiance import SkyModel
from solarkit.studies.orientation import optimum

RUNGS = ("hourly", "daily", "monthly")
SUNSHINE_BEAM = 120.0  # W/m²; the World Meteorological Organization counts a brighter beam as sunshine


def cut_down(record: Record, to: str, keep: tuple[str, ...] = ("ghi",)) -> Record:
    """The record that a poorer station would have: only `keep`, by "hourly" rows, "daily" or "monthly".

    "hourly" keeps the record's own rows. Sunshine that was not recorded is derived from the beam.
    """
    if to not in _rungs_of(record):
        raise InputError(
            f"This record can be cut down to {' or '.join(_rungs_of(record))} values; got {to!r}."
        )
    data = record.data
    if "sunshine" in keep and "sunshine" not in record.measured and record.timed and "dni" in data:
        sunny = np.heaviside(data["dni"] - SUNSHINE_BEAM * record.sun.sunlit, 0)
        data = data.assign(sunshine=sunny * record.sun.sunlit * record.step_hours)
    if to == "hourly":
        return replace(record, data=data.filter(keep), planes={})
    table = day_table(replace(record, data=data))
    if to == "monthly" and not is_monthly(record):
        table = month_table(table, record.site)
    resolution: Resolution = "daily" if to == "daily" else "monthly"
    return replace(
        record, resolution=resolution, data=table.filter(keep), planes={}, step_hours=1.0, instant=False
    )


def rung_costs(record: Record, sky_model: SkyModel = "perez", albedo: float | None = None) -> pd.DataFrame:
    """The best plane from the full record, and from its global alone by hours, days and months.

    `error_pct` and `tilt_error` are against the full record, which is the first row. All are summed
    over the months that every rung has.
    """
    records = {"full": record} | {rung: cut_down(record, rung) for rung in _rungs_of(record)}
    skies = {name: Sky.from_record(cut, albedo=albedo) for name, cut in records.items()}
    if not (months := [m for m in range(1, 13) if all(m in sky.months for sky in skies.values())]):
        raise InputError("Comparing the rungs takes a month with at least half of its days recorded.")
    best = {name: optimum(sky, sky_model, months=months) for name, sky in skies.items()}
    table = pd.DataFrame(
        [(plane.tilt, plane.azimuth, plane.total_kwh_m2) for plane in best.values()],
        pd.Index(list(best), name="rung"),
        ["tilt", "azimuth", "kwh_m2"],
    )
    full = table.loc["full"]
    return table.assign(
        error_pct=100 * (table["kwh_m2"] / full["kwh_m2"] - 1), tilt_error=table["tilt"] - full["tilt"]
    )


def _rungs_of(record: Record) -> list[str]:
    possible = (record.timed, not is_monthly(record), True)
    return [rung for rung, can in zip(RUNGS, possible, strict=True) if can]


def mean_hours(record: Record, keep: tuple[str, ...] = ("ghi",)) -> Record:
    """The table of each month's mean hours that a study would print for a timed record."""
    sky = Sky.from_record(record)
    cell = [sky.month - 1, sky.times.hour.to_numpy()]
    hours = pd.Series(sky.times.minute / 60 + sky.times.second / 3600).mean() + np.arange(24)
    stamps = pd.to_timedelta((24 * (MEAN_DAYS[:, None] - 1) + hours).ravel(), unit="h").round("s")
    means = pd.DataFrame({name: getattr(sky, name) for name in keep}).groupby(cell).mean()
    data = means.reindex(pd.MultiIndex.from_product([range(12), range(24)]))
    data.index = pd.Timestamp(TYPICAL_YEAR, 1, 1, tzinfo=sky.times.tz) + stamps
    return Record(record.site, "month-hour", data, typical=True, albedo=record.albedo)
